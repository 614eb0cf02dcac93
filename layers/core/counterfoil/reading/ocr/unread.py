"""Tells from the first reading alone whether a page is in a script that PP-OCR lacks."""

from collections.abc import Sequence

import cv2
import numpy as np

from counterfoil.reading.ocr.recogniser import RecognisedLine

SURE = 0.9
# Lengths are in strip heights. A line of Latin print has about two characters to each.
_SHORTEST_LINE, _FEWEST_CHARACTERS = 2.0, 0.6
_FEWEST_LINES, _LEAST_SHARE = 3, 0.25
# Print that is smaller, softer or grainier than this is misread in any script.
_LOWEST_PIXELS, _SOFTEST_EDGE, _COARSEST_GRAIN = 14, 0.19, 0.07
# PP-OCR knows these letters, and no Cyrillic one passes for them.
_GREEK = frozenset("ΘΞΣΨΩαδεζηθλξσψω")
_FEWEST_GREEK = 5


def unread_lines(lines: Sequence[RecognisedLine]) -> list[RecognisedLine]:
    """The clear lines that were read badly, if they are too much of the page to be stamps and logos."""
    lines = [line for line in lines if length(line) >= _SHORTEST_LINE]
    least = _LEAST_SHARE * sum(map(length, lines))
    unread = list(lines)
    # The pixels are looked at last, and so on few pages.
    for test in (lambda line: not is_read(line), _is_clear):
        unread = list(filter(test, unread))
        if len(unread) < _FEWEST_LINES or sum(map(length, unread)) < least:
            return []
    return unread


def looks_greek(lines: Sequence[RecognisedLine]) -> bool:
    """PP-OCR reads Greek with confidence, but as a mixture of Greek letters and Latin look-alikes."""
    found = [[each.text for each in line.characters if each.text in _GREEK] for line in lines]
    # A parts list has an Ω on every line.
    telling = [letters for letters in found if set(letters) - {"Ω"}]
    return len(telling) >= _FEWEST_LINES and sum(map(len, telling)) >= _FEWEST_GREEK


def is_read(line: RecognisedLine) -> bool:
    return line.confidence >= SURE and is_filled(line)


def is_filled(line: RecognisedLine) -> bool:
    """The model passes over letters that it does not know, and may be sure of the few that are left."""
    return len(line.characters) >= _FEWEST_CHARACTERS * length(line)


def length(line: RecognisedLine) -> float:
    return line.strip.length / line.strip.height


def _is_clear(line: RecognisedLine) -> bool:
    if line.strip.height < _LOWEST_PIXELS:
        return False
    grey = cv2.GaussianBlur(cv2.cvtColor(line.picture, cv2.COLOR_RGB2GRAY), (3, 3), 0).astype(np.float32)
    dark, light = np.percentile(grey, (2, 90))
    grain, edge = np.percentile(np.abs(np.diff(grey, axis=1)), (40, 98)) / max(light - dark, 1)
    return bool(edge >= _SOFTEST_EDGE and grain <= _COARSEST_GRAIN)
