"""On a curled roll, each amount may stand nearer to the name above or below than to its own."""

from collections.abc import Sequence
from decimal import Decimal
from itertools import pairwise

from counterfoil.extraction.lines.counts import opens_row
from counterfoil.extraction.lines.entries import TableRow

_NEARLY = Decimal("0.8")


def pair_again(entries: Sequence[TableRow]) -> None:
    """An amount with no name at one end of a run, and a name with no amount at the other, move it a row."""
    for place, entry in enumerate(entries):
        if entry.role != "item" or entry.letters or len(entry.values) > 1 or not entry.row.cells[0].scanned:
            continue
        runs = [run for rows in (entries[place::-1], entries[place:]) if (run := _run_to_a_name(rows))]
        run = min(runs, key=_unlikeness, default=[])
        if len(run) > 2 or (run and run[1].row.index > entry.row.index):
            for giver, taker in reversed(list(pairwise(run))):
                taker.amount, taker.role = giver.amount, "item"
                taker.values += [value for value in giver.values if value[0] is giver.amount]
                giver.values = [value for value in giver.values if value[0] is not giver.amount]
            entry.amount, entry.role = None, "text"


def _run_to_a_name(entries: Sequence[TableRow]) -> list[TableRow]:
    """From a spare amount, over whole lines, to a spare name that is set like one of theirs."""
    for place, (last, entry) in enumerate(pairwise(entries), 1):
        name = entry.row
        if not entry.letters or abs(name.y - last.row.y) > 2 * name.height or ":" in name.text:
            break
        if entry.role != "item":
            spare, *others = (other.amount.value for other in entries[:place] if other.amount)
            is_their_sum = _NEARLY * spare <= sum(others) <= spare / _NEARLY
            indents = [abs(other.row.cells[0].left - name.cells[0].left) for other in entries[1:place]]
            fits = entry.role == "text" and not is_their_sum and min(indents, default=0) < name.height / 2
            return list(entries[: place + 1]) if fits else []
    return []


def _unlikeness(run: Sequence[TableRow]) -> tuple[bool, int, int]:
    """Of two names at about the same distance, the one above is taken."""
    name = run[-1].row
    return not opens_row(name.tokens[0]), len(run), round(abs(run[1].row.y - run[0].row.y) / name.height)
