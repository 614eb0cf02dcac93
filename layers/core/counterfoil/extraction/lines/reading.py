"""One line's fields, from its group of rows."""

import re
from collections.abc import Sequence

from counterfoil.extraction.lines.arithmetic import (
    find_discount,
    find_price_among_amounts,
    read_quantity_and_price,
    tell_net_from_gross,
)
from counterfoil.extraction.lines.columns import AMOUNT_KINDS, GST_KINDS, TAX_KINDS, Column, TableHeader
from counterfoil.extraction.lines.counts import is_measured
from counterfoil.extraction.lines.entries import TableRow, column_of_text
from counterfoil.extraction.lines.item import Item, kind_under
from counterfoil.extraction.sums.taxes import HIGHEST_RATE, is_rate_of
from counterfoil.extraction.text.layout import Span, Token

_LOOSE_END = re.compile(r"(?: x)?[ @×(=-]*$")


def read_item(entries: Sequence[TableRow], header: TableHeader | None) -> Item:
    anchor = next(entry for entry in entries if entry.amount)
    item = Item(anchor, entries)
    nearest = sorted(entries, key=lambda entry: abs(entry.row.y - anchor.row.y))
    values = [value for entry in nearest for value in entry.values]
    _read_amounts(item)
    _read_discount(item, values)
    _read_taxes(item, values)
    read_quantity_and_price(item, values)
    find_discount(item, values)
    find_price_among_amounts(item)
    tell_net_from_gross(item, values)
    _read_texts(item, header, values)
    return item


def _read_amounts(item: Item) -> None:
    under = [(t, c) for t, c in item.anchor.values if kind_under(c) in AMOUNT_KINDS]
    amounts = [(token, kind_under(column)) for token, column in under if token.kind == "number"]
    if len({column for _, column in under}) < 2:
        kind = amounts[-1][1] if amounts else "amount"
        assert item.anchor.amount
        item.tokens[{"net": "taxable_amount", "gross": "total"}.get(kind, "amount")] = item.anchor.amount
        return
    nets = [token for token, kind in amounts if kind == "net"]
    net = nets[-1] if nets else amounts[-2][0] if len(amounts) > 1 else amounts[0][0]
    last = amounts[-1][0]
    if abs(last.value) < abs(net.value) and not nets:  # before and after a discount
        item.tokens["amount"] = last
        return
    item.tokens["taxable_amount"] = net
    if last is not net:
        item.tokens["total"] = last


def _read_discount(item: Item, values: list[tuple[Token, Column | None]]) -> None:
    for token, column in values:
        if column and column.kind == "discount" and token.value:
            if token.kind == "percent" or (column.percent and abs(token.value) <= 100):
                item.discount_rate = item.discount_rate or token
            else:
                item.tokens.setdefault("discount", token)
        elif token.kind == "percent" and "discount" in token.cell.senses:
            item.discount_rate = item.discount_rate or token


def _read_taxes(item: Item, values: list[tuple[Token, Column | None]]) -> None:
    for token, column in values:
        kind = kind_under(column)
        if token is item.discount_rate or token in item.tokens.values():
            continue
        if kind == "rate" or (token.kind == "percent" and kind in ("", "other", *AMOUNT_KINDS)):
            kind = "tax"
        if kind == "tax":  # a column may say which tax it is, row by row
            labels = [cell for cell in token.row.cells if len(cell.tokens) < 3]
            named = [gst for gst in GST_KINDS if any(gst in cell.senses for cell in labels)]
            kind = named[0] if len(named) == 1 else kind
        if kind == "cess" and token.is_money:
            item.cess = token
        if kind not in TAX_KINDS or kind == "cess":
            continue
        could_be_rate = 0 <= token.value <= HIGHEST_RATE and not token.currency
        headed_rate = column is not None and column.holds_rates
        headed_amount = column is not None and "amount" in column.senses
        rates = [t.value for t, _ in values if t is not token and 0 < t.value <= HIGHEST_RATE]
        is_share = any(is_rate_of(abs(token.value), abs(item.amounts[0]), rate) for rate in rates)
        looks_like_rate = not headed_amount and (not token.decimals or token.decimals == 1)
        is_rate = token.kind == "percent" or (could_be_rate and (headed_rate or looks_like_rate))
        if is_rate and token.kind != "percent" and f"{kind}_rate" in item.tokens and is_share:
            is_rate = False
        if not is_rate or could_be_rate:
            item.tokens.setdefault(f"{kind}_rate" if is_rate else f"{kind}_amount", token)


def _read_texts(item: Item, header: TableHeader | None, values: list[tuple[Token, Column | None]]) -> None:
    if hsn := [t for t, column in values if kind_under(column) == "hsn" and t not in item.tokens.values()]:
        item.texts["hsn_sac_code"] = hsn[0].cell.span if len(hsn[0].cell.tokens) == len(hsn) else hsn[0]
    if quantity := item.tokens.get("quantity"):
        after = quantity.row.tokens[quantity.row.tokens.index(quantity) + 1 :][:1]
        spans = [span for entry in item.entries for span in entry.text if len(span.cell.tokens) > 2]
        described = after and any(s.cell is after[0].cell and s.start <= after[0].start for s in spans)
        if after and "measure" in after[0].senses and not described:
            item.texts["unit"] = after[0]
    spare = []
    for span in (span for entry in item.entries for span in entry.text):
        kind = column_of_text(span, header)
        if kind == "unit" or ("unit" in item.texts and span.text == item.texts["unit"].text):
            item.texts.setdefault("unit", span)
        elif kind == "description" and any(map(str.isalnum, span.text)):
            item.description.append(_with_unused_numbers(span, item, bool(header)))
        elif kind in ("code", "other", "date", "position", "prose") or span.row is not item.anchor.row:
            spare.append(span)
    item.description = item.description or spare


def _with_unused_numbers(span: Span, item: Item, headed: bool) -> Span:
    """A number beside a name is part of it unless it proves to be a figure of the line."""
    cell = span.cell
    fields = {*item.tokens.values(), *item.texts.values(), item.discount_rate}
    used = [token for token in cell.tokens if token in fields or token.kind == "currency"]
    start = span.start if headed or any(token.start < span.start for token in used) else 0
    figures = [t.start for t in cell.tokens if t in used or (t.is_money and not is_measured(t))]
    end = min((place for place in figures if place >= span.end), default=len(cell.text))
    return Span(cell, start, len(_LOOSE_END.sub("", cell.text[:end])))
