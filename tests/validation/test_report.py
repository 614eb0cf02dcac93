from counterfoil.domain.invoice.model import Invoice
from counterfoil.validation.report import FieldStatus, RuleCounts, field_statuses, summarise
from counterfoil.validation.tags import automatic_tags
from tests.validation.invoices import GST, checked, extraction, line

FAULTY = GST | line(0, hsn_sac_code="99") | {"seller.gstin": "29AABCU9603R1ZM"}


def test_results_are_worded_as_the_api_documents_them():
    results = {result.rule_name: result for result in checked(FAULTY).results}
    assert results["Required: Invoice Number"].model_dump() == {
        "rule_name": "Required: Invoice Number",
        "rule_type": "required_field",
        "severity": "error",
        "passed": True,
        "field_path": "invoice.invoice_number",
        "expected_value": "non-empty value",
        "actual_value": "R-1001",
        "message": "Required: Invoice Number: invoice.invoice_number is present",
        "reconciliation_critical": True,
    }
    assert results["Format: HSN/SAC Code"].message == (
        "Format: HSN/SAC Code: line_items[0].hsn_sac_code has invalid format"
    )


def test_a_summary_counts_results():
    results = checked(FAULTY).results
    assert summarise(results) == RuleCounts(total=len(results), passed=len(results) - 2, errors=1, warnings=1)


def test_a_fields_status_comes_from_its_rules_and_its_confidence():
    doubts = {"buyer.name": 0.5, "seller.name": 0.51, "seller.gstin": 0.2}
    statuses = field_statuses(extraction(FAULTY, confidence=doubts), checked(FAULTY).results)
    assert statuses["seller.name"] == FieldStatus(status="valid", messages=[])
    assert statuses["buyer.name"].status == "unsure"
    assert statuses["seller.gstin"].status == "invalid"
    assert statuses["line_items[0].hsn_sac_code"] == FieldStatus(
        status="unsure", messages=["Format: HSN/SAC Code: invalid format"]
    )
    assert "payment.iban" not in statuses


def test_automatic_tags_hold_what_was_read():
    assert automatic_tags(Invoice()) == {}
    assert automatic_tags(extraction(GST).invoice) == {
        "invoice_number": "R-1001",
        "invoice_date": "2026-03-02",
        "seller_name": "Holzwerk Brandt GmbH",
        "seller_gstin": "29AABCU9603R1ZJ",
        "buyer_name": "Atelier Roux",
        "buyer_gstin": "29BBBCB1234A1ZB",
        "invoice_type": "tax_invoice",
        "place_of_supply": "Karnataka",
        "total_amount": "11800.00",
    }
