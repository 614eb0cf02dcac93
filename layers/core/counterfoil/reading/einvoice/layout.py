"""Sets an invoice out on pages of fixed character cells.

No font is measured, so pages, boxes and word ids are the same on every machine.
"""

import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from counterfoil.domain.documents.page import Box
from counterfoil.domain.invoice.catalogue import STANDARD
from counterfoil.domain.invoice.extraction import Extraction
from counterfoil.domain.invoice.kinds import Value
from counterfoil.domain.invoice.model import Section

SIZE = (1414, 2000)
CELL_WIDTH, CELL_HEIGHT = 12, 26
_LEFT, _TOP = 59, 64
_COLUMNS, _ROWS = 108, 72
_LABEL_WIDTH = 22

_LINE_COLUMNS = {
    "description": ("Description", 37),
    "quantity": ("Quantity", 10),
    "unit": ("Unit", 5),
    "unit_price": ("Price", 13),
    "discount": ("Discount", 11),
    "tax_rate": ("Tax %", 6),
    "taxable_amount": ("Net", 14),
}
_TAX_COLUMNS = {
    "name": ("Tax", 10),
    "category": ("Category", 8),
    "exemption_reason": ("Reason", 42),
    "rate": ("Rate %", 8),
    "taxable_amount": ("Taxable", 15),
    "tax_amount": ("Amount", 15),
}


class Placed(NamedTuple):
    text: str
    box: Box
    run: int
    path: str
    """The field that the word shows, or empty for a label."""


class GridCell(NamedTuple):
    text: str
    column: int
    width: int
    path: str = ""
    to_right: bool = False


@dataclass
class LaidOutPage:
    words: list[Placed] = field(default_factory=list)
    rules: list[Box] = field(default_factory=list)


def lay_out(extraction: Extraction) -> list[LaidOutPage]:
    invoice = extraction.invoice
    shown = {path: value for path, value in extraction.values().items() if value is not None}
    flow = _Flow()

    def pairs(title: str, prefix: str) -> None:
        if paths := [path for path in shown if path.startswith(prefix)]:
            flow.heading([GridCell(title, 0, _COLUMNS)])
            for path in paths:
                flow.row(_pair(path, shown[path], 0))

    pairs((invoice.invoice.invoice_type or "invoice").replace("_", " ").upper(), "invoice.")
    pairs("SELLER", "seller.")
    pairs("BUYER", "buyer.")
    for section, columns in (("line_items", _LINE_COLUMNS), ("tax_breakdown", _TAX_COLUMNS)):
        _table(flow, section, getattr(invoice, section), columns, shown)
    pairs("TOTALS", "totals.")
    pairs("PAYMENT", "payment.")
    pairs("NOTES", "notes")
    return flow.pages


def _table(
    flow: "_Flow",
    section: str,
    rows: Sequence[Section],
    columns: dict[str, tuple[str, int]],
    shown: dict[str, Value],
) -> None:
    if not rows:
        return
    heads, start = {}, 0
    for name, (title, width) in columns.items():
        heads[name] = GridCell(title, start, width, to_right=STANDARD[f"{section}[0].{name}"].kind.is_figure)
        start += width + 2
    flow.heading(list(heads.values()), repeat=True)
    for index, row in enumerate(rows):
        paths = {name: path for name, _ in row if (path := f"{section}[{index}].{name}") in shown}
        flow.row(
            [
                head._replace(text=_spelled(paths[name], shown[paths[name]]), path=paths[name])
                for name, head in heads.items()
                if name in paths
            ]
        )
        for path in [path for name, path in paths.items() if name not in heads]:
            flow.row(_pair(path, shown[path], 2))


def _pair(path: str, value: Value, indent: int) -> list[GridCell]:
    start = indent + _LABEL_WIDTH
    label = GridCell(STANDARD[path].heading, indent, _LABEL_WIDTH - 2)
    if isinstance(value, Decimal):
        return [label, GridCell(_spelled(path, value), start, 18, path, to_right=True)]
    return [label, GridCell(_spelled(path, value), start, _COLUMNS - start, path)]


def _spelled(path: str, value: Value) -> str:
    if isinstance(value, Decimal):
        return STANDARD[path].spell(value)
    return "yes" if value is True else str(value)


class _Flow:
    def __init__(self) -> None:
        self.pages = [LaidOutPage()]
        self._row = 0
        self._run = 0
        self._repeated: list[GridCell] = []

    def heading(self, cells: list[GridCell], repeat: bool = False) -> None:
        self._repeated = []
        if self._row > _ROWS - 5:
            self._turn_page()
        self._row += bool(self._row)
        self.row(cells)
        y = _TOP + self._row * CELL_HEIGHT - 1
        self.pages[-1].rules.append((_LEFT, y, _LEFT + _COLUMNS * CELL_WIDTH, y))
        self._repeated = cells if repeat else []

    def row(self, cells: list[GridCell]) -> None:
        # A figure is never broken: one that is too long for its column is drawn narrower.
        wrapped = [[c.text.split()] if c.to_right else list(_wrap(c.text, c.width)) for c in cells]
        height = max(map(len, wrapped), default=0)
        if _ROWS - self._row < height < _ROWS // 4:
            self._turn_page()
        for depth in range(height):
            if self._row >= _ROWS:
                self._turn_page()
            for cell, lines in zip(cells, wrapped, strict=True):
                if depth < len(lines):
                    self._place(cell, lines[depth])
            self._row += 1

    def _place(self, cell: GridCell, words: list[str]) -> None:
        spare = cell.width - _width(" ".join(words))
        column = cell.column + (max(spare, 0) if cell.to_right else 0)
        top = _TOP + self._row * CELL_HEIGHT
        for word in words:
            width = min(max(_width(word), 1), cell.width)
            left = _LEFT + column * CELL_WIDTH
            box = (left, top, left + width * CELL_WIDTH, top + CELL_HEIGHT - 2)
            self.pages[-1].words.append(Placed(word, box, self._run, cell.path))
            column += width + 1
        self._run += 1

    def _turn_page(self) -> None:
        self.pages.append(LaidOutPage())
        self._row = self._run = 0
        if self._repeated:
            self.heading(self._repeated, repeat=True)


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    spacing = (letter for letter in text if not unicodedata.combining(letter))
    return sum(2 if unicodedata.east_asian_width(letter) in "WF" else 1 for letter in spacing)


def _wrap(text: str, width: int) -> Iterator[list[str]]:
    for paragraph in text.splitlines():
        line: list[str] = []
        for word in paragraph.split():
            step = width if _width(word) <= len(word) else width // 2
            for piece in (word[start : start + step] for start in range(0, len(word), step)):
                if line and _width(" ".join([*line, piece])) > width:
                    yield line
                    line = []
                line.append(piece)
        yield line
