"""A page as rows of cells. A cell is words that stand together; a token is a piece of a cell."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from statistics import median
from typing import Literal

from counterfoil.domain.documents.page import Page, Word
from counterfoil.domain.invoice.model import ZERO
from counterfoil.extraction.text.folding import fold, tidy
from counterfoil.extraction.text.lexicon import NO_SENSE, Senses


@dataclass(eq=False, slots=True)
class Span:
    """A stretch of one cell's text."""

    cell: Cell
    start: int
    end: int

    @property
    def text(self) -> str:
        return self.cell.text[self.start : self.end]

    @property
    def row(self) -> Row:
        return self.cell.row

    @property
    def words(self) -> list[Word]:
        if not self.start and self.end == len(self.cell.text):
            return list(self.cell.words)
        places = zip(self.cell.words, self.cell.places, strict=True)
        return [word for word, (start, end) in places if start < self.end and end > self.start]

    @property
    def left(self) -> float:
        return self.cell.x_at(self.start) if self.start else self.cell.left

    @property
    def right(self) -> float:
        return self.cell.x_at(self.end) if self.end < len(self.cell.text) else self.cell.right


@dataclass(eq=False, slots=True)
class Token(Span):
    kind: Literal["word", "number", "percent", "date", "time", "code", "link", "currency"] = "word"
    senses: Senses = NO_SENSE
    value: Decimal = ZERO
    decimals: int = 0
    days: tuple[date, ...] = ()
    """What a date may mean: with the day first, then with the month first if that is another date."""
    currency: str = ""
    """A currency's code, or its symbol if several share it. A number has the one that stands beside it."""
    doubtful: bool = False
    """A label with a mended letter, a damaged date, or a number whose separator may be either kind."""
    in_label: bool = False

    @property
    def is_money(self) -> bool:
        return self.kind == "number" and (self.decimals == 2 or bool(self.currency))


class Cell:
    row: Row

    def __init__(self, words: Sequence[Word], slope: float) -> None:
        self.words = words
        self.places: list[tuple[int, int]] = []
        texts = [tidy(word.text) for word in words]
        start = 0
        for text in texts:
            self.places.append((start, start + len(text)))
            start += len(text) + 1
        self.text = " ".join(texts)
        self.folded = fold(self.text)
        self.left, self.right = words[0].box[0], words[-1].box[2]
        self.height = max(1.0, median([word.box[3] - word.box[1] for word in words]))
        self.y = median([w.box[1] + w.box[3] - slope * (w.box[0] + w.box[2]) for w in words]) / 2
        """The middle of the cell, as it would be on a level page."""
        self.tokens: list[Token] = []
        self.senses = NO_SENSE

    @property
    def span(self) -> Span:
        return Span(self, 0, len(self.text))

    @property
    def scanned(self) -> bool:
        """Whether OCR read it. On a typed page, OCR adds only what is drawn, such as a logo."""
        reader = self.row.page.reader
        if reader.startswith("pdf-text"):
            return any(word.confidence < 1 for word in self.words)
        return reader != "xml"

    def x_at(self, place: int) -> float:
        for index, (start, end) in enumerate(self.places):
            if place <= end:
                left, _, right, _ = self.words[index].box
                return left + (right - left) * (place - start) / (end - start or 1)
        return self.right


@dataclass(eq=False)
class Row:
    page: Page
    cells: list[Cell]
    y: float
    height: float
    index: int = 0
    """The row's place in its document."""
    tokens: list[Token] = field(default_factory=list)
    senses: Senses = NO_SENSE

    @property
    def text(self) -> str:
        return " ".join(cell.text for cell in self.cells)

    @property
    def numbers(self) -> list[Token]:
        return [token for token in self.tokens if token.kind == "number"]


def overlap(one: Cell | Span, other: Cell | Span) -> float:
    """How far two things share a column. Negative when they are apart."""
    return min(one.right, other.right) - max(one.left, other.left)


def character_width(words: Sequence[Word]) -> float:
    return sum(word.box[2] - word.box[0] for word in words) / sum(len(word.text) for word in words)
