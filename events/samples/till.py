"""A photographed till receipt, with tax included in its prices."""

from decimal import Decimal

from PIL import ImageOps

from .drawing import Pen, SamplePdf
from .sample import Item, Sample, cents, labelled
from .scanning import encode, render, wear

LEFT, CENTRE, RIGHT = 16, 113, 210
BODY = Pen("vera", 8.5, colour="#2a2a2a", spacing=1.55)

NUMBER = "004817"
SELLER, ADDRESS = "Quillon Hardware", ("62 Corve Street", "Ludlow SY8 1DU")
ITEMS = (
    Item("Masking tape 48mm", 2, Decimal("3.49")),
    Item("Wood screws 4x40", 1, Decimal("6.25")),
    Item("LED bulb E27", 3, Decimal("4.20")),
    Item("Paint brush 50mm", 1, Decimal("5.99")),
)
TOTAL = sum((item.amount for item in ITEMS), Decimal(0))
VAT = cents(TOTAL / 6)
CASH = Decimal("40.00")


def _draw_rows(sheet: SamplePdf, top: float, rows: list[tuple[str, str]], pen: Pen = BODY) -> float:
    sheet.lines(LEFT, top, [label for label, _ in rows], pen)
    return sheet.lines(RIGHT, top, [value for _, value in rows], pen, "right")


def _divide(sheet: SamplePdf, top: float) -> float:
    for x in range(LEFT, RIGHT, 5):
        sheet.rule(x, top + 4, x + 3, top + 4)
    return top + 13


def draw() -> Sample:
    sheet = SamplePdf((226, 372))
    top = sheet.text(CENTRE, 24, SELLER.upper(), BODY.sized(13).heavy, "centre")
    top = sheet.lines(CENTRE, top, [*ADDRESS, "VAT No: GB 596 2048 17"], BODY, "centre")
    top = _draw_rows(sheet, top + 8, [(f"Receipt No: {NUMBER}", "Till 2"), ("Date: 22/11/2025", "14:37")])
    rows = [(f"{item.quantity} x {item.description}", str(item.amount)) for item in ITEMS]
    top = _draw_rows(sheet, _divide(sheet, top), rows)
    top = _draw_rows(sheet, _divide(sheet, top), [("TOTAL", f"£{TOTAL}")], BODY.sized(12).heavy)
    top = _draw_rows(sheet, top, [("Cash", f"£{CASH}"), ("Change", f"£{CASH - TOTAL}")])
    top = _draw_rows(sheet, _divide(sheet, top), [("Net", f"£{TOTAL - VAT}"), ("VAT 20%", f"£{VAT}")])
    sheet.lines(
        CENTRE, top + 16, ["Thank you for shopping with us", "Please keep your receipt"], BODY, "centre"
    )

    on_table = ImageOps.expand(render(sheet.pdf(), 220)[0], 90, fill=95)
    photo = ImageOps.crop(wear(on_table, seed=2, skew=-1.2, blur=0.7, grain=3, paper=240), 50)
    fields = {
        "invoice.invoice_number": NUMBER,
        "invoice.invoice_date": "2025-11-22",
        "invoice.currency": "GBP",
        "seller.name": SELLER,
        "seller.address": ", ".join(ADDRESS),
        "totals.tax": VAT,
        "totals.total": TOTAL,
    }
    tinted = ImageOps.colorize(photo, "#14100c", "#fffdf6", mid="#94806a")
    return labelled("receipt.jpg", encode(tinted, "JPEG", quality=72), fields, ITEMS)
