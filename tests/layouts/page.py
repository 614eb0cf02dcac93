"""Pages that remember what was put on them, so that footers can count pages and tests can look."""

import unicodedata
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

from events.samples import drawing

_FONTS = Path("/usr/share/fonts")
_INSTALLED = {
    "wide": ("DejaVuSans", "DejaVuSans-Bold"),
    "book": ("DejaVuSerif", "DejaVuSerif-Bold"),
    "till": ("DejaVuSansMono", "DejaVuSansMono-Bold"),
    "japanese": ("ipag", "ipag"),
    "korean": ("NanumGothic", "NanumGothicBold"),
}
_STAND_INS = {"wide": "vera", "book": "serif", "till": "mono"}
_UNACCENTED = {"₹": "Rs.", "ł": "l", "Ł": "L", "đ": "d", "Đ": "D"}


@cache
def _files(family):
    return {face: next(_FONTS.rglob(f"{face}.ttf"), None) for face in _INSTALLED.get(family, ())}


@cache
def is_installed(family):
    return family in _INSTALLED and all(_files(family).values())


@cache
def _font(family, bold):
    if not is_installed(family):
        return drawing.Pen(_STAND_INS.get(family, family), bold=bold).font
    face = _INSTALLED[family][bold]
    pdfmetrics.registerFont(TTFont(face, _files(family)[face]))
    return face


@dataclass(frozen=True)
class Pen(drawing.Pen):
    """Adds the machine's faces where they are installed: only they have the rupee sign and Czech letters."""

    stretch: float = 1

    @property
    def font(self):
        return _font(self.family, self.bold)

    def stretched(self, stretch):
        return replace(self, stretch=stretch)

    def spell(self, text):
        return text if is_installed(self.family) or text.isascii() else "".join(map(_western, text))

    def width(self, text):
        return super().width(self.spell(text)) * self.stretch

    def wrap(self, text, width):
        return super().wrap(text, width / self.stretch)


class Paper(drawing.SamplePdf):
    def text(self, x, top, text, pen):
        self._canvas.saveState()
        self._canvas.scale(pen.stretch, 1)
        super().text(x / pen.stretch, top, text, pen)
        self._canvas.restoreState()


def _western(letter):
    if letter.encode("cp1252", "ignore"):
        return letter
    return _UNACCENTED.get(letter) or unicodedata.normalize("NFKD", letter)[0]


@dataclass(frozen=True)
class Text:
    page: int
    left: float
    top: float
    words: str
    pen: Pen

    @property
    def right(self):
        return self.left + self.pen.width(self.words)

    @property
    def bottom(self):
        return self.top + self.pen.size


class Pages:
    def __init__(self, size):
        self.width, self.height = size
        self.current = 0
        self.texts = []
        self._shapes = []

    def text(self, x, top, words, pen, align="left"):
        """Puts one line down and gives the top of the next."""
        if words:
            left = x - pen.width(words) * {"left": 0, "centre": 0.5, "right": 1}[align]
            self.texts.append(Text(self.current, left, top, pen.spell(words), pen))
        return top + pen.leading

    def paragraph(self, left, top, width, words, pen, align="left"):
        x = left + width * {"left": 0, "centre": 0.5, "right": 1}[align]
        for line in pen.wrap(pen.spell(words), width) or [""]:
            top = self.text(x, top, line, pen.fitted(line, width), align)
        return top

    def rule(self, *place):
        self._shapes.append((self.current, drawing.SamplePdf.rule, place))

    def frame(self, *place):
        self._shapes.append((self.current, drawing.SamplePdf.frame, place))

    def fill(self, *place):
        self._shapes.append((self.current, drawing.SamplePdf.fill, place))

    def repeat(self, mark, marks):
        """Adds a copy of all the pages for each of `marks`, which stands where `mark` did."""
        texts, shapes, count = list(self.texts), list(self._shapes), self.current + 1
        for copy, words in enumerate(marks, start=1):
            self._shapes += [(page + copy * count, *shape) for page, *shape in shapes]
            for text in texts:
                self.current = text.page + copy * count
                self.text(
                    text.right, text.top, words if text.words == mark else text.words, text.pen, "right"
                )

    def pdf(self):
        paper = Paper((self.width, self.height))
        for page in range(max(text.page for text in self.texts) + 1):
            for _, draw, place in (shape for shape in self._shapes if shape[0] == page):
                draw(paper, *place)
            for text in (text for text in self.texts if text.page == page):
                paper.text(text.left, text.top, text.words, text.pen)
            paper.turn_page()
        return paper.pdf()
