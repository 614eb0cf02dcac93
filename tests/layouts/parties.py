"""Invented companies and people. Names are joined from syllables, so any likeness to a real one is chance."""

import unicodedata
from dataclasses import dataclass

from counterfoil.standards.gst import state_name
from tests.layouts.identifiers import make_gstin, tax_id

_ONSETS = "b br c d f g k kl l m n p qu r s st t tr v z"
_CODAS = "x n ra lo via tis no que ly dor na ro sk m"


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


def coined(draft):
    """A brand that is a word of no language."""
    syllables = (draft.pick(*_ONSETS.split()) + draft.pick(*"aeiou") for _ in range(draft.pick(1, 2, 2)))
    return ("".join(syllables) + draft.pick(*_CODAS.split())).title()


def person(draft):
    return f"{draft.any('forenames')} {surname(draft)}"


def street(draft):
    return draft.any("streets").format(name=surname(draft), n=draft.dice.randint(1, 180))


def _brand(draft, word, trade):
    if "brands" in draft.words and draft.chance(draft.words.get("branded", 0.3)):
        return draft.fill(draft.any("brands")).format(word=word, trade=trade, other=surname(draft))
    if draft.language in ("fr", "es", "it", "pt") and trade.split()[0] not in ("&", "et", "e"):
        return draft.pick(f"{trade} {word}", f"{word} {trade}", word)
    return draft.pick(*[f"{word} {trade}"] * 5, word)


def make_party(draft, trades="trades", unlike=None, place=None, private=False):
    word = None
    while not word or (unlike and word[:3] == unlike.word[:3]):
        word = coined(draft) if not private and draft.chance(0.35) else surname(draft)
    if private:
        brand = name = f"{draft.any('forenames')} {word}"
    else:
        brand = _brand(draft, word, draft.any(trades if trades in draft.words else "trades"))
        name = f"{brand} {draft.habit('forms') * draft.chance(0.75)}".strip()
    if draft.chance(0.25):
        brand, name = brand.upper(), name.upper()
    host = unicodedata.normalize("NFKD", word).encode("ascii", "ignore").decode().lower()
    host = host if host and draft.chance(0.8) else coined(draft).lower()
    site = f"{host}.{draft.country.get('domain', draft.code.lower())}"
    phone = draft.fill(draft.habit("phone"))
    address = [street(draft)]
    if "premises" in draft.words and draft.chance(0.6 if draft.code in ("IN", "MY") else 0.25):
        address.insert(draft.pick(0, 1), draft.fill(draft.any("premises")).format(name=surname(draft)))
    if place:
        state, town, pin = place.split()
        address.append(f"{town.replace('-', ' ')}{draft.pick(' - ', ' ', ', ')}{draft.fill(pin)}")
        return Party(word, brand, name, address, phone, site, make_gstin(draft, state, name), state)
    address.append(draft.fill(draft.habit("towns")))
    if name.isupper() and draft.chance(0.6):
        address = [line.upper() for line in address]
    return Party(word, brand, name, address, phone, site, tax_id(draft, draft.habit("tax_id")))


def note_name(draft, role, *spellings):
    known = draft.fields.get(f"{role}.name") or []
    draft.note(f"{role}.name", list(dict.fromkeys([*known, *spellings])))
    return spellings[0]


def note_address(draft, role, party):
    draft.note(f"{role}.address", ", ".join(party.address))
    return list(party.address)


def note_tax_id(draft, role, party):
    if party.state:
        draft.leave_open(f"{role}.tax_id")
        return draft.note(f"{role}.gstin", party.tax_id)
    # These suffixes say that the company is registered for VAT. They are no part of the number.
    draft.note(f"{role}.tax_id", party.tax_id.removesuffix(" MWST").removesuffix(" MVA"))
    return party.tax_id


def tax_line(draft, role, party):
    """The party's tax id under its label, as a list of one line or of none."""
    if not party.tax_id or (role == "buyer" and "buyer's id in facts" in draft.traits):
        return []
    label = draft.say("gstin") if party.state else draft.habit("tax_label")
    return [f"{label}{draft.colon} {note_tax_id(draft, role, party)}"]
