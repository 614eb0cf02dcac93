"""Names what keeps an export from passing the rules of its profile, and what it had to assume."""

from collections.abc import Iterator
from decimal import Decimal
from functools import cache

from counterfoil.domain.invoice.model import ZERO
from counterfoil.export.einvoice.model import Amounts, Group, cents
from counterfoil.export.einvoice.statement import Statement, reason_of
from counterfoil.export.einvoice.sums import line_rate, printed_amount
from counterfoil.export.einvoice.units import unit_code
from counterfoil.standards import en16931

_WITHIN_THE_EU, _EXPORT = "K", "G"
_NEED_A_REASON = {"E", _WITHIN_THE_EU, _EXPORT, en16931.NOT_SUBJECT, en16931.REVERSE_CHARGE}
_WITHOUT_TAX = _NEED_A_REASON | {en16931.ZERO_RATE}
_CATEGORIES = _WITHOUT_TAX | {en16931.STANDARD_RATE, "L", "M"}


def minimum_gaps(statement: Statement) -> list[str]:
    return [name for name, is_gap in _of_the_header(statement) if is_gap]


def full_gaps(statement: Statement) -> list[str]:
    tests = (_of_the_header, _of_the_parties, _of_the_lines, _of_the_taxes, _of_the_sums)
    return list(dict.fromkeys(name for test in tests for name, is_gap in test(statement) if is_gap))


def _of_the_header(statement: Statement) -> Iterator[tuple[str, bool]]:
    seller, sums, totals = statement.seller, statement.amounts.sums, statement.invoice.totals
    yield "vendor", not seller.name
    yield "invoice_number", not statement.header.invoice_number
    yield "date", not statement.issued
    yield "total", sums.gross is None
    yield "buyer", not statement.buyer.name
    yield "currency", statement.currency not in _current_currencies()
    yield "seller_country", not seller.country
    yield "seller_tax_id", not (seller.vat_id or seller.tax_number)
    yield "total_mismatch", sums.gross is not None and (sums.net or ZERO) + sums.tax != sums.gross
    yield "decimals", any(cents(amount) != amount for amount in (totals.total, totals.tax))


def _of_the_parties(statement: Statement) -> Iterator[tuple[str, bool]]:
    seller, buyer = statement.seller, statement.buyer
    categories = {group.tax.category for group in statement.amounts.groups}
    yield "buyer_country", not buyer.country
    yield "seller_tax_id", bool(categories & {_WITHIN_THE_EU, _EXPORT}) and not seller.vat_id
    yield "buyer_tax_id", en16931.REVERSE_CHARGE in categories and not (buyer.vat_id or buyer.tax_number)
    yield "buyer_tax_id", _WITHIN_THE_EU in categories and not buyer.vat_id
    yield "delivery", _WITHIN_THE_EU in categories
    yield "due_date", bool(statement.header.due_date) and not statement.due
    alone = len(categories) == 1 and not (seller.vat_id or buyer.vat_id)
    yield "tax_category", en16931.NOT_SUBJECT in categories and not alone


def _of_the_lines(statement: Statement) -> Iterator[tuple[str, bool]]:
    items = statement.invoice.line_items
    yield "line_items", not items
    yield "line_description", not all(item.description for item in items)
    yield "line_quantity", any(printed_amount(item) and not item.quantity for item in items)
    yield "line_unit", not all(unit_code(item.unit) for item in items)


def _of_the_taxes(statement: Statement) -> Iterator[tuple[str, bool]]:
    invoice, groups = statement.invoice, statement.amounts.groups
    rows, categories = invoice.tax_breakdown, {group.tax.category for group in groups}
    is_printed = any(row.rate for row in rows) or any(map(line_rate, invoice.line_items))
    yield "tax_rate", any(group.tax.rate is None or (group.tax.rate and not is_printed) for group in groups)
    yield "tax_rate", any(line.tax.rate is None for line in statement.amounts.lines)
    is_named = any(row.category.upper() == en16931.ZERO_RATE for row in rows)
    yield "tax_category", (en16931.ZERO_RATE in categories and not is_named) or not categories <= _CATEGORIES
    yield "exemption_reason", any(g.tax.category in _NEED_A_REASON and not reason_of(g) for g in groups)
    yield "cess", bool(statement.amounts.sums.cess)
    adds_up = sum((group.amount for group in groups), ZERO) == statement.amounts.sums.tax
    yield "tax_mismatch", not (adds_up and all(map(_tax_fits, groups)))


def _tax_fits(group: Group) -> bool:
    category, rate = group.tax
    if rate is None:
        return True
    if category in _WITHOUT_TAX:
        return not (rate or group.amount)
    # The official rules round the rate to a whole number to ask whether it is 0.
    if rate < Decimal("0.5") and abs(group.amount) >= Decimal("0.5"):
        return False
    return rate > 0 and abs(group.tax.on(group.basis) - group.amount) < 1


def _of_the_sums(statement: Statement) -> Iterator[tuple[str, bool]]:
    amounts, sums = statement.amounts, statement.amounts.sums
    net = (amounts.subtotal or ZERO) - amounts.adjusted_by(False) + amounts.adjusted_by(True)
    bases_fit = all(group.basis == _basis(amounts, group) for group in amounts.groups)
    yield "lines_mismatch", bool(amounts.lines) and not (net == sums.net and bases_fit)
    yield "due_mismatch", sums.gross is not None and sums.gross + sums.rounding - sums.prepaid != sums.due
    yield "round_off", sums.rounding != cents(statement.invoice.totals.round_off)


def _basis(amounts: Amounts, group: Group) -> Decimal:
    lines = [line.net for line in amounts.lines if line.tax == group.tax]
    own = [each for each in amounts.adjustments if each.tax == group.tax]
    return sum([*lines, *(each.amount if each.is_charge else -each.amount for each in own)], ZERO)


@cache
def _current_currencies() -> frozenset[str]:
    """The official code lists drop a currency when it is withdrawn."""
    from babel.core import get_global
    from babel.numbers import get_territory_currencies

    territories = get_global("territory_currencies")
    return frozenset(code for each in territories for code in get_territory_currencies(each))
