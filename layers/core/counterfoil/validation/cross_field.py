"""Values that must agree with one another, or with the document's own QR code or XML."""

from collections.abc import Iterator
from typing import Literal

from counterfoil.standards import gst
from counterfoil.standards.identifiers import compact
from counterfoil.validation.facts import Facts, parse_date
from counterfoil.validation.rule import WHOLE_DOCUMENT, Finding, Rule, Test


def _due_date(facts: Facts) -> Iterator[Finding]:
    issued, due = parse_date(facts.header.invoice_date), parse_date(facts.header.due_date)
    if issued and due:
        fault = "is before the invoice date"
        yield Finding("invoice.due_date", due >= issued, f"{issued} or later", str(due), fault)


def _parties_differ(facts: Facts) -> Iterator[Finding]:
    for field in ("gstin", "tax_id"):
        seller, buyer = facts.text(f"seller.{field}"), facts.text(f"buyer.{field}")
        if seller and buyer:
            differ = compact(seller) != compact(buyer)
            yield Finding(f"buyer.{field}", differ, f"not {seller}", buyer, "is the same as the seller's")


def _gstin_holds(party: str, field: str, part: slice, name: str) -> Test:
    def test(facts: Facts) -> Iterator[Finding]:
        gstin, value = facts.text(f"{party}.gstin"), facts.text(f"{party}.{field}")
        if gstin and value:
            held = gstin[part]
            fault = f"holds the {name} {held}, but the {party}'s is {value}"
            yield Finding(f"{party}.gstin", held == value, value, held, fault)

    return test


def _gstin_state(party: str) -> Test:
    return _gstin_holds(party, "state_code", slice(0, 2), "state code")


def _gstin_pan(party: str) -> Test:
    return _gstin_holds(party, "pan", slice(2, 12), "PAN")


def _irn(facts: Facts) -> Iterator[Finding]:
    header, day = facts.header, parse_date(facts.header.invoice_date)
    if day and gst.IRN.fullmatch(header.irn) and facts.has("seller.gstin", "invoice.invoice_number"):
        irns = gst.irn_candidates(facts.text("seller.gstin"), day, header.invoice_type, header.invoice_number)
        passed = header.irn.lower() in irns
        fault = "does not match the seller's GSTIN, the year, the type and the number"
        yield Finding("invoice.irn", passed, header.irn.lower() if passed else irns[-1], header.irn, fault)


def _agrees_with_page(source: Literal["xml", "qr"], name: str) -> Test:
    def test(facts: Facts) -> Iterator[Finding]:
        extraction = facts.extraction
        open_ones = [
            each
            for each in extraction.disagreements
            if each.source == source and not facts.set_by_person(each.path)
        ]
        for each in open_ones:
            fault = f"is {each.on_page} on the page, but {each.in_source} in the {name}"
            yield Finding(each.path, False, each.in_source, each.on_page, fault)
        if source in extraction.compared and not open_ones:
            yield Finding(WHOLE_DOCUMENT, True, "agreement", "agreement", "")

    return test


RULES = [
    Rule("Cross-field: Due Date", "warning", _due_date),
    Rule("Cross-field: Different Tax IDs", "warning", _parties_differ),
    Rule("Cross-field: Seller GSTIN State", "error", _gstin_state("seller"), reconciles=True, gst=True),
    Rule("Cross-field: Buyer GSTIN State", "error", _gstin_state("buyer"), reconciles=True, gst=True),
    Rule("Cross-field: Seller GSTIN PAN", "error", _gstin_pan("seller"), gst=True),
    Rule("Cross-field: Buyer GSTIN PAN", "error", _gstin_pan("buyer"), gst=True),
    Rule("Cross-field: IRN", "warning", _irn, reconciles=True, gst=True),
    # In every pack: a payment code with another account or amount matters in any country.
    Rule("Cross-field: QR Code", "warning", _agrees_with_page("qr", "QR code"), reconciles=True, holds=True),
    Rule("Logical: Embedded XML", "warning", _agrees_with_page("xml", "embedded XML"), holds=True),
]
