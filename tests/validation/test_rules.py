from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from counterfoil.domain.invoice.checks import History
from counterfoil.domain.invoice.extraction import Disagreement
from counterfoil.standards.gst import irn_candidates
from counterfoil.validation.check import RULES
from tests.validation.invoices import (
    AS_IGST,
    GST,
    HEAD,
    RECEIPT,
    VAT,
    checked,
    failures,
    line,
    tax_row,
    totals,
)

E, W = "error", "warning"
INTER_STATE = GST | AS_IGST | {"invoice.place_of_supply": "27-Maharashtra"}
IRN = irn_candidates("29AABCU9603R1ZJ", date(2026, 3, 2), "tax_invoice", "R-1001")[0]

FAULTS = [
    ("Required: Invoice Number", E, VAT | {"invoice.invoice_number": None}),
    ("Required: Invoice Date", E, VAT | {"invoice.invoice_date": ""}),
    ("Required: Seller Name", E, VAT | {"seller.name": "  "}),
    ("Required: Total", E, VAT | totals(total=None)),
    ("Required: Buyer Name", E, VAT | {"buyer.name": None}),
    ("Required: Currency", W, VAT | {"invoice.currency": None}),
    ("Required: Line Item Description", W, VAT | line(1, description=None)),
    ("Required: Place of Supply", E, GST | {"invoice.place_of_supply": None}),
    ("Required: Seller GSTIN", E, GST | {"seller.gstin": None}),
    ("Required: Buyer GSTIN", W, GST | {"buyer.gstin": None}),
    ("Required: Buyer GSTIN", E, GST | {"buyer.gstin": None, "invoice.irn": IRN}),
    ("Required: Seller State Code", E, GST | {"seller.state_code": None}),
    ("Required: Buyer State Code", E, GST | {"buyer.state_code": None}),
    ("Required: Line Item HSN/SAC Code", W, GST | line(0, hsn_sac_code=None)),
    ("Format: Invoice Date", E, VAT | {"invoice.invoice_date": "2026-02-30"}),
    ("Format: Due Date", W, VAT | {"invoice.due_date": "20260401"}),
    ("Format: Currency", W, VAT | {"invoice.currency": "EUD"}),
    ("Format: IBAN", W, VAT | {"payment.iban": "DE89370400440532013001"}),
    ("Format: Seller VAT ID", W, VAT | {"seller.tax_id": "DE136695977"}),
    ("Format: Seller VAT ID", W, VAT | {"seller.tax_id": "856-734-62-16", "seller.country": "PL"}),
    ("Format: Buyer VAT ID", W, VAT | {"buyer.tax_id": "FR41303265045"}),
    ("Format: Seller GSTIN", E, GST | {"seller.gstin": "29AABCU9603R1ZM"}),
    ("Format: Buyer GSTIN", E, GST | {"buyer.gstin": "29BBBCB1234A1Z"}),
    ("Format: Seller State Code", E, GST | {"seller.state_code": "45"}),
    ("Format: Buyer State Code", E, GST | {"buyer.state_code": "KA"}),
    ("Format: Seller PAN", E, GST | {"seller.pan": "AABCU96O3R"}),
    ("Format: Buyer PAN", E, GST | {"buyer.pan": "BBBCB1234"}),
    ("Format: IRN", E, GST | {"invoice.irn": IRN[1:]}),
    ("Format: IFSC Code", W, GST | {"payment.ifsc_code": "ABCDO001234"}),
    ("Format: Account Number", W, GST | {"payment.account_number": "12345678"}),
    ("Format: HSN/SAC Code", W, GST | line(0, hsn_sac_code="998")),
    ("Format: Invoice Number", W, GST | {"invoice.invoice_number": "INV/2026-27/000001"}),
    ("Math: Line Item Taxable Amount", E, VAT | line(0, quantity="5")),
    ("Math: Line Item CGST", E, GST | line(0, cgst_amount="901.01")),
    ("Math: Line Item SGST", E, GST | line(0, sgst_amount="0")),
    ("Math: Line Item IGST", E, INTER_STATE | line(0, igst_rate="12")),
    ("Math: Line Item Tax", E, VAT | line(0, tax_amount="15.23")),
    ("Math: Line Item Total", E, VAT | line(0, total="92.50")),
    ("Math: Tax at Each Rate", E, VAT | tax_row(0, rate="16")),
    ("Math: Subtotal", E, VAT | totals(subtotal="100.05")),
    ("Math: Taxable Amount", E, GST | totals(total_discount="500")),
    ("Math: Total CGST", E, GST | totals(cgst="950")),
    ("Math: Total SGST", E, GST | totals(sgst="950")),
    ("Math: Total IGST", E, INTER_STATE | totals(igst="1080")),
    ("Math: Total Tax", W, GST | totals(tax="900")),
    ("Math: Grand Total", E, VAT | totals(total="119.02")),
    ("Math: Round Off", W, GST | totals(round_off="-0.60", total="11799.40")),
    ("Math: Amount Due", W, VAT | totals(withheld="15.00", amount_due="100.00")),
    ("Math: Amount Due", W, VAT | totals(prepaid="19.00")),
    ("Math: Amount in Words", W, GST | totals(amount_in_words="Rupees Eleven Thousand Only")),
    ("Cross-field: Due Date", W, VAT | {"invoice.due_date": "2026-03-01"}),
    ("Cross-field: Different Tax IDs", W, VAT | {"buyer.tax_id": "DE 136 695 976"}),
    ("Cross-field: Seller GSTIN State", E, GST | {"seller.state_code": "27"}),
    ("Cross-field: Buyer GSTIN State", E, GST | {"buyer.state_code": "27"}),
    ("Cross-field: Seller GSTIN PAN", E, GST | {"seller.pan": "AABCU9603S"}),
    ("Cross-field: Buyer GSTIN PAN", E, GST | {"buyer.pan": "AABCU9603S"}),
    ("Cross-field: IRN", W, GST | {"invoice.irn": IRN, "invoice.invoice_number": "R-1002"}),
    ("Cross-field: Tax Type", E, GST | AS_IGST),
    ("Cross-field: Tax Type", E, GST | {"invoice.place_of_supply": "Kerala (32)"}),
    ("Logical: IGST Exclusive", E, GST | totals(igst="10")),
    ("Logical: CGST Equals SGST", E, GST | line(0, sgst_rate="6")),
    ("Logical: CGST Equals SGST", E, GST | line(0, sgst_rate=None) | totals(sgst="600")),
    ("Logical: Known GST Rate", W, INTER_STATE | line(0, igst_rate="17")),
    ("Logical: Seller State Name", W, GST | {"seller.state": "Kerala"}),
    ("Logical: Buyer State Name", W, GST | {"buyer.state": "Goa"}),
    ("Logical: At Least One Line Item", E, HEAD | totals(total="5")),
    ("Logical: Line Amounts Not Negative", E, VAT | line(0, quantity="-4", unit_price="-20")),
    ("Logical: Line Amounts Not Negative", E, GST | line(0, taxable_amount="-10000")),
    ("Logical: Totals Not Negative", E, VAT | totals(total="-119.00")),
    ("Logical: Date Not in Future", W, GST | {"invoice.invoice_date": "2026-06-02"}),
]


def differing(source):
    return {
        "disagreements": [Disagreement(path="totals.total", source=source, on_page="119", in_source="191")]
    }


OUTSIDE_FAULTS = [
    ("Logical: Duplicate Invoice", {"history": History(same_number=True)}),
    ("Logical: Duplicate File", {"history": History(same_file=True)}),
    ("Logical: Bank Account Changed", {"history": History(earlier_account="CH9300762011623852957")}),
    ("Cross-field: QR Code", differing("qr")),
    ("Logical: Embedded XML", differing("xml")),
]


@pytest.mark.parametrize(("rule", "severity", "fields"), FAULTS, ids=[fault[0] for fault in FAULTS])
def test_a_fault_fails_its_rule(rule, severity, fields):
    assert failures(fields).get(rule) == severity


@pytest.mark.parametrize(("rule", "facts"), OUTSIDE_FAULTS)
def test_history_and_other_sources_warn_and_hold(rule, facts):
    assert failures(VAT, **facts) == {rule: W}
    assert checked(VAT, **facts).needs_review


def test_every_rule_is_shown_to_fail():
    assert {fault[0] for fault in FAULTS + OUTSIDE_FAULTS} == {rule.name for rule in RULES}


@pytest.mark.parametrize(
    "fields",
    [
        VAT,
        GST,
        INTER_STATE,
        GST | {"invoice.irn": IRN.upper()},
        GST | AS_IGST | {"buyer.address": "Unit 4, Harbour SEZ"},
        GST | line(1, description="Rice", hsn_sac_code="1006 30", taxable_amount="0", cgst_rate="0"),
        GST | totals(total="11801"),
        GST | RECEIPT | {"invoice.place_of_supply": None, "buyer.gstin": None, "buyer.state_code": None},
        VAT | {"buyer.gstin": "29BBBCB1234A1ZB"},
        RECEIPT | totals(total="4.20"),
    ],
    ids=["VAT", "GST", "IGST", "IRN", "SEZ", "0% line", "a rupee out", "GST till", "foreign seller", "till"],
)
def test_a_right_invoice_fails_nothing_and_passes(fields):
    assert failures(fields) == {}
    assert checked(fields).review_reasons == []


def test_a_sale_to_a_consumer_only_warns():
    consumer = GST | {f"buyer.{field}": None for field in ("gstin", "pan", "state", "state_code")}
    assert failures(consumer) == {"Required: Buyer GSTIN": W, "Required: Buyer State Code": W}


def test_the_same_account_in_another_spacing_is_no_change():
    assert failures(VAT, History(earlier_account="de89 3704 0044 0532 0130 00")) == {}


def test_an_earlier_account_is_not_disclosed():
    checks = checked(VAT, History(earlier_account="CH9300762011623852957"))
    assert "0076201162385" not in checks.model_dump_json()


def test_a_typed_zero_is_checked_and_an_unread_one_is_not():
    assert "Math: Subtotal" in failures(VAT | totals(subtotal="0"))
    assert failures(VAT | totals(subtotal=None)) == {}


AMOUNT_PATHS = sorted(path for path in GST | VAT | AS_IGST if path.startswith(("totals", "line", "tax")))
AMOUNT_PATHS = [path for path in AMOUNT_PATHS if not path.endswith(("words", "description", "code", "name"))]
TEXT_PATHS = sorted(path for path in GST | VAT if path not in AMOUNT_PATHS)
AMOUNTS = st.sampled_from(
    [None, "0", "-100", "-1", "1E+40", "1E-40", "0.005", "123456789012345678901234567890.5"]
)


@settings(derandomize=True, max_examples=200, deadline=None)
@given(
    st.sampled_from([VAT, GST, VAT | RECEIPT]),
    st.dictionaries(st.sampled_from(AMOUNT_PATHS), AMOUNTS, max_size=8),
    st.dictionaries(st.sampled_from(TEXT_PATHS), st.text(max_size=20), max_size=4),
)
def test_whatever_is_typed_an_invalid_document_is_held(base, amounts, texts):
    checks = checked(base | amounts | texts)
    assert checks.needs_review or checks.validation_status != "invalid"
