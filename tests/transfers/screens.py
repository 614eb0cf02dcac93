"""Draws varied slips whose fields are known. Every person and account on them is made up."""

import random
import string
from dataclasses import dataclass, field
from datetime import date, timedelta
from decimal import Decimal

import clabe
from babel.dates import format_date
from PIL import Image

from counterfoil.transfers import accounts, keys
from events.samples.drawing import Pen, SamplePdf
from events.samples.scanning import encode, render

BANKS = {
    "40012": ["BBVA", "BBVA México", "Bbva Bancomer"],
    "40002": ["Banamex", "CITIBANAMEX"],
    "40014": ["Santander", "Banco Santander"],
    "40072": ["Banorte", "BANORTE"],
    "40021": ["HSBC", "HSBC México"],
    "40127": ["Banco Azteca", "AZTECA"],
    "40030": ["BanBajío", "BAJIO"],
    "40137": ["BanCoppel"],
    "90722": ["Mercado Pago"],
    "90728": ["Spin by OXXO"],
    clabe.BANKS["638"]: ["Nu México", "Nu"],
}
LABELS = {
    "amount": [
        "Importe",
        "Monto",
        "Importe a Transferir",
        "Cantidad a Transferir",
        "Importe de traspaso (MXP)",
    ],
    "day": ["Fecha", "Fecha de Operación", "Fecha Aplicación", "Fecha y hora de liquidación"],
    "payer": ["Cuenta origen", "Cuenta de retiro", "Cuenta de Cargo", "Cuenta/ CLABE Ordenante"],
    "payee": ["Cuenta destino", "Cuenta de Abono", "Cuenta beneficiaria", "Cuenta/ CLABE Beneficiario"],
    "reference": ["Referencia", "Referencia numérica", "Número de referencia", "Referencia (Numérica)"],
    "key": ["Clave de rastreo", "Clave de Rastreo", "CLAVE DE RASTREO"],
}
DATES = [
    "dd/MM/yyyy",
    "dd/MM/yy",
    "dd-MMM-yyyy",
    "d/MMM/yyyy",
    "d MMMM yyyy",
    "d 'de' MMMM 'de' yyyy",
    "yyyy/MM/dd",
]
LAYOUTS = ("stacked", "beside", "centred", "inline", "printout")
FIELDS = ("amount", "day", "tracking_key", "reference", "sender", "receiver", "account")


@dataclass
class Screen:
    truth: dict
    traits: dict = field(default_factory=dict)
    picture: bytes = b""

    def misses(self, slip):
        """A key counts as read if either of the two spellings that Banxico is asked for is right."""
        wrong = {name: getattr(slip, name) for name in FIELDS if getattr(slip, name) != self.truth[name]}
        if self.traits["masked"] and accounts.fits(slip.account or "?", self.truth["account"]):
            wrong.pop("account", None)
        if keys.respelt(slip.tracking_key) == self.truth["tracking_key"]:
            wrong.pop("tracking_key", None)
        return wrong


def screen(seed):
    rng = random.Random(seed)
    sender, receiver = rng.sample(sorted(BANKS), 2)
    day = date(2025, 1, 1) + timedelta(rng.randrange(600))
    truth = {
        "amount": Decimal(rng.choice([rng.randrange(100, 5_000_000), 5000 * rng.randrange(1, 200)])) / 100,
        "day": day,
        "tracking_key": _key(rng, day),
        "reference": _digits(rng, rng.choice([6, 7])),
        "sender": sender,
        "receiver": receiver,
        "account": _clabe(rng, receiver),
    }
    traits = {
        "layout": LAYOUTS[seed % len(LAYOUTS)],
        "dark": seed % 2 == 1,
        "masked": rng.random() < 0.5,
        "headline": rng.random() < 0.6,
        "forwarded": rng.random() < 0.4,
        "font": rng.choice(["sans", "vera"]),
    }
    made = Screen(truth, traits)
    image = render(_draw(rng, made), 130 if traits["layout"] == "printout" else rng.choice([144, 216]))[0]
    if traits["forwarded"]:
        smaller = image.resize((image.width * 2 // 3, image.height * 2 // 3), Image.Resampling.BILINEAR)
        made.picture = encode(smaller, "JPEG", quality=60)
    else:
        made.picture = encode(image, "PNG")
    return made


def _digits(rng, count):
    return "".join(rng.choices(string.digits, k=count))


def _clabe(rng, bank):
    start = f"{bank[-3:]}180{_digits(rng, 11)}"
    return start + clabe.compute_control_digit(start)


def _key(rng, day):
    return rng.choice(
        [
            f"MBAN0100{day:%y%m%d}{_digits(rng, 10)}",
            f"{day:%y%m%d}01{_digits(rng, 10)}I",
            f"BiB{day:%Y%m%d}{_digits(rng, 10)}",
            f"{_digits(rng, 4)}APR2{day:%Y%m%d}{_digits(rng, 10)}",
            _digits(rng, 18),
            "NU3" + "".join(rng.choices(string.digits + "ABCDEFGHIJKLMNOPQRSTUV", k=25)),
        ]
    )


def _rows(rng, made):
    truth, label = made.truth, {name: rng.choice(choices) for name, choices in LABELS.items()}
    account, bank = truth["account"], rng.choice(BANKS[truth["receiver"]])
    mask = rng.choice(["****", "•••• ", "*", "**** **** "])
    spaced = f"{account[:3]} {account[3:6]} {account[6:17]} {account[17]}"
    shown = mask + account[-4:] if made.traits["masked"] else rng.choice([account, spaced])
    when = format_date(truth["day"], rng.choice(DATES), "es") + rng.choice(["", " 14:05:33", ", 9:41 a.m."])
    groups = [
        [(label["day"], when)],
        [(label["payer"], mask + _digits(rng, 4))],
        [
            ("Beneficiario", "Rosa Quintero Lara"),
            (label["payee"], shown),
            (rng.choice(["Banco destino", "Banco"]), bank),
        ],
        [("Concepto", rng.choice(["Renta 05/01/2024", "Abono de $300.00", "Pedido 4471"]))],
        [(label["reference"], truth["reference"]), ("Folio de operación", _digits(rng, 10))],
        [(label["key"], truth["tracking_key"])],
        [("Comisión", rng.choice(["$0.00", "$5.80"]))],
        [("Saldo disponible", f"${rng.randrange(10**7) / 100:,.2f}")],
    ]
    if not made.traits["headline"]:
        groups.append(
            [(label["amount"], rng.choice(["${:,.2f}", "$ {:,.2f} MXN", "{:,.2f}"]).format(truth["amount"]))]
        )
    rng.shuffle(groups)
    return [row for group in groups for row in group]


def _draw(rng, made):
    layout, dark = made.traits["layout"], made.traits["dark"]
    width = 612 if layout == "printout" else 390
    sheet = SamplePdf((width, 860))
    sheet.fill(0, 0, width, 860, "#15171c" if dark else "#ffffff")
    pen = Pen(
        made.traits["font"], 11 if layout == "printout" else 13, colour="#f2f2f2" if dark else "#111111"
    )
    faint = pen.sized(pen.size - 1).inked("#9aa0aa" if dark else "#666c75")
    sheet.text(20, 8, "9:41", pen.heavy)
    sheet.text(width - 20, 8, "87%", pen, "right")
    sheet.text(20, 40, rng.choice(BANKS[made.truth["sender"]]), pen.heavy.sized(20))
    top = sheet.text(width / 2, 82, "Transferencia exitosa", pen.sized(16), "centre") + 8
    if made.traits["headline"]:
        top = sheet.text(width / 2, top, f"${made.truth['amount']:,.2f}", pen.heavy.sized(32), "centre") + 8
    for label, value in _rows(rng, made):
        wraps = value == made.truth["tracking_key"] and layout != "printout"
        lines = [part for part in (value[:16], value[16:]) if part] if wraps else [value]
        if layout == "stacked":
            top = sheet.lines(20, sheet.text(20, top, label, faint), lines, pen) + 14
        elif layout == "inline":
            top = sheet.lines(20, top, [f"{label}: {lines[0]}", *lines[1:]], pen) + 12
        elif layout == "printout":
            sheet.text(40, top, f"{label}:", pen.heavy)
            top = sheet.lines(260, top, lines, pen) + 4
        else:
            lines, names = (lines if wraps else pen.wrap(value, 200)), faint.wrap(label, 150)
            lower = (len(lines) - len(names)) * pen.leading / 2 if layout == "centred" else 0
            ends = sheet.lines(20, top + max(lower, 0), names, faint)
            top = max(ends, sheet.lines(width - 20, top - min(lower, 0), lines, pen, "right")) + 20
    return sheet.pdf()
