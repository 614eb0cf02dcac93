"""Pairs a slip's labels with their values, whether those stand beside them or under them."""

from dataclasses import dataclass, field, replace
from itertools import groupby

from counterfoil.domain.documents.page import Page, Word
from counterfoil.transfers import labels
from counterfoil.transfers.labels import Label

MOST_CELLS = 400


@dataclass(eq=False)
class SlipCell:
    """A run of text. In a label's cell, `text` is what follows the label."""

    text: str
    left: float
    top: float
    right: float
    bottom: float
    confidence: float
    label: Label | None = None
    values: list["SlipCell"] = field(default_factory=list)
    owner: "SlipCell | None" = None

    @property
    def role(self) -> str:
        return self.label.role if self.label else ""

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def middle(self) -> float:
        return (self.top + self.bottom) / 2

    def shares_column(self, other: "SlipCell") -> bool:
        return self.left < other.right and other.left < self.right

    def is_above(self, other: "SlipCell") -> bool:
        return self.middle < other.top and self.bottom < other.middle

    def wraps_onto(self, other: "SlipCell") -> bool:
        """Whether the other is placed and sized like this one's next line."""
        near = other.top - self.bottom < 0.9 * max(self.height, other.height)
        return self.is_above(other) and self.shares_column(other) and near


def cells_of(page: Page) -> list[SlipCell]:
    """From the top down. Each label's cell holds its `values`, and each of those knows its `owner`."""
    runs = [list(run) for _, run in groupby(page.words, lambda word: word.line)]
    cells = sorted((cell for run in runs[:MOST_CELLS] for cell in _cut(run)), key=lambda cell: cell.middle)
    cells = _with_wrapped_labels_joined(cells)
    printed = [cell.text for cell in cells]
    for cell in cells:
        cell.label, cell.text = labels.split(cell.text)
    for cell, text in zip(cells, printed, strict=True):
        if cell.label and cell.text and ":" not in text and _is_note(cell, cells):
            cell.label, cell.text = None, text
    for cell in cells:
        if cell.label and cell.text:
            cell.values.append(replace(cell, label=None, values=[], owner=cell))
    for cell in cells:
        if not cell.label and (owner := _label_beside(cell, cells) or _label_over(cell, cells)):
            cell.owner = owner
            owner.values.append(cell)
    return cells


def _cut(run: list[Word]) -> list[SlipCell]:
    cells, start = [], 0
    for part in labels.parts(" ".join(word.text for word in run)):
        words = run[start : start + len(part.split())]
        start += len(words)
        if words:
            lefts, tops, rights, bottoms = zip(*(word.box for word in words), strict=True)
            confidence = min(word.confidence for word in words)
            cells.append(SlipCell(part, min(lefts), min(tops), max(rights), max(bottoms), confidence))
    return cells


def _with_wrapped_labels_joined(cells: list[SlipCell]) -> list[SlipCell]:
    kept: list[SlipCell] = []
    for cell in cells:
        for first in kept[-4:]:
            joined = f"{first.text} {cell.text}"
            # `Monto` over `IVA` is two rows, unless they are as close as the lines of one.
            stands_apart = cell.text[0].isupper() and cell.top - first.bottom > 0.35 * cell.height
            are_two = stands_apart and labels.exactly(first.text) and labels.exactly(cell.text)
            if first.wraps_onto(cell) and labels.exactly(joined) and not are_two:
                first.text, first.bottom, first.right = joined, cell.bottom, max(first.right, cell.right)
                break
        else:
            kept.append(cell)
    return kept


def _is_note(cell: SlipCell, cells: list[SlipCell]) -> bool:
    """What a payer writes may start like a label, as `Referencia 4471` does."""
    beside = _label_beside(cell, cells)
    notes = [other for other in cells if other.role == "note" and not other.text]
    return beside in notes or any(
        note.wraps_onto(cell) and all(_label_beside(other, cells) is not note for other in cells)
        for note in notes
    )


def _label_beside(cell: SlipCell, cells: list[SlipCell]) -> SlipCell | None:
    # A label may be level with the gap between the two lines of its value.
    slack = 0.4 * cell.height
    level = [
        other
        for other in cells
        if other.label
        and other.right <= cell.left + slack
        and other.top - slack <= cell.middle <= other.bottom + slack
    ]
    if not level:
        return None
    nearest = max(level, key=lambda other: other.right)
    column = [other for other in level if other.shares_column(nearest)]
    return min(column, key=lambda other: abs(other.middle - cell.middle))


def _label_over(cell: SlipCell, cells: list[SlipCell]) -> SlipCell | None:
    near = [
        other
        for other in cells
        if other.is_above(cell) and cell.top - other.bottom < 2 * max(cell.height, other.height)
    ]
    over = [other for other in near if other.shares_column(cell)]
    over = over or [other for other in near if other.label and not other.values]
    nearest = max(over, key=lambda other: other.bottom, default=None)
    return nearest and (nearest if nearest.label else nearest.owner)


def lines_from(first: SlipCell, values: list[SlipCell]) -> list[SlipCell]:
    """A value's first line, and those that it wraps onto."""
    lines = [first]
    for value in values:
        if lines[-1].wraps_onto(value):
            lines.append(value)
    return lines
