"""A row of a table or of a till roll: its values, its text, and whether it is a line at all."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import combinations, pairwise

from counterfoil.extraction.lines.columns import AMOUNT_KINDS, TAX_KINDS, Column, TableHeader
from counterfoil.extraction.lines.counts import is_marked_as_count, opens_row
from counterfoil.extraction.sums.figures import MOST_NUMBERS, row_caption
from counterfoil.extraction.sums.roles import ADJUSTMENT_ROLES, NET_ROLES, TOTAL_ROLES, roles_of
from counterfoil.extraction.text.captions import Caption, words_of
from counterfoil.extraction.text.layout import Cell, Row, Span, Token, overlap

_FIRST_IDEOGRAPH = "\u2e80"
_TIMES = re.compile(r"[xX×@](?![a-zA-Z])")
_SIZE = re.compile(r"\b\d+(?:x\d+)+(?![\d.,])")


@dataclass(eq=False)
class TableRow:
    """A row of a table, split into its values and its text."""

    row: Row
    values: list[tuple[Token, Column | None]] = field(default_factory=list)
    text: list[Span] = field(default_factory=list)
    amount: Token | None = None
    role: str = "text"
    """`item`, `adjustment`, `summary`, `aside`, `price` or `text`."""

    letters: int = 0
    """How much of a description the row holds."""


def is_wordy(token: Token) -> bool:
    """Whether a word is likelier part of a description than a unit or a tax code."""
    if token.kind != "word" or "measure" in token.senses:
        return False
    length = token.end - token.start
    if length > 3:
        return True
    row = token.row
    if token.text[0] >= _FIRST_IDEOGRAPH:
        return token is row.tokens[0] or (length > 1 and not _TIMES.search(token.text))
    before = row.tokens[: row.tokens.index(token)]
    if length == 1 or (before and _TIMES.match(token.cell.text[token.end :].lstrip(". "))):
        return False
    if length == 3 and token.cell is row.cells[0] and len(before) < 2 and len(token.cell.tokens) > 1:
        return True
    all_there_is = not any(other.end - other.start > 3 and is_wordy(other) for other in row.tokens)
    in_a_code = token.cell.text[token.end : token.end + 3].isdigit()
    return all_there_is and not in_a_code and not any(other.is_money for other in before)


def among_words(token: Token) -> bool:
    return any(map(is_wordy, token.cell.tokens))


def _values_in(cell: Cell, header: TableHeader | None) -> list[Token]:
    """The numbers that are values in their own right, and not part of a description."""
    numbers = [t for t in cell.tokens if t.kind in ("number", "percent") and f"[{t.text}]" not in cell.text]
    wordy = [token for token in cell.tokens if is_wordy(token)]
    if not wordy or not numbers:
        return numbers
    sizes = [match.span() for match in _SIZE.finditer(cell.folded)]
    numbers = [token for token in numbers if not any(start <= token.start < end for start, end in sizes)]
    leading = [token for token in numbers if token.end < wordy[0].start]
    trailing = [token for token in numbers if token.start > wordy[-1].end]
    if header and len(cell.tokens) == 2 and leading and column_of_text(cell.span, header) != "description":
        return leading  # a quantity with a unit that is not known
    if header is None:
        counts = [t for t in leading if t is cell.tokens[0] and cell.text[t.end : t.end + 1] in " xX×*"]
        return counts + [token for token in trailing if token.kind == "number"]
    figures = [column for column in header.columns if column.kind not in ("description", "other")]
    described = next((column for column in header.columns if column.kind == "description"), None)
    margin = described.left if described else 0
    if not any(column.left < margin and column.distance(cell) < cell.height for column in header.columns):
        margin = 0  # the description starts well before its centred heading
    ends_row = cell is cell.row.cells[-1] and cell.right > figures[-1].left
    reach = {token: cell.height if token.is_money else 0 for token in cell.tokens[-1:]}
    return [
        token
        for token in (*leading, *trailing)
        if any(column.distance(token) < reach.get(token, 0) for column in figures)
        or (token in leading and (token.right < margin or is_marked_as_count(token)))
        or (ends_row and token.is_money and token in trailing)
        or ("discount" in cell.senses and token.kind == "percent" and len(wordy) == 1)
    ]


def column_of_text(span: Span, header: TableHeader | None) -> str:
    """The kind of column that some text is in, or `prose` if it runs across the table."""
    is_named = any(map(is_wordy, span.cell.tokens))
    if header is None:
        letters = sum(map(str.isalpha, span.text))
        opens = span.cell is span.row.cells[0] and span.text.isalpha()
        return "description" if is_named or letters > (1 if opens else 3) else ""
    described = [column for column in header.columns if column.kind == "description"]
    covered = [column.kind for column in header.columns if column.distance(span) < 0]
    starts_early = described and span.left < described[0].left - 3 * span.cell.height
    if starts_early and len(covered) > 2 and len(span.cell.words) > 6:
        return "prose"
    if "description" in covered:
        return "description"
    column = min(header.columns, key=lambda column: column.distance(span))
    wordy = sum(len(token.text) > 2 and token.kind == "word" for token in span.cell.tokens)
    if wordy and described and span.right < described[0].left:  # under a heading that is centred
        before = [other for other in header.columns if other.right <= described[0].left]
        if not before or span.left > before[-1].right - span.cell.height or column.kind == "position":
            return "description"
    if not described and (wordy > 1 or (is_named and column.kind in ("quantity", "position"))):
        return "description"
    return "description" if wordy > 1 and column.kind != "unit" and column.distance(span) > 0 else column.kind


def _text_in(cell: Cell, values: Sequence[Token]) -> Span | None:
    own = [token for token in values if token.cell is cell]
    if not own:
        return cell.span if any(token.kind != "currency" for token in cell.tokens) else None
    wordy = [token for token in cell.tokens if is_wordy(token)]
    if not wordy:
        return None
    start = max((token.end for token in own if token.end <= wordy[0].start), default=0)
    after = [token for token in (*own, *cell.tokens) if token.start >= wordy[-1].end]
    end = min((t.start for t in after if t in own or t.kind == "currency"), default=len(cell.text))
    following = next((token for token in cell.tokens if token.start >= start), wordy[0])
    if start and cell.folded[start:].lstrip().startswith(("x ", "× ", "* ")):
        start = cell.text.index(" ", start + 1)
    elif start and "measure" in following.senses and following.text.islower():
        start = following.end
    text = cell.text[start:end]
    return Span(cell, end - len(text.lstrip(" .)")), start + len(text.rstrip(" @-(")))


def read_entries(rows: Sequence[Row], header: TableHeader | None, whole_amounts: bool) -> list[TableRow]:
    """A row that is named like a sum may be a line all the same, if it fills the columns as its neighbour does."""
    entries = [_read_entry(row, header, whole_amounts) for row in rows]
    for pair in pairwise(entry for entry in entries if entry.amount):
        for entry, line in (pair, pair[::-1]):
            ours, theirs = entry.row.cells, line.row.cells
            if entry.role in ("summary", "aside") and line.role == "item" and 2 < len(ours) == len(theirs):
                alike = all(overlap(one, other) > 0 for one, other in zip(ours, theirs, strict=True))
                entry.role = "adjustment" if alike and words_of(entry.row.tokens).strangers else entry.role
    return entries


def _read_entry(row: Row, header: TableHeader | None, whole_amounts: bool) -> TableRow:
    """`whole_amounts` says that the document prints its amounts without decimals."""
    if len(row.numbers) > MOST_NUMBERS:
        return TableRow(row, role="aside")
    tokens = [token for cell in row.cells for token in _values_in(cell, header)]
    columns: Sequence[Column | None] = header.place(tokens) if header else [None] * len(tokens)
    entry = TableRow(row, list(zip(tokens, columns, strict=True)))
    # A short description such as "A4 80" has no word to tell it from figures.
    for token, column in list(entry.values):
        within = column and column.kind == "description" and len(token.cell.tokens) > 1
        if within and not (token.is_money or is_marked_as_count(token)):
            entry.values.remove((token, column))
    kept = [token for token, _ in entry.values]
    entry.text = [span for cell in row.cells if (span := _text_in(cell, kept))]
    kinds = [column_of_text(span, header) for span in entry.text]
    wanted = ["description", *(("code", "other") if header and "description" not in header.kinds else ())]
    described = [span for span, kind in zip(entry.text, kinds, strict=True) if kind in wanted]
    letters = [char for span in described for char in span.text if char.isalpha()]
    entry.letters = sum(3 if char >= _FIRST_IDEOGRAPH else 1 for char in letters)
    entry.amount = _amount_of(entry, whole_amounts)
    if entry.amount:
        entry.role = _role(entry, entry.amount, header)
    elif row.senses & {"carried"} or ("prose" in kinds and not entry.values):
        entry.role = "aside"
    return entry


def _ends_its_row(token: Token) -> bool:
    """Where amounts have no decimals, one is known by its place or by its separator of thousands."""
    row = token.row
    set_off = not token.text.isdigit() or (len(row.cells) > 1 and not among_words(token))
    last = token is row.numbers[-1] and (token is not row.tokens[0] or len(row.tokens) == 1)
    return last and set_off and 9 < abs(token.value) < 10**7 and not token.text.startswith("0")


def _amount_of(entry: TableRow, whole_amounts: bool) -> Token | None:
    numbers = [(token, column) for token, column in entry.values if token.kind == "number"]
    under = [token for token, column in numbers if column and column.kind in AMOUNT_KINDS]
    if under:
        token = under[-1]
        alone = not among_words(token)
        return token if token.is_money or (alone and len(token.text) < 12) else None
    if not numbers or numbers[-1][1] is not None:
        return None
    money = [token for token, _ in numbers if token.is_money or (whole_amounts and _ends_its_row(token))]
    after = [token for token in entry.row.tokens if money and token.left > money[-1].left]
    in_prose = any(t.kind == "date" or (is_wordy(t) and t.cell is money[-1].cell) for t in after)
    return money[-1] if money and not in_prose else None


def _role(entry: TableRow, amount: Token, header: TableHeader | None) -> str:
    caption, rate = row_caption(amount)
    in_a_footer = not amount.decimals and len(amount.cell.tokens) > 3
    counted = any(opens_row(t) or is_marked_as_count(t) for t, _ in entry.values if t is not amount)
    dated = entry.row.tokens[0].kind == "date" and not caption.has("tender", "paid")
    if not header and (counted or dated) and caption.strangers and not caption.has("total"):
        return "item"
    if "carried" in entry.row.senses or (in_a_footer and caption.has("registration", "saving")):
        return "aside"
    kinds = {column.kind for _, column in entry.values if column}
    numbers = [abs(t.value) for t, _ in entry.values if t.kind == "number" and t is not amount]
    multiplies = any(one * other == abs(amount.value) for one, other in combinations(numbers, 2))
    if header and entry.letters and caption.words and column_of_text(caption.words[-1], header) in TAX_KINDS:
        coded = len(caption.words[-1].cell.tokens) == 1 and entry.text[0].cell is not caption.words[-1].cell
        if coded and not rate and header.columns[0].distance(entry.text[0]) < 0 and entry.letters > 5:
            return "item"  # the word in the tax column is this line's tax code
    text = words_of(token for span in entry.text for token in span.cell.tokens)
    if not caption.senses - {"filler", "measure", "number"} and len(text.words) <= 4:
        caption = text
    roles = roles_of(caption, amount.value) - {"amount", "unnamed", "fee"}
    counts = caption.has("total") and not caption.strangers
    is_a_remark = not header and caption.has("saving") and caption.strangers < 2
    if caption.strangers and caption.words[0].senses & {"tender", "including"}:
        is_a_remark = not caption.has("total", "tax")  # a payment, or a part of the line above
    if is_a_remark and not (multiplies or counted):
        return "adjustment"
    if (multiplies and amount.value and not counts) or not (roles or caption.has("total")):
        return "item"
    priced = "price" in kinds and ("quantity" in kinds or (len(kinds) > 2 and amount.value))
    if roles & ADJUSTMENT_ROLES:
        return "item" if priced or kinds & {"position", "hsn"} else "adjustment"
    if counts:
        return "summary"
    if priced or caption.strangers > 2 or (caption.strangers and not caption.has("total", "tax", "due")):
        return "item"
    # "Deposit" or "Tax return" is a line if it is set like one and the sum needs it.
    sums_up = not caption.strangers and roles & {*TOTAL_ROLES, *NET_ROLES, "rounding"}
    is_a_line = header and not rate and not sums_up and _set_like_a_line(caption, header)
    return "adjustment" if is_a_line else "summary"


def _set_like_a_line(label: Caption, header: TableHeader) -> bool:
    cell = label.words[0].cell
    margins = [column.left for column in header.columns if column.kind == "description"]
    return not cell.text.endswith(":") and any(cell.left < margin + 2 * cell.height for margin in margins)
