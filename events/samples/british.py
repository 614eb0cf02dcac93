"""Two digital VAT invoices: a sound one, and one whose total does not add up."""

from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal

from .drawing import GREY, WHITE, Pen, SamplePdf
from .sample import Item, Sample, cents, labelled

LEFT, RIGHT = 50, 545
BODY = Pen(size=9.5, spacing=1.45)
CAPTION = Pen(size=8.5, colour=GREY, spacing=1.6)
BUYER = ("Harrowgate Lane Bakery Ltd", "27 Mill Street", "Ludlow SY8 1BG", "United Kingdom")
TERM_DAYS = 30


@dataclass(frozen=True)
class VatInvoice:
    file: str
    seller: tuple[str, ...]
    vat_id: str
    iban: str
    colour: str
    number: str
    order: str
    issued: date
    items: tuple[Item, ...]
    overcharge: Decimal = Decimal(0)

    @property
    def due(self) -> date:
        return self.issued + timedelta(days=TERM_DAYS)

    @property
    def net(self) -> Decimal:
        return sum((item.amount for item in self.items), Decimal(0))

    @property
    def vat(self) -> Decimal:
        return cents(self.net * Decimal("0.2"))

    @property
    def total(self) -> Decimal:
        return self.net + self.vat + self.overcharge


SOUND = VatInvoice(
    file="invoice.pdf",
    seller=("Larkfield Print Studio Ltd", "14 Tanners Yard", "Bristol BS1 6QA", "United Kingdom"),
    vat_id="GB 482 7136 34",
    iban="GB83 SVMU 4071 8231 7492 65",
    colour="#1d4e5f",
    number="INV-2025-0418",
    order="PO-7731",
    issued=date(2025, 11, 18),
    items=(
        Item("Brand identity refresh", 1, Decimal("850.00")),
        Item("Menu cards, A5 recycled, pack of 100", 6, Decimal("38.50")),
        Item("Window lettering, cut vinyl", 2, Decimal("124.00")),
        Item("Printed paper bags, box of 500", 4, Decimal("61.25")),
    ),
)
FAULTY = VatInvoice(
    file="wrong-total.pdf",
    seller=("Oxbow Catering Supplies Ltd", "Unit 9, Ferry Road", "Worcester WR2 4BD", "United Kingdom"),
    vat_id="GB 317 5094 06",
    iban="GB92 SVMU 4071 9358 2064 17",
    colour="#7a3b2e",
    number="OCS-10592",
    order="PO-7764",
    issued=date(2025, 12, 15),
    items=(
        Item("Steel baking tray, 60 x 40 cm", 12, Decimal("18.75")),
        Item("Proving basket, 1 kg", 20, Decimal("9.40")),
        Item("Digital bench scale", 2, Decimal("86.00")),
    ),
    # 702.00 is printed as 720.00: two digits changed places.
    overcharge=Decimal(18),
)


def _draw_heading(sheet: SamplePdf, invoice: VatInvoice) -> None:
    name, *address = invoice.seller
    sheet.fill(0, 0, sheet.width, 12, invoice.colour)
    sheet.text(LEFT, 56, name, BODY.sized(17).heavy.inked(invoice.colour))
    sheet.lines(LEFT, 84, [*address, f"VAT number: {invoice.vat_id}"], BODY)
    sheet.text(RIGHT, 52, "INVOICE", BODY.sized(24).inked(invoice.colour), "right")

    top = sheet.text(LEFT, 185, "Bill to", CAPTION)
    sheet.lines(LEFT, sheet.text(LEFT, top, BUYER[0], BODY.heavy), BUYER[1:], BODY)
    facts = {
        "Invoice number": invoice.number,
        "Invoice date": f"{invoice.issued:%d %B %Y}",
        "Due date": f"{invoice.due:%d %B %Y}",
        "Purchase order": invoice.order,
    }
    for row, (label, value) in enumerate(facts.items()):
        sheet.text(360, 185 + row * 17, label, BODY.inked(GREY))
        sheet.text(RIGHT, 185 + row * 17, value, BODY.heavy, "right")


def _draw_row(sheet: SamplePdf, top: float, cells: list[str], pen: Pen) -> None:
    sheet.text(LEFT + 8, top + 8, cells[0], pen)
    for right, cell in zip((335, 410, 462, RIGHT - 8), cells[1:], strict=True):
        sheet.text(right, top + 8, cell, pen, "right")


def _draw_figures(sheet: SamplePdf, invoice: VatInvoice) -> None:
    top = 290
    sheet.fill(LEFT, top, RIGHT, top + 25, invoice.colour)
    _draw_row(sheet, top, ["Description", "Qty", "Unit price", "VAT", "Amount"], BODY.heavy.inked(WHITE))
    for item in invoice.items:
        top += 27
        cells = [item.description, str(item.quantity), f"£{item.price:,}", "20%", f"£{item.amount:,}"]
        _draw_row(sheet, top, cells, BODY)
        sheet.rule(LEFT, top + 26, RIGHT, top + 26, "#d5d9de")

    sheet.fill(350, top + 82, RIGHT, top + 110, "#eef1f4")
    for drop, label, amount, pen in (
        (42, "Subtotal", invoice.net, BODY),
        (61, "VAT 20%", invoice.vat, BODY),
        (90, "Total GBP", invoice.total, BODY.sized(12).heavy),
    ):
        sheet.text(360, top + drop, label, pen)
        sheet.text(RIGHT - 8, top + drop, f"£{amount:,}", pen, "right")


def draw(invoice: VatInvoice) -> Sample:
    sheet = SamplePdf()
    _draw_heading(sheet, invoice)
    _draw_figures(sheet, invoice)
    payment = [f"Payment terms: {TERM_DAYS} days net", "Bank: Severn Mutual Bank", f"IBAN: {invoice.iban}"]
    sheet.lines(LEFT, sheet.text(LEFT, 600, "How to pay", BODY.heavy), [*payment, "BIC: SVMUGB2L"], BODY)
    sheet.rule(LEFT, 780, RIGHT, 780, "#d5d9de")
    sheet.text(sheet.width / 2, 790, "Thank you for your business.", CAPTION, "centre")
    fields = {
        "invoice.invoice_number": invoice.number,
        "invoice.invoice_date": invoice.issued.isoformat(),
        "invoice.due_date": invoice.due.isoformat(),
        "invoice.currency": "GBP",
        "invoice.purchase_order": invoice.order,
        "seller.name": invoice.seller[0],
        "seller.tax_id": invoice.vat_id,
        "buyer.name": BUYER[0],
        "totals.taxable_amount": invoice.net,
        "totals.tax": invoice.vat,
        "totals.total": invoice.total,
        "payment.iban": invoice.iban,
    }
    return labelled(invoice.file, sheet.pdf(), fields, invoice.items)
