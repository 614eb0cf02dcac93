"""Invoices add up in many ways. Each right one passes, and none passes with another total."""

from decimal import Decimal

import pytest

from tests.validation.invoices import GST, HEAD, RECEIPT, VAT, checked, failures, line, tax_row, totals


def item(index, quantity, price, net=None, **fields):
    return line(index, description="Item", quantity=quantity, unit_price=price, taxable_amount=net, **fields)


HUNDRED = HEAD | item(0, "2", "50.00", "100.00")
GST_BODY = GST | totals(amount_in_words=None)

RIGHT = {
    "no tax": HUNDRED | totals(subtotal="100", total="100"),
    "lines and a total alone": HUNDRED | totals(tax="19", total="119"),
    "gross 9.99 at 19%": HEAD
    | item(0, "1", "9.99", "8.39", tax_rate="19", tax_amount="1.60", total="9.99")
    | tax_row(0, rate="19", taxable_amount="8.39", tax_amount="1.60")
    | totals(subtotal="9.99", taxable_amount="8.39", tax="1.60", total="9.99"),
    "gross lines, net subtotal": HEAD
    | item(0, "2", "59.50", total="119.00")
    | totals(subtotal="100", tax="19", total="119"),
    "net price, gross line": HEAD
    | item(0, "2", "50", total="119.00", tax_rate="19")
    | totals(taxable_amount="100", tax="19", total="119"),
    "till with tax included": RECEIPT
    | item(0, "3", "3.50", total="10.50")
    | totals(subtotal="10.50", tax="0.69", total="10.50"),
    "till rounding to coins": RECEIPT | totals(subtotal="10.40", tax="0.62", total="11.00"),
    "till with a rounding line": RECEIPT
    | totals(subtotal="11.02", taxable_amount="10.40", tax="0.62", round_off="-0.02", total="11.00"),
    "till reporting savings": RECEIPT | totals(subtotal="20", total_discount="3", total="20"),
    "discount row": HUNDRED
    | item(1, "1", "10.00", "-10.00")
    | totals(subtotal="90", total_discount="10", taxable_amount="90", tax="9", total="99"),
    "subtotal above the discount row": HUNDRED
    | item(1, "-1", "10.00", "-10.00")
    | totals(subtotal="100", taxable_amount="90", tax="9", total="99"),
    "subtotal after line discounts": GST_BODY | totals(subtotal="10000"),
    "line and invoice discounts": HEAD
    | item(0, "2", "55", "100", discount="10")
    | totals(subtotal="100", total_discount="20", taxable_amount="80", tax="8", total="88"),
    "discount on each unit": HEAD | item(0, "2", "55", "100", discount="5") | totals(total="100"),
    "discount after tax": HUNDRED
    | totals(subtotal="100", taxable_amount="100", tax="19", total_discount="9", total="110"),
    "taxed freight": HUNDRED
    | totals(subtotal="100", charges="10", taxable_amount="110", tax="11", total="121"),
    "untaxed freight": HUNDRED
    | totals(subtotal="100", charges="10", taxable_amount="100", tax="10", total="120"),
    "partly taxed charges": HUNDRED
    | totals(subtotal="100", charges="15", taxable_amount="110", tax="11", total="126"),
    "freight in the subtotal": HUNDRED | totals(subtotal="110", charges="10", tax="11", total="121"),
    "GST on freight": GST_BODY
    | totals(charges="500", taxable_amount="10500", cgst="945", sgst="945", tax="1890", total="12390"),
    "cess": GST_BODY | line(0, total="13000") | totals(cess="1200", tax="3000", total="13000"),
    "reverse charge": GST_BODY | {"invoice.reverse_charge": True} | totals(total="10000"),
    "exempt line outside the taxable amount": HEAD
    | item(0, "1", "100", "100", tax_rate="10")
    | item(1, "1", "30", "30", tax_rate="0")
    | totals(subtotal="130", taxable_amount="100", tax="10", total="140"),
    "withheld from what is due": VAT | totals(withheld="15", prepaid="4", amount_due="100"),
    "withheld from the total": VAT | totals(withheld="15", total="104", prepaid="4", amount_due="100"),
    "deposit": HEAD | item(0, "1", "600", "600") | totals(total="600", prepaid="450", amount_due="150"),
    "paid in full": HUNDRED | totals(total="100", amount_due="0"),
    "rounded amount due": HUNDRED | totals(tax="7.70", total="107.70", round_off="0.30", amount_due="108"),
    "yen": HEAD
    | {"invoice.currency": "JPY"}
    | item(0, "3", "333", "999", tax_rate="10", tax_amount="99", total="1098")
    | totals(subtotal="999", tax="99", total="1098"),
    "credit note": HUNDRED | {"invoice.invoice_type": "credit_note"} | totals(tax="19", total="119"),
    "many roundings": HEAD
    | {path: value for index in range(10) for path, value in item(index, "1", "0.334", "0.33").items()}
    | totals(subtotal="3.34", total="3.34"),
}


@pytest.mark.parametrize("name", RIGHT)
def test_a_right_invoice_fails_nothing(name):
    assert failures(RIGHT[name]) == {}


@pytest.mark.parametrize("name", RIGHT)
@pytest.mark.parametrize("error", ["-2", "2"])
def test_a_wrong_total_fails(name, error):
    fields = RIGHT[name]
    wrong = fields | totals(total=Decimal(fields["totals.total"]) + Decimal(error))
    assert failures(wrong).get("Math: Grand Total") == "error"


WRONG = {
    "tax left out of the total": HUNDRED | totals(subtotal="100", tax="19", total="100"),
    "discount never taken off": HUNDRED
    | totals(subtotal="100", total_discount="10", taxable_amount="100", tax="19", total="119"),
    "freight never added": HUNDRED | totals(subtotal="100", charges="10", taxable_amount="100", total="100"),
    "freight added twice": HUNDRED | totals(subtotal="100", charges="10", taxable_amount="110", total="120"),
    "line discount never taken off": HEAD | item(0, "2", "50", "100", discount="10") | totals(total="100"),
    "a line is missing": HUNDRED | totals(taxable_amount="150", tax="15", total="165"),
    "a euro out in whole euros": HUNDRED | totals(subtotal="100", tax="19", total="120"),
}


@pytest.mark.parametrize("name", WRONG)
def test_a_wrong_invoice_is_invalid(name):
    assert checked(WRONG[name]).validation_status == "invalid"


@pytest.mark.parametrize(
    ("quantity", "price", "amount", "cause"),
    [
        ("2000", "0.03", "68.00", "a rounded price"),
        ("0.33", "90.00", "30.00", "a rounded quantity"),
        ("250", "12.40", "31.00", "a price per 100"),
    ],
)
def test_a_line_with_an_ordinary_cause_only_warns(quantity, price, amount, cause):
    checks = checked(HEAD | item(0, quantity, price, amount) | totals(total=amount))
    (failed,) = [result for result in checks.results if not result.passed]
    assert (failed.severity, failed.actual_value, checks.needs_review) == ("warning", amount, False)
    assert cause in failed.message


def test_a_rounded_price_explains_only_so_much():
    fields = HEAD | item(0, "2000", "0.03", "71.00") | totals(total="71.00")
    assert failures(fields) == {"Math: Line Item Taxable Amount": "error"}


def test_a_receipt_with_lines_that_fall_short_only_warns():
    assert failures(RECEIPT | item(0, "1", "2", total="2") | totals(total="5")) == {
        "Math: Grand Total": "warning"
    }
