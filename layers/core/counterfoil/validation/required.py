"""Values that a document must have."""

from collections.abc import Iterator

from counterfoil.standards import gst
from counterfoil.validation.facts import Facts
from counterfoil.validation.rule import Finding, Rule, Test


def _finding(facts: Facts, path: str) -> Finding:
    present = facts.has(path)
    return Finding(path, present, "non-empty value", facts.text(path) if present else "", "is missing")


def always(path: str) -> Test:
    return lambda facts: [_finding(facts, path)]


def _unless_receipt(path: str) -> Test:
    return lambda facts: [] if facts.is_receipt and not facts.has(path) else [_finding(facts, path)]


def _on_each_line(field: str) -> Test:
    return lambda facts: [
        _finding(facts, line.path(field)) for line in facts.lines if line.has(field) or not facts.is_receipt
    ]


def _of_registered_buyer(path: str) -> Test:
    def test(facts: Facts) -> Iterator[Finding]:
        # Only a sale to a business, or an export, is given an IRN.
        export = gst.place_code(facts.header.place_of_supply) == gst.ABROAD or (
            facts.invoice.buyer.country not in ("", "IN") or facts.header.currency not in ("", "INR")
        )
        registered = facts.has("buyer.gstin") or (facts.has("invoice.irn") and not export)
        for finding in _unless_receipt(path)(facts):
            yield finding if finding.passed or registered else finding.excuse("a sale to a consumer has none")

    return test


RULES = [
    Rule("Required: Invoice Number", "error", _unless_receipt("invoice.invoice_number"), reconciles=True),
    Rule("Required: Invoice Date", "error", always("invoice.invoice_date"), reconciles=True),
    Rule("Required: Seller Name", "error", always("seller.name"), reconciles=True),
    Rule("Required: Total", "error", always("totals.total")),
    Rule("Required: Buyer Name", "error", _unless_receipt("buyer.name")),
    Rule("Required: Currency", "warning", always("invoice.currency")),
    Rule("Required: Line Item Description", "warning", _on_each_line("description")),
    Rule(
        "Required: Place of Supply",
        "error",
        _unless_receipt("invoice.place_of_supply"),
        reconciles=True,
        gst=True,
    ),
    Rule("Required: Seller GSTIN", "error", always("seller.gstin"), reconciles=True, gst=True),
    Rule("Required: Buyer GSTIN", "error", _of_registered_buyer("buyer.gstin"), reconciles=True, gst=True),
    Rule("Required: Seller State Code", "error", always("seller.state_code"), gst=True),
    Rule("Required: Buyer State Code", "error", _of_registered_buyer("buyer.state_code"), gst=True),
    Rule("Required: Line Item HSN/SAC Code", "warning", _on_each_line("hsn_sac_code"), gst=True),
]
