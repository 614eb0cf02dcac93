"""Reads a few words afresh. Cut to other proportions, sound print reads the same and a guess often does not."""

import math
from dataclasses import replace

import cv2
import numpy as np
from PIL.Image import Image

from counterfoil.reading.ocr import words
from counterfoil.reading.ocr.models import Pixels
from counterfoil.reading.ocr.recogniser import LEGIBLE, RecognisedLine, Recogniser, line_picture
from counterfoil.reading.ocr.shades import at_full_contrast
from counterfoil.reading.ocr.strip import Strip
from counterfoil.reading.ocr.unread import SURE, is_filled
from counterfoil.reading.raw_page import Reading, around

_NARROW, _WIDE = 0.75, 1.4
# In heights of a word's box, which is tighter than the model likes.
_HEIGHT, _END_ROOM = 1.25, 0.25
_SMALLEST_PIXELS = 4
# Enough to join the dots of a dot-matrix printer.
_SOFTENING = 1.2
# The percentile of a line's shades that is its paper.
_PAPER = 80


def look_again(recogniser: Recogniser, picture: Image, place: Strip) -> list[Reading]:
    """One reading of the words at `place`, and another if that one is unsure."""
    if min(place.length, place.height) < _SMALLEST_PIXELS:
        return []
    strip = replace(place, length=place.length + 2 * _END_ROOM * place.height, height=_HEIGHT * place.height)
    # Turning a whole photo into an array would take longer than the reading.
    left, top, right, bottom = map(math.floor, around(strip.corners()))
    left, top = max(0, left - 2), max(0, top - 2)
    right, bottom = min(picture.width, right + 3), min(picture.height, bottom + 3)
    if left >= right or top >= bottom:
        return []
    pixels = np.asarray(picture.crop((left, top, right, bottom)))
    strip = replace(strip, x=strip.x - left, y=strip.y - top)
    found = _reading(recogniser.read_picture(line_picture(pixels, strip, _NARROW), strip))
    if found and found[0][1] >= SURE:
        return found
    return found + _reading(recogniser.read_picture(_softened(line_picture(pixels, strip, _WIDE)), strip))


def _reading(line: RecognisedLine) -> list[Reading]:
    # Of a script that it lacks, the model reads only the odd look-alike.
    if line.confidence < LEGIBLE or not is_filled(line):
        return []
    found = words.split(line)
    return [(" ".join(word.text for word in found), round(min(word.confidence for word in found), 3))]


def _softened(picture: Pixels) -> Pixels:
    """In grey, slightly blurred, and at full contrast."""
    grey = cv2.GaussianBlur(cv2.cvtColor(picture, cv2.COLOR_RGB2GRAY), (0, 0), _SOFTENING)
    return np.asarray(cv2.cvtColor(at_full_contrast(grey, _PAPER), cv2.COLOR_GRAY2RGB), np.uint8)
