"""Turns what a person typed for a field into the field's value, or says why it cannot be one."""

import re
from datetime import date
from decimal import Decimal

from counterfoil.domain.errors import invalid
from counterfoil.domain.invoice.kinds import Kind, Value

MAX_TEXT = 2000
# Fifteen significant digits survive the trip through a JSON number.
MAX_DIGITS = 15
MAX_DECIMALS = 6

_PLAIN_NUMBER = re.compile(r"[-+]?(\d+(\.\d*)?|\.\d+|\d+,\d{1,2})", re.ASCII)
_NOT_TEXT = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff]")


def parse(kind: Kind, typed: object, path: str) -> Value:
    if kind is Kind.FLAG:
        if not isinstance(typed, bool):
            raise invalid(path, "must be true or false")
        return typed
    if kind.is_figure:
        return _amount(path, typed)
    text = _text(path, typed)
    return _date(path, text) if kind is Kind.DATE and text else text


def _amount(path: str, typed: object) -> Decimal:
    if isinstance(typed, str) and _PLAIN_NUMBER.fullmatch(typed.strip()):
        amount = Decimal(typed.strip().replace(",", "."))
    elif isinstance(typed, float):
        # Rounding to the digits that a float really holds drops noise such as 0.30000000000000004.
        amount = Decimal(f"{typed:.{MAX_DIGITS}g}")
    elif isinstance(typed, int) and not isinstance(typed, bool):
        amount = Decimal(typed)
    else:
        raise invalid(path, "must be a number, such as 1234.50, with no thousands separator or currency")
    if not amount.is_finite() or amount.adjusted() >= MAX_DIGITS:
        raise invalid(path, f"must be a finite number of at most {MAX_DIGITS} digits")
    if amount != round(amount, MAX_DECIMALS) or len(amount.normalize().as_tuple().digits) > MAX_DIGITS:
        raise invalid(path, f"may have at most {MAX_DIGITS} digits, {MAX_DECIMALS} of them decimals")
    return amount


def _text(path: str, typed: object) -> str:
    if isinstance(typed, int) and not isinstance(typed, bool):
        typed = str(typed)
    if not isinstance(typed, str):
        raise invalid(path, "must be text")
    if len(typed) > MAX_TEXT:
        raise invalid(path, f"may have at most {MAX_TEXT} characters")
    if _NOT_TEXT.search(typed):
        raise invalid(path, "must not hold control characters")
    return typed.strip()


def _date(path: str, text: str) -> str:
    try:
        return date.fromisoformat(text).isoformat()
    except ValueError:
        raise invalid(path, "must be a real date, written YYYY-MM-DD") from None
