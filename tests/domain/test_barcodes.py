import base64
import json
from decimal import Decimal

import pytest

from counterfoil.domain.invoice.barcodes import CodePayload, decode


def jwt(claims):
    body = base64.urlsafe_b64encode(json.dumps(claims).encode()).decode().rstrip("=")
    return f"eyJhbGciOiJSUzI1NiJ9.{body}.c2lnbmF0dXJl"


def test_a_gst_code_gives_the_portals_record():
    data = {
        "SellerGstin": "29AABCU9603R1ZJ",
        "BuyerGstin": "URP",
        "DocNo": "CN/7",
        "DocTyp": "CRN",
        "DocDt": "04/09/2026",
        "TotInvVal": 1180.1,
        "Irn": "AB" * 32,
    }
    assert decode(jwt({"data": json.dumps(data)})) == CodePayload(
        "gst",
        {
            "seller.gstin": "29AABCU9603R1ZJ",
            "invoice.invoice_number": "CN/7",
            "invoice.invoice_type": "credit_note",
            "invoice.invoice_date": "2026-09-04",
            "invoice.irn": "ab" * 32,
            "totals.total": Decimal("1180.10"),
        },
    )


def test_a_upi_amount_is_what_is_due():
    assert decode("upi://pay?pa=reed@bank&pn=Reed+%26%20Sons&am=150.5&cu=INR") == CodePayload(
        "upi",
        {"seller.name": "Reed & Sons", "invoice.currency": "INR", "totals.amount_due": Decimal("150.50")},
    )


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_an_epc_code_gives_the_account(newline):
    rows = ["BCD", "002", "1", "SCT", "", "Müller KG", "DE89370400440532013000", "EUR12.3", "", "", "R-1"]
    assert decode(newline.join(rows)).fields == {
        "seller.name": "Müller KG",
        "payment.iban": "DE89370400440532013000",
        "invoice.currency": "EUR",
        "totals.amount_due": Decimal("12.30"),
    }


def test_a_swiss_bill_gives_both_parties_and_its_billing_information():
    rows = ["SPC", "0200", "1", "CH9300762011623852957", "S", "Alp AG", "Weg", "3", "8000", "Zürich", "CH"]
    rows += [""] * 7 + ["99.95", "CHF", "K", "Lac SA", "Rue 1", "1200 Genève", "", "", "CH", "NON", "", ""]
    rows += ["EPD", r"//S1/10/26\/14/11/260305/30/107787577"]
    assert decode("\r\n".join(rows)).fields == {
        "payment.iban": "CH9300762011623852957",
        "seller.name": "Alp AG",
        "seller.address": "Weg 3, 8000 Zürich",
        "seller.country": "CH",
        "seller.tax_id": "CHE107787577",
        "buyer.name": "Lac SA",
        "buyer.address": "Rue 1, 1200 Genève",
        "buyer.country": "CH",
        "totals.amount_due": Decimal("99.95"),
        "invoice.currency": "CHF",
        "invoice.invoice_number": "26/14",
        "invoice.invoice_date": "2026-03-05",
    }


def test_a_cfdi_link_gives_both_tax_ids_and_the_total():
    link = (
        "https://example.com/default.aspx?&id=5803EB8D&re=A&B010203AB1&rr=XAXX010101000&tt=0000001160.500000"
    )
    assert decode(link + "&fe=rH8/bw==").fields == {
        "seller.tax_id": "A&B010203AB1",
        "seller.country": "MX",
        "buyer.tax_id": "XAXX010101000",
        "totals.total": Decimal("1160.50"),
    }


@pytest.mark.parametrize(
    "text",
    ["", "www.example.com", "https://example.com/?id=1", "BCD\n002", "SPC", jwt([1]), jwt({"data": "[]"})],
)
def test_any_other_code_gives_nothing(text):
    assert decode(text) is None
