"""The arithmetic of the totals."""

from collections.abc import Iterator
from decimal import Decimal

from counterfoil.domain.invoice.model import ZERO
from counterfoil.domain.invoice.spelled import parse_amount_in_words
from counterfoil.validation.expected_sums import ExpectedSums
from counterfoil.validation.facts import Facts
from counterfoil.validation.rule import Finding, Rule, Test, sum_finding

_LARGEST_ROUND_OFF = Decimal("0.50")
_GST_ON_SERVICES = Decimal(18)


def _subtotal(facts: Facts) -> Iterator[Finding]:
    if facts.has("totals.subtotal") and (sums := ExpectedSums(facts).subtotals):
        finding = sum_finding(facts, "totals.subtotal", sums, "the sum of the lines")
        totals = facts.totals
        # The printed sums then bear each other out, and it is a line that was misread.
        is_borne_out = totals.tax and facts.near(
            totals.subtotal + totals.tax + totals.round_off, totals.total
        )
        yield _resting_on_lines(facts, finding) if is_borne_out else finding


def _resting_on_lines(facts: Facts, finding: Finding, *steps: str) -> Finding:
    """A receipt needs no lines, so a sum that has only its lines to go on cannot condemn it."""
    if finding.passed or not facts.is_receipt or any(facts.has(step) for step in steps):
        return finding
    return finding.excuse("the receipt's lines may be incomplete")


def _taxable_amount(facts: Facts) -> Iterator[Finding]:
    if facts.has("totals.taxable_amount") and (tax_bases := ExpectedSums(facts).tax_bases):
        start = "subtotal" if facts.has("totals.subtotal") else "lines"
        source = f"{start} − discount + taxed charges"
        finding = sum_finding(facts, "totals.taxable_amount", [base.taxable for base in tax_bases], source)
        yield _resting_on_lines(facts, finding, "totals.subtotal")


def _grand_total(facts: Facts) -> Iterator[Finding]:
    if facts.has("totals.total") and (sums := ExpectedSums(facts).grand_totals):
        finding = sum_finding(facts, "totals.total", sums, "net + tax + other charges + round-off")
        yield _resting_on_lines(facts, finding, "totals.subtotal", "totals.taxable_amount")


def _total_tax(facts: Facts) -> Iterator[Finding]:
    expected = ExpectedSums(facts)
    if facts.has("totals.tax") and (
        sums := [amount for amount in (expected.gst, expected.breakdown) if amount]
    ):
        yield sum_finding(facts, "totals.tax", sums, "the sum of the taxes")


def _gst_total(tax: str) -> Test:
    def test(facts: Facts) -> Iterator[Finding]:
        taxed = [line for line in facts.lines if line.has(f"{tax}_amount") or line.gst(tax)[0]]
        if not (taxed and facts.has(f"totals.{tax}")):
            return
        totals = facts.totals
        on_lines = sum((line.gst(tax)[1] or line.tax_at(line.gst(tax)[0]) for line in taxed), ZERO)
        sums = [on_lines, *([ZERO] if facts.header.reverse_charge else [])]
        # Charges and discounts below the lines move the tax too: pro rata, or at one rate.
        if (totals.charges or totals.total_discount) and totals.taxable_amount and facts.sum_of_lines:
            below = totals.taxable_amount - facts.sum_of_lines
            rates = {line.gst(tax)[0] for line in taxed} | {_GST_ON_SERVICES / (1 if tax == "igst" else 2)}
            sums.append(on_lines * totals.taxable_amount / facts.sum_of_lines)
            sums += [on_lines + below * rate / 100 for rate in rates]
        elif totals.charges:
            sums += [on_lines + totals.charges * line.gst(tax)[0] / 100 for line in taxed]
        yield sum_finding(facts, f"totals.{tax}", sums, "the sum over the lines")

    return test


def _round_off(facts: Facts) -> Iterator[Finding]:
    path = "totals.round_off"
    if facts.has(path):
        most = max(_LARGEST_ROUND_OFF, 50 * facts.unit)
        passed, limit = abs(facts.totals.round_off) <= most, facts.money(most)
        yield Finding(path, passed, f"at most {limit}", facts.text(path), f"is more than {limit}")


def _amount_due(facts: Facts) -> Iterator[Finding]:
    totals = facts.totals
    paid_in_full = not (totals.amount_due or totals.withheld or facts.has("totals.prepaid"))
    if facts.has("totals.total", "totals.amount_due") and not paid_in_full:
        # Some invoices take what is withheld off the total itself.
        dues = [totals.total - totals.prepaid - totals.withheld, totals.total - totals.prepaid]
        source = "total − prepaid − withheld" if totals.withheld else "total − prepaid"
        sums = [*dues, *(due + totals.round_off for due in dues)]
        yield sum_finding(facts, "totals.amount_due", sums, source, 1)


def _amount_in_words(facts: Facts) -> Iterator[Finding]:
    totals = facts.totals
    spelled = parse_amount_in_words(totals.amount_in_words)
    if spelled is not None and facts.has("totals.total"):
        figures = [totals.total, *([totals.amount_due] if totals.amount_due else [])]
        passed = any(facts.near(figure, spelled, 1) for figure in figures)
        total, words = facts.money(totals.total), facts.money(spelled)
        yield Finding(
            "totals.amount_in_words", passed, total, words, f"says {words}, but the total is {total}"
        )


RULES = [
    Rule("Math: Subtotal", "error", _subtotal),
    Rule("Math: Taxable Amount", "error", _taxable_amount, reconciles=True),
    Rule("Math: Total CGST", "error", _gst_total("cgst"), reconciles=True, gst=True),
    Rule("Math: Total SGST", "error", _gst_total("sgst"), reconciles=True, gst=True),
    Rule("Math: Total IGST", "error", _gst_total("igst"), reconciles=True, gst=True),
    Rule("Math: Total Tax", "warning", _total_tax),
    Rule("Math: Grand Total", "error", _grand_total, reconciles=True),
    Rule("Math: Round Off", "warning", _round_off),
    Rule("Math: Amount Due", "warning", _amount_due),
    Rule("Math: Amount in Words", "warning", _amount_in_words),
]
