"""Lines on a page that has no column headings, such as a till roll."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import combinations, pairwise, product, takewhile

from counterfoil.extraction.lines.askew import pair_again
from counterfoil.extraction.lines.counts import is_marked_as_count, is_multiplier, opens_row
from counterfoil.extraction.lines.entries import TableRow, is_wordy
from counterfoil.extraction.lines.wrapping import close_to, runs_on
from counterfoil.extraction.sums.taxes import CENT
from counterfoil.extraction.text.captions import words_of
from counterfoil.extraction.text.layout import Row, Token

_LONGEST_WRAP = 2
_NO_PART_OF_A_LINE = frozenset({"total", "subtotal", "tax", "greeting", "staff", "saving"})
_A_UNIT = 5
"""The most letters that a row of figures has, for its unit and its tax code."""


def till_groups(entries: list[TableRow]) -> Iterator[list[TableRow]]:
    """Each row with an amount, with the rows that name it, multiply out to it or carry on its name."""
    _keep_to_the_column(entries)
    groups = {entry: [entry] for entry in entries if entry.role != "text"}
    _join_multiplications(entries, groups)
    joined = {entry for group in groups.values() if len(group) > 1 for entry in group}
    pair_again([entry for entry in entries if entry not in joined])
    groups = {entry: groups.get(entry, [entry]) for entry in entries if entry.role != "text"}
    free = set(entries).difference(*groups.values())
    for step, join in ((-1, _name), (1, _name), (-1, _beginning), (1, _wrap)):
        for group in groups.values():
            if any(entry.role in ("item", "adjustment") for entry in group):
                more = join(group, _beside(group, entries, step, free))
                free.difference_update(more)
                group[:] = sorted([*group, *more], key=lambda entry: entry.row.index)
    for place, (anchor, group) in enumerate(groups.items()):
        if anchor.amount and not anchor.letters and len(anchor.values) == 1 and _names_a_sum(group[0].row):
            anchor.role = "summary"
        # A row without a figure but 0.00 is a choice of sauce or side for the line above.
        if not place or any(token.value for entry in group for token, _ in entry.values):
            yield group


def _names_a_sum(row: Row) -> bool:
    label = words_of(row.tokens)
    return not label.strangers and label.has("total", "subtotal", "tax", "due", "tender", "change")


def _demote(entry: TableRow) -> None:
    entry.role, entry.amount = "text", None


def _keep_to_the_column(entries: Sequence[TableRow]) -> None:
    """An amount among words is a price or a remark, unless it is in line with the amounts that stand clear."""
    amounts = {entry: entry.amount for entry in entries if entry.amount}
    followed = {
        entry
        for entry, amount in amounts.items()
        if any(token.left > amount.left and is_wordy(token) for token in entry.row.tokens)
    }
    apart = {entry: amount for entry, amount in amounts.items() if amount.cell is not entry.row.cells[0]}
    clear = {
        e: a.right for e, a in apart.items() if e not in followed and not any(map(is_wordy, a.cell.tokens))
    }
    for entry, amount in amounts.items():
        in_doubt = entry in followed or (entry.role == "item" and 2 * len(clear) > len(amounts))
        if in_doubt and not any(abs(amount.right - edge) < 3 * entry.row.height for edge in clear.values()):
            _demote(entry)


def _explains(entry: TableRow, other: TableRow) -> bool:
    """Whether a row has the price of its neighbour's amount: as `2 x 3.49`, or beside the name."""
    if other.role != "item" or not other.amount or entry.role not in ("text", "item"):
        return False
    own, theirs = ([t for t in e.row.numbers if t.value and t.value < 10**9] for e in (entry, other))
    theirs = [token for token in theirs if token is not other.amount]
    amount = abs(other.amount.value)
    slack = CENT if other.amount.decimals else 1

    def gives(pairs: Iterator[tuple[Token, Token]], result: Decimal) -> bool:
        return any(abs(abs(one.value * two.value) - result) < slack for one, two in pairs)

    if entry.amount and gives(combinations([t for t in own if t is not entry.amount], 2), entry.amount.value):
        return False
    marked = any(is_multiplier(token) or is_marked_as_count(token) for token in own)
    bare = not entry.letters or (marked and entry.letters <= _A_UNIT and bool(own) and not _is_named(entry))
    names_the_next = not other.letters and entry.letters > 0 and entry.row.index < other.row.index
    priced = [token for token in own if token.is_money]
    if (
        (bare or names_the_next or not entry.amount)
        and (marked or priced)
        and gives(combinations(own, 2), amount)
    ):
        return True
    if names_the_next and theirs and any(token.value == amount for token in priced):
        return True
    return (names_the_next or not entry.amount) and gives(product(priced, theirs), amount)


def _is_named(entry: TableRow) -> bool:
    """`2 x Tea 7.00` is a line, where `2 pkt x 3.50` is none."""
    marks = [token for token, _ in entry.values if is_marked_as_count(token)]
    return any(
        token.start < span.start or token.cell is not span.cell for token in marks for span in entry.text
    )


def _join_multiplications(entries: Sequence[TableRow], groups: dict[TableRow, list[TableRow]]) -> None:
    for upper, lower in pairwise(entries):
        for entry, other in ((upper, lower), (lower, upper)):
            taken = any(entry in group[1:] for group in groups.values())
            if not taken and len(groups.get(other, ())) == 1 and _explains(entry, other):
                _demote(entry)
                groups[other] += groups.pop(entry, [entry])
    for group in groups.values():
        group.sort(key=lambda entry: entry.row.index)


def _beside(group: list[TableRow], entries: list[TableRow], step: int, free: set[TableRow]) -> list[TableRow]:
    """The rows above (-1) or below (1) that no line has yet, nearest first."""
    edge = group[0 if step < 0 else -1]
    place = entries.index(edge)
    near = entries[place + 1 : place + 4] if step > 0 else entries[max(0, place - 3) : place][::-1]
    return close_to(edge, list(takewhile(free.__contains__, near)), 2.6)


def _name(group: list[TableRow], rows: list[TableRow]) -> list[TableRow]:
    """A row of figures is named by the nearest row of text. A code may stand between them."""
    letters = sum(entry.letters for entry in group)
    figures = sum(len(entry.values) for entry in group)
    if letters > _A_UNIT or (letters and figures < 3):
        return []
    return [entry for entry in rows[:2] if entry.letters > _A_UNIT][:1] or [e for e in rows[:2] if e.letters][
        :1
    ]


def _beginning(group: list[TableRow], rows: list[TableRow]) -> list[TableRow]:
    """Some tills print the amount beside the last row of a long name."""
    if not (rows and rows[0].letters):
        return []
    first, above = group[0], rows[0]
    counted = [any(opens_row(t) or is_marked_as_count(t) for t, _ in e.values) for e in (above, first)]
    indented = bool(first.text) and first.text[0].cell.left > above.row.cells[0].left + first.row.height / 2
    wraps = (runs_on(first) and not runs_on(above)) or (counted[0] and indented)
    return [above] if wraps and not counted[1] else []


def _wrap(group: list[TableRow], rows: list[TableRow]) -> list[TableRow]:
    """The rest of a name, or its options. A department's heading stands further left."""
    margin = min(entry.row.cells[0].left for entry in group) - group[0].row.height / 2

    def carries_on(entry: TableRow) -> bool:
        return entry.row.cells[0].left > margin and not entry.row.senses & _NO_PART_OF_A_LINE

    return list(takewhile(carries_on, close_to(group[-1], rows)))[:_LONGEST_WRAP]
