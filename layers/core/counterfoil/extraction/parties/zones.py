"""The blocks that a heading such as "Bill to" gives to a party."""

import re
from dataclasses import dataclass

from counterfoil.extraction.text.document_text import DocumentText, beside
from counterfoil.extraction.text.layout import Cell, Span, Token, overlap
from counterfoil.extraction.text.lexicon import senses_in

_ROLES = ("buyer", "seller", "ship_to")
_PART_OF_HEADING = frozenset({*_ROLES, "name", "address", "filler", "to", "from", "for"})
_FIELD_LABELS = senses_in(
    "name address tax_id number pan state contact attention registration code place_of_supply"
)
_ENDS_A_BLOCK = frozenset({"invoice", "date", "total", "credit_note", "terms", "quantity", "price"})
_MOST_ROWS = 11


@dataclass(eq=False)
class Zone:
    role: str
    heading: Span
    cells: list[Cell]


def heading_in(cell: Cell) -> tuple[str, int] | None:
    """The role that a cell's first words announce, and where those words end."""
    words: list[Token] = []
    for token in cell.tokens:
        registered = "tax_id" in token.senses and not words and "name" in cell.senses
        if token.kind != "word" or not (token.senses & _PART_OF_HEADING or registered):
            break
        words.append(token)
        if re.match(r"\s*:", cell.text[token.end :]):
            break
    roles = [role for word in words for role in _ROLES if role in word.senses]
    while len(words) > 1 and words[-1].senses <= {"filler", "name"} and words[-1] is not cell.tokens[-1]:
        if cell.text[words[-1].end :].lstrip().startswith(":"):
            break
        words.pop()
    if not words:
        return None
    rest = cell.text[words[-1].end :]
    closed = not rest.strip(" .,:;)-/") or bool(re.match(r"[ .)]*[:—]", rest)) or rest.startswith(" (")
    if not roles and len(words) == 1 and (closed or "/" in words[0].text):
        roles = [
            role
            for sense, role in (("to", "buyer"), ("from", "seller"), ("for", "buyer"))
            if sense in words[0].senses
        ]
        of_a_journey = "from" in cell.row.senses and "to" in cell.row.senses and 0 < len(rest.strip(" :")) < 5
        if of_a_journey or ("for" in words[0].senses and rest.strip(" :")):
            return None
        closed = True
    following = cell.tokens[len(words) : len(words) + 1]
    spelled_out = len(words[0].text.split()) > 1 or "." in words[0].text
    if not roles or not (closed or (spelled_out and not (following and following[0].senses & _FIELD_LABELS))):
        return None
    return roles[0], len(cell.text) if rest.startswith(" (") and rest.endswith(")") else words[-1].end


def is_field_label(cell: Cell) -> bool:
    words = [token for token in cell.tokens if token.kind == "word"]
    known = all(word.senses & (_FIELD_LABELS | {"filler"}) for word in words)
    labelled = cell.text.endswith(":") or (known and bool(cell.senses & _FIELD_LABELS))
    return bool(words) and len(words) == len(cell.tokens) and labelled


def _ends_block(cell: Cell) -> bool:
    first = cell.tokens[:3]
    labels = bool(first and first[0].senses) and any(token.senses & _ENDS_A_BLOCK for token in first)
    # "Bill Jones Plumbing" starts like a label, but has no value and words that no label has.
    is_a_name = all(token.kind == "word" for token in cell.tokens) and ":" not in cell.text
    is_a_name = is_a_name and any(
        not token.senses or token.senses & {"trade", "legal_form"} for token in cell.tokens
    )
    return heading_in(cell) is not None or (labels and not (is_a_name and len(cell.tokens) > 2))


def block_from(document: DocumentText, start: Cell, reach: float = 2.7) -> list[Cell]:
    """The cells stacked under one, with the values of any labels among them."""
    cells: list[Cell] = []
    anchors, y = [start], start.y
    for row, _ in zip(document.rows_from(start.row, 1), range(3 * _MOST_ROWS), strict=False):
        height = max(document.text_height, anchors[-1].height)
        if row.y - y > (reach if cells else reach + 1) * height or len(cells) > 2 * _MOST_ROWS:
            break
        under = [
            cell
            for cell in row.cells
            if any(
                overlap(cell, anchor) > 0 or abs(cell.left - anchor.left) < height for anchor in anchors[:3]
            )
        ]
        if not under:
            continue
        cell = min(under, key=lambda cell: abs(cell.left - start.left))
        if _ends_block(cell):
            break
        cells.append(cell)
        value = beside(cell, 1)
        if (
            value
            and (is_field_label(cell) or value.left - cell.right < 2 * height)
            and not _ends_block(value)
        ):
            cells.append(value)
            anchors.append(value)
        y = cell.y
    return cells


def find_zones(document: DocumentText) -> list[Zone]:
    zones = []
    for cell in document.cells:
        if not (heading := heading_in(cell)):
            continue
        role, end = heading
        inline = any(map(str.isalnum, cell.text[end:]))
        cells = block_from(document, cell)
        right = beside(cell, 1)
        if not inline and right and not _ends_block(right) and not is_field_label(right):
            near = right.left - cell.right < 12 * cell.height and not (right.senses & _ENDS_A_BLOCK)
            stacked = cells and cells[0].y - cell.y < 2.5 * cell.height and cells[0].right > cell.left
            stacked = stacked and not is_field_label(cells[0]) and cells[0].left < right.left - cell.height
            if (near and (not stacked or "name" in cell.senses)) or right.text.startswith(":"):
                cells = list(
                    dict.fromkeys([right, *block_from(document, right), *([] if stacked else cells)])
                )
                cells.sort(key=lambda member: (member.row.index, member.left))
        zones.append(Zone(role, Span(cell, 0, end), [cell, *cells] if inline else cells))
    return zones
