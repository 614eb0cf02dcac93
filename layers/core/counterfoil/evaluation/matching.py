"""When an extracted value counts as the labelled one."""

import unicodedata
from collections.abc import Mapping, Sequence
from decimal import Decimal
from difflib import SequenceMatcher
from typing import Any

from counterfoil.evaluation.truth import KINDS, Comparison, Label, Row

HALF_CENT = 0.005
NAME_LIKENESS = 0.9
DESCRIPTION_COVERAGE = 0.8


def field_is_right(path: str, found: object, label: Label) -> bool:
    if label is None:
        return not found
    if isinstance(label, bool):
        return bool(found) == label
    if isinstance(label, float):
        return _is_amount(found, label)
    return bool(found) and any(_is_spelling(KINDS[path], str(found), spelling) for spelling in label)


def count_right_rows(found: Sequence[Mapping[str, Any]], labelled: Sequence[Row]) -> int:
    """Each labelled row claims the first extracted row that fits it and is still free."""
    claimed: set[int] = set()
    for row in labelled:
        for index, item in enumerate(found):
            if index not in claimed and _is_row(item, row):
                claimed.add(index)
                break
    return len(claimed)


def _is_spelling(kind: Comparison, found: str, spelling: str) -> bool:
    if kind is Comparison.DATE:
        return found == spelling
    if kind is Comparison.NAME:
        return SequenceMatcher(a=_bare(found), b=_bare(spelling), autojunk=False).ratio() >= NAME_LIKENESS
    return _bare(found) == _bare(spelling)


def _is_row(item: Mapping[str, Any], row: Row) -> bool:
    if row.quantity is not None and not _is_amount(item.get("quantity"), row.quantity):
        return False
    # A row prints its amount with tax or without, and the label does not say which.
    if not any(
        _is_amount(item.get(key), each) for key in ("taxable_amount", "total") for each in row.amounts
    ):
        return False
    wanted, read = _bare(row.description), _bare(str(item.get("description") or ""))
    blocks = SequenceMatcher(a=wanted, b=read, autojunk=False).get_matching_blocks()
    return sum(block.size for block in blocks) >= DESCRIPTION_COVERAGE * len(wanted)


def _is_amount(found: object, amount: float) -> bool:
    figure = found or 0
    if not isinstance(figure, int | float | Decimal | str):
        return False
    try:
        return abs(float(figure) - amount) < HALF_CENT
    except (ValueError, OverflowError):
        return False


def _bare(text: str) -> str:
    """Letters and digits only, without case or accents."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text).casefold()))
