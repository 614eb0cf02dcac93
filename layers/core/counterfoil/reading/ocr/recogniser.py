"""Reads the characters of one line of print."""

import unicodedata
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from counterfoil.reading.ocr import models
from counterfoil.reading.ocr.models import Pixels
from counterfoil.reading.ocr.strip import Strip
from counterfoil.reading.ocr.tuning import Floats, Graph

# A line that is less sure than this on average is a stamp, a logo, or a script that the model lacks.
LEGIBLE = 0.5
_HEIGHT = 48
# The model names one character, or a blank, for every eight columns.
_STEP = 8
_WIDEST = 4800
# Where no Latin class scores this much, the character may be of another script.
_LATIN_SCORE = 12.0
# Smudges and logos resemble some Chinese character or other, though never this much.
_SURE, _SURE_AMONG_ITS_KIND = 0.75, 0.4
# A rule of asterisks reads as 本本本, but less surely than this.
_EAST_ASIAN_LINE = 0.9
_BLANK = 0
# Bare paper between digits has under a third of this chance of being an apostrophe.
_FAINT_MARK = 0.05


class Character(NamedTuple):
    text: str
    place: float
    """Along the strip, from 0 to 1."""
    confidence: float
    space_before: float
    """How likely it is that a space comes first."""


class RecognisedLine(NamedTuple):
    strip: Strip
    picture: Pixels
    characters: list[Character]

    @property
    def confidence(self) -> float:
        return sum(each.confidence for each in self.characters) / max(1, len(self.characters))


class Recogniser:
    """Safe to call from several threads. Each line is read alone, so none depends on another."""

    def __init__(self) -> None:
        graph = Graph(models.shipped(models.RECOGNISER))
        self._weights, self._biases = graph.cut_output_layer()
        self._alphabet = graph.alphabet()
        graph.quantise()
        self._model = models.Model(graph.serialised(), threads=1)
        self._latin = np.array([i for i, text in enumerate(self._alphabet) if _is_latin(text)])
        self._apostrophe = self._latin.tolist().index(self._alphabet.index("'"))
        self._east_asian = np.array([is_east_asian(text) for text in self._alphabet])
        self._latin_weights = np.ascontiguousarray(self._weights[:, self._latin])

    def read(self, pixels: Pixels, strip: Strip) -> RecognisedLine:
        return self.read_picture(line_picture(pixels, strip), strip)

    def read_picture(self, picture: Pixels, strip: Strip, east_asian: bool = False) -> RecognisedLine:
        """`east_asian` says that the page is Chinese or Japanese, which an unsure line cannot show by itself."""
        return RecognisedLine(strip, picture, self._decode(self._model.run(picture), east_asian))

    def _decode(self, features: Floats, east_asian: bool) -> list[Character]:
        # Nearly all of the 18,710 classes are Chinese, so they are scored only where Latin fits badly.
        scores = features @ self._latin_weights + self._biases[self._latin]
        chances = _softmax(scores)
        classes, confidences, spaces = (
            self._latin[chances.argmax(axis=1)],
            chances.max(axis=1),
            chances[:, -1],
        )
        self._keep_apostrophes(chances, classes, confidences)
        foreign = scores.max(axis=1) < _LATIN_SCORE
        if foreign.any():
            chances = _softmax(features[foreign] @ self._weights + self._biases)
            least = _SURE
            # A Chinese or Japanese line is scored in full. Among Latin classes a blank can score well
            # where 月 stands, and a character with two forms, such as 税, is sure of neither.
            signs = chances.max(axis=1)[self._east_asian[chances.argmax(axis=1)]]
            if east_asian or (signs.size and np.median(signs) >= _EAST_ASIAN_LINE):
                foreign[:], least = True, 0 if east_asian else _SURE_AMONG_ITS_KIND
                chances = _softmax(features @ self._weights + self._biases)
            classes[foreign] = np.where(chances.max(axis=1) < least, classes[foreign], chances.argmax(axis=1))
            confidences[foreign] = chances[np.arange(len(chances)), classes[foreign]]
            spaces[foreign] = chances[:, -1]
        characters: list[Character] = []
        space = 0.0
        last = 0
        steps = zip(classes.tolist(), confidences.tolist(), spaces.tolist(), strict=True)
        for step, (chosen, confidence, chance_of_space) in enumerate(steps):
            text = self._alphabet[chosen]
            if not text.strip():
                space = max(space, 1.0 if text else chance_of_space)
            elif chosen == last:
                surest = max(characters[-1].confidence, confidence)
                characters[-1] = characters[-1]._replace(confidence=surest)
            else:
                characters.append(Character(text, (step + 0.5) / len(classes), confidence, space))
                space = 0.0
            last = chosen
        return characters

    def _keep_apostrophes(self, chances: Floats, classes: NDArray[np.intp], confidences: Floats) -> None:
        """In Mar04'25 the model sees a mark between the digits, but is so unsure which that the blank wins."""
        for step in np.flatnonzero((classes == _BLANK) & (chances[:, self._apostrophe] >= _FAINT_MARK)):
            before, after = (
                "".join(self._alphabet[each] for each in part) for part in np.split(classes, [step])
            )
            if before[-1:].isdigit() and after[:1].isdigit():
                classes[step], confidences[step] = self._latin[self._apostrophe], 1 - confidences[step]


def line_picture(pixels: Pixels, strip: Strip, stretch: float = 1.0) -> Pixels:
    """The strip at the size that the model takes, `stretch` times as wide as it is printed."""
    steps = round(stretch * strip.length / strip.height * _HEIGHT / _STEP)
    return strip.cut(pixels, (min(max(steps, 4) * _STEP, _WIDEST), _HEIGHT))


def is_east_asian(text: str) -> bool:
    return "\u3040" < text < "\ua000"


def _is_latin(text: str) -> bool:
    return text < "\u0250" or text in "–—‘’“”•…−™" or unicodedata.category(text[0]) == "Sc"


def _softmax(scores: Floats) -> Floats:
    powers: Floats = np.exp(scores - scores.max(axis=1, keepdims=True))
    powers /= powers.sum(axis=1, keepdims=True)
    return powers
