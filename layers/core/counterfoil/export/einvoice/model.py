"""An invoice in the terms of EN 16931: net lines, and one tax at one rate on each amount."""

from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Context, Decimal
from typing import NamedTuple

from counterfoil.domain.invoice.model import ZERO, FilledLine

CENT = Decimal("0.01")
_ANY_SIZE = Context(prec=1000, rounding=ROUND_HALF_UP)


def cents(amount: Decimal) -> Decimal:
    return amount.quantize(CENT, context=_ANY_SIZE) or Decimal("0.00")


def slack(roundings: int) -> Decimal:
    """The difference that so many roundings can explain."""
    return CENT * (roundings + 1) / 2


class Tax(NamedTuple):
    category: str
    rate: Decimal | None
    """None where the document does not show it."""

    def on(self, net: Decimal) -> Decimal:
        return cents(net * (self.rate or ZERO) / 100)

    def without(self, gross: Decimal) -> Decimal:
        return gross * 100 / (100 + abs(self.rate or ZERO))


@dataclass
class NetLine:
    item: FilledLine
    tax: Tax
    quantity: Decimal
    price: Decimal
    discount: Decimal
    """Negative for a charge."""
    net: Decimal


@dataclass
class Group:
    """Everything at one tax category and rate."""

    tax: Tax
    basis: Decimal = ZERO
    amount: Decimal = ZERO
    reason: str = ""


class Adjustment(NamedTuple):
    """An allowance or a charge on the whole document."""

    is_charge: bool
    amount: Decimal
    tax: Tax
    reason: str


@dataclass
class Sums:
    net: Decimal | None
    tax: Decimal
    cess: Decimal
    """Part of `net`, since EN 16931 knows only one tax."""
    gross: Decimal | None
    """Before rounding."""
    rounding: Decimal
    prepaid: Decimal
    due: Decimal | None


@dataclass
class Amounts:
    sums: Sums
    lines: list[NetLine]
    groups: list[Group]
    adjustments: list[Adjustment]
    subtotal: Decimal | None

    def adjusted_by(self, is_charge: bool) -> Decimal:
        return sum((each.amount for each in self.adjustments if each.is_charge == is_charge), ZERO)
