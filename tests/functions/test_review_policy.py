"""A tenant sets how much doubt passes, and a reviewer is offered a doubtful field's rivals."""

import pytest

from tests.harness.papers import invoice_pdf
from tests.harness.people import data

POLICY = "/api/v1/review-policy"


def accept(caller, rate):
    return data(caller.put(POLICY, json={"accepted_error_rate": rate}))


def test_a_rate_holds_its_own_tenants_documents_even_from_automatic_approval(admin):
    data(admin.put(f"/api/v1/collections/{admin.default_collection_id}", json={"auto_approve": True}))
    assert data(admin.get(POLICY)) == {"accepted_error_rate": None}
    passed = admin.read(invoice_pdf("INV-1"))
    assert passed["review_status"] == "approved"
    assert 0 < passed["error_chance"] < 0.1

    accept(admin, 0)
    held = admin.read(invoice_pdf("INV-2"))
    assert (held["review_status"], held["needs_review"]) == ("pending", True)
    assert "you accept 0%" in held["review_reasons"][0]
    assert not admin.new_tenant().read(invoice_pdf("INV-2"))["needs_review"]

    accept(admin, 0.1)
    assert admin.read(invoice_pdf("INV-3"))["review_status"] == "approved"
    accept(admin, None)
    assert data(admin.get(POLICY)) == {"accepted_error_rate": None}


@pytest.mark.parametrize("body", [{}, *({"accepted_error_rate": rate} for rate in (5, -0.1, "5%", True))])
def test_what_is_no_rate_is_refused_and_changes_nothing(admin, body):
    accept(admin, 0.05)
    reply = admin.put(POLICY, json=body)
    assert reply.status_code in (400, 422)
    assert "accepted_error_rate" in reply.text
    assert data(admin.get(POLICY)) == {"accepted_error_rate": 0.05}


def test_a_rival_is_stored_and_can_be_sent_as_the_correction(admin):
    path = "invoice.invoice_number"
    document = admin.read(invoice_pdf("INV-1", more={450: {50: "Invoice No: INV-9"}}))
    [rival] = document["evidence"][path]["rivals"]
    assert {rival["value"], document["structured_data"]["invoice"]["invoice_number"]} == {"INV-1", "INV-9"}
    fixed = admin.correct(document, {path: rival["value"]})
    assert (fixed["summary"]["invoice_number"], fixed["needs_review"]) == (rival["value"], False)
    assert fixed["error_chance"] < document["error_chance"]
