"""Reads the fields of one invoice: runs the finders in the order in which they need each other."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from counterfoil.extraction.finders.bank import find_payment
from counterfoil.extraction.finders.currency import find_currency
from counterfoil.extraction.finders.dates import find_dates
from counterfoil.extraction.finders.kind import find_kind
from counterfoil.extraction.finders.references import find_references
from counterfoil.extraction.finders.spelled import find_spelled
from counterfoil.extraction.finders.statements import find_statements
from counterfoil.extraction.lines.fields import line_fields
from counterfoil.extraction.lines.headings import find_headers
from counterfoil.extraction.lines.tables import Table, find_table
from counterfoil.extraction.parties.fields import party_fields
from counterfoil.extraction.sums.calculations import CrossChecks
from counterfoil.extraction.sums.figures import Figure, find_figures
from counterfoil.extraction.sums.totals import read_totals
from counterfoil.extraction.text.captions import in_prose
from counterfoil.extraction.text.document_text import DocumentText
from counterfoil.extraction.text.layout import Span, Token
from counterfoil.extraction.weighing import UNSURE, Fields, Found, plainly

_PLAUSIBLE = 0.65


def read_invoice(document: DocumentText, coded_totals: Sequence[Decimal] = ()) -> tuple[Fields, list[str]]:
    """The fields, and any reasons to hold the document. `coded_totals` are what its QR codes give."""
    if not document.rows:
        return {}, []
    title = find_kind(document)
    fields = _read_fields(document, title, coded_totals)
    if not _is_a_bill(fields, title):
        return {}, []
    if title and title.value == "other_document":
        del fields["invoice.invoice_type"]
        return fields, [f"The document calls itself “{title.spans[0].text}”, which is not an invoice."]
    return fields, []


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
    adds_up = in_money and (has_lines or states("totals.total"))
    return signs + in_money + adds_up + ("invoice.currency" in fields) >= 2


def _read_fields(document: DocumentText, title: Found | None, coded_totals: Sequence[Decimal]) -> Fields:
    kind = str(title.value) if title else ""
    is_receipt = _is_receipt(document, kind)
    headers = find_headers(document)
    figures = find_figures(document, headers)
    table = find_table(document, headers, figures)
    fields, negative = _read_amounts(document, figures, table, coded_totals, is_receipt)
    total = _place(fields, "totals.total")
    if negative and kind != "credit_note" and not table.is_negative:
        unsure = min(fields["totals.total"].confidence, UNSURE)
        fields["totals.total"] = replace(
            fields["totals.total"], confidence=unsure, note="Printed as negative."
        )

    lines = table.rows if table.is_trusted else set()
    body = lines | set(table.header.rows if table.header else ()) or ({total.row} if total else set())
    fields |= party_fields(document, body, is_receipt) | find_payment(document) | find_statements(document)
    country = _text(fields, "seller.country")
    if country != "IN" and "totals.cgst" not in fields:  # a state tax elsewhere is no SGST
        fields.pop("totals.sgst", None)

    registered = is_receipt or "seller.gstin" in fields or "seller.tax_id" in fields
    heading = title.spans[0] if title else None
    number, order = find_references(document, "receipt" if is_receipt else kind, heading, lines)
    chosen = {
        "invoice.invoice_type": _kind(title, is_receipt, negative, "seller.gstin" in fields),
        "invoice.invoice_number": number,
        "invoice.purchase_order": order,
        "invoice.currency": find_currency(document, total, country, registered),
    }
    fields |= {path: found for path, found in chosen.items() if found}
    numbered, currency = _place(fields, "invoice.invoice_number"), _text(fields, "invoice.currency")
    return fields | find_dates(document, numbered, fields.get("seller.country"), currency, lines)


def _read_amounts(
    document: DocumentText,
    figures: Sequence[Figure],
    table: Table,
    coded: Sequence[Decimal],
    is_receipt: bool,
) -> tuple[Fields, bool]:
    """The totals and the lines, and whether the total is printed as negative."""
    spelled = find_spelled(document)
    rates = [token for token in document.tokens() if token.kind == "percent" and "tax" in token.row.senses]
    cross_checks = CrossChecks(table.sums, [amount for amount, _ in spelled], coded, table.taxes, rates)
    below = [figure for figure in figures if not (table.is_trusted and figure.row in table.anchors)]
    fields, negative = read_totals(below, cross_checks, is_receipt)
    total, tax = (Decimal(_text(fields, path) or 0) for path in ("totals.total", "totals.tax"))
    if spelled:
        _, spans = min(spelled, key=lambda entry: abs(entry[0] - total))
        fields["totals.amount_in_words"] = plainly(" ".join(span.text for span in spans), spans)
    return fields | line_fields(table, total, tax, rough=is_receipt and document.scanned), negative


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
