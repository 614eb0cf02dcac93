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
    run = [entries[0]]
    for entry in entries[1:]:
        if not entry.letters or abs(entry.row.y - run[-1].row.y) > 2 * entry.row.height:
            break
        run.append(entry)
        if entry.role != "item":
            return run if entry.role == "text" and (len(run) == 2 or _is_a_list(run)) else []
    return []


def _is_a_list(run: Sequence[TableRow]) -> bool:
    """Whether the last name is set like its neighbour, and the spare amount is not just the others' sum."""
    spare, *others = (entry.amount.value for entry in run if entry.amount)
    last, neighbour = run[-1].row, run[-2].row
    in_line = abs(last.cells[0].left - neighbour.cells[0].left) < last.height / 2
    alike = opens_row(last.tokens[0]) == opens_row(neighbour.tokens[0])
    return in_line and alike and not _NEARLY * spare <= sum(others) <= spare / _NEARLY


def _unlikeness(run: Sequence[TableRow]) -> tuple[bool, int, int]:
    """Rows that stand at about the same distance count as equally near, and then the one above is taken."""
    name = run[-1].row
    return not opens_row(name.tokens[0]), len(run), round(abs(run[1].row.y - run[0].row.y) / name.height)
