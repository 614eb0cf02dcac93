"""Lines on a page that has no column headings, such as a till roll."""

import re
from collections.abc import Iterable, Iterator
from decimal import Decimal
from functools import partial
from itertools import combinations, pairwise, product, takewhile

from counterfoil.extraction.lines.askew import pair_again
from counterfoil.extraction.lines.counts import opens_row
from counterfoil.extraction.lines.entries import TableRow, among_words, is_wordy
from counterfoil.extraction.lines.wrapping import close_to, runs_on
from counterfoil.extraction.sums.taxes import CENT
from counterfoil.extraction.text.captions import words_of
from counterfoil.extraction.text.layout import Token

_SUMS = frozenset({"total", "subtotal", "tax", "due", "tender", "change"})
_NO_PART_OF_A_NAME = frozenset({"total", "subtotal", "tax", "greeting", "staff", "saving"})
_TIMES_A_PRICE = re.compile(r"[xX×@*][\W単单]{0,3}\d+[.,\d]")
_LETTERS_OF_A_UNIT, _LETTERS_OF_A_FULL_ROW = 5, 18

Group = list[TableRow]


def till_groups(entries: Group) -> Iterator[Group]:
    """Each row with an amount, with the rows that multiply out to it, name it or carry on its name."""
    _keep_to_the_column(entries)
    prices: dict[TableRow, TableRow] = {}
    for pair in pairwise(entries):
        for entry, line in (pair, pair[::-1]):
            if line not in prices and entry not in prices and entry.role != "price" and _prices(entry, line):
                prices[line], entry.role, entry.amount = entry, "price", None
                entry.values = [(token, None) for token in entry.row.numbers]
    pair_again([entry for entry in entries if entry not in prices])
    places = {entry: place for place, entry in enumerate(entries)}
    groups = {e: sorted({e, prices.get(e, e)}, key=places.__getitem__) for e in entries if e.amount}
    free = {entry for entry in entries if entry.role == "text"}
    lines = [places[line] for line in takewhile(lambda line: line.role != "summary", groups)]
    each_has_a_title = len(lines) > 1 and all(entries[place - 1] in free for place in lines)
    leads = each_has_a_title and free.isdisjoint(close_to(entries[lines[-1]], entries[lines[-1] + 1 :][:1]))
    for step, join in ((-1, _name), (1, _name), (-1, partial(_beginning, leads=leads)), (1, _wrap)):
        for group in (group for line, group in groups.items() if line.role in ("item", "adjustment")):
            edge = group[0 if step < 0 else -1]
            near = takewhile(free.__contains__, entries[places[edge] :: step][1:3])
            if rows := close_to(edge, list(near), 2.0 if join is _wrap else 2.6):
                group[:] = sorted(group + join(group, rows), key=places.__getitem__)
                free.difference_update(group)
    for place, (line, group) in enumerate(groups.items()):
        label = words_of(group[0].row.tokens)
        if not line.letters and len(line.values) == 1 and label.senses & _SUMS and not label.strangers:
            line.role = "summary"
        # A row with no figure but 0.00 is a choice of sauce or side for the line above.
        if not place or any(token.value for entry in group for token, _ in entry.values):
            yield group


def _keep_to_the_column(entries: Group) -> None:
    """An amount among words is a price or a remark, unless it is in line with those that stand clear."""
    amounts = {entry: entry.amount for entry in entries if entry.amount}
    followed = {a for a in amounts.values() if any(map(is_wordy, a.row.tokens[a.row.tokens.index(a) :]))}
    apart = [a for a in amounts.values() if a not in followed and a.cell is not a.row.cells[0]]
    edges = [amount.right for amount in apart if not among_words(amount)]
    for entry, amount in amounts.items():
        in_doubt = amount in followed or (entry.role == "item" and 2 * len(edges) > len(amounts))
        if in_doubt and not any(abs(amount.right - edge) < 3 * entry.row.height for edge in edges):
            entry.role, entry.amount = "text", None


def _give(pairs: Iterable[tuple[Token, Token]], amount: Token) -> bool:
    slack = CENT if amount.decimals else Decimal(1)
    return any(abs(abs(one.value * other.value) - abs(amount.value)) < slack for one, other in pairs)


def _prices(entry: TableRow, line: TableRow) -> bool:
    """Whether a row has the price of its neighbour's amount: as `2 x 3.49`, or beside the line's name."""
    if line.role != "item" or not line.amount or entry.role not in ("text", "item"):
        return False
    own, theirs = ([t for t in e.row.numbers if t.value and t is not line.amount] for e in (entry, line))
    if entry.amount and _give(combinations([t for t in own if t is not entry.amount], 2), entry.amount):
        return False
    money, times = [token for token in own if token.is_money], _TIMES_A_PRICE.search(entry.row.text)
    names_it = entry.letters and not line.letters and entry.row.index < line.row.index
    if names_it and not times and any(token.value == line.amount.value for token in money):
        return bool(theirs)  # an amount alone on its row repeats a sum
    if names_it or not entry.amount:
        return _give([*product(money, theirs), *combinations(own if money or times else (), 2)], line.amount)
    return entry.letters <= (_LETTERS_OF_A_UNIT if times else 0) and _give(combinations(own, 2), line.amount)


def _is_a_code(entry: TableRow) -> bool:
    return entry.letters < sum(map(str.isdigit, entry.row.text))


def _name(group: Group, rows: Group) -> Group:
    """A row of figures is named by the nearest row of text. A code may stand between them."""
    letters, figures = sum(entry.letters for entry in group), sum(len(entry.values) for entry in group)
    named = sorted((entry for entry in rows if entry.letters), key=_is_a_code)
    is_a_unit = letters <= _LETTERS_OF_A_UNIT and figures > 2 and not is_wordy(group[0].row.tokens[0])
    return named[:1] if is_a_unit or not letters else []


def _beginning(group: Group, rows: Group, leads: bool) -> Group:
    """Some print the amount beside the last row of a long name. `leads` if a spare row is over every line."""
    first, above = group[0], rows[0]
    if not (first.text and above.letters) or opens_row(first.row.tokens[0]) or ":" in above.row.text:
        return []
    indent = (first.row.cells[0].left - above.row.cells[0].left) / first.row.height
    is_full = len(above.row.cells) == 1 and above.letters > max(_LETTERS_OF_A_FULL_ROW, first.letters)
    begins = opens_row(above.row.tokens[0]) if indent > 0.5 else (is_full or leads) and indent > -0.5
    return [above] if begins or (runs_on(first) and not runs_on(above)) else []


def _wrap(group: Group, rows: Group) -> Group:
    """The rest of a name, or its options. A department's heading stands further left."""
    margin = min(entry.row.cells[0].left for entry in group) - group[0].row.height / 2
    indented = takewhile(lambda entry: entry.row.cells[0].left > margin, rows)
    return list(takewhile(lambda entry: entry.row.senses.isdisjoint(_NO_PART_OF_A_NAME), indented))
