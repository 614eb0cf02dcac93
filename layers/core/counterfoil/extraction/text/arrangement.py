"""Puts a page's words into cells and rows."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from statistics import median

from counterfoil.domain.documents.page import Page, Word
from counterfoil.extraction.text.curl import with_amounts_realigned
from counterfoil.extraction.text.folding import tidy
from counterfoil.extraction.text.layout import Cell, Row, character_width, overlap

# Gaps between words, in heights of the text.
_NEW_CELL = 0.95
_SAME_CELL = 0.35
_LEANS_FOR_A_TREND = 10
# No invoice needs more, and they keep the work on any page in proportion to its words.
_MOST_LETTERS, _MOST_WORDS, _MOST_CELLS = 300, 50, 30


def arrange(page: Page) -> list[Row]:
    runs = [list(run) for _, run in groupby(filter(_is_level_text, page.words), key=lambda word: word.line)]
    slope = _slope([] if page.reader.startswith("pdf-text") else runs)
    cells = [Cell(part, slope(part[0].box[1])) for run in runs for part in _split(run)]
    rows: list[Row] = []
    for cell in sorted(cells, key=lambda cell: cell.y):
        if rows and len(rows[-1].cells) < _MOST_CELLS and _belongs(cell, rows[-1]):
            rows[-1].cells.append(cell)
            rows[-1].y += (cell.y - rows[-1].y) / len(rows[-1].cells)
        else:
            rows.append(Row(page, [cell], cell.y, cell.height))
    for row in rows:
        row.cells = _joined(
            sorted(row.cells, key=lambda cell: cell.left), slope(row.cells[0].words[0].box[1])
        )
        row.height = median(cell.height for cell in row.cells)
        for cell in row.cells:
            cell.row = row
    return rows if page.reader.startswith(("pdf-text", "xml")) else with_amounts_realigned(rows)


def _is_level_text(word: Word) -> bool:
    left, top, right, bottom = word.box
    upright = len(word.text) <= 3 or bottom - top <= 2 * (right - left)
    return upright and len(word.text) <= _MOST_LETTERS and bool(tidy(word.text).strip())


def _slope(runs: list[list[Word]]) -> Callable[[int], float]:
    """How the text leans at each height. In a photo taken at an angle, it changes down the page."""
    leans = []
    for run in runs:
        first, last = run[0].box, run[-1].box
        across = last[0] + last[2] - first[0] - first[2]
        if across > 10 * (first[3] - first[1]):
            leans.append((first[1], (last[1] + last[3] - first[1] - first[3]) / across))
    leans.sort()
    if len(leans) < _LEANS_FOR_A_TREND:
        lean = median(lean for _, lean in leans) if len(leans) > 2 else 0.0
        return lambda _: lean
    halves = leans[: len(leans) // 2], leans[len(leans) // 2 :]
    (top, upper), (bottom, lower) = (
        [median(column) for column in zip(*half, strict=True)] for half in halves
    )
    return lambda y: upper + (lower - upper) * min(2, max(-1, (y - top) / max(1, bottom - top)))


def _split(run: list[Word]) -> Iterator[list[Word]]:
    height = max(word.box[3] - word.box[1] for word in run)
    start = 0
    for place in range(1, len(run)):
        before, after = run[place - 1], run[place]
        apart = after.box[0] - before.box[2] > _NEW_CELL * height
        apart = apart and not _one_wide_space(run[max(0, place - 2) : place], run[place : place + 2])
        if apart or place - start >= _MOST_WORDS:
            yield run[start:place]
            start = place
    yield run[start:]


def _one_wide_space(before: Sequence[Word], after: Sequence[Word]) -> bool:
    """A till's type is so wide that one space can look like the gap between columns."""
    last, first = before[-1], after[0]
    width = character_width([*before[-2:], *after[:2]])
    is_wide = width > 0.5 * (last.box[3] - last.box[1])
    is_amount = re.search(r"\d[.,]\d", first.text) or (last.text[-1].isdigit() and first.text[0].isdigit())
    pads_a_day = last.text.isalpha() and re.fullmatch(r"\d,", first.text)  # "Oct  3, 2016"
    return (
        is_wide and not is_amount and 0 <= first.box[0] - last.box[2] < (2.75 if pads_a_day else 1.75) * width
    )


def _belongs(cell: Cell, row: Row) -> bool:
    height = min(cell.height, row.height)
    if cell.y - row.y > 0.4 * height + 0.15 * min(max(cell.height, row.height), 2 * height):
        return False
    return not any(overlap(cell, other) > 1.5 * height for other in row.cells)


def _joined(cells: list[Cell], slope: float) -> list[Cell]:
    """A change of font ends a reader's run, but not a cell."""
    joined = cells[:1]
    for cell in cells[1:]:
        last = joined[-1]
        small, large = sorted((cell.height, last.height))
        touching = -small < cell.left - last.right < _SAME_CELL * small
        fits = len(last.words) + len(cell.words) <= _MOST_WORDS and large < 1.5 * small
        if fits and (touching or _one_wide_space(last.words, cell.words)):
            joined[-1] = Cell([*last.words, *cell.words], slope)
        else:
            joined.append(cell)
    return joined
