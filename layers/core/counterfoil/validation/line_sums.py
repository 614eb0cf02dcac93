"""The arithmetic within each line, and within each row of the tax breakdown."""

from collections.abc import Iterator
from decimal import Decimal

from counterfoil.domain.invoice.model import ZERO
from counterfoil.validation.facts import GST_TAXES, CheckedLine, Facts, plain, tax_within
from counterfoil.validation.rule import Finding, Rule, Test, sum_finding


def _amounts_at(facts: Facts, line: CheckedLine, price: Decimal) -> list[Decimal]:
    """What the line's amount may be at this unit price. The price may be with or without tax."""
    item = line.item
    before_discount = item.quantity * price
    extended = [before_discount - item.discount, item.quantity * (price - item.discount)]
    if _discounts_come_off_below(facts):
        extended.append(before_discount)
    if line.amount < 0:  # a discount row often has its minus sign on the amount alone
        extended.append(-abs(before_discount) + abs(item.discount))
    rates = [line.rate] if line.rate or line.has("tax_rate") else sorted(facts.rates)
    if not line.has("taxable_amount"):
        taxed = [amount * (1 + rate / 100) for amount in extended for rate in rates]
        return [*extended, *taxed, extended[0] + line.tax]
    untaxed = [amount - tax_within(amount, rate) for amount in extended for rate in rates]
    return [*extended, *untaxed, extended[0] - (item.total - item.taxable_amount if item.total else line.tax)]


def _discounts_come_off_below(facts: Facts) -> bool:
    """Whether the lines show their discounts but leave the deduction to the totals."""
    totals = facts.totals
    return facts.is_receipt or (
        bool(totals.total_discount)
        and facts.near(facts.sum_of_lines, totals.subtotal)
        and not facts.near(totals.subtotal, totals.taxable_amount)
    )


def _hidden_digits(figure: Decimal, coarsest: int) -> Decimal:
    """How far a figure may be from the one it was rounded from."""
    return Decimal(5).scaleb(min(int(figure.normalize().as_tuple().exponent), coarsest) - 1)


def _line_net(facts: Facts) -> Iterator[Finding]:
    for line in facts.lines:
        if not (line.amount_field and line.has("quantity", "unit_price")):
            continue
        source = "quantity × price − discount" if line.item.discount else "quantity × price"
        amounts = _amounts_at(facts, line, line.item.unit_price)
        finding = sum_finding(facts, line.path(line.amount_field), amounts, source, 1)
        cause = "" if finding.passed else _ordinary_cause(facts, line, amounts)
        yield finding.excuse(cause) if cause else finding


def _ordinary_cause(facts: Facts, line: CheckedLine, amounts: list[Decimal]) -> str:
    quantity, price = line.item.quantity, line.item.unit_price
    gap = min(abs(amount - line.amount) for amount in amounts) - facts.unit / 2
    slack = abs(quantity) * _hidden_digits(price, facts.unit.adjusted())
    if gap <= slack:
        return "a rounded price would explain it"
    if quantity != quantity.to_integral_value() and gap <= slack + abs(price) * _hidden_digits(quantity, -2):
        return "a rounded quantity would explain it"
    # A lost decimal point looks the same, so this is never simply passed.
    for pack in (100, 1000):
        if any(facts.near(amount, line.amount, 1) for amount in _amounts_at(facts, line, price / pack)):
            return f"a price per {pack} would explain it"
    return ""


def _line_tax(tax: str) -> Test:
    def test(facts: Facts) -> Iterator[Finding]:
        for line in facts.lines:
            if not (line.amount_field and line.has(f"{tax}_rate", f"{tax}_amount")):
                continue
            if tax == "tax" and any(line.has(f"{part}_rate", f"{part}_amount") for part in GST_TAXES):
                continue  # the parts are checked one by one, and their sum may hold a cess
            rate = getattr(line.item, f"{tax}_rate")
            amounts = [line.tax_at(rate), *([ZERO] if facts.header.reverse_charge else [])]
            yield sum_finding(facts, line.path(f"{tax}_amount"), amounts, f"{plain(rate)}% of the line", 1)

    return test


def _line_total(facts: Facts) -> Iterator[Finding]:
    for line in facts.lines:
        tax_is_known = line.tax or line.has("tax_rate") or line.has("tax_amount")
        if not (line.has("taxable_amount", "total") and tax_is_known):
            continue
        item = line.item
        amounts = [item.taxable_amount + line.tax]
        if facts.header.reverse_charge:
            amounts.append(item.taxable_amount)
        # A line has no field for its cess, so up to the invoice's whole cess may be in its total.
        if 0 < item.total - amounts[0] <= facts.totals.cess:
            amounts.append(item.total)
        yield sum_finding(facts, line.path("total"), amounts, "net + tax", 1)


def _tax_at_each_rate(facts: Facts) -> Iterator[Finding]:
    for index, row in enumerate(facts.invoice.tax_breakdown):
        path = f"tax_breakdown[{index}]"
        if not facts.has(f"{path}.rate", f"{path}.taxable_amount", f"{path}.tax_amount"):
            continue
        amounts = [row.taxable_amount * row.rate / 100]
        if facts.header.reverse_charge:
            amounts.append(ZERO)
        if row.tax_amount < 0:  # tax withheld
            amounts.append(-amounts[0])
        source = f"{plain(row.rate)}% of {facts.money(row.taxable_amount)}"
        yield sum_finding(facts, f"{path}.tax_amount", amounts, source)


RULES = [
    Rule("Math: Line Item Taxable Amount", "error", _line_net),
    Rule("Math: Line Item CGST", "error", _line_tax("cgst")),
    Rule("Math: Line Item SGST", "error", _line_tax("sgst")),
    Rule("Math: Line Item IGST", "error", _line_tax("igst")),
    Rule("Math: Line Item Tax", "error", _line_tax("tax")),
    Rule("Math: Line Item Total", "error", _line_total),
    Rule("Math: Tax at Each Rate", "error", _tax_at_each_rate),
]
