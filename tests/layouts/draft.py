"""A document in the making: its dice, its country's habits, and the answers noted as they are printed."""

import re
import string
import tomllib
from datetime import date, timedelta
from decimal import ROUND_HALF_UP, Decimal
from functools import cache
from pathlib import Path

from babel.dates import format_date

from tests.layouts.wording import IN_ENGLISH, LABELS, clipped, misspelt

HERE = Path(__file__).parent
_ABSENT_UNLESS_NOTED = (
    *(f"invoice.{name}" for name in ("invoice_number", "invoice_date", "due_date", "purchase_order")),
    *(f"{role}.{name}" for role in ("seller", "buyer") for name in ("name", "address", "tax_id", "gstin")),
    *(f"totals.{name}" for name in ("tax", "subtotal", "total_discount", "charges", "amount_due", "prepaid")),
)


@cache
def load(name):
    return tomllib.loads((HERE / f"{name}.toml").read_text("utf-8"))


def _words(country, till):
    names, words = (country["language"], country.get("overlay")), {}
    for name in names:
        if (HERE / "words" / f"{name}.toml").exists():
            words |= load(f"words/{name}")
    for name in ("any", *names) if till else ():
        words |= load("words/tills").get(name, {})
    return words


def rounded(amount, step=Decimal("0.01")):
    return (amount / step).quantize(Decimal(1), ROUND_HALF_UP) * step


class Draft:
    def __init__(self, dice, code, till=False):
        self.dice, self.code = dice, code
        self.country = load("countries")[code]
        self.language = self.country["language"]
        self.words = _words(self.country, till)
        self.fields, self.lines, self.traits = {}, [], {}
        self.sums = {}
        """The printed parts of each labelled amount that is not printed whole."""
        self.unlabelled = {}
        """What the page leaves open to two readings, and so has no label."""
        self._said, self._odds = {}, {}
        self.issued = date(2015, 1, 1) + timedelta(dice.randint(0, 4000))
        self.wording = self.trait("wording", *["usual"] * 15, "rare", "rare", "rare", "clipped", "misspelt")
        self._case = self.pick(str, str, str, str, str.upper)
        self.tax = self.habit("tax")
        marks = self.habit("numbers")
        self._marks = str.maketrans({",": marks[:-1], ".": marks[-1]})
        self._money, self._dates = self.habit("money"), self.habit("dates")
        if till and "till_dates" in self.country:
            self._dates = self.habit("till_dates")
        if till and "till_money" in self.country:
            self._money = self.habit("till_money")
        self._trimmed = not till and self.has("whole figures without decimals", 0.05)
        self._bilingual = not till and self.has("bilingual", 0.06)
        self.decimals = self.country.get("decimals", 2)
        self._minus = self.pick("-{}", "-{}", "-{}", "({})" if self.language == "en" else "{}-")
        self._percent = self.pick("{}%", "{}%" if self.language == "en" else "{} %")
        self.colon = self.pick("", ":", " :" if self.language == "fr" or code == "IN" else ":")
        self.dot = self.pick(" · ", " • ", " - ", ", ")
        self.sign = 1

    def pick(self, *choices):
        return self.dice.choice(choices)

    def chance(self, probability):
        return self.dice.random() < probability

    def trait(self, name, *choices):
        """A choice of layout, kept in the truth file so that misses can be grouped by it."""
        self.traits[name] = self.pick(*choices)
        return self.traits[name]

    def has(self, name, probability):
        """Whether the document has this trait. Its sector may make that more or less likely."""
        drawn = self.chance(self._odds.get(name, probability))
        if drawn:
            self.traits[name] = True
        return drawn

    def enter(self, *sectors):
        """Takes on the words and odds of a line of business, where the language has them."""
        known = load("words/sectors")
        own = known.get(self.country.get("overlay"), {})
        own = own if self.code == "IN" else known.get(self.language, {}) | own
        sector = self.trait("sector", *(name if name in own else "general" for name in sectors))
        self.words |= own.get(sector, {})
        self._odds = known["odds"].get(sector, {})
        return sector

    def go_abroad(self):
        """Writes in English, or bills in another currency, as exporters do. Names and addresses stay."""
        if self.language != "en" and self.has("in English", 0.1):
            native = {key: self.words[key] for key in ("stems", "endings", "forenames", "streets")}
            self.words, self.language, self.tax = load("words/en") | native, "en", "VAT"
            self.country = self.country | {"overlay": None, "tax_label": "VAT ID|VAT No.|Tax ID"}
            self._dates = self.pick(*load("countries")["GB"]["dates"].split("|"))
        if self.code != "US" and "scale" not in self.country and self.has("foreign currency", 0.06):
            code, signs = self.pick(("USD", ("US${}", "USD {}", "{} USD")), ("EUR", ("€{}", "EUR {}")))
            self.country, self._money = self.country | {"currency": code}, self.pick(*signs)

    def habit(self, key):
        return self.pick(*self.country[key].split("|"))

    def any(self, key):
        return self.pick(*self.words[key].split("|"))

    def some(self, key, least, most):
        choices = self.words[key].split("|") if self.words.get(key) else []
        return self.dice.sample(choices, min(len(choices), self.dice.randint(least, most)))

    def say(self, key, **values):
        if key not in self._said:
            odd = key in LABELS and self.chance(0.6)
            rare = odd and self.wording == "rare" and f"rare_{key}" in self.words
            pattern = self.any(f"rare_{key}" if rare else key)
            if self._bilingual and self.language != "en" and key in IN_ENGLISH:
                pattern += f" / {IN_ENGLISH[key]}"
            self._said[key] = pattern, odd
        pattern, odd = self._said[key]
        words = pattern.format(**{"tax": self.tax} | values)
        if odd and self.wording in ("clipped", "misspelt"):
            words = (clipped if self.wording == "clipped" else misspelt)(words)
        return self._case(words) if key in LABELS else words

    def avoid(self, key, pattern):
        """Drops the wordings that would be untrue on this document."""
        for name in {key, f"rare_{key}"} & self.words.keys():
            kept = [words for words in self.words[name].split("|") if not re.search(pattern, words)]
            self.words[name] = "|".join(kept) or self.words[key]

    def fill(self, pattern):
        pools = {"#": string.digits, "@": string.ascii_uppercase}
        return "".join(self.dice.choice(pools[mark]) if mark in pools else mark for mark in pattern)

    def figure(self, amount, decimals=None):
        digits = f"{abs(amount):,.{self.decimals if decimals is None else decimals}f}"
        if self._trimmed:
            digits = digits.removesuffix(".00")
        if self.code == "IN":
            digits = re.sub(r"(\d)(?=(\d\d)*\d{3}(\.|$))", r"\1,", digits.replace(",", ""))
        digits = digits.translate(self._marks)
        return self._minus.format(digits) if amount < 0 else digits

    def money(self, amount):
        marked = self._money.format(self.figure(abs(amount)))
        self.fields["invoice.currency"] = self.country["currency"]
        if amount < 0 and self._minus == "{}-":
            return self._money.format(self.figure(amount))
        return self._minus.format(marked) if amount < 0 else marked

    def count(self, number):
        return f"{Decimal(number).normalize():f}".translate(self._marks)

    def percent(self, rate):
        return self._percent.format(self.count(rate))

    def day(self, day):
        suffix = "th" if day.day in (11, 12, 13) else {1: "st", 2: "nd", 3: "rd"}.get(day.day % 10, "th")
        return format_date(day, self._dates.replace("{th}", f"{day.day}{suffix}"), locale=self.language)

    def amount(self, path, amount, marked=True, parts=()):
        """Notes an amount as an answer, and gives it as this document prints it."""
        self.note(path, amount, parts)
        return (self.money if marked else self.figure)(amount * self.sign)

    def note(self, path, value, parts=()):
        self.fields[path] = value
        if len(parts) > 1:
            self.sums[path] = list(parts)
        else:
            self.sums.pop(path, None)
        return value

    def leave_open(self, path, value=None):
        self.fields.pop(path, None)
        self.unlabelled[path] = value

    def finish(self):
        for path in _ABSENT_UNLESS_NOTED:
            if path not in self.unlabelled:
                self.fields.setdefault(path, None)

    def dated(self, path, day):
        self.note(path, day.isoformat())
        return self.day(day)
