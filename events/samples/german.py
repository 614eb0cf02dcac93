"""A German invoice, laid out as a business letter and scanned."""

from decimal import Decimal

from babel.numbers import format_currency

from .drawing import Pen, SamplePdf
from .sample import Item, Sample, cents, labelled
from .scanning import encode, render, wear

LEFT, RIGHT = 68, 545
# An embedded font, so that the scan does not depend on the fonts of the machine.
BODY = Pen("vera", 9.5, spacing=1.45)
SMALL = BODY.sized(7.5)

NUMBER = "RE-2026-0027"
SELLER, STREET, TOWN = "Tischlerei Eichkamp GmbH", "Sägewerkstraße 12", "79117 Freiburg"
BUYER = "Café Morgenröte GmbH"
VAT_ID, IBAN = "DE294718356", "DE94 6809 1427 0048 2175 36"
ITEMS = (
    Item("Tischplatte Eiche, geölt", 4, Decimal("285.00")),
    Item("Wandregal Esche, 120 cm", 3, Decimal("96.50")),
    Item("Montage vor Ort (Stunden)", 6, Decimal("58.00")),
)
NET = sum((item.amount for item in ITEMS), Decimal(0))
VAT = cents(NET * Decimal("0.19"))


def _euros(amount: Decimal) -> str:
    return format_currency(amount, "EUR", locale="de_DE").replace("\xa0", " ")


def _draw_letterhead(sheet: SamplePdf) -> None:
    sheet.text(RIGHT, 52, SELLER, BODY.sized(17).heavy, "right")
    sheet.rule(LEFT, 82, RIGHT, 82)
    sheet.text(LEFT, 132, f"{SELLER} · {STREET} · {TOWN}", BODY.sized(7))
    sheet.lines(LEFT, 154, [BUYER, "Lindenallee 5", "79098 Freiburg"], BODY)
    facts = {
        "Rechnungsnummer:": NUMBER,
        "Rechnungsdatum:": "14.01.2026",
        "Lieferdatum:": "09.01.2026",
        "Kundennummer:": "10482",
    }
    sheet.lines(360, 154, facts, BODY)
    sheet.lines(RIGHT, 154, facts.values(), BODY, "right")
    sheet.rule(LEFT, 760, RIGHT, 760)
    sheet.lines(LEFT, 768, [SELLER, STREET, TOWN], SMALL)
    sheet.lines(215, 768, [f"USt-IdNr.: {VAT_ID}", "Sitz: Freiburg im Breisgau"], SMALL)
    sheet.lines(380, 768, ["Dreisamtaler Bank", f"IBAN: {IBAN}", "BIC: DRTBDE6F"], SMALL)


def _draw_row(sheet: SamplePdf, top: float, cells: list[str], pen: Pen) -> None:
    for left, cell in zip((LEFT, LEFT + 36), cells, strict=False):
        sheet.text(left, top, cell, pen)
    for right, cell in zip((360, 450, RIGHT), cells[2:], strict=True):
        sheet.text(right, top, cell, pen, "right")


def _draw_figures(sheet: SamplePdf) -> None:
    _draw_row(sheet, 345, ["Pos.", "Bezeichnung", "Menge", "Einzelpreis", "Gesamtpreis"], BODY.heavy)
    for position, item in enumerate(ITEMS, 1):
        figures = [str(item.quantity), _euros(item.price), _euros(item.amount)]
        _draw_row(sheet, 348 + position * 23, [str(position), item.description, *figures], BODY)
    for top, label, amount, pen in (
        (450, "Nettobetrag", NET, BODY),
        (468, "zzgl. 19 % MwSt.", VAT, BODY),
        (494, "Rechnungsbetrag", NET + VAT, BODY.heavy),
    ):
        sheet.text(330, top, label, pen)
        sheet.text(RIGHT, top, _euros(amount), pen, "right")
    for left, y in ((LEFT, 362), (LEFT, 439), (330, 486)):
        sheet.rule(left, y, RIGHT, y)


def draw() -> Sample:
    sheet = SamplePdf()
    _draw_letterhead(sheet)
    sheet.text(LEFT, 255, "Rechnung", BODY.sized(16).heavy)
    opening = ["Sehr geehrte Damen und Herren,", "für Ihren Auftrag berechnen wir folgende Leistungen:"]
    sheet.lines(LEFT, 292, opening, BODY)
    _draw_figures(sheet)
    sheet.lines(LEFT, 545, ["Zahlbar ohne Abzug bis zum 28.01.2026.", "", "Mit freundlichen Grüßen"], BODY)
    scan = wear(render(sheet.pdf(), 170)[0], seed=1, skew=0.6, blur=0.5, grain=2, paper=248)
    # Sixteen greys, as an office scanner's compact setting gives, keep the file small.
    scan = scan.point(lambda grey: min(255, (grey + 16) // 17 * 17))
    fields = {
        "invoice.invoice_number": NUMBER,
        "invoice.invoice_date": "2026-01-14",
        "invoice.due_date": "2026-01-28",
        "invoice.currency": "EUR",
        "seller.name": SELLER,
        "seller.tax_id": VAT_ID,
        "buyer.name": BUYER,
        "totals.taxable_amount": NET,
        "totals.tax": VAT,
        "totals.total": NET + VAT,
        "payment.iban": IBAN,
    }
    return labelled("rechnung.png", encode(scan, "PNG", optimize=True), fields, ITEMS)
