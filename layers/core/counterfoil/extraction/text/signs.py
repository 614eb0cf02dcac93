"""The signs beside an amount: its currency and its minus."""

import re
from collections.abc import Iterator

from counterfoil.extraction.text import locales
from counterfoil.extraction.text.layout import Cell, Token

_MONEY_MARK = re.compile(
    r"(?<![a-z])[a-z]{1,3}\$|\$ ?(?:us|ca)\b|[$€£¥₹₩₪₺₱₦₫฿₽]|(?:euros?|[a-z]{1,3})(?![a-z])"
    r"|(?:(?<=\d)|(?<=\d ))[원円]|\b(?:руб|грн|тенге|тг)\b|[₸₴]"
)
# Signs that Babel gives only in their country's own locale, or gives to several currencies.
LOCAL_SIGNS = {
    "$": "$",
    "rs": "Rs",
    "kr": "kr",
    "¥": "¥",
    "rm": "MYR",
    "rp": "IDR",
    "zl": "PLN",
    "kc": "CZK",
    "us$": "USD",
    "$us": "USD",
    "$ca": "CAD",
    "c$": "CAD",
    "s$": "SGD",
    "sg$": "SGD",
    "au$": "AUD",
    "₺": "TRY",
    "₦": "NGN",
    "฿": "THB",
    "₽": "RUB",
    "ksh": "KES",
    "euro": "EUR",
    "euros": "EUR",
    "lei": "RON",
    "원": "KRW",
    "円": "JPY",
    "руб": "RUB",
    **dict.fromkeys(("грн", "₴"), "UAH"),
    **dict.fromkeys(("тенге", "тг", "₸"), "KZT"),
}
_CODE_AND_AMOUNT = re.compile(r"\(\w{3}\)|\w{3} ?[\d.,]+[.,]\d{2,3}|[\d., ]+[.,]\d{2,3} ?\w{3}|.*:\s*\w{3}")
_MINUS_BEFORE = re.compile(r"(?:(?<![\w:-])-|(?<![\w:-] )(?<![\w:-])- |\(-\) ?)$")
_MINUS_AFTER = re.compile(r"-(?![\w-])(?! \d)| ?cr\b")


def _stands_alone(letters: str, before: str, after: str, is_code: bool) -> bool:
    """Whether letters that spell a currency are not part of a word, a reference or a postcode."""
    if before[-1:].isalpha() or re.match(r"[-/]?\d+[-/a-z]\w|[-/]\d+(?![\d.,])|\d{5,}(?![.,\d])", after):
        return False
    if len(letters) == 1:
        return bool(re.match(r" ?\d+[.,]\d\d", after))
    return is_code or not re.search(r"(?<![\d.,])\d$", before)


def is_negative(text: str, start: int, end: int, signs: list[Token]) -> bool:
    outer_start, outer_end = start, end
    for sign in signs:
        if sign.end <= start and not text[sign.end : start].strip(". -("):
            outer_start = sign.start
        if sign.start >= end and not text[end : sign.start].strip():
            outer_end = sign.end
    before = text[:start]
    if any(_MINUS_BEFORE.search(part) for part in (text[:outer_start], before[outer_start:].lstrip("rsm."))):
        return True
    if outer_start < start and before.endswith("-"):
        return True
    has_cents = not text[start:end].isdigit()
    opened = before.rstrip().endswith("(") or text[:outer_start].endswith("(")
    bracketed = opened and text[outer_end:].lstrip().startswith(")")
    return has_cents and bool(
        bracketed or _MINUS_AFTER.match(text, end) or _MINUS_AFTER.match(text, outer_end)
    )


def lend_currencies(tokens: list[Token]) -> None:
    """Gives each currency to the number that it stands beside."""
    for place, token in enumerate(tokens):
        if token.kind != "currency":
            continue
        beside = [other for other in tokens[max(0, place - 1) : place + 2] if other.kind == "number"]
        beside = [other for other in beside if other.cell is token.cell or len(token.cell.tokens) == 1]
        if beside:
            min(
                beside, key=lambda t: (bool(t.currency), t.cell is not token.cell, -t.decimals, -t.left)
            ).currency = token.currency


def find_currencies(symbols: dict[str, str], cell: Cell, text: str) -> Iterator[Token]:
    for match in _MONEY_MARK.finditer(text):
        start, end = match.span()
        sign, printed = match[0].replace(" ", ""), cell.text[start:end]
        is_code = printed in locales.currency_codes()
        if is_code and not locales.is_unmistakable(printed):
            is_code = bool(_CODE_AND_AMOUNT.fullmatch(text))
        currency = printed if is_code else symbols.get(sign, "$" if "$" in sign else "")
        if currency and (
            not sign.isalpha() or sign in "원円" or _stands_alone(sign, text[:start], text[end:], is_code)
        ):
            abbreviated = sign.isalpha() and text[end : end + 1] == "."
            yield Token(cell, start, end + abbreviated, "currency", currency=currency)
