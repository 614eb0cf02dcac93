"""Every amount on the page that has a label, beside it or at the head of its column."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

from counterfoil.extraction.lines.columns import GST_KINDS, TAX_KINDS, Column, TableHeader
from counterfoil.extraction.sums.roles import Roles, roles_of
from counterfoil.extraction.sums.till_habits import caption_after, rates_over, suggested_tips
from counterfoil.extraction.text.captions import Caption, caption_above, words_of
from counterfoil.extraction.text.document_text import DocumentText
from counterfoil.extraction.text.layout import Row, Token

_LARGEST = Decimal(10) ** 12
_IDLE_ROWS = 3
MOST_NUMBERS = 24
"""A row with more is neither a line nor a total."""
_OF_ONE_RATE = frozenset({"tax", "net", "taxable"})
_IN_BETWEEN = frozenset({"upon", "filler", "measure", "number", "position", "from", "for", "to"})


@dataclass(eq=False)
class Figure:
    token: Token
    caption: Caption
    roles: Roles
    rate: Token | None = None
    column: Column | None = None
    """Set when the figure is one of several under headings."""
    header: TableHeader | None = None
    in_total_row: bool = False
    tax_kind: str = ""

    @property
    def value(self) -> Decimal:
        return abs(self.token.value)

    @property
    def row(self) -> Row:
        return self.token.row

    @property
    def gst_kind(self) -> str:
        if self.tax_kind in GST_KINDS:
            return self.tax_kind
        if self.column and self.column.kind in GST_KINDS:
            return self.column.kind
        kinds = [kind for kind in GST_KINDS if self.caption.has(kind)]
        return kinds[0] if len(kinds) == 1 else ""


def is_amount(token: Token) -> bool:
    """Whether a number could be an amount. A bare whole number must end its cell."""
    if token.kind != "number" or abs(token.value) >= _LARGEST:
        return False
    if token.is_money:
        return not token.in_label or (token is token.row.numbers[-1] and len(token.row.cells) == 1)
    if re.search(r"[*x#]{2} ?$", token.cell.folded[: token.start]):  # the end of a card's number
        return False
    padded = token.text.startswith("0") and len(token.text) > 1 and not token.decimals
    last = token is token.cell.tokens[-1] and (len(token.cell.tokens) < 6 or token.value > 99)
    return last and not padded and token.decimals <= 3 and not (token.text.isdigit() and len(token.text) > 8)


def row_caption(token: Token) -> tuple[Caption, Token | None]:
    """The label to the left of an amount, and the rate that it names."""
    words: list[Token] = []
    rate = None
    tokens = token.row.tokens
    for other in reversed(tokens[: tokens.index(token)]):
        telling = any(map(_tells, words))
        apart = bool(words) and other.cell is not words[-1].cell
        if telling and (
            (other.is_money and not other.in_label)
            or (apart and words[-1].left - other.right > 2 * other.cell.height)
        ):
            break
        if apart and not telling:
            words.clear()
        if other.kind == "word":
            words.append(other)
        elif other.kind == "percent":
            rate = rate or other
    return Caption(words[::-1]), rate


def _tells(word: Token) -> bool:
    """Units, tax codes and words such as "on" stand between a label and its amount."""
    if word.senses & _IN_BETWEEN:
        return "tax" in word.senses
    return bool(word.senses) or len(word.text) > 3


def _stray_caption(document: DocumentText, token: Token) -> Caption:
    """A label that a curled page or a wrapped line has put on a row of its own."""
    rows = [row for step in (-1, 1) for row, _ in zip(document.rows_from(token.row, step), "1", strict=False)]
    for row in sorted(rows, key=lambda row: abs(row.y - token.cell.y)):
        cells = [cell for cell in row.cells if cell.right <= token.left]
        if cells and abs(row.y - token.cell.y) < row.height and not any(t.is_money for t in row.tokens):
            return words_of(cells[-1].tokens)
    return caption_above(document, token)


def _under_heading(
    token: Token, row_label: Caption, rate: Token | None, column: Column, header: TableHeader
) -> Figure:
    heading = words_of(column.tokens)
    roles = roles_of(heading, token.value)
    kinds = header.kinds
    if roles == {"amount"} and not header.lists_items:  # in a tax summary, the base or else the tax
        roles = frozenset({"taxable"} if "net" not in kinds else {"tax"} if not kinds & {*TAX_KINDS} else ())
    if heading.has("commission") and roles & {"tax", "taxable"}:
        roles = frozenset({"discount"})
    if column.holds_rates or column.kind in ("quantity", "price", "hsn"):
        roles = frozenset()
    rate = rate or next((other for other in column.tokens if other.kind == "percent"), None)
    caption = Caption([*row_label.words, *heading.words])
    return Figure(token, caption, roles, rate, column, header, row_label.has("total") and not rate)


def _in_row(document: DocumentText, row: Row, header: TableHeader | None) -> Iterator[Figure]:
    amounts = [token for token in row.tokens if is_amount(token)]
    money = [token for token in amounts if token.is_money]
    values = [token for token in row.tokens if token.kind in ("number", "percent")]
    columns = dict(zip(values, header.place(values), strict=True)) if header and amounts else {}
    captions = {token: row_caption(token) for token in amounts}
    by_rate = rates_over(document, money) if document.is_narrow else {}
    for token in amounts:
        caption, rate = captions[token]
        if token in by_rate:
            yield Figure(token, caption, roles_of(caption, token.value) & _OF_ONE_RATE, by_rate[token])
            continue
        shared = [t for t in money or amounts if captions[t][0].words[-1:] == caption.words[-1:]]
        if token not in shared and shared:
            continue
        named = roles_of(caption, token.value) - {"total", "subtotal", "unnamed"} or (
            caption.strangers and not rate
        )
        if header and len(shared) > 1 and not (header.lists_items and named):
            yield _under_heading(token, caption, rate, columns[token], header)
            continue
        if not caption.words and document.is_narrow:
            caption = caption_after(token)
        if not any(map(_tells, caption.words)):
            caption = _stray_caption(document, token) if len(shared) < 2 else caption_above(document, token)
        roles = roles_of(caption, token.value)
        if len(shared) > 1 and token is not shared[-1] and not caption.above:
            roles = (
                frozenset({"taxable"}) if "tax" in roles else roles & {"total", "net", "taxable", "subtotal"}
            )
        beside = [*token.cell.tokens, *(caption.words[0].cell.tokens if caption.words else ())]
        yield Figure(token, caption, roles, rate or next((t for t in beside if t.kind == "percent"), None))


def find_figures(document: DocumentText, headers: Sequence[TableHeader]) -> list[Figure]:
    """Headings over the lines reach down to their totals. Others reach as far as their rows of numbers."""
    starts = {header.rows[-1].index: header for header in headers}
    header, idle = None, 0
    figures: list[Figure] = []
    tips = suggested_tips(document)
    for row in document.rows:
        idle = 0 if len(row.numbers) > 1 else idle + 1
        if row.index in starts:
            header, idle = starts[row.index], 0
            header = header if header.lists_items or "date" not in header.kinds else None
            continue
        if header and not header.lists_items and idle > _IDLE_ROWS:
            header = None
        if len(row.numbers) <= MOST_NUMBERS and row not in tips:
            figures += _in_row(document, row, header)
    return figures
