"""Each place where a name is printed, with what its surroundings say of it."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

from counterfoil.extraction.finders.countries import is_a_place
from counterfoil.extraction.finders.kind import title_in
from counterfoil.extraction.parties.addresses import (
    address_part,
    is_a_town,
    is_company_number,
    looks_like_address,
    might_be_street,
)
from counterfoil.extraction.parties.name import Name, spelling
from counterfoil.extraction.parties.naming import find_names
from counterfoil.extraction.parties.zones import Zone, block_from, heading_in
from counterfoil.extraction.signals import of_place, of_reading, scaled
from counterfoil.extraction.text.document_text import DocumentText, beside
from counterfoil.extraction.text.folding import squash
from counterfoil.extraction.text.layout import Cell, Row, Span
from counterfoil.extraction.weighing import Signals, legibility

_HEAD = 6
_HAS_A_FIGURE = re.compile(r"\d")
_FACTS = frozenset({"tax_id", "number", "code", "pan"})
_SMUDGED = 0.6
_MOST_NAMES = 150


@dataclass(eq=False)
class Mention:
    name: Name
    block: list[Cell]
    zone: Zone | None
    signals: dict[str, float] = field(default_factory=dict)

    @property
    def cell(self) -> Cell:
        return self.name.spans[0].cell


def _is_address(span: Span) -> bool:
    if not (_HAS_A_FIGURE.search(span.text) or span.cell.senses & {"street", "premises"}):
        return False
    part = address_part(span)
    return part is not None and looks_like_address(part)


def find_mentions(
    document: DocumentText, zones: Sequence[Zone], table_rows: Collection[Row], top: int
) -> list[Mention]:
    first_page, last_page = document.rows[0].page, document.rows[-1].page
    rows = [row for row in document.rows if row not in table_rows]
    cells = [cell for row in rows if row.page is first_page or row.page is last_page for cell in row.cells]
    zone_of = {cell: zone for zone in zones for cell in zone.cells}
    names = [name for name in find_names(document, cells) if _is_possible(document, name, zone_of)][
        :_MOST_NAMES
    ]
    mentions = [
        Mention(n, block_from(document, n.spans[-1].cell), zone_of.get(n.spans[0].cell)) for n in names
    ]
    places = {m for m in mentions if not m.name.is_company and is_a_place(document, m.name.text)}
    # Only likely names are what others stand above, below or beside.
    likely = [m for m in mentions if m.name.oddities < 0.7 and not m.name.variant_of and m not in places]
    head = [m for m in likely if m.cell.row.index < top and m.cell.row.page is first_page]
    addresses = [(cell, squash(cell.text)) for cell in cells[:40] if _is_address(cell.span)]
    addressed = addresses[0][0].row.index if addresses else None
    priced = [row.index for row in document.first_page if any(token.is_money for token in row.tokens)]
    dated = [row.index for row in document.first_page if any(token.kind == "date" for token in row.tokens)]
    margins = min((c.left for c in cells), default=0), max((c.right for c in cells), default=0)
    for mention in mentions:
        own = {span.cell for span in mention.name.spans}
        others = [m for m in likely if m.cell not in own]
        mention.signals = {
            **mention.name.signals,
            **spelling(mention.name),
            **of_place(document, mention.name.spans[0]),
            **of_reading(mention.name.spans),
            **_in_its_zone(mention, others),
            **_on_the_page(document, mention, [m for m in head if m.cell not in own], top, margins),
            **_beside_the_first_address(mention, addressed),
            **_by_what_follows(mention, others),
            **_by_what_precedes(document, mention, others),
            **_as_introduced(mention, top),
            "a_place": mention in places,
            "in_an_address": any(mention.name.key in text for cell, text in addresses if cell not in own)
            and not mention.name.is_company,
            "among_the_lines": bool(priced) and priced[0] <= mention.cell.row.index <= priced[-1],
            "past_the_date": bool(dated) and mention.cell.row.index > dated[0],
        }
    return mentions


def _is_possible(document: DocumentText, name: Name, zone_of: Collection[Cell]) -> bool:
    """Where a name is to be expected, more is forgiven."""
    cell = name.spans[0].cell
    if not name.is_company and (_is_a_street(document, name) or (title_in(cell) and name.oddities >= 0.5)):
        return False
    expected = cell.row.index < _HEAD or cell in zone_of or name.introduced_by
    most = 3 if heading_in(cell) else 2 if expected else 0.7
    return name.oddities < most and not name.signals["only_legal_form"]


def _is_a_street(document: DocumentText, name: Name) -> bool:
    """Whatever it is called, if it has a house number and its town comes next."""
    cell = name.spans[-1].cell
    below = (
        document.neighbour(cell, 1, reach=1.9) if name.signals["house_number"] and cell.row.index else None
    )
    return below is not None and is_a_town(below.span)


def _in_its_zone(mention: Mention, mentions: Sequence[Mention]) -> Signals:
    zone, index = mention.zone, mention.cell.row.index
    earlier = [m for m in mentions if zone and m.zone is zone and m.cell.row.index < index]
    first = all("attention" in m.name.introduced_by or m.name.signals["department"] for m in earlier)
    return {
        f"{place}_{role}": bool(zone and zone.role == role) and first == (place == "heads")
        for place in ("heads", "within")
        for role in ("seller", "buyer", "ship_to")
    }


def _on_the_page(
    document: DocumentText, mention: Mention, head: Sequence[Mention], top: int, margins: tuple[int, int]
) -> Signals:
    cell = mention.cell
    rivals = [m for m in head if m.name.is_plain]
    higher = sum(m.cell.y < cell.y - cell.height / 2 for m in rivals)
    next_tallest = max([document.text_height, *(m.cell.height for m in rivals)])
    in_head = cell.row.index < top and cell.row.page is document.rows[0].page
    on_a_till_roll = document.is_narrow and "welcome" not in mention.name.introduced_by
    left, right = margins
    return {
        "highest": in_head / (1 + higher),
        "tallest": in_head and cell.height > 1.2 * next_tallest,
        "large": document.prominence(cell),
        "off_centre": min(1.0, abs(cell.left + cell.right - left - right) / max(1, right - left)),
        "below_lines": not in_head,
        "far_down_a_receipt": on_a_till_roll and min(1.0, max(0, cell.row.index - 5) / 10),
        "beside_money": any(token.is_money for token in cell.row.tokens),
        "beside_a_date": document.is_narrow
        and any(token.kind in ("date", "time") for token in cell.row.tokens),
        "another_is_a_company": not mention.name.is_company and any(m.name.is_company for m in rivals),
        "rivals": in_head * scaled(len(rivals), 10),
    }


def _beside_the_first_address(mention: Mention, addressed: int | None) -> Signals:
    if addressed is None:
        return {"no_address": True}
    rows = addressed - mention.name.spans[-1].row.index
    return {"over_the_address": 1 / rows if rows > 0 else 0, "past_the_address": scaled(-rows, 20)}


def _by_what_follows(mention: Mention, mentions: Sequence[Mention]) -> Signals:
    name, block = mention.name, mention.block
    last = name.spans[-1]
    rest = Span(last.cell, last.end, len(last.cell.text))
    one_line = _is_address(rest) or (not rest.text.strip(" •·●|-") and _address_beside(last.cell))
    # "Mill Quarter, Leeds LS1 4AP" is no name with an address, but an address.
    is_address = one_line and rest.text.startswith(",") and not (name.is_company or name.signals["trade"])
    addressed = next((place for place, below in enumerate(block[:4]) if _is_address(below.span)), None)
    if addressed and might_be_street(block[addressed - 1].span):
        addressed -= 1
    senses = frozenset().union(*(cell.senses for cell in (mention.cell, *block)))
    links = [token.text for cell in block for token in cell.tokens if token.kind == "link"]
    company_below = any(m.cell in block[: addressed or 3] and m.name.is_company for m in mentions)
    return {
        "address_follows": 1 if one_line else 0 if addressed is None else 1 - addressed / 5,
        "sender_line": one_line and not is_address and not mention.zone,
        "opens_an_address": is_address,
        "logo_over_a_name": _is_logo(mention, mentions),
        "brand_over_a_company": company_below and not name.is_company and not mention.zone,
        "contact_follows": "contact" in senses or bool(links),
        "website_follows": any("@" not in link for link in links),
        "registration_follows": bool(senses & {"tax_id", "registration"}),
        "buyers_facts_follow": any("buyer" in cell.senses and cell.senses & _FACTS for cell in block),
        "bank_follows": bool(senses & {"iban", "bank", "ifsc"}),
        "attention_follows": any(cell.senses & {"attention", "department"} for cell in block[:1]),
        "company_number": any(map(is_company_number, (rest.text, *(cell.text for cell in block[:1])))),
    }


def _by_what_precedes(document: DocumentText, mention: Mention, mentions: Sequence[Mention]) -> Signals:
    """The mentions above this one have their signals already."""
    cell, is_company = mention.cell, mention.name.is_company
    above = document.neighbour(cell, -1, reach=1.9)
    labelled = any(label and _labels_something_else(label) for label in (above, beside(cell, -1)))
    signals = {
        "value_of_a_label": labelled and not mention.zone and not is_company,
        "trade_under_a_name": above is not None and mention.name.is_only_a_trade,
    }
    if above and above.tokens and all(token.senses & {"person", "to", "attention"} for token in above.tokens):
        signals["saluted"] = True
    named = next((m for m in mentions if m.name.spans[-1].cell is above), None)
    if above and _is_address(above.span) and not (named and not named.signals.get("opens_an_address")):
        return signals | {"under_address": not mention.zone, "company_number": False}
    if named is None:
        return signals
    if named.signals.get("sender_line"):
        return signals | {"under_sender_line": True}
    heads_block = named.cell.height >= 0.8 * cell.height and named.name.is_plain
    return signals | {
        "under_a_name": heads_block and not is_company and not named.signals.get("logo_over_a_name"),
        "under_a_company": heads_block and named.name.is_company,
    }


def _labels_something_else(cell: Cell) -> bool:
    only_labels = all(token.senses for token in cell.tokens) and bool(cell.tokens)
    return only_labels and bool(cell.senses & {"reference", "order", "terms", "aside", "staff", "notes"})


def _is_logo(mention: Mention, mentions: Sequence[Mention]) -> bool:
    """A logo, a stamp or a scribble: large or hard to read, and above what is set as the name."""
    below = next((m for m in mentions if m.cell in mention.block[:2] and m.name.is_plain), None)
    if below is None or mention.name.is_company or mention.zone:
        return False
    one_word = len(mention.name.spans[0].words) == 1
    return legibility(mention.name.spans) < _SMUDGED or (
        one_word and mention.cell.height > 1.25 * below.cell.height
    )


def _address_beside(cell: Cell) -> bool:
    """Whether the row goes on with an address, in cells a little apart."""
    for _ in range(3):
        following = beside(cell, 1)
        if following is None or following.left - cell.right > 3 * cell.height:
            return False
        if _is_address(following.span):
            return True
        cell = following
    return False


def _as_introduced(mention: Mention, top: int) -> Signals:
    words = mention.name.introduced_by
    return {
        "signs": "for" in words and mention.cell.row.index > top,
        "payee": "payee" in words,
        "welcomes": "welcome" in words,
        "attention": "attention" in words,
        "named": "name" in words,
        "person": any("person" in token.senses for token in mention.name.tokens[:1]),
    }
