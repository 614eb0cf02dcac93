"""A PDF page to draw on, measured in points from its top left corner."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cache
from io import BytesIO
from typing import Literal

from reportlab.lib.colors import HexColor
from reportlab.lib.utils import simpleSplit
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

A4 = (595.0, 842.0)
LETTER = (612.0, 792.0)
BLACK = "#111111"
GREY = "#5f6670"
WHITE = "#ffffff"

Align = Literal["left", "centre", "right"]

_FACES = {
    "sans": ("Helvetica", "Helvetica-Bold"),
    "serif": ("Times-Roman", "Times-Bold"),
    "mono": ("Courier", "Courier-Bold"),
    "vera": ("Vera", "VeraBd"),
}


@cache
def _font(family: str, bold: bool) -> str:
    name = _FACES[family][bold]
    if family == "vera":
        pdfmetrics.registerFont(TTFont(name, f"{name}.ttf"))
    return name


@dataclass(frozen=True)
class Pen:
    family: str = "sans"
    size: float = 9
    bold: bool = False
    colour: str = BLACK
    spacing: float = 1.35

    @property
    def font(self) -> str:
        return _font(self.family, self.bold)

    @property
    def leading(self) -> float:
        return self.size * self.spacing

    @property
    def heavy(self) -> "Pen":
        return replace(self, bold=True)

    def sized(self, size: float) -> "Pen":
        return replace(self, size=size)

    def inked(self, colour: str) -> "Pen":
        return replace(self, colour=colour)

    def width(self, text: str) -> float:
        return pdfmetrics.stringWidth(text, self.font, self.size)

    def wrap(self, text: str, width: float) -> list[str]:
        return list(simpleSplit(text, self.font, self.size, width))

    def fitted(self, text: str, width: float) -> "Pen":
        """This pen, made smaller if the text would not fit the width."""
        return self.sized(self.size * min(1, width / max(self.width(text), 1)))


class SamplePdf:
    def __init__(self, size: tuple[float, float] = A4) -> None:
        self.width, self.height = size
        self._file = BytesIO()
        self._canvas = Canvas(self._file, pagesize=size, invariant=True, pageCompression=1)

    def text(self, x: float, top: float, text: str, pen: Pen, align: Align = "left") -> float:
        """Draws one line and gives the top of the next."""
        left = x - pen.width(text) * {"left": 0, "centre": 0.5, "right": 1}[align]
        self._canvas.setFont(pen.font, pen.size)
        self._canvas.setFillColor(HexColor(pen.colour))
        self._canvas.drawString(left, self.height - top - pen.size * 0.85, text)
        return top + pen.leading

    def lines(self, x: float, top: float, lines: Iterable[str], pen: Pen, align: Align = "left") -> float:
        for line in lines:
            top = self.text(x, top, line, pen, align)
        return top

    def rule(self, left: float, top: float, right: float, bottom: float, colour: str = BLACK) -> None:
        self._canvas.setStrokeColor(HexColor(colour))
        self._canvas.setLineWidth(0.5)
        self._canvas.line(left, self.height - top, right, self.height - bottom)

    def frame(self, left: float, top: float, right: float, bottom: float, colour: str = BLACK) -> None:
        for y in (top, bottom):
            self.rule(left, y, right, y, colour)
        for x in (left, right):
            self.rule(x, top, x, bottom, colour)

    def fill(self, left: float, top: float, right: float, bottom: float, colour: str) -> None:
        self._canvas.setFillColor(HexColor(colour))
        self._canvas.rect(left, self.height - bottom, right - left, bottom - top, stroke=0, fill=1)

    def turn_page(self) -> None:
        self._canvas.showPage()

    def pdf(self) -> bytes:
        self._canvas.save()
        return self._file.getvalue()
