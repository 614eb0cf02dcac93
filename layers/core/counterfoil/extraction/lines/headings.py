"""Finds the bands of column headings on a page."""

from itertools import pairwise

from counterfoil.extraction.lines.columns import AMOUNT_KINDS, TAX_KINDS, Column, TableHeader, kind_of
from counterfoil.extraction.text.document_text import DocumentText
from counterfoil.extraction.text.layout import Cell, Row, Token, character_width

_HEADS = ("hsn", "discount", "price", "quantity", "total", "amount", "description", "tax", "rate", "taxable")
# The heads that may follow each head within one heading.
_FOLLOWERS = {
    "total": ("price", "quantity", "discount", "tax", "amount", "taxable", "description"),
    "amount": ("discount", "total", "price", "tax", "taxable"),
    "price": ("total", "tax"),
    "discount": ("amount", "rate", "total"),
    "tax": ("amount", "rate", "total", "taxable"),
    "rate": ("tax", "discount"),
    "taxable": ("amount", "total", "tax"),
    "description": ("total", "amount"),
}
_HEADING_SENSES = frozenset(
    {*_HEADS, "unit", "code", "position", "number", "net", "gross", "taxable", "including", "excluding"}
    | {"date", "reference", "filler", "fee", "due", "measure", "paid", "balance", "charge", "subtotal"}
)


def _head(token: Token) -> str:
    return next((head for head in _HEADS if head in token.senses), "")


def _gap_before(token: Token) -> float:
    starts = [start for start, _ in token.cell.places]
    place = starts.index(token.start) if token.start in starts else 0
    return token.cell.words[place].box[0] - token.cell.words[place - 1].box[2] if place else 0


def _pieces(cell: Cell) -> list[Column]:
    """The cell's headings: more than one where a narrow table has run them together."""
    groups: list[list[Token]] = [[]]
    space = max(0.42 * cell.height, 1.15 * character_width(cell.words)) * (1.5 if cell.scanned else 1)
    for token in cell.tokens:
        heads = [head for other in groups[-1] if other.text != "%" and (head := _head(other))]
        head = "" if token.text == "%" else _head(token)
        before = groups[-1][-1] if groups[-1] else None
        joined = before and (
            before.senses & {"including", "excluding", "filler"}
            or "/" in cell.text[before.end : token.start]
            or token.words[0] is before.words[-1]
        )
        another = head and heads and head != heads[-1] and head not in _FOLLOWERS.get(heads[-1], ())
        another = another and not (heads[-1] == "price" and "measure" in token.senses)  # "Precio ud."
        after_rate = heads and before and before.text == "%" and token.senses & {"net", "gross", *_HEADS}
        after_quantity = heads == ["quantity"] and token.senses & {"unit", "name"} and len(token.text) < 8
        apart = before is not None and token.text != "%" and _gap_before(token) > space
        if apart or ((another or after_rate or after_quantity) and not joined):
            groups.append([])
        groups[-1].append(token)
    return [
        Column(
            cell.left if group is groups[0] else group[0].left,
            cell.right if group is groups[-1] else group[-1].right,
            group,
        )
        for group in groups
        if group
    ]


def _stack(upper: list[Column], lower: list[Column]) -> list[Column]:
    """One row of headings from two: the lower ones continue or divide those above."""
    children: dict[Column, list[Column]] = {column: [] for column in upper}
    columns: list[Column] = []
    for piece in lower:
        parent = min(upper, key=lambda column: column.distance(piece))
        divides_tax = parent.kind in (*TAX_KINDS, "discount") and piece.senses <= {"rate", "amount", "filler"}
        reach = max(piece.right - piece.left, 3 * piece.tokens[0].cell.height)
        slack = reach if divides_tax and piece.senses else 0
        (children[parent] if parent.distance(piece) < slack else columns).append(piece)
    for parent, pieces in children.items():
        if len(pieces) == 1 and (parent.kind, pieces[0].kind) == ("code", "description"):
            columns.append(Column(parent.left, max(parent.right, pieces[0].right), pieces[0].tokens))
        elif len(pieces) > 1:
            columns += [Column(p.left, p.right, [*parent.tokens, *p.tokens]) for p in pieces]
        else:
            both = [parent, *pieces]
            left, right = min(c.left for c in both), max(c.right for c in both)
            columns.append(Column(left, right, [token for column in both for token in column.tokens]))
    return sorted(columns, key=lambda column: column.left)


def _known_share(row: Row) -> float:
    if any((token.is_money and not token.in_label) or token.kind in ("date", "link") for token in row.tokens):
        return 0.0
    words = [token for token in row.tokens if token.senses or token.end - token.start > 2 or token.currency]
    known = sum(bool(word.senses & _HEADING_SENSES or word.currency) for word in words)
    return known / len(words) if words else float(not row.numbers)


def _is_a_value(number: Token) -> bool:
    """Headings hold no values, but may number their columns, and OCR reads (₹) as (2)."""
    return len(number.text) > 1 or f"({number.text})" not in number.cell.text


def _continues(row: Row, band: Row) -> bool:
    close = abs(row.y - band.y) < 1.7 * max(row.height, band.height)
    only_names_goods = len(row.cells) == 1 and any(
        not token.senses for token in row.tokens if len(token.text) > 2
    )
    counts = any(map(_is_a_value, row.numbers))
    return close and not only_names_goods and not counts and _known_share(row) >= 0.5


def find_headers(document: DocumentText) -> list[TableHeader]:
    """Every band of column headings: over the lines, over a tax summary, or over totals set side by side."""
    headers: list[TableHeader] = []
    for row in document.rows:
        done = headers[-1].rows[-1].index if headers else -1
        if row.index <= done or len(row.senses & _HEADING_SENSES) < 2 or _known_share(row) < 0.4:
            continue
        kinds = [piece.kind for cell in row.cells for piece in _pieces(cell) if piece.kind != "other"]
        labels_values = row.text.count(":") > (0 if row.numbers else 1) or any(
            len(number.text) > 1 and not number.in_label for number in row.numbers
        )
        if len(kinds) < 2 or set(kinds) <= {"date", "position", "code"} or labels_values:
            continue
        band = [row]
        for step, end in ((-1, 0), (1, -1)):
            for _, other in zip(range(3), document.rows_from(row, step), strict=False):
                if other.index <= done or not _continues(other, band[end]):
                    break
                band.insert(len(band) if end else 0, other)
        columns: list[Column] = []
        for member in band:
            pieces = [piece for cell in member.cells for piece in _pieces(cell)]
            columns = _stack(columns, pieces) if columns else pieces
        headers.append(TableHeader(band, _settled(columns)))
    return headers


def _settled(columns: list[Column]) -> list[Column]:
    """Gives a meaning to headings that have one only beside the others."""
    _settle_description(columns)
    if not any(column.kind in ("description", "quantity") for column in columns):
        return columns
    for place, column in enumerate(columns):
        before, after = ({other.kind for other in part} for part in (columns[:place], columns[place + 1 :]))
        kinds, sums_follow = before | after, bool(after & {*AMOUNT_KINDS})
        if column.kind == "amount" and "quantity" not in kinds and "price" in after and sums_follow:
            column.kind = "quantity"
        elif column.kind == "quantity" and "quantity" in before and "measure" in column.senses:
            column.kind = "unit"
        elif "price" not in kinds and (
            (column.kind == "rate" and not column.percent) or (column.senses == {"fee"} and sums_follow)
        ):
            column.kind = "price"
    kinds = {column.kind for column in columns}
    if not kinds & {*AMOUNT_KINDS}:
        _settle_amount(columns)
    if "quantity" not in kinds:
        for text, counted, price in zip(columns, columns[1:], columns[2:], strict=False):
            is_vague = counted.kind in ("other", "position")
            measures = is_vague and counted.senses & {"measure", "number", "saving"}
            if (text.kind, price.kind) == ("description", "price") and measures:
                counted.kind = "quantity"
    return columns


def _settle_description(columns: list[Column]) -> None:
    """A first column over prices and amounts, or the widest unknown one, holds the description."""
    first, later = columns[0], {column.kind for column in columns[1:]}
    if "description" in {first.kind, *later} or not later & {*AMOUNT_KINDS}:
        return
    priced = later & {"price", "rate"} and not later & {*TAX_KINDS, "net", "gross"}
    if first.senses == {"fee"} or (priced and first.senses <= {"code"}):
        first.kind = "description"
    elif {first.kind, *later} & {"quantity", "price"}:
        room = {c: after.left - c.left for c, after in pairwise(columns) if c.kind == "other"}
        for column in sorted(room, key=room.__getitem__)[-1:]:
            is_wide = room[column] > (columns[-1].right - first.left) / 5
            column.kind = "description" if is_wide else column.kind


def _settle_amount(columns: list[Column]) -> None:
    """With no plain heading for it, the amount is under the last one that could mean it."""
    prices = [column for column in columns if column.kind == "price"]
    after_price = columns[columns.index(prices[-1]) + 1 :] if prices else columns[-1:]
    unknown = [column for column in after_price if column.kind == "other"]
    if not prices and len(columns) > 2 and all("tender" in column.senses for column in columns[-2:]):
        unknown = columns[-2:-1]  # "Debit, Credit": the second holds the payments
    with_tax = [
        column for column in after_price if column.kind == "tax" and column.senses & {"total", "amount"}
    ]
    # "Price, VAT amount" has no other figure for the line, but "Unit price, VAT, Value c/ VAT" has.
    spare = sum(column.kind == "tax" for column in columns) > 1 or any("total" in c.senses for c in with_tax)
    if len(prices) < 2 and not unknown and with_tax and spare:
        for column in (with_tax[0], with_tax[-1]) if len(with_tax) > 2 else with_tax[-1:]:
            column.kind = "amount"
        return
    for column in (prices if len(prices) > 1 or not unknown else unknown)[-1:]:
        column.kind = kind_of(column.senses - {"price", "unit", "rate"} | {"amount"})
