"""An upright page of words: what every reader gives, and all that extraction sees."""

from dataclasses import dataclass
from itertools import groupby
from typing import Literal

from pydantic import BaseModel

Box = tuple[int, int, int, int]
"""Left, top, right and bottom, in the pixels of the served page image."""


@dataclass(frozen=True, slots=True)
class Word:
    id: str
    """Unique in its document, and the same each time the same reader reads the page."""
    text: str
    box: Box
    confidence: float
    line: int
    """The run of text that the reader found it in. Runs are numbered in reading order."""


@dataclass(frozen=True, slots=True)
class Barcode:
    """A decoded QR code, as its raw text."""

    text: str
    box: Box


class Page(BaseModel):
    index: int
    """Counted from 0."""
    width: int
    height: int
    reader: str
    """What gave the words, such as `pdf-text`, `pp-ocr`, `pdf-text+pp-ocr`, `tesseract` or `xml`."""
    words: list[Word]
    """In reading order."""
    barcodes: list[Barcode] = []

    @property
    def text(self) -> str:
        runs = groupby(self.words, key=lambda word: word.line)
        return "\n".join(" ".join(word.text for word in run) for _, run in runs)


ParseMode = Literal["single", "dual"]


class PageReading(BaseModel):
    """Everything that was read from one page."""

    page: Page
    second: Page | None = None
    """In dual mode, an independent reading of the same page image."""
    notices: list[str] = []
    """What the user should know about how the page was read, such as a fallback."""
    holds: list[str] = []
    """Why a person must look at the document, such as a script that could not be read."""
