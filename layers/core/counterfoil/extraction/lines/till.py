"""Lines on a page that has no column headings, such as a till roll."""

from collections.abc import Iterator
from decimal import Decimal

from counterfoil.extraction.lines.entries import TableRow
from counterfoil.extraction.sums.taxes import CENT


def till_groups(entries: list[TableRow]) -> Iterator[list[TableRow]]:
    """Without headings, a line is one row, or a row of text with a row of figures."""
    _join_multiplications(entries)
    used: set[TableRow] = set()
    for place, entry in enumerate(entries):
        if entry.role == "text":
            continue
        above = [e for e in entries[max(0, place - 2) : place] if e.role == "text" and e not in used]
        above = above if place and entries[place - 1] in above else []
        below = [e for e in entries[place + 1 : place + 2] if e.role == "text"]
        group = [entry]
        if entry.letters < 3 and entry.role == "item":
            named = [e for e in above if e.letters > 2]
            group = (
                [max(named, key=lambda e: e.letters > 5 and e.row.index), entry] if named else [entry, *below]
            )
        else:
            group += [
                e for e in (*above[-1:], *below) if entry.amount and _product(e) == abs(entry.amount.value)
            ][:1]
        used.update(group)
        yield group


def _product(entry: TableRow) -> Decimal | None:
    numbers = [token.value for token, _ in entry.values if token.kind == "number"]
    return abs(numbers[0] * numbers[1]).quantize(CENT) if len(numbers) == 2 and max(numbers) < 10**9 else None


def _join_multiplications(entries: list[TableRow]) -> None:
    """A row such as `2 x 3.49` explains its neighbour's amount, and is no line of its own."""
    for place, entry in enumerate(entries):
        neighbours = [other for other in entries[max(0, place - 1) : place + 2] if other is not entry]
        amounts = [abs(other.amount.value) for other in neighbours if other.amount and other.letters > 2]
        if entry.role == "item" and entry.letters < 5 and _product(entry) in amounts:
            entry.role, entry.amount = "text", None
