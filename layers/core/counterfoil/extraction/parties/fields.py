"""The fields of both parties."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace

from counterfoil.extraction.finders.countries import find_country
from counterfoil.extraction.parties.addresses import addresses_after, looks_like_address
from counterfoil.extraction.parties.choice import PartyMentions, choose_parties
from counterfoil.extraction.parties.tax_ids import TaxId, find_tax_ids
from counterfoil.extraction.parties.zones import Zone, block_from, find_zones
from counterfoil.extraction.ranking import Ranker
from counterfoil.extraction.text.captions import value_after
from counterfoil.extraction.text.document_text import DocumentText
from counterfoil.extraction.text.folding import squash
from counterfoil.extraction.text.layout import Cell, Row, Span
from counterfoil.extraction.weighing import UNSURE, Candidate, Fields, Found, plainly
from counterfoil.standards import gst
from counterfoil.standards.identifiers import vat_country

_RECEIPT_HEAD = 10
_MOST_IDS = 60
_ROLES = ("seller", "buyer")


def party_fields(
    document: DocumentText, ranker: Ranker, table_rows: Collection[Row], is_receipt: bool
) -> Fields:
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
    parties = choose_parties(document, ranker, zones, table_rows)
    blocks = {role: _cells_of(role, parties.get(role), zones) for role in _ROLES}
    shipping = {cell for zone in zones if zone.role == "ship_to" for cell in zone.cells}
    fields = {f"{role}.name": party.name for role, party in parties.items()}
    for role in _ROLES:
        addresses = _addresses(document, role, parties.get(role), at_the_head=is_receipt and role == "seller")
        if address := ranker.rank(f"{role}.address", addresses, "address").best(squash):
            named = parties[role].name.confidence if role in parties else 0
            fields[f"{role}.address"] = replace(address, support={"party": named})
    fields |= _owned_ids(ranker, find_tax_ids(document)[:_MOST_IDS], blocks, shipping, table_rows)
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


def _addresses(
    document: DocumentText, role: str, party: PartyMentions | None, at_the_head: bool
) -> list[Candidate]:
    """The first address at the head of a receipt may be the shop's, even if its name is somewhere else."""
    mentions = party.mentions if party else []
    mentions = [m for m in mentions if not m.zone or m.zone.role == role] or mentions
    starts = [(mention.name.spans[-1], mention.block) for mention in mentions[:4]]
    heads = [cell for cell in document.cells[:_RECEIPT_HEAD] if at_the_head and looks_like_address(cell.span)]
    starts += [(Span(cell, 0, 0), block_from(document, cell)) for cell in heads[:1]]
    found: dict[object, Candidate] = {}
    for place, (name, block) in enumerate(starts):
        for address in addresses_after(document, name, block):
            signals = {**address.signals, "another_mention": bool(found and place), "nameless": not name.end}
            found.setdefault(address.value, replace(address, signals=signals))
    return list(found.values())


def _cells_of(role: str, party: PartyMentions | None, zones: Sequence[Zone]) -> set[Cell]:
    cells = {cell for zone in zones if zone.role == role for cell in zone.cells}
    others = {cell for zone in zones if zone.role != role for cell in zone.cells}
    for mention in party.mentions if party else ():
        cells.update(cell for cell in (mention.cell, *mention.block) if cell not in others)
    return cells


def _owned_ids(
    ranker: Ranker,
    ids: list[TaxId],
    blocks: dict[str, set[Cell]],
    shipping: set[Cell],
    table_rows: Collection[Row],
) -> Fields:
    top = min((row.index for row in table_rows), default=10**6)
    buyer_top = min((cell.row.index for cell in blocks["buyer"]), default=10**6)
    buyers = {tax_id.found.value for tax_id in ids if tax_id.cell in blocks["buyer"] | shipping}
    candidates: dict[str, dict[Candidate, Found]] = {}
    for tax_id in ids:
        cell, caption, found = tax_id.cell, tax_id.caption, tax_id.found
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
            "first": not any(other.field == tax_id.field for other in ids[: ids.index(tax_id)]),
            "only_one": all(o.found.value == found.value for o in ids if o.field == tax_id.field),
            "vat_id": bool(vat_country(str(found.value))),
            "estimate": found.confidence,
            f"kind:{tax_id.field}": 1,
        }
        candidates.setdefault(tax_id.field, {})[Candidate(found.value, found.spans, signals)] = found
    fields: Fields = {}
    for name, same in candidates.items():
        for role in _ROLES:
            taken = fields.get(f"seller.{name}")
            free = [candidate for candidate in same if not (taken and candidate.spans is taken.spans)]
            for candidate in (each for each in free if taken and each.value == taken.value):
                candidate.signals = {**candidate.signals, "is_the_sellers": 1}
            if best := ranker.rank(f"{role}.{name}", free, f"{role}_tax_id").best():
                found = next(same[candidate] for candidate in free if candidate.spans is best.spans)
                # Whose it is, and whether it was read right, are two doubts.
                confidence = min(best.confidence, found.confidence)
                fields[f"{role}.{name}"] = replace(found, confidence=confidence, contenders=best.contenders)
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
