"""Layouts of amounts that only tills use."""

from collections.abc import Sequence
from itertools import groupby, islice

from counterfoil.extraction.text.captions import Caption, words_of
from counterfoil.extraction.text.document_text import DocumentText
from counterfoil.extraction.text.layout import Row, Token

_LEAST_TIP = 10
_RATES_REACH = 4


def _percents(row: Row) -> list[Token]:
    return [token for token in row.tokens if token.kind == "percent"]


def suggested_tips(document: DocumentText) -> set[Row]:
    """Rows that offer a choice of tips, often each with the total that it would make."""

    def offers(row: Row) -> bool:
        generous = any(rate.value >= _LEAST_TIP for rate in _percents(row))
        return generous and row.senses.isdisjoint({"tax", "discount", "charge"})

    suggestions: set[Row] = set()
    for offered, group in groupby(document.rows, key=offers):
        rows = list(group)
        around = document.rows[max(0, rows[0].index - 2) : rows[-1].index + 1]
        choices = {rate.value for row in rows for rate in _percents(row)}
        if offered and len(choices) > 1 and any("tip" in row.senses for row in around):
            suggestions.update(rows)
    return suggestions


def caption_after(token: Token) -> Caption:
    """The label of an amount that opens its row, as in `10.80 Total`."""
    first, *rest = (other for other in token.row.tokens if other.kind != "currency")
    labelled = first is token and token.is_money and all(other.senses for other in rest)
    return words_of(rest if labelled else ())


def rates_over(document: DocumentText, amounts: Sequence[Token]) -> dict[Token, Token]:
    """The rate that heads each amount's column, in a tax summary that has a column for each rate."""
    if len(amounts) < 2 or _percents(amounts[0].row):
        return {}
    for row in islice(document.rows_from(amounts[0].row, -1), _RATES_REACH):
        rates = _percents(row)
        if len(rates) > 1 and not row.numbers and len(amounts) - len(rates) in (0, 1):
            under = {min(amounts, key=lambda t: abs(t.right - rate.right)): rate for rate in rates}
            return under if len(under) == len(rates) else {}
    return {}
