"""The fields between the lines and the total: subtotal, discount, charges, rounding and the taxable amount."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from counterfoil.domain.invoice.model import ZERO
from counterfoil.extraction.sums.calculations import Adjustments, Calculation
from counterfoil.extraction.sums.figures import Figure
from counterfoil.extraction.sums.labels import add, label_weight, summed, with_role
from counterfoil.extraction.sums.taxes import CENT, TaxOption, is_rate_of
from counterfoil.extraction.weighing import UNCHECKED, Fields, Found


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
    def _nets(self) -> list[Figure]:
        weights = {figure: label_weight("as_net", figure) for figure in self.figures if figure.value}
        return sorted(
            (figure for figure in weights if weights[figure] > 0), key=lambda figure: -weights[figure]
        )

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

    def fields(self) -> Fields:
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
        if net := self._net():
            fields["totals.taxable_amount"] = net
        return fields

    def _net(self) -> Found | None:
        way = self._way
        proved = bool(self.taxed or (self.calculation and not self._tax))
        if not proved and (labelled := self._labelled_net(with_subtotal=not (self.calculation or way.count))):
            return summed([labelled], UNCHECKED)
        if not self.total or (self.is_receipt and not self._tax):
            return None
        value, borne_out = self._taxed_part()
        confidence = self.confidence if proved and (borne_out or not way.charges) else UNCHECKED
        if self.taxed and not self.taxed.exact:
            value = self.taxed.start_value
        if printed := [figure for figure in self._nets if abs(figure.value - value) <= CENT]:
            return summed([min(printed, key=lambda figure: abs(figure.value - value))], confidence)
        # A net that is printed wrong must reach the rules, though the lines and the total agree without it.
        stated = None if self.is_receipt or way.count else self._labelled_net(with_subtotal=True)
        if stated and not stated.header and not stated.caption.strangers and stated.value != self.total:
            return summed([stated], UNCHECKED)
        return Found(value, confidence, note="Worked out from the total and the tax.") if value > 0 else None

    def _labelled_net(self, with_subtotal: bool) -> Figure | None:
        """The net as it is labelled, though it does not lead to the total."""
        roles = ("taxable", "net", "subtotal") if with_subtotal else ("taxable", "net")
        labelled = [f for f in with_role(self._nets, *roles) if f.value != self.total or not self._tax]
        alike = {figure.value for figure in labelled if figure.roles == labelled[0].roles}
        return labelled[0] if len(alike) == 1 else None  # several are each one rate's part

    def _taxed_part(self) -> tuple[Decimal, bool]:
        """The total without its tax and without what comes after tax, and whether the page bears that out."""
        way, tax = self._way, self.tax
        whole = self.total - self._tax - way.round_off + add(way.withheld)
        if not (tax and tax.value):
            return whole, False
        tips = with_role(way.charges, "tip")  # which are never taxed
        last_tax = max(part.figure.row.index for part in tax.parts)
        late_discounts = [discount for discount in way.discounts if discount.row.index > last_tax]
        values = [whole - add(tips), whole - add(way.charges), whole, whole + add(late_discounts)]
        named = {figure.value for figure in with_role(self._nets, "taxable")}
        fitting = [
            *(value for value in values if value in named),
            *(value for value in values if is_rate_of(tax.value, value, tax.rate)),
            *(value for value in values if not tax.rate and _at_a_round_rate(tax.value, value)),
            *(value for value in values if any(net.value == value for net in with_role(self._nets, "net"))),
        ]
        if fitting:
            return fitting[0], True
        return whole - add([charge for charge in way.charges if charge.row.index > last_tax]), False


def _at_a_round_rate(tax: Decimal, base: Decimal) -> bool:
    return base > 0 and abs(base * round(tax / base * 200) / 200 - tax) <= CENT
