"""The ways from a net figure to a total that work out, through the printed taxes and adjustments."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import product

from counterfoil.domain.invoice.model import ZERO
from counterfoil.extraction.sums.figures import Figure
from counterfoil.extraction.sums.labels import add, possible_nets, with_role
from counterfoil.extraction.sums.roles import NET_ROLES
from counterfoil.extraction.sums.taxes import CENT, HIGHEST_RATE, TaxOption, TaxPart
from counterfoil.extraction.text.layout import Token
from counterfoil.extraction.weighing import Signals

_COIN = Decimal("0.05")


@dataclass(frozen=True)
class CrossChecks:
    """What else speaks of the total."""

    line_sums: Sequence[Decimal] = ()
    spelled: Sequence[Decimal] = ()
    coded: Sequence[Decimal] = ()
    line_taxes: Sequence[TaxPart] = ()
    rates: Sequence[Token] = ()
    """The rates of tax that the page names."""


@dataclass(frozen=True)
class Adjustments:
    discounts: tuple[Figure, ...] = ()
    charges: tuple[Figure, ...] = ()
    rounding: Figure | None = None
    round_off: Decimal = ZERO
    withheld: tuple[Figure, ...] = ()

    @property
    def value(self) -> Decimal:
        return add(self.charges) - add(self.discounts) - add(self.withheld) + self.round_off

    @property
    def count(self) -> int:
        return len(self.discounts) + len(self.charges) + len(self.withheld) + bool(self.round_off)


@dataclass(eq=False)
class Calculation:
    """One way from a starting figure to the total."""

    start: Figure | None
    """None when it starts from the sum of the lines, or of the tax summary's bases."""
    start_value: Decimal
    tax: TaxOption | None
    adjustments: Adjustments
    exact: bool
    from_lines: bool = False
    upwards: bool = False
    """The total is printed before the steps that would lead to it."""

    @property
    def from_a_net(self) -> bool:
        return bool(self.start and self.start.roles & NET_ROLES)

    @property
    def signals(self) -> Signals:
        way = self.adjustments
        return {
            "sum_with_tax": bool(self.tax),
            "sum_adjusted": not self.tax and bool(way.count),
            "sum_repeats": not self.tax and not way.count and self.exact,
            "sum_inexact": not self.exact,
            "sum_steps": min(way.count, 4) / 4,
            "sum_from_lines": self.from_lines,
            "sum_from_a_net": self.from_a_net,
            "sum_from_a_net_with_tax": self.from_a_net and bool(self.tax) and self.exact,
            "sum_runs_upwards": self.upwards,
            "sum_less_withheld": bool(way.withheld),
            "sum_rounded": bool(way.round_off),
        }

    def stages(self, total: Decimal) -> set[Decimal]:
        """The sums that it passes through."""
        unrounded = total - self.adjustments.round_off
        tax = self.tax.value if self.tax else ZERO
        return {self.start_value, self.start_value + tax, unrounded - tax, unrounded}


def _subsets(figures: list[Figure]) -> list[tuple[Figure, ...]]:
    figures = [figure for figure in figures if figure.value][-6:]
    distinct = tuple({figure.value: figure for figure in figures}.values())
    subsets = [(), *((figure,) for figure in distinct), distinct, tuple(figures)]
    return list(dict.fromkeys(subsets))


def _adjustments(figures: Sequence[Figure]) -> dict[Decimal, Adjustments]:
    """Each sum that the printed discounts, charges and rounding can make, in its simplest form."""
    roundings: list[tuple[Figure | None, Decimal]] = [(None, ZERO)]
    for figure in with_role(figures, "rounding")[:2]:
        roundings += [(figure, figure.token.value), (figure, -figure.token.value)]
    kinds = (("discount",), ("charge", "fee", "tip"), ("withheld",))
    discounts, charges, withheld = (_subsets(with_role(figures, *roles)) for roles in kinds)
    ways = [
        Adjustments(off, extra, *rounding, kept)
        for off, extra, rounding, kept in product(discounts, charges, roundings, withheld[:3])
    ]
    simplest: dict[Decimal, Adjustments] = {}
    for way in sorted(ways, key=lambda way: way.count):
        simplest.setdefault(way.value, way)
    return simplest


class CalculationFinder:
    def __init__(self, figures: Sequence[Figure], cross_checks: CrossChecks) -> None:
        self.cross_checks = cross_checks
        self.adjustments = _adjustments(figures)
        self.starts: list[tuple[Figure | None, Decimal]] = [(f, f.value) for f in possible_nets(figures)]
        nets = [figure for figure in with_role(figures, "net", "taxable") if figure.token.is_money]
        unlabelled = [
            *cross_checks.line_sums,
            *([add(nets)] if 1 < len(nets) < 5 else []),
        ]  # a net for each rate
        self.starts += [(None, value) for value in dict.fromkeys(unlabelled)]

    def leading_to(self, total: Sequence[Figure], taxes: Sequence[TaxOption]) -> list[Calculation]:
        """The ways to a value that is printed in these places, the plainest first."""
        starts = self.starts + [(None, tax.base) for tax in taxes if len(tax.parts) > 1]
        calculations = []
        for (start, value), tax in product(starts, [None, *(tax for tax in taxes if tax.value)]):
            if start is total[0] or not value or (tax and not _could_be_on(tax, start, value)):
                continue
            if way := self._calculation(start, value, tax, total[0].value):
                way.upwards = _runs_upwards(way, total)
                way.from_lines = any(abs(value - lines) <= CENT for lines in self.cross_checks.line_sums)
                calculations.append(way)
        return sorted(calculations, key=_plainness, reverse=True)

    def _calculation(
        self, start: Figure | None, value: Decimal, tax: TaxOption | None, total: Decimal
    ) -> Calculation | None:
        gap = total - value - (tax.value if tax else ZERO)
        for cents in (ZERO, CENT, -CENT):
            if way := self.adjustments.get(gap + cents):
                return Calculation(start, value, tax, way, exact=not cents or tax is not None)
        # A total may be rounded, to a coin or to a whole unit, with no line to say so.
        slack = 1 - CENT if total > 50 and not total % 1 else ZERO if total % _COIN else _COIN - CENT
        if abs(gap) <= min(slack, tax.value / 4 if tax else _COIN):
            return Calculation(start, value, tax, Adjustments(), exact=False)
        return None


def _plainness(way: Calculation) -> tuple[int, ...]:
    steps = way.adjustments.count
    return (
        not way.upwards,
        bool(way.tax),
        way.exact,
        bool(steps or way.tax),
        way.from_a_net,
        way.from_lines,
        -steps,
    )


def _could_be_on(tax: TaxOption, start: Figure | None, value: Decimal) -> bool:
    most = value * HIGHEST_RATE / 100 if not tax.is_named else value
    return tax.value <= most and not any(part.figure is start for part in tax.parts)


def _runs_upwards(calculation: Calculation, total: Sequence[Figure]) -> bool:
    last = max(figure.row.index for figure in [figure for figure in total if not figure.header] or total)
    start = calculation.start.row.index if calculation.start and not calculation.tax else -1
    way = calculation.adjustments
    if way.rounding and way.round_off:
        return not start <= way.rounding.row.index <= last
    return bool(way.count) and last < start
