"""The fields between the lines and the total: subtotal, discount, charges, rounding and the taxable amount."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property

from counterfoil.domain.invoice.model import ZERO
from counterfoil.extraction.ranking import Ranker
from counterfoil.extraction.sums.calculations import Adjustments, Calculation
from counterfoil.extraction.sums.figures import Figure
from counterfoil.extraction.sums.labels import add, of_figure, possible_nets, summed, with_role
from counterfoil.extraction.sums.roles import NET_ROLES
from counterfoil.extraction.sums.taxes import CENT, HIGHEST_RATE, TaxOption, is_rate_of
from counterfoil.extraction.weighing import UNCHECKED, Candidate, Fields, Found, Signals


@dataclass
class Steps:
    figures: Sequence[Figure]
    total: Decimal
    tax: TaxOption | None
    taxed: Calculation | None
    """The calculation that proves the tax."""
    calculation: Calculation | None
    """The calculation that explains most."""
    confidence: float
    is_receipt: bool

    @property
    def _tax(self) -> Decimal:
        return self.tax.value if self.tax else ZERO

    @cached_property
    def _way(self) -> Adjustments:
        """With no sum that works, each step is reported as it is labelled, for the rules to judge."""
        if self.calculation:
            return self.calculation.adjustments
        rounding = next(iter(self._labelled("rounding")), None)
        round_off = rounding.token.value if rounding else ZERO
        return Adjustments(self._labelled("discount"), self._labelled("charge"), rounding, round_off)

    def _labelled(self, role: str) -> tuple[Figure, ...]:
        plain = [f for f in with_role(self.figures, role) if f.caption.strangers < 3 and not f.header]
        return tuple(figure for figure in plain if figure.token.is_money and figure.value)[-1:]

    def fields(self, ranker: Ranker) -> Fields:
        way, start = self._way, self.calculation.start if self.calculation else None
        confidence = self.confidence if self.calculation else UNCHECKED
        subtotal = () if self.calculation else self._labelled("subtotal")
        if start and (way.discounts or way.charges or "subtotal" in start.roles):
            subtotal = (start,)
        sums = {"subtotal": subtotal, "total_discount": way.discounts, "charges": way.charges}
        fields = {f"totals.{name}": summed(figures, confidence) for name, figures in sums.items() if figures}
        if way.withheld:
            fields["totals.withheld"] = summed(way.withheld, confidence)
        if way.rounding:
            fields["totals.round_off"] = Found(way.round_off, confidence, [way.rounding.token])
        if net := ranker.rank("totals.taxable_amount", self._nets()).best():
            proved = bool(self.taxed or (self.calculation and not self._tax))
            support = {"adds_up": proved and net.value in self._worked_out.values(), "total": self.confidence}
            fields["totals.taxable_amount"] = replace(net, support=support)
        return fields

    @cached_property
    def _worked_out(self) -> dict[str, Decimal]:
        """The total without its tax, and without each thing that may have come after the tax."""
        way, parts = self._way, self.tax.parts if self.tax else ()
        whole = self.total - self._tax - way.round_off + add(way.withheld)
        last_tax = max((part.figure.row.index for part in parts), default=10**9)
        values = {
            "all": whole,
            "less_tips": whole - add(with_role(way.charges, "tip")),
            "less_charges": whole - add(way.charges),
            "less_late_charges": whole - add([each for each in way.charges if each.row.index > last_tax]),
            "before_late_discounts": whole
            + add([each for each in way.discounts if each.row.index > last_tax]),
            "start": self.taxed.start_value if self.taxed and not self.taxed.adjustments.count else ZERO,
        }
        return {name: value for name, value in values.items() if value > 0}

    def _nets(self) -> Iterator[Candidate]:
        """A net that is printed wrong is proposed too: it must reach the rules."""
        worked_out = set(self._worked_out.values())
        printed = [
            figure
            for figure in possible_nets(self.figures)
            if figure.roles & NET_ROLES or any(abs(figure.value - value) <= CENT for value in worked_out)
        ]
        # What is taxed may stand beside what is exempt, under headings that were not understood.
        printed += [
            f for f in self.figures if f.in_total_row and f not in printed and self._is_a_base(f.value)
        ][:4]
        for figure in printed:
            is_a_part = len({other.value for other in printed if other.roles == figure.roles}) > 1
            signals = {**of_figure(figure), **self._signals(figure.value), "one_of_several": is_a_part}
            is_plain = not (is_a_part or figure.header or figure.caption.strangers or self._way.count)
            signals["misprinted"] = is_plain and signals["fits_nothing"] and not signals["holds_the_tax"]
            signals["fits_nothing"] = signals["fits_nothing"] and not signals["misprinted"]
            del signals["ends_row"]
            # One rate's share is not the net, and neither is a till's subtotal that has its tax in it.
            if (
                signals["fits_nothing"]
                and not signals["base_of_the_tax"]
                and (is_a_part or self.is_receipt)
                and self.total
            ):
                continue
            yield Candidate(figure.value, [figure.token], signals)
        for value in sorted(worked_out) if self._tax or not self.is_receipt else ():
            if not any(abs(figure.value - value) <= CENT for figure in printed):
                signals = {**self._signals(value), "not_printed": 1}
                yield Candidate(value, [], signals, "Worked out from the total and the tax.")

    def _is_a_base(self, value: Decimal) -> bool:
        """Whether the tax is a whole or a half percentage of it."""
        rate = Decimal(round(self._tax / value * 200)) / 2 if value else ZERO
        return 0 < rate <= HIGHEST_RATE and is_rate_of(self._tax, value, rate)

    def _signals(self, value: Decimal) -> Signals:
        tax, way = self.tax, self._way
        fits = [name for name, worked_out in self._worked_out.items() if abs(worked_out - value) <= CENT]
        return {
            **{f"is:{name}": 1 for name in fits},
            "exact": value in self._worked_out.values(),
            "fits_nothing": not fits,
            "fits_nothing_though_adjusted": not fits and bool(way.count),
            "at_the_rate": bool(tax and is_rate_of(tax.value, value, tax.rate)),
            "at_a_round_rate": self._is_a_base(value),
            "another_is_at_a_round_rate": not self._is_a_base(value)
            and any(map(self._is_a_base, self._worked_out.values())),
            "base_of_the_tax": bool(tax and tax.base == value),
            "starts_the_sum": bool(self.calculation and self.calculation.start_value == value),
            "holds_the_tax": bool(self._tax) and value > self.total - self._tax / 2 > 0,
            "untaxed": not self._tax,
            "no_total": not self.total,
        }
