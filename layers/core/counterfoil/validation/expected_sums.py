"""The ways in which invoices get from their lines to their total.

A discount or a charge may come before the subtotal, before the tax or after it, and prices may include
tax. Each must count exactly once, so a way that skips one is offered only when the figures show that
it was counted elsewhere.
"""

from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from itertools import product

from counterfoil.domain.invoice.model import ZERO
from counterfoil.validation.facts import Facts, tax_within

_ROUND_RATES = [Decimal(halves) / 2 for halves in range(1, 61)]
_SMALLEST_COIN = Decimal("0.05")


@dataclass(frozen=True)
class TaxBase:
    taxable: Decimal
    after_tax: Decimal = ZERO
    """What is added to the total without being taxed."""


class ExpectedSums:
    def __init__(self, facts: Facts) -> None:
        self.facts = facts
        self.totals = facts.totals

    @cached_property
    def gst(self) -> Decimal:
        return self.totals.cgst + self.totals.sgst + self.totals.igst + self.totals.cess

    @cached_property
    def breakdown(self) -> Decimal:
        return sum((row.tax_amount for row in self.facts.invoice.tax_breakdown), ZERO)

    @cached_property
    def tax(self) -> Decimal:
        """All tax, from the most direct figures that the document has."""
        beside_gst = self.totals.tax > self.gst and self.facts.near(self.breakdown, self.totals.tax)
        if self.gst and not beside_gst:
            return self.gst
        if self.facts.has("totals.tax"):
            return self.totals.tax
        return self.breakdown or sum((line.tax for line in self.facts.lines), ZERO)

    @cached_property
    def _line_discounts(self) -> list[Decimal]:
        """What the lines have already taken off: in a column, in rows of their own, or both."""
        in_column = sum((line.item.discount for line in self.facts.lines), ZERO)
        in_rows = -sum((line.amount for line in self.facts.lines if line.amount < 0), ZERO)
        return [amount for amount in dict.fromkeys((in_column, in_rows, in_column + in_rows)) if amount]

    @cached_property
    def line_sums(self) -> list[Decimal]:
        """The lines after their discounts, without tax and with it. Empty if a line's amount is unknown."""
        lines = self.facts.lines
        if not any(line.amount_field for line in lines):
            return []
        if any(line.has("unit_price") and not line.amount_field for line in lines):
            return []
        sums = [self.facts.sum_of_lines]
        if any(line.has("total") for line in lines):
            sums.append(sum((line.item.total or line.amount for line in lines), ZERO))
        return sums

    @cached_property
    def _steps(self) -> list[tuple[Decimal, Decimal, Decimal]]:
        """Each possible subtotal, with the discount and the charges that are still to come after it."""
        discount, charges = self.totals.total_discount, self.totals.charges
        steps = []
        for lines in self.line_sums:
            steps.append((lines, discount, charges))
            for taken in self._line_discounts:
                steps += [(lines + taken, discount + taken, charges)]
                if discount > taken or self.facts.near(taken, discount):  # the total discount includes it
                    steps += [(lines, discount - taken, charges), (lines + taken, discount, charges)]
        steps += [(start - off, ZERO, extra) for start, off, extra in steps if off]
        if charges:
            steps += [(start + extra, off, ZERO) for start, off, extra in steps]
            if any(self.facts.near(line.amount, charges, 1) for line in self.facts.lines):
                steps += [(start, off, ZERO) for start, off, _ in steps]
        return list(dict.fromkeys(steps))

    @cached_property
    def subtotals(self) -> list[Decimal]:
        starts = [start for start, _, _ in self._steps]
        # Lines that already reach the total include their tax, which the subtotal may leave out.
        reach_total = any(self._is_total(start - off + extra) for start, off, extra in self._steps)
        return starts + ([start - self.tax for start in starts] if reach_total else [])

    @cached_property
    def _starts(self) -> list[tuple[Decimal, Decimal, Decimal]]:
        """The steps that agree with the printed subtotal, if there is one."""
        totals = self.totals
        steps = self._steps
        if self.facts.has("totals.subtotal"):
            agreeing = [step for step in steps if self.facts.near(step[0], totals.subtotal)]
            steps = [(totals.subtotal, totals.total_discount, totals.charges)]
            steps += [(totals.subtotal, off, extra) for _, off, extra in agreeing]
        if self.facts.is_receipt:  # a till also reports savings that its prices already reflect
            steps = steps + [(start, ZERO, extra) for start, _, extra in steps]
        return steps

    @cached_property
    def tax_bases(self) -> list[TaxBase]:
        """Each way to the taxable amount, the usual one first."""
        usual, rare = [], []
        for start, discount, charges in self._starts:
            net = start - discount + charges
            usual += [TaxBase(net), TaxBase(net - charges, charges)]
            rare += [TaxBase(net + discount, -discount), TaxBase(start, charges - discount)]
            rare += [TaxBase(net - exempt, exempt) for exempt in self._exempt_amounts]
            if net - charges < self.totals.taxable_amount < net:  # only some of the charges are taxed
                rare.append(TaxBase(self.totals.taxable_amount, net - self.totals.taxable_amount))
            if self.facts.has("totals.taxable_amount") or not self._tax_is_on_top(start, net):
                rare += [TaxBase(net - self.tax), TaxBase(net - charges - self.tax, charges)]
                rare += [TaxBase(net - self.tax - exempt, exempt) for exempt in self._exempt_amounts]
                # A till may work out its tax after rounding the bill.
                rare.append(TaxBase(net + self.totals.round_off - self.tax, -self.totals.round_off))
        return usual + [base for base in rare if any(map(self._is_total, self._sums_from(base)))]

    @cached_property
    def _exempt_amounts(self) -> list[Decimal]:
        """What is not taxed, and which some invoices leave out of their taxable amount."""
        lines = sum((line.amount for line in self.facts.lines if not line.tax), ZERO)
        rows = sum(
            (row.taxable_amount for row in self.facts.invoice.tax_breakdown if not row.tax_amount), ZERO
        )
        some_line_is_taxed = any(line.tax for line in self.facts.lines)
        return [amount for amount in (lines if some_line_is_taxed else ZERO, rows) if amount]

    def _tax_is_on_top(self, start: Decimal, net: Decimal) -> bool:
        """Whether the figures show that `net` is without tax, so that it cannot also be the total."""
        near, sums = self.facts.near, self.line_sums
        if len(sums) == 2 and near(sums[0], start) and not near(sums[1], start):
            return True
        rates = self.facts.rates or _ROUND_RATES
        on_top = any(near(net * rate / 100, self.tax, 1) for rate in rates)
        return on_top and not any(near(tax_within(net, rate), self.tax) for rate in rates)

    def _sums_from(self, base: TaxBase) -> list[Decimal]:
        totals = self.totals
        # Under reverse charge the tax may be shown, but it is the buyer who pays it to the state.
        taxes = [self.tax, ZERO] if self.facts.header.reverse_charge else [self.tax]
        adjustments = [totals.round_off]
        if self.facts.near(
            totals.total - totals.prepaid - totals.withheld + totals.round_off, totals.amount_due
        ):
            adjustments.append(ZERO)  # EN 16931 rounds the amount due, not the total
        # The total may be what is left after these, unless the amount due takes them off it.
        left = totals.amount_due if self.facts.has("totals.amount_due") else totals.total
        if left == totals.total:
            adjustments += [
                totals.round_off - off for off in (totals.prepaid + totals.withheld, totals.prepaid) if off
            ]
        if totals.withheld and left in (totals.total, totals.total - totals.prepaid):
            adjustments.append(totals.round_off - totals.withheld)
        return [base.taxable + base.after_tax + tax + extra for tax, extra in product(taxes, adjustments)]

    def _in_cash(self, amount: Decimal) -> list[Decimal]:
        """The amount, and what tills and Swiss invoices round it to without a line to say so."""
        rounds = self.facts.is_receipt or self.facts.header.currency == "CHF"
        if not rounds or self.totals.round_off:
            return [amount]
        coins = (amount / _SMALLEST_COIN).to_integral_value() * _SMALLEST_COIN
        return [amount, coins] if coins == self.totals.total else [amount]

    def _is_total(self, amount: Decimal) -> bool:
        amounts = [*self._in_cash(amount), amount + self.totals.round_off]
        return any(self.facts.near(each, self.totals.total) for each in amounts)

    @cached_property
    def grand_totals(self) -> list[Decimal]:
        tax_bases = self.tax_bases
        if self.facts.has("totals.taxable_amount"):
            taxable = self.totals.taxable_amount
            agreeing = [base.after_tax for base in tax_bases if self.facts.near(base.taxable, taxable)]
            tax_bases = [TaxBase(taxable, after_tax) for after_tax in agreeing or (ZERO, self.totals.charges)]
        return [
            cash for base in tax_bases for amount in self._sums_from(base) for cash in self._in_cash(amount)
        ]
