"""A name, and what it looks like in itself."""

import re
from dataclasses import dataclass, field
from functools import cached_property

from counterfoil.extraction.parties.addresses import looks_like_address, might_be_street
from counterfoil.extraction.parties.legal_forms import legal_forms
from counterfoil.extraction.signals import scaled
from counterfoil.extraction.text.folding import squash
from counterfoil.extraction.text.layout import Span, Token
from counterfoil.extraction.text.lexicon import NO_SENSE, Senses, senses_in

_HARMLESS = senses_in(
    "legal_form short_legal_form department trade filler person measure street yes negation for to from"
)
_NEVER_IN_NAMES = senses_in(
    "invoice receipt credit_note number date due contact tax_id page copy terms buyer seller ship_to "
    "address registration reference order tax account notes billing stamp"
)
_OF_ANY_SHOP = senses_in("trade outlet service number")
_GENERIC = _OF_ANY_SHOP | {"filler", "legal_form", "short_legal_form"}
_ODD = senses_in(
    "only_legal_form label_words is_a_label address names_nobody before_a_value values garbled greeting prose "
    "street_and_number tiny salutation bank staff"
)
_GARBLED = re.compile(r"[<>{}\[\]\\^~=]|[A-Za-z][\u2e80-\u9fff]|[\u2e80-\u9fff][A-Za-z]")


def _closed_up(text: str) -> str:
    return text.replace(" ", "") if re.fullmatch(r"(?:[^\W\d_] ){3,}[^\W\d_]", text) else text


@dataclass(eq=False)
class Name:
    spans: list[Span]
    introduced_by: Senses = NO_SENSE
    signals: dict[str, float] = field(default_factory=dict)
    variant_of: "Name | None" = None
    """Set where this is a longer or shorter cut of another name."""

    @property
    def text(self) -> str:
        return " ".join(_closed_up(span.text) for span in self.spans)

    @property
    def is_company(self) -> bool:
        return bool(self.signals["legal_form"])

    @cached_property
    def oddities(self) -> float:
        """How many things about it are unlike a name. A legal form makes up for one."""
        return sum(self.signals[signal] for signal in _ODD) - self.is_company

    @property
    def is_plain(self) -> bool:
        return self.oddities < 0.5 and not (self.signals["street"] >= 1 or self.signals["lower_case"] >= 1)

    @property
    def is_only_a_trade(self) -> bool:
        """Such as "Mexican Restaurant"."""
        return all(token.senses & _GENERIC for token in self.tokens)

    @cached_property
    def tokens(self) -> list[Token]:
        return [t for span in self.spans for t in span.cell.tokens if span.start <= t.start < span.end]

    @cached_property
    def key(self) -> str:
        """The name without its legal form, for telling whether two names are one party's."""
        forms = legal_forms(self.tokens)
        return "".join(squash(token.text) for token in self.tokens if token not in forms)


def describe(name: Name) -> Name:
    tokens, text, last = name.tokens, name.text, name.spans[-1]
    cell = name.spans[0].cell
    words = [token for token in tokens if token.kind == "word"]
    senses = NO_SENSE.union(*(word.senses for word in words))
    forms = legal_forms(tokens)
    in_business = bool(forms) or "trade" in senses
    # Typed at the very top of the page, almost anything may be a name.
    leads = cell.row.index < 3 and not cell.scanned and len(text) > 3
    share = _share_of_labels(words) / (2 if leads and any(token.kind == "code" for token in tokens) else 1)
    if text != " ".join(span.text for span in name.spans):  # letters set apart mean nothing singly
        words = [word for word in words if word.end - word.start > 1]
        share = _share_of_labels(words)
    lower_case = sum(word.text.islower() and len(word.text) > 2 for word in words)
    starts_low = len(words) > 1 and words[0].text.islower()
    following = [token.kind for token in last.cell.tokens if 0 <= token.start - last.end < 3]
    street = might_be_street(name.spans[0])
    # A number before a trade, at the top of the page, is part of the name and no house number.
    numbered_trade = "trade" in senses and cell.row.index < 2 and senses.isdisjoint({"street", "premises"})
    name.signals = {
        "legal_form": bool(forms) and len(tokens) > len(forms),
        "only_legal_form": bool(forms) and len(tokens) == len(forms),
        "trade": "trade" in senses,
        "label_words": share * (0.4 if in_business else 1),
        "is_a_label": last.cell.text[last.end :].lstrip().startswith(":") or ":" in text,
        "address": looks_like_address(name.spans[0]) and not forms and not numbered_trade,
        "names_nobody": not forms and _names_nobody([token for token in tokens if token.kind == "word"]),
        "before_a_value": "date" in following or "time" in following,
        "street": street
        and not in_business
        and not (leads and cell.row.index == 0 and not text[-1].isdigit()),
        "house_number": street and text[-1].isdigit(),
        "street_and_number": "street" in senses and text[-1].isdigit() and not in_business,
        "digits": min(1.0, sum(map(str.isdigit, text)) / 4) / (4 if forms else 1),
        "values": any(
            t.kind in ("date", "time") or t.is_money or (t.kind == "link" and not forms) for t in tokens
        ),
        "garbled": cell.scanned and bool(_GARBLED.search(text)),
        "greeting": "greeting" in senses
        or ("welcome" in name.introduced_by and text.lower().split()[0] in ("us", "uns")),
        "prose": min(2.0, max(0, lower_case - 1 - 2 * bool(forms)) / 2 + max(0, len(words) - 7) / 2),
        "lower_case": 1 if text.islower() and not leads else 0.5 * (text.islower() or starts_low),
        "tiny": sum(map(str.isalpha, text)) < 4 and not leads,
        "salutation": all("person" in token.senses for token in tokens),
        "department": "department" in senses and not forms,
        "bank": "bank" in name.introduced_by | senses,
        "staff": "staff" in name.introduced_by | cell.senses,
    }
    return name


def spelling(name: Name) -> dict[str, float]:
    """Signals of how a name is written, which tell it from a slogan or from what OCR makes of a logo."""
    text, words = name.text, name.text.split()
    letters = [char for char in text if char.isalpha()]
    return {
        "letters": scaled(len(letters), 50),
        "one_word": len(words) == 1,
        "words": min(len(words), 8) / 8,
        "capitals": text.isupper(),
        "title_case": text.istitle(),
        "capital_within": bool(re.search(r"[a-z][A-Z]", text)) and not name.is_company,
        "only_a_trade": name.is_only_a_trade,
        "ends_with_a_label": any(t.senses and not t.senses & _HARMLESS for t in name.tokens[1:][-1:]),
        "two_scripts": len({letter > "\u036f" for letter in letters}) > 1,
        "digit_within": bool(re.search(r"[^\W\d]\d|\d[^\W\d]", text)),
        "possessive": bool(re.search(r"(?i)\w['’]s\b", text)),
        "punctuation": min(1.0, len(re.findall(r"[^\w .'’&-]", text)) / 3),
        "ends_a_sentence": name.spans[-1].cell.text.endswith(("!", "?", ".")) and not name.is_company,
        "not_latin": max(letters, default="") > "\u036f",
        "cut_short": name.spans[-1].end < len(name.spans[-1].cell.text) - 1,
        "starts_late": name.spans[0].start > 2,
        "wrapped": len(name.spans) > 1,
    }


def _names_nobody(words: list[Token]) -> bool:
    """Such as "Restaurant 5451", "Shop F3" and "Dine In"."""
    telling = [word for word in words if not re.match(r"\w\d", word.cell.text[word.start :])]
    trades = sum("trade" in word.senses for word in telling)
    return bool(telling) and trades < 2 and all(word.senses & _OF_ANY_SHOP for word in telling)


def _share_of_labels(words: list[Token]) -> float:
    labels = [word for word in words if word.senses and not word.senses & _HARMLESS]
    telling = [
        word for word in words if word in labels or (len(word.text) > 2 and "filler" not in word.senses)
    ]
    share = len(labels) / max(1, len(telling))
    # Names are made of everyday words, such as "Packaging", "Cash" and "Bill".
    everyday = not any(word.senses & _NEVER_IN_NAMES and word.text != "Bill" for word in labels)
    if everyday and share == 1 and words[0].row.index == 0:
        return share / 2
    return share / 4 if share < 1 and everyday else share
