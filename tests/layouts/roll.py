"""A till's paper roll, printed from the top down."""

from tests.layouts.page import Pages, Pen


class Roll:
    def __init__(self, draft, widths=(180, 204, 227, 227)):
        self.pages = Pages((draft.pick(*widths), 0))
        western = draft.language in ("en", "de", "fr", "es", "it", "nl", "pt", "sv", "nb", "da", "fi", "id")
        family = draft.country.get("font") or draft.pick(
            "till", "till", "till", "wide", *("mono", "sans", "serif") * western
        )
        size, spacing = draft.pick(7.5, 8, 8.5, 9), draft.pick(1.05, 1.15, 1.25, 1.4)
        self.pen = Pen(family, size, spacing=spacing, stretch=draft.pick(1, 0.85, 0.75))
        tall = self.pen.sized(size * 1.7).stretched(self.pen.stretch * 0.6)
        self.big = draft.pick(
            self.pen, self.pen.heavy, self.pen.heavy.sized(size * 1.4), tall, self.pen.stretched(1.6)
        )
        self.left, self.width, self.top = 10, self.pages.width - 20, 20
        self.dash = draft.pick("-", "-", "=", "*", "", "")

    def line(self, words, pen=None, align="centre"):
        self.top = self.pages.paragraph(self.left, self.top, self.width, words, pen or self.pen, align)

    def pair(self, label, figure="", pen=None, indent=0):
        """`indent` is the share of the width to leave free at the left."""
        pen = (pen or self.pen).fitted(f"{label}  {figure}", self.width)
        spare = self.width - pen.width(f"{label}  {figure}")
        self.pages.text(self.left + min(indent * self.width, spare), self.top, label, pen)
        self.top = self.pages.text(self.left + self.width, self.top, figure, pen, "right")

    def cells(self, cells, first=None):
        """Even columns, flush right. `first` is a wider one before them, flush left."""
        start = self.width * 0.42 * (first is not None)
        step = (self.width - start) / len(cells)
        self.pages.text(self.left, self.top, first, self.pen.fitted(first or "", start - 2))
        for index, words in enumerate(cells, start=1):
            self.pages.text(
                self.left + start + step * index, self.top, words, self.pen.fitted(words, step - 4), "right"
            )
        self.top += self.pen.leading

    def divide(self):
        self.pair(self.dash * int(self.width / self.pen.width(self.dash or " ") - 4))

    def picture(self):
        middle = self.pages.width / 2
        for step in range(-2, 2):
            self.pages.fill(
                middle + step * 11, self.top + step % 2 * 8, middle + step * 11 + 9, self.top + 24, "#111111"
            )
        self.top += 30

    def tear(self):
        self.pages.height = self.top + 24
        return self.pages
