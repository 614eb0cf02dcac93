"""Invented companies. Names are joined from syllables, so any likeness to a real one is chance."""

import unicodedata
from dataclasses import dataclass

from counterfoil.standards.gst import state_name
from tests.layouts.identifiers import make_gstin, tax_id


@dataclass
class Party:
    word: str
    brand: str
    name: str
    address: list[str]
    phone: str
    site: str
    tax_id: str
    state: str = ""

    @property
    def place(self):
        return f"{state_name(self.state)} ({self.state})"


def surname(draft):
    return draft.any("stems") + draft.any("endings")


def person(draft):
    return f"{draft.any('forenames')} {surname(draft)}"


def street(draft):
    return draft.any("streets").format(name=surname(draft), n=draft.dice.randint(1, 180))


def make_party(draft, trades="trades", unlike=None, place=None):
    word = surname(draft)
    while unlike and word[:3] == unlike.word[:3]:
        word = surname(draft)
    trade = draft.any(trades)
    brand = (
        f"{trade} {word}"
        if draft.language in ("fr", "es", "it", "pt") and _leads(draft, trade)
        else f"{word} {trade}"
    )
    name = f"{brand} {draft.habit('forms')}".strip()
    host = unicodedata.normalize("NFKD", word).encode("ascii", "ignore").decode().lower()
    site = f"{host}.{draft.country.get('domain', draft.code.lower())}"
    phone = draft.fill(draft.habit("phone"))
    if place:
        state, town, pin = place.split()
        address = [street(draft), f"{town.replace('-', ' ')}{draft.pick(' - ', ' ', ', ')}{draft.fill(pin)}"]
        return Party(word, brand, name, address, phone, site, make_gstin(draft, state, name), state)
    address = [street(draft), draft.fill(draft.habit("towns"))]
    return Party(word, brand, name, address, phone, site, tax_id(draft, draft.habit("tax_id")))


def _leads(draft, trade):
    return trade.split()[0] not in ("&", "et", "e") and draft.chance(0.5)


def note_party(draft, role, party):
    draft.note(f"{role}.name", [party.name, party.brand] if role == "seller" else [party.name])
    if not party.state:
        draft.note(f"{role}.address", ", ".join(party.address))


def note_tax_id(draft, role, party):
    # The Swiss suffix says that the company is registered for VAT. It is no part of the number.
    draft.note(f"{role}.tax_id", party.tax_id.removesuffix(" MWST"))
    return party.tax_id
