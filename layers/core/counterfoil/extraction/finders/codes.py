"""Runs of characters that could be a reference of some kind."""

import re
from collections.abc import Iterator

from counterfoil.extraction.text.captions import caption_before
from counterfoil.extraction.text.document_text import DocumentText
from counterfoil.extraction.text.layout import Cell, Span

OWN_KINDS = ("invoice", "credit_note", "debit_note", "proforma")
LABELS = (*OWN_KINDS, "receipt", "document", "number", "reference", "order")
_PART = r"[^\s:#|,;()\[\]°№*]"
_CHUNK = re.compile(rf"(?<!{_PART})(?={_PART}*\d){_PART}+")
_SERIES = re.compile(r"(?<![\w.])[A-Z]{1,4} $")


def codes_in(cell: Cell) -> Iterator[Span]:
    """Each run of characters that could be a reference."""
    for match in _CHUNK.finditer(cell.text):
        start, end = match.span()
        inside = [token for token in cell.tokens if token.start < end and token.end > start]
        for token in inside:  # a label may be stuck to its value
            stuck = "number" in token.senses and not re.match(r"[-/_]", cell.text[token.end :])
            abbreviated = token.senses & {*LABELS} or (token.kind == "word" and token.text.islower())
            if stuck or (cell.text[token.end : token.end + 1] == "." and abbreviated):
                start = max(start, token.end)
            if token.kind != "word":
                break
        text = cell.text[start:end]
        start, end = start + len(text) - len(text.lstrip(".-–—/'\"")), start + len(text.rstrip(".-–—/'\""))
        inside = [token for token in inside if token.end > start]
        if (
            start >= end
            or not any(map(str.isdigit, cell.text[start:end]))
            or any(t.kind in ("link", "percent", "time") or t.currency for t in inside)
        ):
            continue
        is_date = any(token.kind == "date" and token.start <= start and token.end >= end for token in inside)
        if is_date and not _is_called_a_number(Span(cell, start, end)):
            continue
        if len(inside) == 1 and inside[0].decimals == 2 and not _is_called_a_number(inside[0]):
            continue
        yield _widened(Span(cell, start, end))


def _is_called_a_number(span: Span) -> bool:
    """Some countries number invoices as 12/03/2024: the twelfth of March's."""
    label = caption_before(span).tail(4)
    return label.has("number") and label.has(*OWN_KINDS) and not label.has("date") and " " not in span.text


def _widened(span: Span) -> Span:
    """With the parts that are printed a space apart: `FT 2026/15`, `2026 / 15`, `2026 0015`, `15 B`."""
    cell, start, end = span.cell, span.start, span.end
    if series := _SERIES.search(cell.text[:start]):
        word = next((token for token in cell.tokens if token.end == start - 1), None)
        earlier = [token for token in cell.tokens if token.end <= series.start()]
        labelled = (
            not earlier
            or earlier[-1].senses & {"number", *OWN_KINDS}
            or ":" in cell.text[earlier[-1].end : start]
        )
        follows_label = labelled and (earlier or cell.row.cells[0] is not cell)
        if word and word.start == series.start() and "number" not in word.senses:
            start = series.start() if follows_label or not word.senses else start
    rest = re.match(r"(?: ?[/-] ?[A-Z]*\d[\w/-]*|(?: \d{2,6})+$)+", cell.text[end:])
    if rest and not any(t.kind in ("date", "time") and t.end > end for t in cell.tokens if t.start < end + 4):
        end += rest.end()
    if re.fullmatch(" [A-Z]", cell.text[end:]) and caption_before(span).has(*OWN_KINDS):
        end += 2
    return Span(cell, start, end)


def wrapped_end(document: DocumentText, span: Span) -> Span | None:
    """The rest of a reference that breaks after a hyphen or slash."""
    below = document.neighbour(span, 1, reach=1.5) if span.cell.text[span.end :] in ("-", "/") else None
    return below.span if below and re.fullmatch(r"[\w/-]*\d[\w/-]*", below.text) else None
