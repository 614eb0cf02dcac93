"""The look of a document, and the ways to set labels beside or above their values."""

from dataclasses import dataclass
from itertools import accumulate

from events.samples.drawing import A4, BLACK, GREY, LETTER
from tests.layouts.page import Pages, Pen

SHADE = "#e9ecf0"


@dataclass
class Look:
    pages: Pages
    pen: Pen
    label: Pen
    colour: str
    left: float
    right: float
    floor: float
    """Where the body ends and the footer begins."""

    @property
    def width(self):
        return self.right - self.left

    def room(self, top, height):
        """The top of a block of this height: here, or on a new page."""
        if top + height <= self.floor:
            return top
        self.pages.current += 1
        return 64


def make_look(draft):
    paper = LETTER if draft.code in ("US", "CA", "MX") else A4
    pages = Pages(paper[::-1] if draft.has("landscape", 0.03) else paper)
    family = draft.pick(*["sans"] * 6, "serif", "serif", "wide", "wide", "vera", "book", "mono", "till")
    size = draft.pick(7, 8, 8.5, 9, 9.5, 10) + {"serif": 0.5, "sans": 0}.get(family, -0.75)
    pen = Pen(family, size, spacing=draft.pick(1.15, 1.2, 1.3, 1.45, 1.6), stretch=draft.pick(1, 1, 0.88))
    colour = draft.pick(BLACK, BLACK, "#1f4e79", "#8a1c2b", "#1d6b55", "#444b55", "#b4560c")
    label = draft.pick(pen, pen, pen.heavy, pen.inked(GREY), pen.heavy.inked(colour))
    left = draft.pick(36, 42, 50, 62)
    return Look(pages, pen, label, colour, left, pages.width - min(left, 48), pages.height - 92)


def beside(look, left, top, width, pairs, colon, align="left"):
    """Each label left of its value.

    `run` and `flush` set the two as one phrase, at the left or the right. `right` makes two flush columns, and
    `spine` sets both against the gap between them.
    """
    long = [pair for pair in pairs if look.label.width(pair[0]) + look.pen.width(pair[1]) > width * 1.1]
    if long:
        at = pairs.index(long[0])
        top = above(look, left, beside(look, left, top, width, pairs[:at], colon, align), width, long[:1])
        return beside(look, left, top - 4, width, pairs[at + 1 :], colon, align)
    if not pairs:
        return top
    label_width = max(look.label.width(label + colon) for label, _ in pairs) + 10
    scale = min(1, width / (label_width + max(look.pen.width(value) for _, value in pairs)))
    label_pen, pen = (each.sized(each.size * scale) for each in (look.label, look.pen))
    for label, value in pairs:
        label += colon * bool(label)
        if align == "flush":
            look.pages.text(left + width - pen.width(f" {value}"), top, label, label_pen, "right")
        elif align == "spine":
            look.pages.text(left + (label_width - 8) * scale, top, label, label_pen, "right")
        else:
            look.pages.text(left, top, label, label_pen)
        if align in ("right", "flush"):
            top = look.pages.text(left + width, top, value, pen, "right")
        else:
            indent = label_pen.width(f"{label} ") if align == "run" else label_width * scale
            top = look.pages.text(left + indent, top, value, pen)
    return top


def above(look, left, top, width, pairs, columns=1, boxed=False):
    """Each label over its value, in a grid."""
    cell, pad = width / columns, 3 * boxed
    small = look.label.sized(look.label.size - 1)
    height = small.leading + look.pen.leading + 5
    for index, (label, value) in enumerate(pairs):
        x, y = left + index % columns * cell, top + index // columns * height
        below = look.pages.text(x + pad, y + pad, label, small.fitted(label, cell - 8))
        look.pages.text(
            x + pad, below, value, (look.pen.heavy if boxed else look.pen).fitted(value, cell - 8)
        )
        if boxed:
            look.pages.frame(x, y, x + cell, y + height)
    return top + -(-len(pairs) // columns) * height


def strip(look, left, top, width, rows, ruled, align="centre"):
    """A header row of labels over one or more rows of values."""
    needs = [max(map(look.pen.heavy.width, column)) + 10 for column in zip(*rows, strict=True)]
    scale = width / sum(needs)
    edges = list(accumulate((need * scale for need in needs), initial=left))
    height = look.pen.leading + 5
    if look.label != look.pen:
        look.pages.fill(left, top, left + width, top + height, SHADE)
    for index, row in enumerate(rows):
        pen = (look.pen if index else look.pen.heavy).sized(look.pen.size * min(1, scale))
        for start, end, words in zip(edges, edges[1:], row, strict=False):
            x = {"left": start + 3, "centre": (start + end) / 2, "right": end - 3}[align]
            look.pages.text(x, top + 3.5, words, pen, align)
            if ruled:
                look.pages.frame(start, top, end, top + height)
        top += height
    return top


def address(look, left, top, width, label, name, lines, align="left"):
    if label:
        top = look.pages.paragraph(left, top, width, label, look.label, align) + 2
    name_pen = look.pen if look.label == look.pen else look.pen.heavy
    top = look.pages.paragraph(left, top, width, name, name_pen.fitted(name, width * 1.2), align)
    for line in lines:
        top = look.pages.paragraph(left, top, width, line, look.pen, align)
    return top


def sentences(look, top, texts, pen=None):
    for words in texts:
        top = look.room(top, 3 * look.pen.leading)
        top = look.pages.paragraph(look.left, top, look.width, words, pen or look.pen) + 3
    return top
