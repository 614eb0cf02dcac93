"""A curled till roll lifts or drops its column of amounts against the labels, by up to a row."""

import re
from statistics import mean
from typing import NamedTuple

from counterfoil.extraction.text.layout import Cell, Row

_AMOUNT = re.compile(r"\W{0,2}(?:[a-z]{1,3} ?)?[\d.,' ]*[.,]\d{2,3}(?: ?[^\d\s]{1,3})?")
# In heights of the text. The paper bends smoothly, so a change of offset costs more than an offset.
_REACH = 1.25
_OFFSET, _BEND, _OTHER_SIZE, _ALONE = 0.1, 1.0, 0.5, 1.0
_MOST_AMOUNTS = 120


class _Pairing(NamedTuple):
    cost: float
    offset: float
    last: int
    """The last row that was given an amount."""
    places: tuple[int | None, ...]


def with_amounts_realigned(rows: list[Row]) -> list[Row]:
    """The rows, with each amount beside its label, if that leaves fewer amounts on their own."""
    edge = max((row.cells[-1].right for row in rows), default=0)
    width = edge - min((row.cells[0].left for row in rows), default=0)
    ends = [row.cells[-1] for row in rows]
    amounts = [cell for cell in ends if cell.left > edge - 0.45 * width and _AMOUNT.fullmatch(cell.folded)]
    alone = sum(len(cell.row.cells) == 1 for cell in amounts)
    if not alone or len(amounts) > _MOST_AMOUNTS:
        return rows
    labels = [[cell for cell in row.cells if cell not in amounts] for row in rows]
    places = _likeliest_places(amounts, labels)
    if places.count(None) >= alone:
        return rows
    page, heights = rows[0].page, [row.height for row in rows]
    straight = [
        Row(page, cells, mean(cell.y for cell in cells) if cells else 0, height)
        for cells, height in zip(labels, heights, strict=True)
    ]
    for cell, place in zip(amounts, places, strict=True):
        if place is None:
            straight.append(Row(page, [cell], cell.y, cell.height))
        else:
            cell.y = straight[place].y
            straight[place].cells.append(cell)
    for row in straight:
        for cell in row.cells:
            cell.row = row
    return sorted((row for row in straight if row.cells), key=lambda row: row.y)


def _likeliest_places(amounts: list[Cell], labels: list[list[Cell]]) -> tuple[int | None, ...]:
    """The row of each amount, or None. Amounts keep their order, and no row takes two."""
    middles = {place: mean(cell.y for cell in cells) for place, cells in enumerate(labels) if cells}
    pairings = [_Pairing(0, 0, -1, ())]
    for amount in amounts:
        following = [p._replace(cost=p.cost + _ALONE, places=(*p.places, None)) for p in pairings]
        for place, middle in middles.items():
            label, offset = labels[place][-1], (amount.y - middle) / amount.height
            if abs(offset) > _REACH or label.right > amount.left:
                continue
            cost = _OFFSET * abs(offset) + _OTHER_SIZE * abs(label.height / amount.height - 1)
            ways = [(_bent(p, offset) + cost, p) for p in pairings if p.last < place]
            if ways:
                total, before = min(ways, key=lambda way: way[0])
                following.append(_Pairing(total, offset, place, (*before.places, place)))
        pairings = sorted(following, key=lambda pairing: pairing.cost)[:6]
    return pairings[0].places


def _bent(pairing: _Pairing, offset: float) -> float:
    return pairing.cost + (_BEND * abs(offset - pairing.offset) if pairing.last >= 0 else 0)
