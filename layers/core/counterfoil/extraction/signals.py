"""Signals that any candidate has, whatever its field: its label, its place, and how well it was read."""

import math
from collections.abc import Iterable, Sequence
from statistics import fmean

from counterfoil.extraction.text.captions import Caption
from counterfoil.extraction.text.document_text import DocumentText
from counterfoil.extraction.text.layout import Span


def named(prefix: str, names: Iterable[str]) -> dict[str, float]:
    return {f"{prefix}:{name}": 1 for name in names}


def scaled(count: float, most: float) -> float:
    """From 0 to 1 at `most`, rising fastest at first."""
    return math.log1p(min(max(count, 0), most)) / math.log1p(most)


def smudge(confidence: float) -> float:
    """From 0 for typed text to 1 for none legible. OCR's confidences crowd below 1, so they are spread out."""
    return scaled(200 * (1 - confidence), 200)


def of_document(document: DocumentText) -> dict[str, float]:
    cells = document.cells[:400]
    clarity = fmean([word.confidence for cell in cells for word in cell.words] or [1.0])
    return {
        "till": document.is_narrow,
        "scanned": document.scanned,
        "worn": smudge(clarity),
        "other_script": 4 * sum(max(cell.text, default="") > "\u036f" for cell in cells if len(cell.text) > 1)
        > len(cells),
        "few_labels": 1 - min(1.0, 2 * sum(bool(cell.senses) for cell in cells) / max(1, len(cells))),
        "length": scaled(len(document.rows), 150),
    }


def of_label(label: Caption) -> dict[str, float]:
    last = label.words[-1].senses if label.words else ()
    return {
        **named("label", label.senses),
        **named("label_ends", last),
        "unlabelled": not label.words,
        "label_above": label.above and bool(label.words),
        "label_mended": any(word.doubtful for word in label.words),
    }


def of_place(document: DocumentText, span: Span) -> dict[str, float]:
    cell, row = span.cell, span.row
    return {
        "size": max(-1.0, min(1.5, math.log(cell.height / document.text_height))),
        "row": scaled(row.index, 60),
        "down": min(1.0, row.index / len(document.first_page)),
        "across": cell.left / max(1, row.page.width),
        "later_page": row.page is not document.rows[0].page,
        "fills_cell": span.end - span.start >= len(cell.text) - 2,
        "fills_row": len(row.cells) == 1,
    }


def of_reading(spans: Sequence[Span]) -> dict[str, float]:
    words = [word.confidence for span in spans for word in span.words] or [1.0]
    return {"smudged": smudge(min(words)), "smudged_throughout": smudge(sum(words) / len(words))}
