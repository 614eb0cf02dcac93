"""Finds the script of a page that PP-OCR could not read, and reads its lines again with Tesseract."""

import re
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

import cv2
import numpy as np

from counterfoil.reading.ocr import tesseract
from counterfoil.reading.ocr.models import Pixels
from counterfoil.reading.ocr.recogniser import RecognisedLine
from counterfoil.reading.ocr.splicing import has_word, spliced
from counterfoil.reading.ocr.tesseract import LineWord, UnavailableError
from counterfoil.reading.ocr.unread import ONLY_GREEK, SURE, length
from counterfoil.reading.ocr.voting import voted
from counterfoil.reading.ocr.words import PlacedWord


class Script(NamedTuple):
    language: str
    """Tesseract's name for the one that reads it."""
    letters: re.Pattern[str]
    width: float = 1.0
    """Of a letter, in Latin ones."""


_CYRILLIC = re.compile("[\u0400-\u04ff]")
_RUSSIAN, _UKRAINIAN = Script("rus", _CYRILLIC), Script("ukr", _CYRILLIC)
GREEK = Script("ell", re.compile("[\u0386-\u03ce]"))
SCRIPTS = (
    _RUSSIAN,
    Script("ara", re.compile("[\u0621-\u064a]")),
    Script("kor", re.compile("[\uac00-\ud7a3]"), 2.0),
    Script("hin", re.compile("[\u0900-\u0963]")),
    GREEK,
)
_ONLY_UKRAINIAN, _FEWEST_UKRAINIAN = re.compile("[іїєґ]", re.IGNORECASE), 2

# A quarter of the time that a page may take, as dual mode may want half.
_SECONDS = 30.0
_SAMPLE_LINES, _TELLING_LENGTH = 6, 7
_SURE_WORD = 0.75
# How much to scale a line across and down: smaller, and narrower.
_OTHER_SHAPES = ((0.7, 0.7), (0.8, 1.0))
# In sure letters to a strip height. Clean print gives about 1.6, and a wrong script seldom 0.3.
_FITS, _FITS_CLEARLY = 0.3, 1.1
_NATIVE_DIGIT = re.compile(r"(?![0-9])\d")
_FEWEST_NATIVE_FIGURES = 3

_UNKNOWN = (
    "Much of a page could not be read. Its script is not one that can be read, or its print is damaged."
)
_NATIVE_FIGURES = "A page has its figures in Arabic or Devanagari digits, which are often misread."


class UnreadError(Exception):
    """The page's script cannot be read. The message is the reason to hold its document."""


@dataclass(frozen=True)
class Choice:
    script: Script
    upside_down: bool = False
    fit: float = 0.0
    text: str = ""
    """The words of the sample that were read surely."""


class ScriptReader:
    """For one page."""

    def __init__(self) -> None:
        self._deadline = time.monotonic() + _SECONDS

    def choose(self, unread: Sequence[RecognisedLine]) -> Choice:
        """Tries each script on a few of the lines."""
        sample = sorted(unread, key=lambda line: abs(length(line) - _TELLING_LENGTH))[:_SAMPLE_LINES]
        try:
            installed = tesseract.installed_languages()
        except UnavailableError as error:
            raise _unavailable(error) from error
        best = Choice(_RUSSIAN)
        in_order = dict.fromkeys((_RUSSIAN, GREEK, *SCRIPTS))
        for script in (each for each in in_order if each.language in installed):
            choice = self._try(script, sample)
            if script is _RUSSIAN and choice.fit >= _FITS and _UKRAINIAN.language in installed:
                other = self._try(_UKRAINIAN, sample)
                if other.fit >= choice.fit and len(_ONLY_UKRAINIAN.findall(other.text)) >= _FEWEST_UKRAINIAN:
                    choice = other
            # The Greek pack surely reads Cyrillic capitals as its own.
            if script is GREEK and not ONLY_GREEK.intersection(choice.text):
                choice = Choice(GREEK)
            best = max(best, choice, key=lambda each: each.fit)
            # Many Greek capitals are Cyrillic ones too, so Russian cannot win before Greek is tried.
            if best.fit >= _FITS_CLEARLY and script is not _RUSSIAN:
                return best
        # A script that fits only roughly may be standing in for one that could not be tried.
        missing = [script.language for script in SCRIPTS if script.language not in installed]
        if missing and best.fit < _FITS_CLEARLY:
            raise _unavailable(tesseract.lacking(missing))
        if best.fit < _FITS:
            raise UnreadError(_UNKNOWN)
        return best

    def read(
        self, lines: Sequence[RecognisedLine], choice: Choice
    ) -> tuple[list[list[PlacedWord]], list[str]]:
        """The words of each line, and any reasons to hold the document."""
        again = self._read_well([line.picture for line in lines], choice.script.language)
        latin = self._as_latin(lines)
        figures = sum(len(_NATIVE_DIGIT.findall(word.text)) > 1 for words in again for word in words)
        return (
            [spliced(*readings, choice.script.letters) for readings in zip(lines, again, latin, strict=True)],
            [_NATIVE_FIGURES] if figures >= _FEWEST_NATIVE_FIGURES else [],
        )

    def _read_well(self, pictures: Sequence[Pixels], language: str) -> list[list[LineWord]]:
        """Lines that come out unsure are read in other shapes too, and the readings vote."""
        readings = [[words] for words in self._read(pictures, language)]
        unsure = [
            index
            for index, (words,) in enumerate(readings)
            if min((word.confidence for word in words), default=0) < SURE
        ]
        for across, down in _OTHER_SHAPES:
            shaped = [_resized(pictures[index], across, down) for index in unsure]
            for index, words in zip(unsure, self._read_if_able(shaped, language), strict=True):
                readings[index].append(words)
        return list(map(voted, readings))

    def _as_latin(self, lines: Sequence[RecognisedLine]) -> list[list[LineWord]]:
        """Tesseract's English reading, of the lines in which PP-OCR saw a word."""
        worded = [index for index, line in enumerate(lines) if has_word(line)]
        pictures = [lines[index].picture for index in worded]
        found = dict(zip(worded, self._read_if_able(pictures, "eng"), strict=True))
        return [found.get(index, []) for index in range(len(lines))]

    def _try(self, script: Script, sample: Sequence[RecognisedLine]) -> Choice:
        # PP-OCR chose which way is up by what it could read, which may have been nothing.
        pictures = [np.ascontiguousarray(np.rot90(line.picture, n)) for n in (0, 2) for line in sample]
        lines = self._read(pictures, script.language)
        choices = []
        for upside_down, half in ((False, lines[: len(sample)]), (True, lines[len(sample) :])):
            sure = [word.text for words in half for word in words if word.confidence >= _SURE_WORD]
            widths = (script.width * len(script.letters.findall(text)) for text in sure)
            # Any language finds a letter or two of its own in any print, so only longer words count.
            fit = sum(width for width in widths if width > 2) / sum(map(length, sample))
            choices.append(Choice(script, upside_down, fit, " ".join(sure)))
        return max(choices, key=lambda choice: choice.fit)

    def _read(self, pictures: Sequence[Pixels], language: str) -> list[list[LineWord]]:
        try:
            return tesseract.read_lines(pictures, language, max(1, round(self._deadline - time.monotonic())))
        except UnavailableError as error:
            raise _unavailable(error) from error

    def _read_if_able(self, pictures: Sequence[Pixels], language: str) -> list[list[LineWord]]:
        """For a reading that the page can do without."""
        if time.monotonic() < self._deadline:
            with suppress(UnreadError):
                return self._read(pictures, language)
        return [[] for _ in pictures]


def _resized(picture: Pixels, across: float, down: float) -> Pixels:
    return np.asarray(cv2.resize(picture, None, fx=across, fy=down, interpolation=cv2.INTER_AREA), np.uint8)


def _unavailable(error: UnavailableError) -> UnreadError:
    return UnreadError(f"A page seems to be in a script other than Latin, and could not be read: {error}.")
