"""The stretches of a page that could be a field's value."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from counterfoil.domain.documents.page import Word
from counterfoil.domain.invoice.catalogue import Field
from counterfoil.domain.invoice.extraction import Evidence
from counterfoil.domain.invoice.kinds import Kind
from counterfoil.extraction.text.document_text import DocumentText
from counterfoil.extraction.text.layout import Span

_EDGES = " :;,|#"


@dataclass(frozen=True)
class Spot:
    span: Span
    values: tuple[str | Decimal, ...]
    """A date may have two: with the day first, then with the month first."""


def figures(document: DocumentText, field: Field) -> Iterator[Spot]:
    """Every date on the pages if the field is a date, and every number otherwise."""
    for token in document.tokens():
        if field.kind is Kind.DATE:
            if token.kind == "date":
                yield Spot(token, tuple(day.isoformat() for day in token.days))
        elif token.kind in ("number", "percent"):
            yield Spot(token, (token.value if field.is_signed else abs(token.value),))


def is_in_figures(field: Field) -> bool:
    return field.kind.is_figure or field.kind is Kind.DATE


def as_text(field: Field, printed: str) -> str:
    text = printed.strip(_EDGES)
    return re.sub(r"[\s.]", "", text) if field.kind is Kind.IDENTIFIER else text


def evidence_of(page: int, words: list[Word], note: str) -> Evidence:
    lefts, tops, rights, bottoms = zip(*(word.box for word in words), strict=True)
    return Evidence(
        page=page,
        box=(min(lefts), min(tops), max(rights), max(bottoms)),
        token_ids=[word.id for word in words],
        text=" ".join(word.text for word in words),
        note=note,
    )
