"""PP-OCR, the first reader: finds the lines, learns which way is up, and reads each."""

import math
from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import cv2
import numpy as np
from PIL.Image import Image

from counterfoil.reading.ocr import words
from counterfoil.reading.ocr.detector import Detector
from counterfoil.reading.ocr.engine import Engine
from counterfoil.reading.ocr.models import Pixels
from counterfoil.reading.ocr.recogniser import LEGIBLE, RecognisedLine, Recogniser, is_east_asian
from counterfoil.reading.ocr.second_look import look_again
from counterfoil.reading.ocr.strip import Strip, merge_overlapping
from counterfoil.reading.ocr.unread import (
    SURE,
    east_asian_count,
    is_read,
    is_rule,
    looks_east_asian,
    looks_greek,
    un_latin_lines,
    unread_lines,
)
from counterfoil.reading.ocr.upright import TELLING, Upright
from counterfoil.reading.raw_page import RawWord, Reading, Rectangle, Run, rejoined, split_at_columns

_SAMPLE_LINES, _SAMPLE_LENGTH = 8, 7
_CLEAR_LEAD = 10
# A strip that is this much higher than long holds print on its side, or a column of single characters.
_TALL = 1.8


class Scan(NamedTuple):
    runs: list[Run]
    """Their boxes are those of the upright page."""
    upright: Upright
    reader: str
    holds: list[str]


class PpOcr(Engine):
    name = "pp-ocr"

    def __init__(self, threads: int) -> None:
        cv2.setNumThreads(threads)
        self._detector = Detector(threads)
        self._recogniser = Recogniser()
        # One line is too small a job to share, so each thread takes whole lines.
        self._map = ThreadPoolExecutor(threads).map if threads > 1 else map

    def read(self, image: Image, scale: float | None = None) -> list[Run]:
        """`scale` is how closely to look first. A part of a page needs it, as its size says nothing."""
        pixels = np.asarray(image)
        upright = Upright.unchanged(image.size)
        return _runs(self._recognised(pixels, self._detector.find(pixels, scale), upright), upright)

    def read_askew(self, image: Image) -> Scan:
        """Reads a picture that may be any way up, and in any script."""
        pixels = np.asarray(image)
        strips = self._detector.find(pixels)
        quarters = self._quarters(pixels, strips)
        lines, upright = self._turned(pixels, quarters, strips)
        greek, unread = looks_greek(lines), unread_lines(lines)
        holds: list[str] = []
        if suspects := (lines if greek else unread or un_latin_lines(lines)):
            from counterfoil.reading.ocr.scripts import GREEK, Choice, ScriptReader, UnreadError

            reader = ScriptReader()
            try:
                choice = Choice(GREEK) if greek else reader.choose(suspects)
                if choice.upside_down:
                    quarters = (quarters + 2) % 4
                    lines, upright = self._turned(pixels, quarters, strips)
                found, holds = reader.read(lines, choice)
            except UnreadError as error:
                holds = [str(error)] if greek or unread else []
            else:
                runs = _placed(zip(lines, found, strict=True), upright)
                return Scan(
                    runs, upright.after_turning(image.size, quarters), f"{self.name}+tesseract", holds
                )
        return Scan(_runs(lines, upright), upright.after_turning(image.size, quarters), self.name, holds)

    def look_again(
        self, image: Image, upright: Upright | None, boxes: Sequence[Rectangle]
    ) -> list[list[Reading]]:
        """The boxes are those of the upright page, but are cut from the picture as it came, which is sharper."""
        places = map((upright or Upright.unchanged(image.size)).strip, boxes)
        return list(self._map(partial(look_again, self._recogniser, image), places))

    def _turned(
        self, pixels: Pixels, quarters: int, strips: list[Strip]
    ) -> tuple[list[RecognisedLine], Upright]:
        """The lines of the picture once it is turned. `strips` are those found in it as it came."""
        if quarters:
            # The detector parts lines best when they are upright.
            pixels = np.ascontiguousarray(np.rot90(pixels, quarters))
            strips = self._detector.find(pixels)
        upright = Upright.levelling(strips, (pixels.shape[1], pixels.shape[0]))
        return self._recognised(pixels, strips, upright), upright

    def _quarters(self, pixels: Pixels, strips: list[Strip]) -> int:
        """How many quarter turns clockwise the print lies at."""
        level = [strip for strip in strips if strip.length > _TALL * strip.height]
        sideways = [strip.turned(1) for strip in strips if strip.height > _TALL * strip.length]
        on_its_side = sum(strip.length for strip in sideways) > sum(strip.length for strip in level)
        longest = sorted(sideways if on_its_side else level, key=lambda strip: -strip.length / strip.height)
        # The very longest are often rules made of dashes, which read the same both ways.
        lead = 0.0
        for strip in longest[len(longest) // 4 :][:_SAMPLE_LINES]:
            sample = replace(strip, length=min(strip.length, _SAMPLE_LENGTH * strip.height))
            one_way, other_way = (self._recogniser.read(pixels, sample.turned(n)) for n in (0, 2))
            lead += _legibility(one_way) - _legibility(other_way)
            if abs(lead) >= _CLEAR_LEAD:
                break
        return int(on_its_side) + (2 if lead < 0 else 0)

    def _recognised(self, pixels: Pixels, strips: list[Strip], upright: Upright) -> list[RecognisedLine]:
        strips = merge_overlapping(_directed(strip, upright) for strip in strips)
        found = [line for lines in self._map(partial(self._lines, pixels), strips) for line in lines]
        if looks_east_asian(found):
            found = list(self._map(self._as_east_asian, found))
        return list(map(_without_false_letters, found))

    def _as_east_asian(self, line: RecognisedLine) -> RecognisedLine:
        if is_read(line) and not east_asian_count(line):
            return line
        return self._recogniser.read_picture(line.picture, line.strip, east_asian=True)

    def _lines(self, pixels: Pixels, strip: Strip) -> list[RecognisedLine]:
        lines = [self._recogniser.read(pixels, strip)]
        if strip.height > _TALL * strip.length:
            choices = [[self._recogniser.read(pixels, strip.turned(n))] for n in (1, -1)]
            stacked = [self._recogniser.read(pixels, row) for row in words.rows(pixels, strip)]
            lines = max([lines, stacked, *choices], key=lambda lines: sum(map(_legibility, lines)))
        return lines


def _without_false_letters(line: RecognisedLine) -> RecognisedLine:
    """The asterisks of a rule may be read as 本 or 家, and then pass for a Chinese name."""
    if line.confidence < SURE and east_asian_count(line) and is_rule(line):
        return line._replace(characters=[each for each in line.characters if not is_east_asian(each.text)])
    return line


def _directed(strip: Strip, upright: Upright) -> Strip:
    short = max(strip.length, strip.height) < TELLING * min(strip.length, strip.height)
    return strip.aligned(upright.level_at(strip)) if short else strip


def _legibility(line: RecognisedLine) -> float:
    """Counts sure letters and digits for the reading, and unsure ones against it."""
    return sum(2 * each.confidence**4 - 1 for each in line.characters if each.text.isalnum())


def _runs(lines: list[RecognisedLine], upright: Upright) -> list[Run]:
    return _placed(((line, words.split(line)) for line in lines if line.confidence >= LEGIBLE), upright)


def _placed(lines: Iterable[tuple[RecognisedLine, list[words.PlacedWord]]], upright: Upright) -> list[Run]:
    runs: list[Run] = []
    for line, found in lines:
        tokens = [RawWord(word.text, upright.around(word.edges), word.confidence) for word in found]
        runs += split_at_columns(tokens) if math.cos(line.strip.angle) > 0.7 else [tokens]
    # The detector parts some lines at a space.
    return rejoined(runs)
