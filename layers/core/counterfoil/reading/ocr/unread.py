"""Tells from the first reading alone whether a page is in a script that PP-OCR lacks."""

from collections.abc import Sequence

import cv2
import numpy as np

from counterfoil.reading.ocr.recogniser import RecognisedLine, is_east_asian

SURE = 0.9
# Lengths are in strip heights. A line of Latin print has about two characters to each.
_SHORTEST_LINE, _FEWEST_CHARACTERS = 2.0, 0.6
_FEWEST_LINES, _LEAST_SHARE = 3, 0.25
# Print that is smaller, softer or grainier than this is misread in any script.
_LOWEST_PIXELS, _SOFTEST_EDGE, _COARSEST_GRAIN = 14, 0.19, 0.07
# A line of words is at most about 0.4 like itself, and a rule 0.7 or more.
_REPEATS = 0.5
# PP-OCR knows these letters, and no Cyrillic one passes for them.
ONLY_GREEK = frozenset("ΘΞΣΨΩαδεζηθλξσψω")
_FEWEST_GREEK = 5
# Cyrillic and Greek letters seldom pass for these.
_ONLY_LATIN = frozenset("DGJLQRSUVWdfghijlsvwz")
_LOST, _FEWEST_LETTERS = 0.7, 3
# A Latin page has under 0.4 times as much print of those kinds as it has plainly Latin print.
_TO_LATIN = 0.67


def unread_lines(lines: Sequence[RecognisedLine]) -> list[RecognisedLine]:
    """The clear lines that were read badly, if they are too much of the page to be stamps and logos."""
    lines = [line for line in lines if length(line) >= _SHORTEST_LINE]
    least = _LEAST_SHARE * sum(map(length, lines))
    unread = list(lines)
    # The pixels are looked at last, and so on few pages.
    for test in (lambda line: not is_read(line), lambda line: not is_rule(line), _is_clear):
        unread = list(filter(test, unread))
        if len(unread) < _FEWEST_LINES or sum(map(length, unread)) < least:
            return []
    return unread


def un_latin_lines(lines: Sequence[RecognisedLine]) -> list[RecognisedLine]:
    """The lines that are blank or all look-alikes to PP-OCR, if few others are plainly Latin.

    It is sure of Cyrillic and Greek capitals, as KACCA or TAMEIO, and soft print hides any script from
    `unread_lines`. This is only a hint, for a pack to bear out.
    """
    lines = [line for line in lines if length(line) >= _SHORTEST_LINE]
    latin = sum(length(line) for line in lines if is_read(line) and _letters(line) & _ONLY_LATIN)
    least = max(_LEAST_SHARE * sum(map(length, lines)), _TO_LATIN * latin)
    hinting = list(lines)
    for test in (lambda line: _is_lost(line) or _is_of_look_alikes(line), lambda line: not is_rule(line)):
        hinting = list(filter(test, hinting))
        if len(hinting) <= _FEWEST_LINES or sum(map(length, hinting)) < least:
            return []
    return hinting


def looks_greek(lines: Sequence[RecognisedLine]) -> bool:
    """PP-OCR reads Greek with confidence, but as a mixture of Greek letters and Latin look-alikes."""
    found = [[each.text for each in line.characters if each.text in ONLY_GREEK] for line in lines]
    # A parts list has an Ω on every line.
    telling = [letters for letters in found if set(letters) - {"Ω"}]
    if len(telling) >= _FEWEST_LINES and sum(map(len, telling)) >= _FEWEST_GREEK:
        return True
    # A short receipt in capitals may have little but its sigmas to tell it from Russian.
    return sum("Σ" in letters for letters in telling) > 1 and bool(un_latin_lines(lines))


def looks_east_asian(lines: Sequence[RecognisedLine]) -> bool:
    return sum(east_asian_count(line) > 1 and is_read(line) for line in lines) >= _FEWEST_LINES


def east_asian_count(line: RecognisedLine) -> int:
    return sum(is_east_asian(each.text) for each in line.characters)


def is_read(line: RecognisedLine) -> bool:
    return line.confidence >= SURE and is_filled(line)


def is_filled(line: RecognisedLine) -> bool:
    """The model passes over letters that it does not know, and may be sure of the few that are left."""
    return len(line.characters) >= _FEWEST_CHARACTERS * length(line)


def is_rule(line: RecognisedLine) -> bool:
    """Whether the line is one sign over and over, such as asterisks: its picture matches itself when shifted."""
    height = len(line.picture)
    grey = cv2.cvtColor(line.picture[height // 6 : -height // 6], cv2.COLOR_RGB2GRAY).astype(np.float32)
    strokes = grey - cv2.blur(grey, (height + 1, 1))
    power = (np.abs(np.fft.rfft(strokes, 2 * strokes.shape[1])) ** 2).sum(axis=0)
    likeness = np.fft.irfft(power)[: min(2 * height, strokes.shape[1])]
    # Any print is like itself until it has moved by a stroke.
    moved = np.maximum.accumulate(likeness < 0)
    return bool(likeness[moved].max(initial=0) > _REPEATS * likeness[0])


def length(line: RecognisedLine) -> float:
    return line.strip.length / line.strip.height


def _is_lost(line: RecognisedLine) -> bool:
    return line.confidence < _LOST or not is_filled(line)


def _is_of_look_alikes(line: RecognisedLine) -> bool:
    letters = _letters(line)
    return len(letters) >= _FEWEST_LETTERS and not letters & _ONLY_LATIN


def _letters(line: RecognisedLine) -> set[str]:
    """Latin and Greek ones."""
    return {each.text for each in line.characters if each.text.isalpha() and each.text < "\u0400"}


def _is_clear(line: RecognisedLine) -> bool:
    if line.strip.height < _LOWEST_PIXELS:
        return False
    grey = cv2.GaussianBlur(cv2.cvtColor(line.picture, cv2.COLOR_RGB2GRAY), (3, 3), 0).astype(np.float32)
    dark, light = np.percentile(grey, (2, 90))
    grain, edge = np.percentile(np.abs(np.diff(grey, axis=1)), (40, 98)) / max(light - dark, 1)
    return bool(edge >= _SOFTEST_EDGE and grain <= _COARSEST_GRAIN)
