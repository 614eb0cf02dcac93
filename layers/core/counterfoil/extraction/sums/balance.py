"""Ranks the candidates for the total by what the rest of the page says of each. All are printed figures."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from itertools import combinations

from counterfoil.domain.invoice.model import ZERO
from counterfoil.extraction.sums.calculations import Calculation, CalculationFinder, CrossChecks
from counterfoil.extraction.sums.figures import Figure
from counterfoil.extraction.sums.labels import MOST_RIVALS, best_of, label_weight, with_role
from counterfoil.extraction.sums.roles import NET_ROLES
from counterfoil.extraction.sums.taxes import TaxOption
from counterfoil.extraction.weighing import Contender, Signals, weigh

_WELL_LABELLED = 2


@dataclass(eq=False)
class Total:
    figures: list[Figure]
    """Each place where the value is printed, the best labelled first."""
    calculations: list[Calculation]
    signals: Signals = field(default_factory=dict)
    score: float = 0.0

    @property
    def value(self) -> Decimal:
        return self.figures[0].value

    @property
    def last_row(self) -> int:
        return max(figure.row.index for figure in self.figures)

    def as_contender(self) -> Contender:
        return Contender(self.value, [self.figures[0].token], self.score)

    @cached_property
    def label(self) -> float:
        return label_weight("as_total", self.figures[0])

    @cached_property
    def steps(self) -> set[Decimal]:
        """The sums on the way to this total. One that is only net of withheld tax has none."""
        floor = (
            max(1.0, self.calculations[0].score - 4)
            if self.calculations and self.label >= 1
            else float("inf")
        )
        likely = [
            c for c in self.calculations if c.score >= floor and not c.upwards and not c.adjustments.withheld
        ]
        moving = [
            calculation
            for calculation in likely
            if calculation.tax or calculation.adjustments.count or not calculation.exact
        ]
        return {stage for calculation in moving for stage in calculation.stages(self.value)}


class TotalRanker:
    def __init__(
        self, figures: Sequence[Figure], taxes: Sequence[TaxOption], cross_checks: CrossChecks
    ) -> None:
        self.figures = figures
        self.cross_checks = cross_checks
        self._money = sum(figure.token.decimals == 2 for figure in figures)
        self.taxes = sorted(taxes, key=lambda tax: -weigh("tax", tax.signals))[: 2 * MOST_RIVALS]

    def totals(self) -> list[Total]:
        """The candidates for the total, best first."""
        finder = CalculationFinder(self.figures, self.taxes, self.cross_checks)
        groups = best_of("as_total", self.figures)
        groups += self._unnamed({group[0].value for group in groups})
        totals = [Total(group, finder.leading_to(group)) for group in groups]
        sections = {total: _sections_of(total, totals) for total in totals}
        for total in totals:
            others = [other for other in totals if other is not total and other.value]
            total.signals = {
                "label": total.label,
                "calculation": max([0.0, *(calculation.score for calculation in total.calculations[:1])]),
                **self._in_itself(total),
                **self._beside_payments(total, others),
                **_among_rivals(total, others),
                "sums_sections": bool(sections[total]),
                "a_step": any(total.value in other.steps or total in sections[other] for other in others),
            }
            total.score = weigh("total", total.signals)
        return sorted(totals, key=lambda total: -total.score)

    def _values(self, *roles: str) -> list[Decimal]:
        return [figure.value for figure in with_role(self.figures, *roles) if figure.value][-50:]

    def _holds_tax(self, value: Decimal) -> bool:
        return any(tax.is_within(value) for tax in self.taxes)

    def _unnamed(self, named: set[Decimal]) -> list[list[Figure]]:
        """Amounts whose label is lost or unknown. They stand a chance only if a sum leads to them."""
        first = min((figure.row.index for figure in self.figures if figure.roles - {"unnamed"}), default=0)
        paid = {tender - change for tender in self._values("tender") for change in self._values("change")}
        groups: dict[Decimal, list[Figure]] = {}
        for figure in sorted(self.figures, key=lambda figure: -figure.value):
            if figure.token.is_money and figure.value not in named:
                among_totals = "unnamed" in figure.roles and figure.row.index > first
                if among_totals or figure.value in paid or self._holds_tax(figure.value):
                    groups.setdefault(figure.value, []).append(figure)
        return list(groups.values())[:3]

    def _in_itself(self, total: Total) -> Signals:
        value, best = total.value, total.calculations[:1]
        nets = [
            f for f in with_role(self.figures, *NET_ROLES) if f.token.is_money and not f.caption.strangers
        ]
        discounted = any(calculation.adjustments.discounts for calculation in best)
        return {
            "printed_twice": len({figure.row for figure in total.figures}) > 1,
            "spelled": any(abs(value - spelled) < 1 for spelled in self.cross_checks.spelled),
            "coded": value in self.cross_checks.coded,
            "holds_its_tax": not any(calculation.tax for calculation in best) and self._holds_tax(value),
            "zero": not value,
            "no_cents_among_cents": not any(f.token.is_money for f in total.figures)
            and not best
            and self._money > 3,
            "less_than_a_net": not discounted and any(net.value > 2 * value for net in nets),
            "is_the_tax": any(tax.value == value for tax in self.taxes if not tax.signals.get("perhaps")),
        }

    def _beside_payments(self, total: Total, others: Sequence[Total]) -> Signals:
        value = total.value
        rivals = [other.value for other in others if other.label >= _WELL_LABELLED]
        changes, paid = self._values("change"), self._values("paid", "withheld")
        paid += [sum(paid, ZERO)] if paid else []
        tenders = [f.value for f in with_role(self.figures, "tender", "paid") if f is not total.figures[0]]
        called_total = any(figure.roles & {"total", "grand", "gross"} for figure in total.figures)
        proved_grand = "grand" in total.figures[0].roles and bool(total.calculations)
        arrears = [old - part for old in self._values("previous") for part in (ZERO, *paid)]
        return {
            "tender_less_change": any(value + change in (*tenders, *rivals) for change in changes),
            "tendered": not changes and value in tenders,
            "is_the_tender": any(value - change == other.value for change in changes for other in others),
            "a_remainder": not proved_grand and any(value + part in rivals for part in paid if part != value),
            "with_arrears": not called_total and any(value - owed in rivals for owed in arrears),
            "with_tip": any(value - tip in rivals for tip in self._values("tip")),
        }


def _among_rivals(total: Total, others: Sequence[Total]) -> Signals:
    rivals = [other for other in others if other.label >= _WELL_LABELLED]
    is_count = not any(figure.token.is_money for figure in total.figures)
    larger = [rival for rival in rivals if rival.figures[0].token.is_money and rival.value >= total.value + 1]
    return {
        "largest": all(total.value > rival.value for rival in rivals),
        "odd_one_out": is_count and bool(larger),
    }


def _sections_of(whole: Total, totals: Sequence[Total]) -> tuple[Total, ...]:
    """Two or three earlier totals that make up this one, as for goods and for services."""
    if not whole.figures[0].roles & {"grand", "total", "due"}:
        return ()
    earlier = [total for total in totals if total.value and total.last_row < whole.last_row]
    earlier = [total for total in earlier if total.figures[0].roles & {"grand", "total", "subtotal"}]
    groups = (group for size in (2, 3) for group in combinations(earlier, size))
    return next((group for group in groups if whole.value in _sums(group)), ())


def _sums(totals: Sequence[Total]) -> tuple[Decimal, Decimal]:
    """With their signs, as when a section is of returned goods, and without."""
    return sum((t.figures[0].token.value for t in totals), ZERO), sum((t.value for t in totals), ZERO)
