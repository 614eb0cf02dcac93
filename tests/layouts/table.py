"""The table of lines, over as many pages as it needs."""

from dataclasses import dataclass
from itertools import accumulate

from events.samples.drawing import GREY, WHITE
from tests.layouts.bill import ZERO, Line
from tests.layouts.blocks import SHADE

RULINGS = ("grid", "rows", "band", "zebra", "head", "bare", "columns")


@dataclass
class Column:
    heading: str
    cells: list[str]
    align: str = "right"
    group: str = ""
    """A heading above this column and its neighbours, such as CGST over Rate and Amount."""
    wraps: bool = False
    foot: str = ""


def interject(columns, lines, index, words, figure="", column=-1):
    """Puts in a row that is no line of the bill, such as a section's heading or its sum."""
    for each in columns:
        each.cells.insert(index, words if each.wraps else figure if each is columns[column] else "")
    lines.insert(index, Line("", ZERO, ZERO, ZERO))


class Table:
    def __init__(self, draft, look, columns, ruling):
        self.draft, self.look, self.pages, self.columns, self.ruling = (
            draft,
            look,
            look.pages,
            columns,
            ruling,
        )
        self.pad = draft.pick(2, 3, 5)
        self.settle = draft.trait("figures", "top", "top", "top", "middle", "bottom")
        self.pen = look.pen
        folded = len(columns) > 6
        while sum(widths := [self._need(column, folded) for column in columns]) > look.width:
            self.pen, folded = self.pen.sized(self.pen.size - 0.25), True
        spare = look.width - sum(widths)
        share = min(spare * 0.5 / len(columns), 18)
        widths = [width + share for width in widths]
        widths[next(i for i, column in enumerate(columns) if column.wraps)] += look.width - sum(widths)
        self.edges = list(accumulate(widths, initial=look.left))

    def _need(self, column, folded):
        if column.wraps:
            return self.pen.size * 15
        heading = column.heading.split() if folded else [column.heading]
        return max(map(self.pen.heavy.width, [*heading, *column.cells, column.foot])) + 8

    def draw(self, top, lines, carry=False, stretch=0):
        """`stretch` is how far down the page the columns run when the rows end sooner."""
        top, so_far = self._head(self.look.room(top, 110)), 0
        for index, line in enumerate(lines):
            cells = [self._fold(i, column.cells[index], self.pen) for i, column in enumerate(self.columns)]
            detail = [line.detail] if line.detail else []
            wide = next(i for i, column in enumerate(self.columns) if column.wraps)
            details = [part for words in detail for part in self._fold(wide, words, self.pen)]
            spare = max(len(cells[wide]) + len(details) - 1, 0)
            height = (spare + 1) * self.pen.leading + 2 * self.pad
            if top + height + 24 > self.look.floor:
                self._close(top)
                self._carry(top, "carried", so_far, carry)
                start = self.look.room(top, self.pages.height)
                top = self._carry(self._head(start), "brought", so_far, carry, inside=True)
            if self.ruling == "zebra" and index % 2:
                self.pages.fill(self.look.left, top, self.look.right, top + height, SHADE)
            drop = spare * self.pen.leading * {"top": 0, "middle": 0.5, "bottom": 1}[self.settle]
            for i, cell in enumerate(cells):
                leads = i < wide and self.settle == "bottom"
                below = self._cell(i, top + self.pad + (0 if i == wide or leads else drop), cell, self.pen)
                if i == wide:
                    self._cell(i, below, details, self.pen.sized(self.pen.size - 0.75).inked(GREY))
            top, so_far = top + height, so_far + line.amount
            if self.ruling in ("grid", "rows"):
                self.pages.rule(self.look.left, top, self.look.right, top, GREY)
        return self._close(self._foot(max(top, min(stretch, self.look.floor - 40))))

    def _fold(self, index, words, pen):
        return pen.wrap(pen.spell(words), self.edges[index + 1] - self.edges[index] - 6)

    def _cell(self, index, top, lines, pen):
        left, right, align = self.edges[index] + 3, self.edges[index + 1] - 3, self.columns[index].align
        for line in lines:
            top = self.pages.text(
                {"left": left, "centre": (left + right) / 2, "right": right}[align], top, line, pen, align
            )
        return top

    def _head(self, top):
        if not any(column.heading for column in self.columns):
            self.body = top
            return top
        pen = self.pen.heavy.inked(WHITE) if self.ruling == "band" else self.pen.heavy
        headings = [self._fold(i, column.heading, pen) for i, column in enumerate(self.columns)]
        upper = (pen.leading + 3) * any(column.group for column in self.columns)
        depths = zip(self.columns, headings, strict=True)
        bottom = top + 7 + max(upper * bool(c.group) + len(lines) * pen.leading for c, lines in depths)
        if self.ruling in ("band", "zebra", "grid"):
            self.pages.fill(
                self.look.left,
                top,
                self.look.right,
                bottom,
                self.look.colour if self.ruling == "band" else SHADE,
            )
        if self.ruling in ("grid", "rows", "head", "columns"):
            self.pages.rule(self.look.left, bottom, self.look.right, bottom)
        for index, column in enumerate(self.columns):
            self._cell(index, top + 4 + upper * bool(column.group), headings[index], pen)
            if self._shares_group(index):
                self.pages.text(self.edges[index], top + 4, column.group, pen, "centre")
            if self.ruling in ("grid", "columns"):
                x = self.edges[index]
                self.pages.rule(x, top + (upper + 2) * self._shares_group(index), x, bottom)
        if self.ruling in ("grid", "columns"):
            self.pages.frame(self.look.left, top, self.look.right, bottom)
        self.body = bottom
        return bottom + 1

    def _shares_group(self, index):
        return bool(self.columns[index].group) and self.columns[index].group == self.columns[index - 1].group

    def _carry(self, top, key, amount, wanted, inside=False):
        if not wanted:
            return top
        self.draft.traits["carried"] = True
        figure = self.draft.figure(amount * self.draft.sign)
        self.pages.text(self.look.right - 3, top + 4, figure, self.pen.heavy, "right")
        x = min(self.edges[-2], self.look.right - self.pen.heavy.width(figure)) - 12
        bottom = self.pages.text(x, top + 4, self.draft.say(key), self.pen.heavy, "right") + 3
        if inside and self.ruling in ("grid", "columns"):
            self.pages.frame(self.look.left, self.body, self.look.right, bottom)
            self.body = bottom
        return bottom

    def _foot(self, top):
        if not any(column.foot for column in self.columns):
            return top
        self.pages.rule(self.look.left, top, self.look.right, top)
        for index, column in enumerate(self.columns):
            self._cell(index, top + 4, [column.foot], self.pen.heavy)
        return top + self.pen.leading + 6

    def _close(self, bottom):
        if self.ruling in ("grid", "columns"):
            for x in self.edges:
                self.pages.rule(x, self.body, x, bottom)
        if self.ruling != "bare":
            self.pages.rule(self.look.left, bottom, self.look.right, bottom, GREY)
        return bottom
