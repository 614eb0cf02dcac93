"""The signs beside an amount: its currency and its minus."""

import re
from collections.abc import Iterator, Mapping

from counterfoil.extraction.text import locales
from counterfoil.extraction.text.layout import Cell, Token

_MONEY_MARK = re.compile(
    r"(?<![a-z])[a-z]{1,3}\$|\$ ?(?:us|ca)\b|[$€£¥₹₩₪₺₱₦₫฿₽]|\bs/\.?(?= ?\d)"
    r"|(?<![a-z])(?:euros?|leke|baht|[a-z]{1,3})(?![a-z])"
    r"|(?:(?<=\d)|(?<=\d ))[원円元]|[₸₴₾₼₡₲]|人民[币幣]|บาท"
    r"|(?<![^\W\d])(?:[دجر]\. ?[امسكقبعت]|[а-я]{1,6}|جنيه|रउ)(?![^\W\d])"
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
    "eur": "EUR",
    "元": "¥",
    **dict.fromkeys(("rmb", "人民币", "人民幣"), "CNY"),
    **dict.fromkeys(("baht", "บาท"), "THB"),
    **dict.fromkeys(("ج.م", "جنيه"), "EGP"),
    "د.ا": "AED",
    "ر.س": "SAR",
    "ر.ق": "QAR",
    "ر.ع": "OMR",
    "د.ك": "KWD",
    "د.ب": "BHD",
    "د.ت": "TND",
    "د.م": "MAD",
    "лв": "BGN",
    "रउ": "Rs",
    "₾": "GEL",
    "₼": "AZN",
    "₡": "CRC",
    "₲": "PYG",
    "원": "KRW",
    "円": "JPY",
    **dict.fromkeys(("руб", "рублеи"), "RUB"),
    **dict.fromkeys(("грн", "₴"), "UAH"),
    **dict.fromkeys(("тенге", "тг", "₸"), "KZT"),
}
# Also words or abbreviations, so they count only beside an amount, and most only in their own language.
_BESIDE_AN_AMOUNT = {
    "en": {"lei": "RON", "sfr": "CHF", "chf": "CHF", "usd": "USD", "dhs": "AED", "php": "PHP", "kd": "KWD"},
    "de": {"fr": "CHF"},
    "fr": {"fr": "CHF", "frs": "CHF", "dh": "MAD", "dhs": "MAD", "dt": "TND"},
    "it": {"fr": "CHF"},
    "es": {"s/": "PEN", "s/.": "PEN"},
    "hr": {"din": "RSD"},
    "pl": {"zt": "PLN"},
    "tr": {"tl": "TRY"},
    "sq": {"lek": "ALL", "leke": "ALL"},
    "vi": {"d": "VND", "vnd": "VND"},
    "ru": {"р": "RUB"},
    "sr": {"дин": "RSD", "рсд": "RSD"},
    "mk": {"ден": "MKD"},
    "ar": {"le": "EGP"},
}
_AMOUNT_BEFORE = re.compile(r"\d(?:[.,]\d{2,3}|[.,]--?) ?$|\d\d $")
_AMOUNT_AFTER = re.compile(r"\.? ?-?\d[\d']*[.,](?:\d{2,3}(?![\d/])|-)")
_CODE_AND_AMOUNT = re.compile(r"\(\w{3}\)|\w{3} ?[\d.,]+[.,]\d{2,3}|[\d., ]+[.,]\d{2,3} ?\w{3}|.*:\s*\w{3}")
_MINUS_BEFORE = re.compile(r"(?:(?<![\w:-])-|(?<![\w:-] )(?<![\w:-])- |\(-\) ?|[△▲] ?)$")
_MINUS_AFTER = re.compile(r"-(?![\w-])(?! \d)|-[a-d]$| ?cr\b")


def signs_beside_amounts(languages: tuple[str, ...]) -> dict[str, str]:
    tables = (_BESIDE_AN_AMOUNT.get(language, {}) for language in ("en", *reversed(languages)))
    return {sign: code for table in tables for sign, code in table.items()}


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


def _is_priced(cell: Cell, text: str, start: int, end: int) -> bool:
    before, after = text[:start], text[end:]
    if end - start > 1 and not after.strip(".:)") and cell is not cell.row.cells[-1]:  # "Total lei    12,50"
        following = cell.row.cells[cell.row.cells.index(cell) + 1]
        after = following.folded if _AMOUNT_AFTER.match(following.folded) else after
    if before[-1:].isalpha():
        return False
    return bool(_AMOUNT_AFTER.match(after) or (_AMOUNT_BEFORE.search(before) and not after.strip(" .*)")))


def find_currencies(
    symbols: dict[str, str], cell: Cell, text: str, weak: Mapping[str, str] | None = None
) -> Iterator[Token]:
    """`weak` has the signs that count only beside an amount."""
    for match in _MONEY_MARK.finditer(text):
        start, end = match.span()
        sign, printed = match[0].replace(" ", ""), cell.text[start:end]
        is_code = printed in locales.currency_codes()
        if is_code and not locales.is_unmistakable(printed):
            is_code = bool(_CODE_AND_AMOUNT.fullmatch(text))
        currency = printed if is_code else symbols.get(sign, "$" if "$" in sign else "")
        if weak and sign in weak and not is_code:
            currency = weak[sign] if _is_priced(cell, text, start, end) else ""
        elif currency and sign.isalpha() and sign < "\u0e01":
            currency = currency if _stands_alone(sign, text[:start], text[end:], is_code) else ""
        if printed.replace(" ", "") == "د.أ":  # folded, Jordan's dinar is the Emirates' dirham
            currency = "JOD"
        if currency:
            abbreviated = sign.isalpha() and text[end : end + 1] == "."
            yield Token(cell, start, end + abbreviated, "currency", currency=currency)
