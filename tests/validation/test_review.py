import pytest

from counterfoil.domain.invoice.catalogue import KEY_FIELDS
from counterfoil.domain.invoice.checks import History
from counterfoil.domain.invoice.extraction import Disagreement
from tests.validation.invoices import GST, HEAD, RECEIPT, VAT, checked, line, totals


@pytest.mark.parametrize("path", KEY_FIELDS)
def test_a_key_field_must_be_sure(path):
    assert checked(VAT, confidence={path: 0.89}).needs_review
    assert not checked(VAT, confidence={path: 0.9}).needs_review


def test_doubt_about_another_field_holds_nothing():
    assert not checked(VAT, confidence={"buyer.name": 0.3}).needs_review


def test_a_receipts_number_must_be_sure_if_it_has_one():
    numbered = RECEIPT | totals(total="4") | {"invoice.invoice_number": "17"}
    checks = checked(numbered, confidence={"invoice.invoice_number": 0.6})
    assert checks.review_reasons == ["The invoice number is not certain."]


def test_readings_that_disagree_hold_a_document():
    checks = checked(VAT, provenance={"seller.name": "disagreement"})
    assert checks.review_reasons == ["The two readings of the seller's name disagree."]


def test_a_hold_is_passed_on():
    assert checked(VAT, holds=["The file holds two invoices."]).review_reasons == [
        "The file holds two invoices."
    ]


def test_a_future_date_holds_and_an_ordinary_warning_does_not():
    assert checked(GST | {"invoice.invoice_date": "2027-01-01"}).review_reasons == [
        "The invoice date is in the future."
    ]
    checks = checked(VAT | {"invoice.currency": None})
    assert (checks.validation_status, checks.reconciliation_status) == ("warning", "valid")
    assert not checks.needs_review


def test_a_person_settles_a_disagreement():
    differing = [Disagreement(path="totals.total", source="xml", on_page="191.00", in_source="119.00")]
    facts = {"compared": ["xml"], "disagreements": differing}
    assert checked(VAT, **facts).review_reasons == [
        "The total is 191.00 on the page, but 119.00 in the embedded XML."
    ]
    settled = checked(VAT, provenance={"totals.total": "manual_edit"}, **facts)
    assert (settled.needs_review, settled.validation_status) == (False, "valid")


def test_a_typed_total_must_still_add_up():
    checks = checked(VAT | totals(total="191"), provenance={"totals.total": "manual_edit"})
    assert (checks.validation_status, checks.reconciliation_status) == ("invalid", "invalid")
    assert checks.review_reasons == [
        "The total is 191.00, but net + tax + other charges + round-off gives 119.00."
    ]


def test_fifty_faulty_lines_are_one_reason():
    fields = HEAD | totals(total="250")
    for index in range(50):
        fields |= line(index, description="Peg", quantity="2", unit_price="3", taxable_amount="5")
    assert checked(fields).review_reasons == [
        "The taxable amount of line 1 is 5.00, but quantity × price gives 6.00 (and 49 more like it)."
    ]


def test_a_long_list_is_cut_but_keeps_a_duplicate():
    reasons = checked(totals(cgst="5"), History(same_file=True)).review_reasons
    assert reasons[0] == "The document is the same file as an earlier one."
    assert reasons[6:] == ["4 more rules failed."]
