"""Tesseract, the second reader. It shares no model with the first, so their mistakes seldom agree."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import NamedTuple

import numpy as np
import pytesseract
from PIL import Image, ImageOps

from counterfoil.reading.ocr.engine import Engine
from counterfoil.reading.ocr.models import Pixels
from counterfoil.reading.ocr.shades import at_full_contrast, evenly_lit
from counterfoil.reading.raw_page import RawWord, Run, split_at_columns

# One block of text: Tesseract's search for columns parts an invoice's labels from their amounts.
_OPTIONS = "--psm 6"
# It misreads letters under about 20 pixels high, which is what a smaller picture of a page has.
_FEWEST_PIXELS, _MOST_ENLARGEMENT = 2_000_000, 2.0
_LINE_OPTIONS = "--psm 7 -c tessedit_create_tsv=1"
# Without this Korean has a space after nearly each syllable. With it, Arabic loses some of its own.
_KOREAN_OPTIONS = f"{_LINE_OPTIONS} -c preserve_interword_spaces=1"
# Pixels of margin, and the percentile of a line's shades that is its paper.
_FRAME, _PAPER = 10, 55
# Tesseract marks each change in the direction of writing.
_NO_MARKS = str.maketrans("", "", "\u200e\u200f")


class UnavailableError(Exception):
    """Tesseract gave no reading. The message says why."""


class LineWord(NamedTuple):
    text: str
    left: float
    right: float
    """Along the line, from 0 to 1."""
    confidence: float

    def joined(self, after: "LineWord", between: str = "") -> "LineWord":
        left, right = min(self.left, after.left), max(self.right, after.right)
        return LineWord(self.text + between + after.text, left, right, min(self.confidence, after.confidence))


class Tesseract(Engine):
    name = "tesseract"

    def __init__(self, languages: str, seconds: float) -> None:
        self._languages = re.findall(r"[^\s,+]+", languages)
        self._seconds = seconds

    def read(self, image: Image.Image) -> list[Run]:
        scale = min(_MOST_ENLARGEMENT, max(1.0, (_FEWEST_PIXELS / (image.width * image.height)) ** 0.5))
        grey = image.convert("L").resize(
            [round(side * scale) for side in image.size], Image.Resampling.BICUBIC
        )
        lines: dict[tuple[str, ...], list[RawWord]] = defaultdict(list)
        for row in self._table(grey).split("\n")[1:]:
            cells = row.split("\t")
            if len(cells) == 12 and cells[11].strip():
                left, top, width, height = (int(cell) / scale for cell in cells[6:10])
                box = (left, top, left + width, top + height)
                lines[tuple(cells[2:5])].append(
                    RawWord(cells[11].strip(), box, max(0, float(cells[10])) / 100)
                )
        return [run for line in lines.values() for run in split_at_columns(_of_one_height(line))]

    def _table(self, grey: Image.Image) -> str:
        # pytesseract hands the picture over as a file of this format, and PNG takes time to pack.
        grey.format = "PPM"
        with _running(self._languages, self._seconds):
            table: str = pytesseract.image_to_data(
                grey, lang="+".join(self._languages), config=_OPTIONS, timeout=self._seconds
            )
        return table


def read_lines(pictures: Sequence[Pixels], language: str, seconds: float) -> list[list[LineWord]]:
    """The words in each picture of one line. They go as the pages of one file, so the model loads once."""
    if not pictures:
        return []
    pages = [_framed(picture) for picture in pictures]
    options = _KOREAN_OPTIONS if language == "kor" else _LINE_OPTIONS
    with _running([language], seconds), TemporaryDirectory() as folder:
        source, result = Path(folder, "lines.tif"), Path(folder, "lines")
        pages[0].save(source, save_all=True, append_images=pages[1:])
        pytesseract.pytesseract.run_tesseract(
            str(source), str(result), "txt", language, options, timeout=seconds
        )
        table, text = (result.with_suffix(suffix).read_text("utf-8") for suffix in (".tsv", ".txt"))
    lines: list[list[LineWord]] = [[] for _ in pictures]
    place = 0
    for row in table.split("\n")[1:]:
        cells = row.split("\t")
        if len(cells) < 12 or not (piece := cells[11].strip()):
            continue
        line, width = lines[int(cells[1]) - 1], pictures[int(cells[1]) - 1].shape[1]
        left, right = int(cells[6]) - _FRAME, int(cells[6]) + int(cells[8]) - _FRAME
        confidence = max(0, float(cells[10])) / 100
        word = LineWord(piece.translate(_NO_MARKS), max(0, left / width), min(1, right / width), confidence)
        # The table has a row for nearly each syllable of Korean. Only the text shows where the spaces are.
        start = text.find(piece, place)
        if line and start == place:
            line[-1] = line[-1].joined(word)
        elif word.text:
            line.append(word)
        place = max(place, start + len(piece))
    return lines


def installed_languages() -> list[str]:
    with _running([], 0):
        return _installed()


def lacking(languages: Sequence[str]) -> UnavailableError:
    return UnavailableError(f"Tesseract has no data for the language {', '.join(languages)}")


@contextmanager
def _running(languages: Sequence[str], seconds: float) -> Iterator[None]:
    try:
        if missing := [language for language in languages if language not in _installed()]:
            raise lacking(missing)
        yield
    except pytesseract.TesseractNotFoundError as error:
        raise UnavailableError("Tesseract is not installed") from error
    except (pytesseract.TesseractError, OSError) as error:
        raise UnavailableError("Tesseract failed on a page") from error
    except RuntimeError as error:
        raise UnavailableError(f"Tesseract took over {seconds:g} seconds on a page") from error


@cache
def _installed() -> list[str]:
    return list(pytesseract.get_languages())


def _framed(picture: Pixels) -> Image.Image:
    """Black on white, without the paper's shadows and grain, and with some paper around it."""
    even = evenly_lit(np.asarray(Image.fromarray(picture).convert("L")))
    return ImageOps.expand(Image.fromarray(at_full_contrast(even, _PAPER)), _FRAME, 255)


def _of_one_height(line: list[RawWord]) -> list[RawWord]:
    """Tesseract's boxes hug the ink. The other readers' are as high as the type, whatever the letters."""
    usual = median(token.box[3] - token.box[1] for token in line)
    tokens = []
    for token in line:
        left, top, right, bottom = token.box
        middle, half = (top + bottom) / 2, 0.65 * max(usual, bottom - top)
        tokens.append(token._replace(box=(left, middle - half, right, middle + half)))
    return tokens
