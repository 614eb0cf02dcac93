"""The page beside its embedded XML and its QR codes."""

import base64
import json
from decimal import Decimal

import pytest

from counterfoil.domain.invoice.extraction import SURE, Evidence, Extraction
from counterfoil.domain.invoice.model import Invoice
from counterfoil.domain.invoice.paths import leaves
from counterfoil.extraction.fields import find_fields
from counterfoil.validation.check import check
from tests.extraction.bills import GSTIN, bill, gst_bill
from tests.extraction.typed import read, readings

IBAN, OTHER_IBAN = "GB83SVMU40718231749265", "GB92SVMU40719358206417"


def embedded(number="5531", total="120.00", iban=""):
    invoice = Invoice.model_validate(
        {
            "invoice": {"invoice_number": number, "invoice_date": "2026-03-23", "currency": "GBP"},
            "seller": {"name": "Ashgrove Tools Limited"},
            "buyer": {"name": "Penrose Cycles Ltd"},
            "totals": {"taxable_amount": "100.00", "tax": "20.00", "total": total},
            "payment": {"iban": iban},
        }
    )
    paths = [path for path, value in leaves(invoice) if value]
    evidence = {path: Evidence(element=f"/{path}") for path in paths}
    return Extraction(invoice=invoice, confidence=dict.fromkeys(paths, 1.0), evidence=evidence)


def test_xml_wins_and_is_placed_on_the_page():
    extraction = find_fields(readings(bill()), embedded())
    evidence = extraction.evidence["totals.total"]
    assert extraction.invoice.seller.name == "Ashgrove Tools Limited"
    assert (evidence.element, evidence.page, evidence.text) == ("/totals.total", 0, "120.00")
    assert (extraction.compared, extraction.disagreements) == (["xml"], [])
    assert not check(extraction).needs_review


def test_the_page_fills_what_the_xml_leaves_out():
    assert len(find_fields(readings(bill()), embedded()).invoice.line_items) == 2


@pytest.mark.parametrize(
    ("change", "path", "on_page"),
    [
        ({"total": "920.00"}, "totals.total", "120.00"),
        ({"total": "100.00"}, "totals.total", "120.00"),
        ({"number": "5532"}, "invoice.invoice_number", "5531"),
        ({"iban": OTHER_IBAN}, "payment.iban", IBAN),
    ],
)
def test_xml_that_contradicts_the_page_is_held(change, path, on_page):
    extraction = find_fields(readings(bill(foot=f"IBAN {IBAN}")), embedded(**change))
    (disagreement,) = extraction.disagreements
    assert (disagreement.path, disagreement.source, disagreement.on_page) == (path, "xml", on_page)
    assert str(dict(leaves(extraction.invoice))[path]) == disagreement.in_source
    assert check(extraction).needs_review


def test_pages_drawn_from_xml_are_not_read_back():
    exact = embedded()
    assert find_fields(readings("Total 5.00", reader="xml"), exact) == exact


def gst_code(**changes):
    claims = {
        "SellerGstin": GSTIN,
        "DocNo": "A/17",
        "DocTyp": "INV",
        "DocDt": "16/10/2025",
        "TotInvVal": 1180,
    }
    payload = json.dumps({"data": json.dumps(claims | changes)}).encode()
    return f"e30.{base64.urlsafe_b64encode(payload).decode().rstrip('=')}.c2ln"


def test_a_code_confirms_a_smudged_scan():
    extraction = read(gst_bill(), reader="pp-ocr", confidence=0.6, codes=[gst_code()])
    assert extraction.confidence["invoice.invoice_number"] >= SURE
    assert (extraction.compared, extraction.disagreements) == (["qr"], [])


def test_a_code_gives_what_the_page_lacks():
    extraction = read(gst_bill(number=""), codes=[gst_code()])
    evidence = extraction.evidence["invoice.invoice_number"]
    assert extraction.invoice.invoice.invoice_number == "A/17"
    assert (evidence.box, evidence.note) == ((10, 10, 90, 90), "From the QR code.")


def test_a_code_mends_a_misread_gstin():
    extraction = read(gst_bill(GSTIN.replace("X", "K")), reader="pp-ocr", codes=[gst_code()])
    assert (extraction.invoice.seller.gstin, extraction.disagreements) == (GSTIN, [])
    assert "27AAKCS" in extraction.evidence["seller.gstin"].note


def test_a_code_that_contradicts_the_page_changes_nothing_and_is_held():
    extraction = read(gst_bill(), codes=[gst_code(TotInvVal=1810)])
    assert extraction.invoice.totals.total == 1180
    assert [(each.path, Decimal(each.in_source)) for each in extraction.disagreements] == [
        ("totals.total", 1810)
    ]
    assert check(extraction).needs_review


@pytest.mark.parametrize(("iban", "paths"), [(IBAN, []), (OTHER_IBAN, ["payment.iban"])])
def test_a_payment_code_is_compared_with_the_printed_account(iban, paths):
    code = f"BCD\n002\n1\nSCT\n\nAshgrove Trading\n{iban}\nGBP120.00"
    extraction = read(bill(foot=f"IBAN {IBAN}"), codes=[code])
    assert [each.path for each in extraction.disagreements] == paths
    assert (extraction.invoice.seller.name, extraction.invoice.payment.iban) == ("Ashgrove Tools Ltd", IBAN)


def test_any_other_code_is_ignored():
    assert read(bill(), codes=["https://example.com/survey"]).compared == []
