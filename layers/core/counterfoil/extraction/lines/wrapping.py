"""Gathers the rows under a table's headings into one group for each line."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from counterfoil.extraction.lines.columns import TableHeader
from counterfoil.extraction.lines.entries import TableRow
from counterfoil.extraction.text.document_text import DocumentText
from counterfoil.extraction.text.layout import Row

_LONGEST_WRAP = 8


def _counted(entry: TableRow) -> set[str]:
    return {column.kind for token, column in entry.values if column and token.kind == "number"}


def runs_on(entry: TableRow) -> bool:
    return bool(entry.text) and max(entry.text, key=lambda span: len(span.text)).text[:1].islower()


def _split_point(last: TableRow, between: list[TableRow], following: TableRow, lead: int) -> int:
    """How many of the rows between two amounts belong to the first. `lead` rows stood above the first line's."""
    if not between:
        return 0
    if "position" not in _counted(following):
        numbered = [place for place, entry in enumerate(between) if "position" in _counted(entry)]
        if numbered and lead:
            return numbered[-1]
    gaps = [below.row.y - above.row.y for above, below in pairwise([last, *between, following])]
    widest = max(range(len(gaps)), key=lambda place: gaps[place])
    if gaps[widest] > sorted(gaps)[-2] + 0.2 * last.row.height:
        return widest
    # Evenly spaced rows: only the text can tell.
    quantified = [place for place, entry in enumerate(between) if "quantity" in _counted(entry)]
    if quantified and lead and "quantity" not in _counted(following):
        return quantified[-1]
    if lead and following.letters < 3:
        return max(0, len(between) - lead)
    own = len(between)
    while own and runs_on([*between, following][own]):
        own -= 1
    return own


def close_to(anchor: TableRow, entries: Sequence[TableRow], reach: float = 2.0) -> list[TableRow]:
    """The rows that follow on from the anchor without a gap."""
    kept: list[TableRow] = []
    for last, entry in pairwise([anchor, *entries[:_LONGEST_WRAP]]):
        if abs(entry.row.y - last.row.y) > reach * max(entry.row.height, last.row.height):
            break
        kept.append(entry)
    return kept


def _above(anchor: TableRow, entries: Sequence[TableRow]) -> list[TableRow]:
    return close_to(anchor, entries[::-1], 2.0 if anchor.letters < 3 else 1.45)[::-1]


def gather(entries: Sequence[TableRow]) -> Iterator[list[TableRow]]:
    """Each row with an amount, with the rows of text that wrap above and below it."""
    entries = [entry for entry in entries if entry.role != "aside"]
    anchors = [place for place, entry in enumerate(entries) if entry.role != "text"]
    if not anchors:
        return
    before = _above(entries[anchors[0]], entries[: anchors[0]])
    lead = len(before)
    for place, after in zip(anchors, [*anchors[1:], len(entries)], strict=True):
        entry, between = entries[place], list(entries[place + 1 : after])
        following = entries[after] if after < len(entries) else None
        own = len(between)
        if following and following.role != "summary":
            own = _split_point(entry, between, following, lead) if entry.role != "summary" else 0
        yield [*before, entry, *close_to(entry, between[:own])]
        before = _above(following, between[own:]) if following else []


def pages_under(
    document: DocumentText, header: TableHeader, headers: Sequence[TableHeader]
) -> Iterator[list[Row]]:
    """The table's rows, a stretch at a time: to the end of its page, then on under repeated headings."""
    later = {other.rows[0].index: other for other in headers if other.rows[0].index > header.rows[0].index}
    stretch: list[Row] = []
    index = header.rows[-1].index + 1
    while index < len(document.rows):
        row = document.rows[index]
        if stretch and row.page is not stretch[-1].page:
            yield stretch
            stretch = []
            repeats = [h for h in later.values() if h.rows[0].page is row.page and h.kinds == header.kinds]
            index = repeats[0].rows[0].index if repeats else index
        if other := later.get(index):
            if other.kinds != header.kinds and (other.lists_items or any(r.numbers for r in stretch)):
                break
            if other.kinds == header.kinds:
                yield stretch
                stretch = []
                index = other.rows[-1].index + 1
                continue
        stretch.append(document.rows[index])
        index += 1
    yield stretch
