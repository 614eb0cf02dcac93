"""The fields of both parties."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace

from counterfoil.extraction.finders.countries import find_country
from counterfoil.extraction.parties.addresses import find_address, looks_like_address
from counterfoil.extraction.parties.choice import PartyMentions, choose_parties
from counterfoil.extraction.parties.naming import name_in_domain
from counterfoil.extraction.parties.tax_ids import TaxId, find_tax_ids
from counterfoil.extraction.parties.zones import Zone, block_from, find_zones
from counterfoil.extraction.text.captions import value_after
from counterfoil.extraction.text.document_text import DocumentText
from counterfoil.extraction.text.layout import Cell, Row, Span
from counterfoil.extraction.weighing import UNSURE, Fields, Found, confidence_of, plainly, weigh
from counterfoil.standards import gst
from counterfoil.standards.identifiers import vat_country

_RECEIPT_HEAD = 10
_ROLES = ("seller", "buyer")


def party_fields(document: DocumentText, table_rows: Collection[Row], is_receipt: bool) -> Fields:
    zones = [zone for zone in find_zones(document) if zone.heading.row not in table_rows]
    end = max((row.index for row in table_rows), default=len(document.rows))
    for zone in zones:  # below the lines, a bare "To" is on a payment slip and says whom to pay
        if zone.heading.row.index > end and not zone.heading.cell.senses & {"buyer", "ship_to"}:
            zone.role = "seller"
    zones = [
        z
        for z in zones
        if not (z.role == "seller" and z.heading.row.index > end and "for" in z.heading.cell.senses)
    ]
    parties = choose_parties(document, zones, table_rows, is_receipt and document.is_narrow)
    blocks = {role: _cells_of(role, parties.get(role), zones) for role in _ROLES}
    shipping = {cell for zone in zones if zone.role == "ship_to" for cell in zone.cells}
    fields: Fields = {}
    for role, party in parties.items():
        fields[f"{role}.name"] = party.name
        mentions = [m for m in party.mentions if not m.zone or m.zone.role == role] or party.mentions
        addresses = (find_address(document, mention.name.spans[-1], mention.block) for mention in mentions)
        address = next(filter(None, addresses), None)
        if address := address or (_first_address(document) if is_receipt and role == "seller" else None):
            fields[f"{role}.address"] = replace(
                address, confidence=min(address.confidence, max(party.name.confidence, UNSURE))
            )
    if "seller" not in parties and is_receipt:
        unnamed = {"seller.name": name_in_domain(document), "seller.address": _first_address(document)}
        fields |= {path: found for path, found in unnamed.items() if found}
    fields |= _owned_ids(find_tax_ids(document), blocks, shipping, table_rows)
    foreign = (blocks["buyer"] | shipping) - blocks["seller"]
    for role in _ROLES:
        cells = [cell for cell in document.cells if cell in blocks[role]]
        rest = [c for c in document.cells if c not in foreign and c.row not in table_rows]
        country = _registered_in(fields, role) or find_country(document, cells)
        if role == "seller" and (not country or country.confidence < UNSURE):
            country = find_country(document, rest[:300])
        if country:
            fields[f"{role}.country"] = country
        if (home := country or fields.get("seller.country")) and home.value == "IN":
            fields |= _state(document, role, cells, fields)
    return fields


def _first_address(document: DocumentText) -> Found | None:
    """The only address at the head of a receipt is the shop's, even if its name is somewhere else."""
    for cell in document.cells[:_RECEIPT_HEAD]:
        if looks_like_address(cell.span):
            found = find_address(document, Span(cell, 0, 0), block_from(document, cell))
            return found and replace(found, confidence=min(found.confidence, UNSURE))
    return None


def _cells_of(role: str, party: PartyMentions | None, zones: Sequence[Zone]) -> set[Cell]:
    cells = {cell for zone in zones if zone.role == role for cell in zone.cells}
    others = {cell for zone in zones if zone.role != role for cell in zone.cells}
    for mention in party.mentions if party else ():
        cells.update(cell for cell in (mention.cell, *mention.block) if cell not in others)
    return cells


def _owned_ids(
    ids: list[TaxId], blocks: dict[str, set[Cell]], shipping: set[Cell], table_rows: Collection[Row]
) -> Fields:
    """Gives each id to the party that it leans to. A lean above 0 is towards the seller."""
    top = min((row.index for row in table_rows), default=10**6)
    buyer_top = min((cell.row.index for cell in blocks["buyer"]), default=10**6)
    buyers = {tax_id.found.value for tax_id in ids if tax_id.cell in blocks["buyer"] | shipping}
    leans = {}
    for tax_id in ids:
        cell, caption = tax_id.cell, tax_id.caption
        above = [other for other in blocks["buyer"] if 0 < cell.row.index - other.row.index < 6]
        signals = {
            "called_sellers": caption.has("seller")
            or any(w.text.lower() in ("our", "unsere", "notre", "ons") for w in caption.words),
            "called_buyers": caption.has("buyer")
            or any(w.text.lower() in ("your", "ihre", "votre", "uw") for w in caption.words),
            "in_seller_block": cell in blocks["seller"],
            "in_buyer_block": cell in blocks["buyer"],
            "in_shipping_block": cell in shipping,
            "above_buyer": cell.row.index < buyer_top,
            "below_lines": cell.row.index > top,
            "under_buyer": cell.row.index < top
            and any(abs(c.left - cell.left) < 6 * c.height for c in above),
            "also_buyers": tax_id.found.value in buyers and cell not in blocks["seller"],
        }
        leans[tax_id] = weigh("owner", signals)
    fields: Fields = {}
    for name in ("gstin", "pan", "tax_id"):
        same = [tax_id for tax_id in ids if tax_id.field == name]
        for role, sign in (("seller", 1), ("buyer", -1)):
            own = [tax_id for tax_id in same if sign * leans[tax_id] > 0]
            if role == "buyer" and not own and name == "gstin" and (taken := fields.get("seller.gstin")):
                own = [tax_id for tax_id in same if tax_id.found.value != taken.value]
            if not own:
                continue
            best = max(own, key=lambda t: (bool(vat_country(str(t.found.value))), sign * leans[t]))
            rivals = [sign * leans[t] for t in own if t.found.value != best.found.value and name != "tax_id"]
            lead = sign * leans[best] - max([0.0, *rivals])
            fields[f"{role}.{name}"] = replace(
                best.found, confidence=min(best.found.confidence, confidence_of(lead))
            )
    return fields


def _registered_in(fields: Fields, role: str) -> Found | None:
    if gstin := fields.get(f"{role}.gstin"):
        return Found("IN", gstin.confidence, gstin.spans, "From the GSTIN.")
    tax_id = fields.get(f"{role}.tax_id")
    if tax_id and (country := vat_country(str(tax_id.value))):
        return Found(country, min(tax_id.confidence, 0.95), tax_id.spans, "From the VAT id.")
    return None


def _state(document: DocumentText, role: str, cells: Sequence[Cell], fields: Fields) -> Fields:
    """An Indian party's state: as it is labelled, else from its GSTIN, else from its address."""
    state: Fields = {}
    for token in (token for cell in cells for token in cell.tokens if "state" in token.senses):
        value = value_after(document, token)
        text = re.sub(r"(?i)\b(state|name|code)\b", " ", value.text) if value else ""
        if value and not text.strip(" :&/") and (after := value_after(document, token.cell.tokens[-1])):
            value, text = after, after.text
        if value and (code := re.search(r"(?<!\d)\d\d(?!\d)", text)):
            state.setdefault("state_code", plainly(code[0], [value]))
        if value and (named := gst.state_code(text)):
            state.setdefault("state", plainly(gst.state_name(named), [value]))
    if (gstin := fields.get(f"{role}.gstin")) and str(gstin.value)[:2] in gst.STATES:
        state.setdefault(
            "state_code", Found(str(gstin.value)[:2], gstin.confidence, gstin.spans, "From the GSTIN.")
        )
    if address := fields.get(f"{role}.address"):
        codes = list(filter(None, map(gst.state_code, re.split(r"[,(-]", str(address.value)))))
        if codes and not state:
            state["state"] = Found(gst.state_name(codes[-1]), UNSURE, address.spans, "From the address.")
    if (name := state.get("state")) and "state_code" not in state:
        state["state_code"] = replace(
            name, value=gst.state_code(str(name.value)), note="From the state's name."
        )
    if (number := state.get("state_code")) and "state" not in state and gst.state_name(str(number.value)):
        state["state"] = replace(number, value=gst.state_name(str(number.value)), note="From the state code.")
    return {f"{role}.{name}": found for name, found in state.items()}
