"""Proposes the total, with what the rest of the page says of each amount. All are printed figures."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import combinations

from counterfoil.domain.invoice.model import ZERO
from counterfoil.extraction.signals import named, of_place, scaled
from counterfoil.extraction.sums.calculations import CrossChecks
from counterfoil.extraction.sums.figures import Figure
from counterfoil.extraction.sums.labels import is_called_total, of_figure, with_role
from counterfoil.extraction.sums.patterns import Patterns
from counterfoil.extraction.sums.roles import NET_ROLES
from counterfoil.extraction.sums.taxes import CENT, TaxOption
from counterfoil.extraction.text.document_text import DocumentText
from counterfoil.extraction.weighing import Candidate, Signals

_MOST_VALUES, _MOST_PLACES, _MOST_SECTIONS = 20, 4, 8
_A_FEW_CENTS = Decimal("0.1")
_MAY_BE_TOTAL = frozenset({"net", "amount", "tender", "paid", "subtotal", "fee"})


@dataclass(eq=False, kw_only=True)
class Total(Candidate):
    figures: list[Figure]
    """Each place where the value is printed, the proposed one first."""

    @property
    def amount(self) -> Decimal:
        return self.figures[0].value

    @property
    def last_row(self) -> int:
        return max(figure.row.index for figure in self.figures)


class TotalProposer:
    def __init__(
        self, figures: Sequence[Figure], taxes: Sequence[TaxOption], checks: CrossChecks, patterns: Patterns
    ) -> None:
        self.figures, self.taxes, self.checks, self.patterns = figures, taxes, checks, patterns
        self.in_cents = sum(figure.token.decimals == 2 for figure in figures) > 3
        self.groups: dict[Decimal, list[Figure]] = {}
        for figure in sorted(figures, key=self._promise, reverse=True):
            self.groups.setdefault(figure.value, []).append(figure)
        self.called = [f for f in figures if is_called_total(f) and (f.token.is_money or not self.in_cents)]
        self.amounts = sorted({f.value for f in figures if f.token.is_money or not self.in_cents})
        self.sections = _sections(self.called + with_role(figures, "subtotal"))

    def _promise(self, figure: Figure) -> tuple[bool, bool, bool, bool, Decimal]:
        """Only to keep the work on a long document in bounds."""
        labelled = bool(figure.roles & _MAY_BE_TOTAL)
        return is_called_total(figure), labelled, figure.token.is_money, figure in self.patterns, figure.value

    def totals(self, document: DocumentText) -> list[Total]:
        totals = []
        places = {figure: place for place, figure in enumerate(self.figures)}
        for value, group in list(self.groups.items())[:_MOST_VALUES]:
            shared = {**self._in_itself(value, group), **self._beside_payments(value, group)}
            shared |= self._among_rivals(value, group)
            for figure in group[:_MOST_PLACES]:
                others, place = [other for other in group if other is not figure], places[figure]
                before, after = self.figures[max(0, place - 1) : place], self.figures[place + 1 : place + 2]
                signals = {
                    **shared,
                    **of_figure(figure),
                    **of_place(document, figure.token),
                    **named("also", (role for other in others for role in other.roles)),
                    **named("after", (role for other in before for role in other.roles)),
                    **named("before", (role for other in after for role in other.roles)),
                    "first_called_total": self.called[:1] == [figure],
                    "last_called_total": self.called[-1:] == [figure],
                    "nothing_called_total": not self.called,
                }
                totals.append(Total(value, [figure.token], signals, figures=[figure, *others]))
        return totals

    def _values(self, *roles: str) -> list[Decimal]:
        return [figure.value for figure in with_role(self.figures, *roles) if figure.value][-50:]

    def _in_itself(self, value: Decimal, group: Sequence[Figure]) -> Signals:
        nets = [
            f for f in with_role(self.figures, *NET_ROLES) if f.token.is_money and not f.caption.strangers
        ]
        times = len({figure.row for figure in group})
        return {
            **{name: 1 for figure in group for name in self.patterns.get(figure, ())},
            "repeated": times > 1,
            "times_printed": scaled(times - 1, 5),
            "spelled": any(abs(value - spelled) < 1 for spelled in self.checks.spelled),
            "coded": value in self.checks.coded,
            "sums_the_lines": any(abs(value - lines) <= CENT for lines in self.checks.line_sums),
            "less_than_the_lines": any(value < lines - 1 for lines in self.checks.line_sums[:1]),
            "holds_its_tax": any(tax.is_within(value) for tax in self.taxes),
            "zero": not value,
            "no_cents_among_cents": self.in_cents and not any(f.token.is_money for f in group),
            "less_than_a_net": any(net.value > 2 * value for net in nets),
            "is_the_tax": any(tax.value == value for tax in self.taxes if tax.is_named),
        }

    def _beside_payments(self, value: Decimal, group: Sequence[Figure]) -> Signals:
        rivals = {figure.value for figure in self.called} - {value, ZERO}
        changes, paid = self._values("change"), self._values("paid", "withheld")
        paid += [sum(paid, ZERO)] if paid else []
        tenders = [f.value for f in with_role(self.figures, "tender", "paid") if f is not group[0]]
        carried = [
            figure.value for figure in self.figures[-50:] if figure.caption.has("carried") and figure.value
        ]
        arrears = [old - part for old in (*self._values("previous"), *carried) for part in (ZERO, *paid)]
        nets = rivals | set(self._values("net"))
        with_arrears = any(value - owed in nets for owed in arrears)
        tips, roundings = self._values("tip"), self._values("rounding")
        return {
            "tender_less_change": any(value + change in (*tenders, *rivals) for change in changes),
            "tendered": not changes and value in tenders,
            "is_the_tender": any(value - change in self.groups for change in changes if value != 2 * change),
            "a_remainder": any(value + part in rivals for part in (*paid, *tenders) if part != value),
            "before_a_payment": any(value - part in rivals for part in (*paid, *tenders)),
            "with_arrears": with_arrears,
            "due_with_arrears": with_arrears and all("due" in f.roles for f in group if is_called_total(f)),
            "without_arrears": any(value + owed in rivals for owed in arrears),
            "with_tip": any(value - tip in rivals for tip in tips),
            "without_tip": any(value + tip in rivals for tip in tips),
            "rounded": any(abs(value - rival) in roundings for rival in rivals) and not value * 20 % 1,
        }

    def _among_rivals(self, value: Decimal, group: Sequence[Figure]) -> Signals:
        rivals = [figure for figure in self.called if figure.value != value]
        last = max(figure.row.index for figure in group)
        restating = [f for f in (*rivals, *with_role(self.figures, "tender", "net")) if f.row.index > last]
        currencies = {figure.token.currency for figure in group} - {""}
        usual = [figure.token.currency for figure in self.figures if figure.token.currency]
        return {
            "largest": all(value > rival.value for rival in rivals),
            "larger_amounts": scaled(sum(amount > value for amount in self.amounts), 10),
            "share_of_largest": min(1.0, float(value / self.amounts[-1])) if any(self.amounts) else 0,
            "larger_total_later": any(r.value > value and r.row.index > group[0].row.index for r in rivals),
            "nearly_restated": any(0 < abs(f.value - value) < _A_FEW_CENTS for f in restating),
            "a_grand_rival": any("grand" in rival.roles for rival in rivals),
            "other_currency": bool(currencies) and max(usual, key=usual.count) not in currencies,
            "sums_sections": value in self.sections,
            "a_section": any(value in parts for parts in self.sections.values()),
        }


def _sections(totals: Sequence[Figure]) -> dict[Decimal, set[Decimal]]:
    """Each total that two or three earlier ones make up, as for goods and for services, with those."""
    last = list({figure.value: figure for figure in totals if figure.value}.values())[-_MOST_SECTIONS:]
    found = {}
    for whole in last:
        earlier = [figure for figure in last if figure.row.index < whole.row.index]
        for group in (group for size in (2, 3) for group in combinations(earlier, size)):
            # With their signs, as when a section is of returned goods, and without.
            if whole.value in (sum(f.token.value for f in group), sum(f.value for f in group)):
                found[whole.value] = {figure.value for figure in group}
    return found
