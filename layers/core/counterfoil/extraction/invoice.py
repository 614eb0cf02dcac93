"""Reads the fields of one invoice: runs the finders in the order in which they need each other."""

from collections.abc import Sequence
from decimal import Decimal

from counterfoil.domain.invoice.extraction import SURE
from counterfoil.extraction.amounts import read_amounts
from counterfoil.extraction.finders.bank import find_payment
from counterfoil.extraction.finders.currency import find_currency
from counterfoil.extraction.finders.dates import find_dates
from counterfoil.extraction.finders.kind import find_kind
from counterfoil.extraction.finders.references import find_references
from counterfoil.extraction.finders.statements import find_statements
from counterfoil.extraction.parties.fields import party_fields
from counterfoil.extraction.ranking import Ranker
from counterfoil.extraction.text.captions import in_prose
from counterfoil.extraction.text.document_text import DocumentText
from counterfoil.extraction.text.layout import Span, Token
from counterfoil.extraction.weighing import UNSURE, Fields, Found

_PLAUSIBLE = 0.65


def read_invoice(
    document: DocumentText, ranker: Ranker, coded_totals: Sequence[Decimal] = ()
) -> tuple[Fields, list[str]]:
    """The fields, and any reasons to hold the document. `coded_totals` are what its QR codes give."""
    if not document.rows:
        return {}, []
    title = find_kind(document, ranker)
    fields = _read_fields(document, ranker, title, coded_totals)
    if not _is_a_bill(fields, title):
        return {}, []
    if title and title.value == "other_document":
        del fields["invoice.invoice_type"]
        return fields, [f"The document calls itself “{title.spans[0].text}”, which is not an invoice."]
    return fields, []


def without_a_guessed_number(fields: Fields) -> Fields:
    """A till prints many numbers, and its receipt needs none. One that it does not call the receipt's must be sure."""
    number = fields.get("invoice.invoice_number")
    is_a_guess = number and number.confidence < SURE and not number.support["named"]
    if is_a_guess and _text(fields, "invoice.invoice_type") == "receipt":
        return {path: found for path, found in fields.items() if found is not number}
    return fields


def _is_a_bill(fields: Fields, title: Found | None) -> bool:
    """A bill asks for money. One whose total was not found must at least say what it is, and more."""

    def states(path: str) -> bool:
        place = _place(fields, path)
        return place is not None and fields[path].confidence >= _PLAUSIBLE and not in_prose(place)

    titled = bool(title and title.value != "other_document")
    signs = titled + states("invoice.invoice_number") + states("totals.tax") + states("invoice.invoice_date")
    has_lines = "line_items[0].description" in fields
    total = _place(fields, "totals.total")
    if total is None or in_prose(total):
        return signs + has_lines >= 3
    in_money = isinstance(total, Token) and total.is_money
    is_named = bool(total.row.senses) and (has_lines or states("totals.total"))
    adds_up = in_money and (is_named or bool(fields["totals.total"].support["adds_up"]))
    return signs + in_money + adds_up + ("invoice.currency" in fields) >= 2


def _read_fields(
    document: DocumentText, ranker: Ranker, title: Found | None, coded_totals: Sequence[Decimal]
) -> Fields:
    kind = str(title.value) if title else ""
    is_receipt = _is_receipt(document, kind)
    fields, table, negative = read_amounts(document, ranker, coded_totals, is_receipt)
    total = _place(fields, "totals.total")
    if negative and kind != "credit_note" and not table.is_negative:
        fields["totals.total"] = fields["totals.total"].doubted("Printed as negative.")

    lines = table.rows if table.is_trusted else set()
    body = lines | set(table.header.rows if table.header else ()) or ({total.row} if total else set())
    fields |= (
        party_fields(document, ranker, body, is_receipt) | find_payment(document) | find_statements(document)
    )
    country = _text(fields, "seller.country")
    if country != "IN" and "totals.cgst" not in fields:  # a state tax elsewhere is no SGST
        fields.pop("totals.sgst", None)

    registered = is_receipt or "seller.gstin" in fields or "seller.tax_id" in fields
    heading = title.spans[0] if title else None
    number, order = find_references(document, ranker, "receipt" if is_receipt else kind, heading, lines)
    chosen = {
        "invoice.invoice_type": _kind(title, is_receipt, negative, "seller.gstin" in fields),
        "invoice.invoice_number": number,
        "invoice.purchase_order": order,
        "invoice.currency": find_currency(document, ranker, total, fields.get("seller.country"), registered),
    }
    fields |= {path: found for path, found in chosen.items() if found}
    numbered, currency = _place(fields, "invoice.invoice_number"), _text(fields, "invoice.currency")
    return fields | find_dates(document, ranker, numbered, fields.get("seller.country"), currency, lines)


def _text(fields: Fields, path: str) -> str:
    return str(fields[path].value) if path in fields else ""


def _place(fields: Fields, path: str) -> Span | None:
    return fields[path].spans[0] if path in fields and fields[path].spans else None


def _is_receipt(document: DocumentText, kind: str) -> bool:
    """A till receipt may call itself a tax invoice, but it is narrow and names no buyer."""
    if kind in ("credit_note", "debit_note", "proforma"):
        return False
    senses = frozenset().union(*(row.senses for row in document.rows))
    from_a_till = bool(senses & {"tender", "change", "staff"}) or any(
        t.kind == "time" for t in document.tokens()
    )
    return kind == "receipt" or (document.is_narrow and (from_a_till or not kind))


def _kind(title: Found | None, is_receipt: bool, negative: bool, under_gst: bool) -> Found:
    spans = title.spans if title else ()
    if negative and not (title and title.value == "credit_note"):
        return Found("credit_note", UNSURE, spans, "Its total is negative.")
    if is_receipt and not (title and title.value == "receipt"):
        return Found("receipt", UNSURE, spans, "It is laid out as a till receipt.")
    return title or Found("tax_invoice" if under_gst else "invoice", 0.6, note="It has no title.")
