"""What readers find on a page, before its words are numbered.

The reading process imports this, so it leaves out pydantic, which takes longer to load than a PDF to read.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

# An A4 page at 300 dpi. More pixels cost time and memory, and add nothing legible.
_MOST_PIXELS = 9_000_000
# OpenCV's warps stop at 32,767.
_LONGEST_SIDE = 30_000
# Words further apart than both of these are in different columns. A till's space is a whole character.
_GAP_IN_HEIGHTS, _GAP_IN_CHARACTERS = 0.8, 1.85

Rectangle = tuple[float, float, float, float]
"""Left, top, right and bottom."""

Window = tuple[int, int, int, int]
"""A rectangle of whole pixels."""

Reading = tuple[str, float]
"""The text of a few words, and the confidence of their least sure character."""


class RawWord(NamedTuple):
    """A word, or the text of a QR code."""

    text: str
    box: Rectangle
    confidence: float


Run = list[RawWord]
"""Words that stand together on one line, in the order that they are read."""


@dataclass(frozen=True)
class PageImage:
    data: bytes
    media_type: str


@dataclass
class RawPage:
    size: tuple[int, int]
    reader: str
    runs: list[Run]
    codes: list[RawWord] = field(default_factory=list)
    second: "RawPage | None" = None
    notices: list[str] = field(default_factory=list)
    image: PageImage | None = None
    holds: list[str] = field(default_factory=list)


def fit_scale(width: float, height: float) -> float:
    """The factor, at most 1, that brings a picture within the size of a page image."""
    return min(1.0, math.sqrt(_MOST_PIXELS / (width * height)), _LONGEST_SIDE / max(width, height))


def enclose(boxes: Iterable[Rectangle]) -> Rectangle:
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return min(lefts), min(tops), max(rights), max(bottoms)


def around(points: Iterable[Sequence[float]]) -> Rectangle:
    xs, ys = zip(*points, strict=True)
    return min(xs), min(ys), max(xs), max(ys)


def moved(box: Rectangle, right: float, down: float) -> Rectangle:
    return box[0] + right, box[1] + down, box[2] + right, box[3] + down


def centred_in(box: Rectangle, other: Rectangle) -> bool:
    return other[0] <= (box[0] + box[2]) / 2 <= other[2] and other[1] <= (box[1] + box[3]) / 2 <= other[3]


def pixel_box(box: Rectangle, size: tuple[int, int]) -> Window:
    """The box in whole pixels, inside the page and never empty."""
    width, height = size
    left, top, right, bottom = map(round, box)
    if 0 <= left < right <= width and 0 <= top < bottom <= height:
        return left, top, right, bottom
    left, top = min(max(left, 0), width - 1), min(max(top, 0), height - 1)
    return left, top, min(max(right, left + 1), width), min(max(bottom, top + 1), height)


def split_at_columns(line: Sequence[RawWord]) -> list[Run]:
    """The words of a level line, from left to right, as runs."""
    runs: list[Run] = []
    for token in line:
        if runs and _one_space_apart(runs[-1][-1], token):
            runs[-1].append(token)
        else:
            runs.append([token])
    return runs


def in_rows(runs: Iterable[Run]) -> list[list[Run]]:
    """Rows from top to bottom, and the runs of each from left to right."""
    placed = [(enclose(t.box for t in run) if len(run) > 1 else run[0].box, run) for run in runs if run]
    placed.sort(key=lambda item: item[0][1] + item[0][3])
    rows: list[list[tuple[Rectangle, Run]]] = []
    for box, run in placed:
        if rows and _level(rows[-1][0][0], box):
            rows[-1].append((box, run))
        else:
            rows.append([(box, run)])
    return [[run for _, run in sorted(row, key=lambda item: item[0][0])] for row in rows]


def in_reading_order(runs: Iterable[Run]) -> list[Run]:
    return [run for row in in_rows(runs) for run in row]


def rejoined(runs: Iterable[Run]) -> list[Run]:
    """Level runs in reading order, with those that stand a space apart made one."""
    joined: list[Run] = []
    for row in in_rows(runs):
        joined.append(row[0])
        for run in row[1:]:
            last, first = joined[-1][-1], run[0]
            lower, higher = sorted((_height(last.box), _height(first.box)))
            beside = first.box[0] > last.box[2] - lower and _level(last.box, first.box)
            if beside and higher < 1.6 * lower and _one_space_apart(last, first):
                joined[-1] = joined[-1] + run
            else:
                joined.append(run)
    return joined


def _one_space_apart(left: RawWord, right: RawWord) -> bool:
    height = min(_height(left.box), _height(right.box))
    gap = right.box[0] - left.box[2]
    character = min(height, (right.box[2] - left.box[0] - gap) / (len(left.text) + len(right.text)))
    return gap < max(_GAP_IN_HEIGHTS * height, _GAP_IN_CHARACTERS * character)


def _height(box: Rectangle) -> float:
    return box[3] - box[1]


def _level(one: Rectangle, other: Rectangle) -> bool:
    return abs(one[1] + one[3] - other[1] - other[3]) / 2 < 0.45 * min(_height(one), _height(other))
