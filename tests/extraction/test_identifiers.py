"""Tax ids and bank details, and the mending of OCR slips in them."""

import pytest

from counterfoil.domain.invoice.extraction import SURE
from counterfoil.extraction.mending import mend
from counterfoil.validation.check import check
from tests.extraction.bills import BUYER, GSTIN, SELLER, bill, gst_bill
from tests.extraction.typed import read

IRN = "706daeccda0ef6f818da78f3a2a05a1288731057373002289b46c3229289a2e7"


@pytest.mark.parametrize(
    "misread", ["27AAXC54817K1ZJ", "27AAXCS48I7K1ZJ", "27AAXCS4817K12J", "27AAXCS4817KlZJ"]
)
def test_an_ocr_slip_in_a_gstin_is_mended_and_recorded(misread):
    extraction = read(gst_bill(misread), reader="pp-ocr")
    assert extraction.invoice.seller.gstin == GSTIN
    assert misread in extraction.evidence["seller.gstin"].note


def test_typed_text_is_never_mended():
    extraction = read(gst_bill("27AAXCS4817K12J"))
    assert extraction.invoice.seller.gstin == "27AAXCS4817K12J"
    assert check(extraction).needs_review


def test_a_gstin_that_no_look_alike_mends_stays_as_read():
    extraction = read(gst_bill(GSTIN[:-1] + "K"), reader="pp-ocr")
    assert extraction.invoice.seller.gstin == GSTIN[:-1] + "K"
    assert extraction.confidence["seller.gstin"] < SURE


def test_two_possible_mends_are_none():
    assert mend("O1", lambda text: text in ("01", "OI")) == ""
    assert mend("O1", lambda text: text == "01") == "01"


def test_each_party_gets_its_own_vat_id():
    text = bill(seller=f"{SELLER}\nVAT No: GB 482 7136 34", buyer=f"{BUYER}\nVAT No: GB 317 5094 06")
    invoice = read(text).invoice
    assert (invoice.seller.tax_id, invoice.buyer.tax_id) == ("GB482713634", "GB317509406")
    assert (invoice.seller.country, invoice.buyer.country) == ("GB", "GB")


def test_a_vat_id_that_is_called_the_customers():
    invoice = read(bill(foot="Customer VAT number: GB 317 5094 06")).invoice
    assert (invoice.seller.tax_id, invoice.buyer.tax_id) == ("", "GB317509406")


def test_bank_details():
    foot = "Bank: Severn Mutual\nIBAN: GB83 SVMU 4071 8231 7492 65 BIC: SVMUGB2L\nAccount no: 31749265\nTerms: Net 30"
    assert read(bill(foot=foot)).invoice.payment.model_dump() == {
        "bank_name": "Severn Mutual",
        "account_number": "31749265",
        "ifsc_code": "",
        "iban": "GB83SVMU40718231749265",
        "bic": "SVMUGB2L",
        "payment_terms": "Net 30",
    }


@pytest.mark.parametrize(
    "printed", [f"IRN: {IRN}", f"IRN  : {IRN[:44]}-\n       {IRN[44:]}", f"IRN\n{IRN.upper()}"]
)
def test_an_irn_whole_or_wrapped(printed):
    assert read(f"{printed}\n\n{gst_bill()}").invoice.invoice.irn == IRN


@pytest.mark.parametrize(
    ("printed", "applies"),
    [
        ("Reverse charge: Yes", True),
        ("Reverse charge: No", False),
        ("Tax is payable on reverse charge (Yes/No): No", False),
        ("Tax is payable on reverse charge (Y/N): Y", True),
        ("Reverse charge is not applicable", False),
        ("Reverse charge: the customer accounts for the VAT", True),
    ],
)
def test_reverse_charge(printed, applies):
    assert read(bill(foot=printed)).invoice.invoice.reverse_charge is applies
