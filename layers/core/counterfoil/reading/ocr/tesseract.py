"""Tesseract, the second reader. It shares no model with the first, so their mistakes seldom agree."""

import re
from collections import defaultdict
from functools import cache
from statistics import median

import pytesseract
from PIL import Image

from counterfoil.reading.ocr.engine import Engine
from counterfoil.reading.raw_page import RawWord, Run, split_at_columns

# One block of text: Tesseract's search for columns parts an invoice's labels from their amounts.
_OPTIONS = "--psm 6"
# It misreads letters under about 20 pixels high, which is what a smaller picture of a page has.
_FEWEST_PIXELS, _MOST_ENLARGEMENT = 2_000_000, 2.0


class UnavailableError(Exception):
    """Tesseract gave no reading. The message says why."""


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
        try:
            if missing := [language for language in self._languages if language not in _installed()]:
                raise UnavailableError(f"Tesseract has no data for the language {', '.join(missing)}")
            table: str = pytesseract.image_to_data(
                grey, lang="+".join(self._languages), config=_OPTIONS, timeout=self._seconds
            )
        except pytesseract.TesseractNotFoundError as error:
            raise UnavailableError("Tesseract is not installed") from error
        except (pytesseract.TesseractError, OSError) as error:
            raise UnavailableError("Tesseract failed on a page") from error
        except RuntimeError as error:
            raise UnavailableError(f"Tesseract took over {self._seconds:g} seconds on a page") from error
        return table


@cache
def _installed() -> list[str]:
    return list(pytesseract.get_languages())


def _of_one_height(line: list[RawWord]) -> list[RawWord]:
    """Tesseract's boxes hug the ink. The other readers' are as high as the type, whatever the letters."""
    usual = median(token.box[3] - token.box[1] for token in line)
    tokens = []
    for token in line:
        left, top, right, bottom = token.box
        middle, half = (top + bottom) / 2, 0.65 * max(usual, bottom - top)
        tokens.append(token._replace(box=(left, middle - half, right, middle + half)))
    return tokens
