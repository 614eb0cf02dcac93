"""Draws slip.png again: `python -m events.slips.draw`. Only the demo's stand-in knows its transfer."""

from pathlib import Path

from babel.dates import format_date

from counterfoil.local.banxico import SAMPLE
from counterfoil.transfers import banks

from ..samples.drawing import GREY, WHITE, Pen, SamplePdf
from ..samples.scanning import encode, render

WIDTH = 360


def draw() -> bytes:
    sheet, pen = SamplePdf((WIDTH, 600)), Pen(size=15)
    sheet.fill(0, 0, WIDTH, 56, "#333333")
    sheet.text(WIDTH / 2, 20, "Transferencia enviada", pen.heavy.inked(WHITE), "centre")
    sheet.text(WIDTH / 2, 80, f"${SAMPLE.amount:,}", pen.heavy.sized(34), "centre")
    rows = {
        "Fecha de operación": [format_date(SAMPLE.day, "long", "es") + ", 12:30 h"],
        "Banco origen": [banks.name_of(SAMPLE.sender) or ""],
        "Beneficiario": [SAMPLE.payee],
        "Cuenta destino": [SAMPLE.account],
        "Comisión": ["$0.00"],
        "Referencia numérica": [SAMPLE.reference],
        "Clave de rastreo": [SAMPLE.tracking_key[:16], SAMPLE.tracking_key[16:]],
    }
    top = 145.0
    for label, lines in rows.items():
        top = sheet.lines(24, sheet.text(24, top, label, pen.sized(12).inked(GREY)), lines, pen) + 16
    sheet.text(WIDTH / 2, 570, "Muestra ficticia, sin valor", pen.sized(11).inked(GREY), "centre")
    return encode(render(sheet.pdf(), 144)[0].quantize(16), "PNG", optimize=True)


if __name__ == "__main__":
    Path(__file__).with_name("slip.png").write_bytes(draw())
