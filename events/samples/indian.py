"""A digital GST invoice for a sale within one state."""

from decimal import Decimal
from itertools import accumulate

from babel.numbers import format_decimal

from .drawing import GREY, Pen, SamplePdf
from .sample import Item, Sample, cents, labelled

LEFT, MIDDLE, RIGHT = 36, 310, 559
BODY = Pen(size=8.5, spacing=1.5)
SHADE = "#e9edf5"

NUMBER = "SFW/25-26/0342"
SELLER, SELLER_GSTIN = "Sahyadri Flowtech Works Pvt Ltd", "27AAXCS4817K1ZJ"
BUYER, BUYER_GSTIN = "Nilgai Agro Foods LLP", "27AAWFN6392D1ZO"
ITEMS_BY_HSN = {
    "84137010": Item("Centrifugal pump, 2 HP", 4, Decimal("18450.00")),
    "84818030": Item("Ball valve SS304, 50 mm", 12, Decimal("1865.00")),
    "90262000": Item("Pressure gauge, 0-10 bar", 6, Decimal("742.50")),
}
HALF_RATE = Decimal("0.09")
TAXABLE = sum((item.amount for item in ITEMS_BY_HSN.values()), Decimal(0))
HALF_TAX = cents(TAXABLE * HALF_RATE)
TOTAL = Decimal(round(TAXABLE + 2 * HALF_TAX))
IN_WORDS = "Rupees One Lakh Eighteen Thousand Seven Hundred Forty Nine Only"

EDGES = list(accumulate((20, 120, 48, 26, 52, 58, 26, 45, 26, 45, 57), initial=LEFT))
HEADINGS = ("#", "Description", "HSN/SAC", "Qty", "Rate", "Taxable Value", "", "", "", "", "Total")


def _figure(amount: Decimal) -> str:
    return format_decimal(amount, "#,##,##0.00", locale="en_IN")


def _draw_parties(sheet: SamplePdf) -> None:
    sheet.fill(LEFT, 40, RIGHT, 66, SHADE)
    sheet.text(sheet.width / 2, 47, "TAX INVOICE", BODY.sized(13).heavy, "centre")
    sheet.text(RIGHT - 8, 50, "Original for Recipient", BODY.sized(7.5).inked(GREY), "right")
    state = "State: Maharashtra, Code: 27"
    sheet.text(LEFT + 8, 76, SELLER, BODY.sized(13).heavy.inked("#223a70"))
    address = ["Plot 48, MIDC Bhosari", "Pune 411026"]
    sheet.lines(LEFT + 8, 96, [*address, f"GSTIN: {SELLER_GSTIN}", state], BODY)
    sheet.text(LEFT + 8, 164, "Bill To", BODY.inked(GREY))
    sheet.text(LEFT + 8, 177, BUYER, BODY.sized(10).heavy)
    address = ["Gat 212, Dindori Road", "Nashik 422004"]
    sheet.lines(LEFT + 8, 192, [*address, f"GSTIN: {BUYER_GSTIN}", state], BODY)
    for top, label, value in (
        (80, "Invoice No.", NUMBER),
        (98, "Invoice Date", "16-Oct-2025"),
        (116, "Due Date", "15-Nov-2025"),
        (168, "Place of Supply", "Maharashtra (27)"),
        (186, "Reverse Charge", "No"),
    ):
        sheet.text(MIDDLE + 8, top, label, BODY)
        sheet.text(MIDDLE + 100, top, value, BODY.heavy)
    sheet.rule(MIDDLE, 66, MIDDLE, 252)
    for y in (66, 156):
        sheet.rule(LEFT, y, RIGHT, y)


def _draw_row(sheet: SamplePdf, top: float, cells: tuple[str, ...], pen: Pen) -> None:
    for column, cell in enumerate(cells):
        if column < 3:
            sheet.text(EDGES[column] + 4, top, cell, pen)
        else:
            sheet.text(EDGES[column + 1] - 4, top, cell, pen, "right")


def _draw_table(sheet: SamplePdf) -> None:
    heading = BODY.sized(7.5).heavy
    sheet.fill(LEFT, 252, RIGHT, 284, SHADE)
    _draw_row(sheet, 264, HEADINGS, heading)
    _draw_row(sheet, 272, ("",) * 6 + ("Rate", "Amount") * 2, heading)
    for name, column in (("CGST", 6), ("SGST", 8)):
        sheet.text((EDGES[column] + EDGES[column + 2]) / 2, 257, name, heading, "centre")
    for row, (hsn, item) in enumerate(ITEMS_BY_HSN.items()):
        half = cents(item.amount * HALF_RATE)
        what = (str(row + 1), item.description, hsn, str(item.quantity), _figure(item.price))
        figures = (_figure(item.amount), *("9%", _figure(half)) * 2, _figure(item.amount + 2 * half))
        _draw_row(sheet, 294 + row * 24, what + figures, BODY.sized(8))
    sheet.rule(EDGES[6], 268, EDGES[10], 268)
    for column, x in enumerate(EDGES):
        sheet.rule(x, 268 if column in (7, 9) else 252, x, 400)
    for y in (252, 284, 400):
        sheet.rule(LEFT, y, RIGHT, y)


def _draw_totals(sheet: SamplePdf) -> None:
    rows = {
        "Taxable Amount": TAXABLE,
        "CGST @ 9%": HALF_TAX,
        "SGST @ 9%": HALF_TAX,
        "Round Off": TOTAL - TAXABLE - 2 * HALF_TAX,
    }
    for row, (label, amount) in enumerate(rows.items()):
        sheet.text(EDGES[6] + 8, 410 + row * 17, label, BODY)
        sheet.text(RIGHT - 4, 410 + row * 17, _figure(amount), BODY, "right")
    sheet.fill(EDGES[6], 480, RIGHT, 504, SHADE)
    sheet.text(EDGES[6] + 8, 487, "Grand Total", BODY.sized(10).heavy)
    sheet.text(RIGHT - 4, 487, f"Rs. {_figure(TOTAL)}", BODY.sized(10).heavy, "right")
    sheet.text(LEFT + 8, sheet.text(LEFT + 8, 410, "Amount in words", BODY.inked(GREY)), IN_WORDS, BODY.heavy)
    sheet.rule(EDGES[6], 400, EDGES[6], 590)
    sheet.rule(LEFT, 504, RIGHT, 504)


def draw() -> Sample:
    sheet = SamplePdf()
    _draw_parties(sheet)
    _draw_table(sheet)
    _draw_totals(sheet)
    bank = ["Bank Name: Deccan Mercantile Bank", "A/c No.: 50210048817362", "IFSC: DMBK0000417"]
    sheet.lines(LEFT + 8, sheet.text(LEFT + 8, 514, "Bank Details", BODY.heavy), bank, BODY)
    sheet.text(RIGHT - 8, 514, f"For {SELLER}", BODY.heavy, "right")
    sheet.text(RIGHT - 8, 572, "Authorised Signatory", BODY, "right")
    sheet.frame(LEFT, 40, RIGHT, 590)
    sheet.text(sheet.width / 2, 600, "This is a computer generated invoice.", BODY.inked(GREY), "centre")
    fields = {
        "invoice.invoice_number": NUMBER,
        "invoice.invoice_date": "2025-10-16",
        "invoice.due_date": "2025-11-15",
        "invoice.currency": "INR",
        "seller.name": SELLER,
        "seller.gstin": SELLER_GSTIN,
        "buyer.name": BUYER,
        "buyer.gstin": BUYER_GSTIN,
        "totals.taxable_amount": TAXABLE,
        "totals.cgst": HALF_TAX,
        "totals.sgst": HALF_TAX,
        "totals.tax": 2 * HALF_TAX,
        "totals.total": TOTAL,
    }
    return labelled("gst-invoice.pdf", sheet.pdf(), fields, ITEMS_BY_HSN.values())
