"""The usual steps of a shop that checks transfers."""

import base64
import io
from pathlib import Path

import pytest
from PIL import Image

from counterfoil.domain.documents.page import Page, Word
from counterfoil.local.banxico import SAMPLE

ROOT = Path(__file__).parents[2]
SAMPLE_SLIP = ROOT / "events" / "slips" / "slip.png"
OTHER_CLABE = "002180001234503216"
FIELDS = {
    "fecha": SAMPLE.day.isoformat(),
    "monto": float(SAMPLE.amount),
    "clave_rastreo": SAMPLE.tracking_key,
    "emisor": "BBVA",
    "cuenta_beneficiaria": SAMPLE.account,
}
SLIP_TEXT = f"""BBVA
Importe: $1,250.50
Fecha: 17/03/2026
Cuenta destino: {SAMPLE.account}
Clave de rastreo: {SAMPLE.tracking_key}"""


def shared(*parts):
    """Reference files that are kept beside the checkout, if they are."""
    folder = ROOT.parent.joinpath("shared", *parts)
    if not folder.exists():
        pytest.skip(f"{folder} is not here")
    return folder


def page_of(text):
    """Lines of text as a page. A `|` moves on to the next column, and each is 400 pixels wide."""
    words = []
    for row, line in enumerate(text.splitlines()):
        for column, run in enumerate(line.split("|")):
            left = 400 * column
            for word in run.split():
                box = (left, 30 * row, left + 9 * len(word), 30 * row + 20)
                words.append(Word(f"w{len(words)}", word, box, 0.99, 10 * row + column))
                left = box[2] + 9
    return Page(index=0, width=1600, height=2000, reader="text", words=words)


def picture(form="PNG", size=(200, 300), mode="RGB", colour="white", **options):
    file = io.BytesIO()
    Image.new(mode, size, colour).save(file, form, **options)
    return file.getvalue()


def encoded(data):
    return base64.b64encode(data).decode()


def attributes(reply, status=200):
    assert reply.status_code == status, reply.text
    return reply.json()["data"]["attributes"]


def warnings(validation):
    return [warning.partition(":")[0] for warning in validation["normalization_warnings"]]


class Shop:
    def __init__(self, caller):
        self.caller = caller
        self.slip_text = SLIP_TEXT

    def ask(self, query="", **changes):
        return self.caller.post(f"/v1/validate{query}", json=FIELDS | changes)

    def validate(self, **changes):
        return attributes(self.ask(**changes))

    def enqueue(self, **changes):
        return attributes(self.ask("?async=1", **changes), 202)

    def show(self, query="", **body):
        return self.caller.post(f"/v1/validate-ocr{query}", json={"image": encoded(picture())} | body)

    def at(self, validation, path="", method="GET", **options):
        return self.caller.request(method, f"/v1/validations/{validation['validation_id']}{path}", **options)

    def again(self, validation):
        return attributes(self.at(validation))

    def register(self, account, **fields):
        return self.caller.post("/v1/beneficiaries", json={"account_number": account, **fields})
