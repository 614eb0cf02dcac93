"""The stretches of a page that could be a field's value."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from counterfoil.domain.documents.page import Word
from counterfoil.domain.invoice.extraction import Evidence
from counterfoil.extraction.text.document_text import DocumentText
from counterfoil.extraction.text.layout import Span

_COMPACT = ("gstin", "pan", "iban", "bic", "ifsc_code", "account_number", "irn", "tax_id")
_SIGNED = re.compile(r"totals\.round_off|line_items.*")
_EDGES = " :;,|#"


@dataclass(frozen=True)
class Spot:
    span: Span
    values: tuple[str | Decimal, ...]
    """A date may have two: with the day first, then with the month first."""


def is_date(path: str) -> bool:
    return path.endswith("_date")


def figures(document: DocumentText, path: str) -> Iterator[Spot]:
    """Every date on the pages if the path is a date's, and every number otherwise."""
    for token in document.tokens():
        if is_date(path):
            if token.kind == "date":
                yield Spot(token, tuple(day.isoformat() for day in token.days))
        elif token.kind in ("number", "percent"):
            yield Spot(token, (token.value if _SIGNED.fullmatch(path) else abs(token.value),))


def as_text(path: str, printed: str) -> str:
    text = printed.strip(_EDGES)
    return re.sub(r"[\s.]", "", text) if path.rpartition(".")[2] in _COMPACT else text


def evidence_of(page: int, words: list[Word], note: str) -> Evidence:
    lefts, tops, rights, bottoms = zip(*(word.box for word in words), strict=True)
    return Evidence(
        page=page,
        box=(min(lefts), min(tops), max(rights), max(bottoms)),
        token_ids=[word.id for word in words],
        text=" ".join(word.text for word in words),
        note=note,
    )
