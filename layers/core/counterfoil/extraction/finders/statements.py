"""What an invoice states about itself: its IRN, its place of supply, reverse charge and its notes."""

import re

from counterfoil.extraction.text.captions import value_after
from counterfoil.extraction.text.document_text import DocumentText
from counterfoil.extraction.text.layout import Span, Token
from counterfoil.extraction.weighing import UNSURE, Fields, Found, plainly
from counterfoil.standards import gst

_IRN_LENGTH = 64
_HEX = re.compile(r"[0-9a-fA-F][0-9a-fA-F -]{3,}")


def _irn(document: DocumentText, label: Token) -> Found | None:
    value = value_after(document, label)
    spans: list[Span] = []
    while value and len(spans) < 4:
        pieces = list(_HEX.finditer(value.cell.text, value.start, value.end))
        if not pieces:
            break
        spans.append(Span(value.cell, *max(pieces, key=lambda piece: len(piece[0])).span()))
        digits = re.sub(r"[ -]", "", "".join(span.text for span in spans)).lower()
        if len(digits) == _IRN_LENGTH:
            return plainly(digits, spans)
        below = document.neighbour(spans[-1], 1)
        value = below.span if below else None
    return None


def _place_of_supply(document: DocumentText, label: Token) -> Found | None:
    value = value_after(document, label)
    if value and (code := gst.place_code(value.text)):
        return plainly(gst.state_name(code), [value], 0.95)
    return None


def _reverse_charge(document: DocumentText, label: Token) -> Found | None:
    """Indian invoices ask it as a question. Others mention it only when it applies."""
    after = [token for token in label.row.tokens if token.left > label.left and token.kind == "word"][:6]
    if re.search(r"(?i)y(es)? ?/ ?n", label.cell.text):
        after = [
            token
            for token in after
            if token.start > label.cell.text.rfind("/") + 2 or token.cell is not label.cell
        ]
    answers = [token for token in after if token.senses & {"yes", "negation"}]
    denied = any("negation" in token.senses for token in label.cell.tokens if token.start < label.start)
    if denied or any("negation" in token.senses for token in answers):
        return plainly(False, [label, *answers[:1]])
    asks = "?" in label.cell.text or "whether" in label.cell.folded or label.cell.text.endswith(":")
    if answers or not (asks or label.text == label.cell.text or any(t.is_money for t in label.row.tokens)):
        return plainly(True, [label, *answers[:1]], 0.9 if answers else UNSURE)
    return None


def _notes(document: DocumentText, label: Token) -> Found | None:
    if label.start or not re.match(r" ?:|$", label.cell.text[label.end :]):
        return None
    value = value_after(document, label)
    if not value or len(value.text.split()) < 3 or any(token.is_money for token in value.cell.tokens):
        return None
    spans = [value]
    while (
        len(spans) < 6
        and (below := document.neighbour(spans[-1].cell, 1, reach=1.6))
        and ":" not in below.text
    ):
        spans.append(below.span)
    return plainly(" ".join(span.text for span in spans), spans, 0.7)


_READERS = {
    "irn": ("invoice.irn", _irn),
    "place_of_supply": ("invoice.place_of_supply", _place_of_supply),
    "reverse_charge": ("invoice.reverse_charge", _reverse_charge),
    "notes": ("notes", _notes),
}


def find_statements(document: DocumentText) -> Fields:
    fields: Fields = {}
    for token in document.tokens():
        for sense in token.senses & _READERS.keys():
            path, read = _READERS[sense]
            if path not in fields and (found := read(document, token)):
                fields[path] = found
    return fields
