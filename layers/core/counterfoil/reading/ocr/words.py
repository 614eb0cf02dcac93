"""Splits a line's characters into words, and fits each word's box to its ink."""

import re
import unicodedata
from itertools import pairwise
from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from counterfoil.reading.ocr.models import Pixels
from counterfoil.reading.ocr.recogniser import Character, RecognisedLine
from counterfoil.reading.ocr.strip import Point, Strip

# Gaps are measured in strip heights. A strip is about 1.3 times as high as its font's size.
_PLAIN_GAP, _HINTED_GAP = 0.62, 0.22
_HINT = 0.1
_INKED = b"\x01"
_HALF_CHARACTER = 0.45
_TOP, _BOTTOM = 0.1, 0.9
_STRIP_TO_INK = 1.6
_COLUMN_WIDTH = 32
# The model knows Chinese print, and sometimes answers with its full-width characters and Roman numerals.
_CHINESE_FORM = re.compile("[\uff01-\uff5e\uffe0-\uffe6\u2160-\u217f]")


class PlacedWord(NamedTuple):
    text: str
    confidence: float
    edges: list[Point]
    """The middles of its left, top, right and bottom edges."""


class _Gap(NamedTuple):
    start: int
    end: int


def split(line: RecognisedLine) -> list[PlacedWord]:
    if not line.characters:
        return []
    inked = _inked_columns(line)
    columns = len(inked)
    unit = columns * line.strip.height / line.strip.length
    places = [int(each.place * columns) for each in line.characters]
    starts = [0]
    for index, (before, after) in enumerate(pairwise(places), 1):
        gap = _widest_gap(inked, before, after)
        if _is_space(line.characters[index], (gap.end - gap.start) / unit):
            starts.append(index)
    cuts = [0, *(sum(_widest_gap(inked, places[i - 1], places[i])) // 2 for i in starts[1:]), columns]
    words = []
    reach = round(_HALF_CHARACTER * unit)
    for (first, end), (low, high) in zip(pairwise([*starts, len(places)]), pairwise(cuts), strict=True):
        low, high = max(low, places[first] - reach), min(high, places[end - 1] + reach + 1)
        left, right = inked.find(_INKED, low, high), inked.rfind(_INKED, low, high) + 1
        if left < 0:
            left, right = low, high
        words.append(_placed(line, line.characters[first:end], left / columns, right / columns))
    return words


def rows(pixels: Pixels, strip: Strip) -> list[Strip]:
    """The detector takes a column of single digits for one line. This parts them at the gaps in the ink."""
    picture = strip.cut(pixels, (_COLUMN_WIDTH, max(1, round(strip.height / strip.length * _COLUMN_WIDTH))))
    inked = _ink(picture[:, _COLUMN_WIDTH // 5 : -_COLUMN_WIDTH // 5]).any(axis=1)
    bounds = np.flatnonzero(np.diff(inked, prepend=False, append=False)) / len(picture)
    found = []
    for top, bottom in bounds.reshape(-1, 2).tolist():
        height = (bottom - top) * strip.height
        if height > strip.length / 4:
            x, y = strip.point(0.5, (top + bottom) / 2)
            found.append(Strip(x, y, strip.length, height * _STRIP_TO_INK, strip.angle))
    return found


def edges(strip: Strip, left: float, right: float) -> list[Point]:
    """The middles of the edges of a word that lies between two places along the strip."""
    middle = (left + right) / 2
    return [strip.point(*place) for place in ((left, 0.5), (middle, _TOP), (right, 0.5), (middle, _BOTTOM))]


def _is_space(character: Character, gap: float) -> bool:
    """The model leaves out some spaces, so a clear gap in the ink counts too."""
    if character.space_before >= 0.5 or gap >= _PLAIN_GAP:
        return True
    return character.space_before >= _HINT and gap >= _HINTED_GAP


def _inked_columns(line: RecognisedLine) -> bytes:
    # The strip's margins hold rules and the tails of other lines.
    margin = len(line.picture) // 5
    return np.asarray(_ink(line.picture[margin:-margin]).any(axis=0)).tobytes()


def _ink(picture: Pixels) -> NDArray[np.bool_]:
    light = cv2.threshold(cv2.cvtColor(picture, cv2.COLOR_RGB2GRAY), 0, 1, cv2.THRESH_OTSU)[1] > 0
    paper_is_light = light.mean() + light[:, [0, -1]].mean() > 1
    return np.asarray(light != paper_is_light)


def _widest_gap(inked: bytes, start: int, end: int) -> _Gap:
    blank = max(inked[start:end].split(_INKED))
    first = inked.index(blank, start) if blank else (start + end) // 2
    return _Gap(first, first + len(blank))


def _placed(line: RecognisedLine, characters: list[Character], left: float, right: float) -> PlacedWord:
    text = "".join(
        unicodedata.normalize("NFKC", each.text) if _CHINESE_FORM.match(each.text) else each.text
        for each in characters
    )
    confidence = min(each.confidence for each in characters)
    return PlacedWord(text, confidence, edges(line.strip, left, right))
