"""Amounts written out in words."""

import re
from decimal import Decimal

from counterfoil.domain.invoice.spelled import parse_amount_in_words
from counterfoil.extraction.text.document_text import DocumentText
from counterfoil.extraction.text.layout import Cell, Span

_LIKELY = re.compile(r"hundred|thousand|lakh|only|rupee|/100|pesos|\bmil\b|cientos")


def find_spelled(document: DocumentText) -> list[tuple[Decimal, list[Span]]]:
    """Each amount in words, but for those that spell out the tax."""
    found: list[tuple[Decimal, list[Span]]] = []
    taken: set[Cell] = set()
    for cell in document.cells:
        if cell in taken or not _LIKELY.search(cell.folded):
            continue
        labels = [token.end for token in cell.tokens if "in_words" in token.senses]
        start = max([cell.text.rfind(":") + 1, *labels])
        start += len(cell.text[start:]) - len(cell.text[start:].lstrip(" )-.:"))
        spans = [Span(cell, start, len(cell.text))]
        below = document.neighbour(cell, 1, reach=1.9)
        for attempt in ([*spans, below.span] if below and not cell.folded.endswith("only") else [], spans):
            if attempt and (amount := parse_amount_in_words(" ".join(span.text for span in attempt))):
                taken.update(span.cell for span in attempt)
                if not any("tax" in t.senses for t in cell.row.tokens if t.left < spans[0].left):
                    found.append((amount, attempt))
                break
    return found
