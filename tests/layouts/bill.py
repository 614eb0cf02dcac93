"""What is sold and how it adds up."""

from collections import defaultdict
from dataclasses import dataclass, field
from decimal import Decimal

from tests.layouts.draft import rounded
from tests.layouts.phrases import phrase

ZERO = Decimal(0)
_HALVED_UNITS = ("hrs", "h", "Std.", "uur", "ore", "m", "Mtr", "Kgs", "Hrs")


@dataclass
class Line:
    description: str
    quantity: Decimal
    price: Decimal
    rate: Decimal
    unit: str = ""
    hsn: str = ""
    detail: str = ""
    off: int = 0
    """A discount in percent."""

    @property
    def amount(self):
        return rounded(self.quantity * self.price * (100 - self.off) / 100)

    @property
    def tax(self):
        return rounded(self.amount * self.rate / 100)

    @property
    def half_tax(self):
        return rounded(self.amount * self.rate / 200)


@dataclass
class Bill:
    lines: list[Line]
    inclusive: bool = False
    off: int = 0
    freight: Decimal = ZERO
    fee: Decimal = ZERO
    """A charge added after tax, such as a tip."""
    coin: Decimal = Decimal("0.01")
    cent: Decimal = Decimal("0.01")
    taxing: str = "by rate"
    """Where tax is rounded: `by rate` or `by line`, or for CGST and SGST `halves` or `halves by line`."""
    prepaid: Decimal = ZERO
    taxes: list[tuple[Decimal, Decimal, Decimal]] = field(init=False)
    """Rate, amount without tax, tax."""

    def __post_init__(self):
        groups = defaultdict(list)
        for line in sorted(self.lines, key=lambda line: -line.rate):
            groups[line.rate].append(line)
        self.subtotal = sum(line.amount for line in self.lines)
        self.discount, self.taxes = ZERO, []
        for rate, lines in groups.items():
            amount = sum(line.amount for line in lines)
            discount = rounded(amount * self.off / 100, self.cent)
            self.discount += discount
            amount += (self.freight if rate == max(groups) else 0) - discount
            tax = self._tax(rate, amount, lines)
            self.taxes.append((rate, amount - tax if self.inclusive else amount, tax))
        self.net = sum(base for _, base, _ in self.taxes)
        self.tax = sum(tax for _, _, tax in self.taxes)
        self.total = rounded(self.net + self.tax + self.fee, self.coin)
        self.round_off = self.total - self.net - self.tax - self.fee

    def _tax(self, rate, amount, lines):
        if self.taxing == "by line":
            return sum(line.tax for line in lines)
        if self.taxing == "halves by line":
            return 2 * sum(line.half_tax for line in lines)
        if self.taxing == "halves":
            return 2 * rounded(amount * rate / 200)
        return rounded(amount * rate / (100 + rate * self.inclusive), self.cent)


def misprint(draft, bill, *places):
    """Spoils one figure, as a hand-made invoice may. The label is what is printed."""
    place, slip = draft.trait("misprint", *places), Decimal(draft.pick("0.9", "1", "9", "10", "100"))
    if place == "total":
        bill.total += slip
    elif place == "line":
        bill.lines[0].price += slip
    else:
        rate, base, tax = bill.taxes[0]
        bill.taxes[0], bill.tax = (rate, base, tax + slip), bill.tax + slip


def make_lines(draft, rates=()):
    count = draft.pick(1, 1, 1, 2, 2, 3, 3, 4, 5, 6, 8)
    if draft.has("long", 0.1):
        count = draft.pick(draft.dice.randint(9, 14), draft.dice.randint(20, 45))
    goods, services = draft.words["goods"], draft.words["services"]
    stock = draft.words.get("articles") or draft.pick(goods, services, goods + services)
    if "articles" in draft.words and "long" not in draft.traits:
        count = min(count, len(stock))
    articles = [article for _ in range(count) for article in draft.dice.sample(stock, len(stock))][:count]
    discounted, detailed = draft.has("line discounts", 0.15), draft.has("details", 0.35)
    whole, lines = draft.has("whole prices", 0.2), []
    for article in articles:
        description, unit, usual, *more = article.split("; ")
        price = Decimal(usual) * draft.country.get("scale", 1) * draft.dice.randint(50, 170) / 100
        price = rounded(
            price, Decimal("0.01" if price < 10 else "5" if whole else draft.pick("0.01", "0.1", "1"))
        )
        quantity = Decimal(draft.pick(1, 1, 1, 1, 2, 2, 3, 4, 5, 10, 12, 24))
        if price < 2:
            quantity = Decimal(draft.pick(50, 120, 2000, draft.dice.randint(30, 1500)))
        if Decimal(usual) > (10000 if draft.code == "IN" else 400):
            quantity = min(quantity, Decimal(draft.pick(1, 2, 3)))
        if unit == "-":
            quantity, unit = Decimal(1), ""
        if unit in _HALVED_UNITS and draft.chance(0.4):
            quantity += Decimal(draft.pick("0.5", "0.25"))
        hsn, rate = more if len(more) == 2 else ("", rates[-1 if more else 0])
        detail = _detail(draft, article) if detailed and draft.chance(0.7) else ""
        off = draft.pick(0, 5, 10, 15) if discounted else 0
        lines.append(Line(phrase(draft, description), quantity, price, Decimal(rate), unit, hsn, detail, off))
    return lines


def _detail(draft, article):
    if article in draft.words["goods"]:
        return draft.fill(draft.any("details"))
    return phrase(draft, draft.fill(draft.any("periods")))
