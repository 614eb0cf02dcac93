"""Chooses the total, and reads the other figures in its light."""

from collections.abc import Sequence
from decimal import Decimal

from counterfoil.domain.invoice.model import ZERO
from counterfoil.extraction.sums.balance import Total, TotalRanker
from counterfoil.extraction.sums.calculations import Calculation, CrossChecks
from counterfoil.extraction.sums.figures import Figure
from counterfoil.extraction.sums.labels import add, summed, with_role
from counterfoil.extraction.sums.steps import Steps
from counterfoil.extraction.sums.tax_fields import choose_tax, tax_fields
from counterfoil.extraction.sums.taxes import find_tax_options, is_rate_of
from counterfoil.extraction.text.layout import Token
from counterfoil.extraction.weighing import (
    MOST_CONTENDERS,
    UNCHECKED,
    UNSURE,
    Fields,
    Found,
    as_read,
    confidence_of,
)

_CONFIRMING = (
    "printed_twice",
    "tender_less_change",
    "spelled",
    "coded",
    "holds_its_tax",
    "sums_sections",
    "tendered",
)
_EXPLAINING = ("a_step", "a_remainder", "with_arrears", "with_tip", "is_the_tender", "is_the_tax", "zero")
_TOTAL_WORDS = ("total", "final", "due", "amount", "invoice", "balance")
_PROVED = 0.97


def read_totals(
    figures: Sequence[Figure], cross_checks: CrossChecks, is_receipt: bool
) -> tuple[Fields, bool]:
    """The fields, and whether the total is printed as negative."""
    options = find_tax_options(figures, cross_checks.line_taxes)
    ranked = TotalRanker(figures, options, cross_checks).totals()
    total = ranked[0] if ranked and ranked[0].score > 0 else None
    fields = {"totals.total": _total_field(total, ranked[1:])} if total else {}
    if total:
        fields["totals.total"].contenders = [each.as_contender() for each in ranked[:MOST_CONTENDERS]]
    value, calculations = (total.value, total.calculations) if total else (ZERO, [])
    confidence = min(_PROVED, fields["totals.total"].confidence) if total else UNCHECKED

    tax, taxed = choose_tax(options, calculations, value)
    if tax:
        proved = (taxed and taxed.exact) or tax.is_within(value)
        fields |= tax_fields(tax, options, confidence if proved else min(confidence, UNCHECKED))
    calculation = _fullest(calculations, tax.value if tax else ZERO, cross_checks.line_sums)
    fields |= Steps(figures, value, tax, taxed, calculation, confidence, is_receipt).fields()
    if not (tax and tax.value):
        fields |= _tax_from_its_rate(fields.get("totals.taxable_amount"), value, cross_checks.rates)
    negative = bool(
        total and total.figures[0].token.value < 0 and not total.figures[0].roles & {"paid", "tender"}
    )
    return fields | _payments(figures, value, confidence), negative


def _contradicts(rival: Total, total: Total) -> bool:
    """Whether another figure is plainly called the total too, and nothing explains why it differs."""
    figure = rival.figures[0]
    plain = figure.roles & {"grand", "total", "due"} and not figure.roles & {"tax", "tax?", "tender", "paid"}
    clean = figure.token.is_money and not figure.header and not figure.caption.unlike(*_TOTAL_WORDS)
    earlier = figure.row.index < total.last_row
    part = rival.value < total.value and (earlier or "due" in figure.roles or 2 * rival.value < total.value)
    rounded = abs(rival.value - total.value) < 1
    return bool(
        plain and clean and not part and not rounded and not any(rival.signals[name] for name in _EXPLAINING)
    )


def _total_field(total: Total, rivals: Sequence[Total]) -> Found:
    confidence = confidence_of(total.score - max([0.0, *(rival.score for rival in rivals)]))
    token = total.figures[0].token
    if other := next((rival for rival in rivals if _contradicts(rival, total)), None):
        return Found(
            total.value, min(confidence, UNSURE), [token], f"The page also gives {other.value} as a total."
        )
    if not (total.calculations or any(total.signals[name] for name in _CONFIRMING)):
        confidence = min(as_read(confidence, [token]), 1.0 if token.is_money else UNSURE)
    if token.doubtful and token.decimals:
        return Found(
            total.value,
            confidence if total.calculations else 0.5,
            [token],
            "Its decimal mark was not legible.",
        )
    if token.doubtful:
        return Found(total.value, min(confidence, 0.5), [token], "Its separator may be a decimal mark.")
    return Found(total.value, confidence, [token])


def _fullest(
    calculations: Sequence[Calculation], tax: Decimal, line_sums: Sequence[Decimal]
) -> Calculation | None:
    """The calculation that explains most: through the printed steps, and from the lines if it can."""
    usable = [
        calculation
        for calculation in calculations
        if calculation.score > 0 and (not calculation.tax or calculation.tax.value == tax)
    ]
    return max(
        usable,
        key=lambda c: (
            c.exact,
            bool(c.adjustments.count),
            c.start_value in line_sums,
            bool(c.start),
            c.score,
        ),
        default=None,
    )


def _tax_from_its_rate(net: Found | None, total: Decimal, rates: Sequence[Token]) -> Fields:
    """Some invoices print the rate of their tax but not its amount."""
    if not net or not net.spans:
        return {}
    tax = total - Decimal(net.value)
    fitting = [rate for rate in rates if is_rate_of(tax, Decimal(net.value), rate.value)]
    note = "Worked out from the rate and the total."
    return {"totals.tax": Found(tax, UNSURE, fitting[:1], note)} if fitting else {}


def _payments(figures: Sequence[Figure], total: Decimal, confidence: float) -> Fields:
    dues = with_role(figures, "due")[-20:]
    paid = [figure for figure in with_role(figures, "paid", "withheld") if figure.value]
    paid = [figure for figure in paid if figure.token.is_money or not figure.caption.strangers]
    ways = [*([figure] for figure in paid), *([paid] if paid else [])]
    for due in reversed(dues):
        if taken := next((way for way in ways if total - add(way) == due.value), None):
            withheld = with_role(taken, "withheld")
            prepaid = [figure for figure in taken if figure not in withheld]
            found = {"totals.prepaid": prepaid, "totals.withheld": withheld, "totals.amount_due": [due]}
            return {path: summed(figures, confidence) for path, figures in found.items() if figures}
    in_full = [due for due in dues if due.value in (total, ZERO) and due.token.is_money]
    return {"totals.amount_due": summed(in_full[-1:], confidence)} if in_full else {}
