"""Right invoices, as flat maps of field paths, and the means to change and check them."""

import re
from datetime import date

from counterfoil.domain.invoice.checks import History
from counterfoil.domain.invoice.extraction import Extraction
from counterfoil.domain.invoice.model import Invoice
from counterfoil.validation.check import check

TODAY = date(2026, 6, 1)


def line(index, **fields):
    return {f"line_items[{index}].{name}": value for name, value in fields.items()}


def totals(**fields):
    return {f"totals.{name}": value for name, value in fields.items()}


def tax_row(index, **fields):
    return {f"tax_breakdown[{index}].{name}": value for name, value in fields.items()}


HEAD = {
    "invoice.invoice_number": "R-1001",
    "invoice.invoice_date": "2026-03-02",
    "invoice.invoice_type": "invoice",
    "invoice.currency": "EUR",
    "seller.name": "Holzwerk Brandt GmbH",
    "buyer.name": "Atelier Roux",
}
RECEIPT = HEAD | {"invoice.invoice_type": "receipt", "invoice.invoice_number": None, "buyer.name": None}
VAT = (
    HEAD
    | {"invoice.due_date": "2026-04-01", "seller.tax_id": "DE136695976", "buyer.tax_id": "FR40303265045"}
    | {"payment.iban": "DE89370400440532013000"}
    | line(0, description="Oak board", quantity="4", unit_price="20.00", taxable_amount="80.00")
    | line(0, tax_rate="19", tax_amount="15.20", total="95.20")
    | line(1, description="Oil", quantity="1", unit_price="20.00", taxable_amount="20.00", tax_rate="19")
    | tax_row(0, name="VAT", rate="19", taxable_amount="100.00", tax_amount="19.00")
    | totals(subtotal="100.00", taxable_amount="100.00", tax="19.00", total="119.00", amount_due="119.00")
)
GST = (
    HEAD
    | {
        "invoice.currency": "INR",
        "invoice.invoice_type": "tax_invoice",
        "invoice.place_of_supply": "Karnataka",
    }
    | {"seller.gstin": "29AABCU9603R1ZJ", "seller.pan": "AABCU9603R"}
    | {"seller.state": "Karnataka", "seller.state_code": "29"}
    | {"buyer.gstin": "29BBBCB1234A1ZB", "buyer.pan": "BBBCB1234A"}
    | {"buyer.state": "Karnataka", "buyer.state_code": "29"}
    | {"payment.account_number": "123456789012", "payment.ifsc_code": "ABCD0001234"}
    | line(0, description="Design", hsn_sac_code="9983", quantity="10", unit_price="1100", discount="1000")
    | line(0, taxable_amount="10000", cgst_rate="9", cgst_amount="900", sgst_rate="9", sgst_amount="900")
    | line(0, total="11800")
    | totals(subtotal="11000", total_discount="1000", taxable_amount="10000", cgst="900", sgst="900")
    | totals(tax="1800", total="11800", amount_in_words="Rupees Eleven Thousand Eight Hundred Only")
)
AS_IGST = (
    line(0, cgst_rate=None, cgst_amount=None, sgst_rate=None, sgst_amount=None)
    | line(0, igst_rate="18", igst_amount="1800")
    | totals(cgst=None, sgst=None, igst="1800")
)


def extraction(fields, **facts):
    """Every field is read with confidence. None leaves a field out."""
    fields = {path: value for path, value in fields.items() if value is not None}
    tree = {}
    for path, value in fields.items():
        section, index, name = re.fullmatch(r"(?:(\w+)(?:\[(\d+)\])?\.)?(\w+)", path).groups()
        if index is not None:
            rows = tree.setdefault(section, [])
            rows += [{} for _ in range(int(index) + 1 - len(rows))]
            rows[int(index)][name] = value
        else:
            (tree.setdefault(section, {}) if section else tree)[name] = value
    confidence = dict.fromkeys(fields, 0.99) | facts.pop("confidence", {})
    return Extraction(invoice=Invoice.model_validate(tree), confidence=confidence, **facts)


def checked(fields, history=None, **facts):
    return check(extraction(fields, **facts), history or History(), TODAY)


def failures(fields, history=None, **facts):
    """The level of each rule that failed."""
    results = checked(fields, history, **facts).results
    return {result.rule_name: result.severity for result in results if not result.passed}
