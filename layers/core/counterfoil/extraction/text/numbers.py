"""Numbers as the world prints them."""

import re
from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

PLAIN = r"\d+(?:[.,']\d+)*|(?<![\w.,])[.,]\d\d(?!\d)"
SPACED = r"[1-9]\d{0,2}(?: \d{3})+(?:[.,]\d{1,4})?(?![\d/%]|[.,-]\d)"
BROKEN = r"\d+(?:[.,]\d{3})*(?: [.,] ?|[.,] )\d\d(?![\d/:%]|[.,-]\d)|(?<=\0)\d{1,3}(?:, \d{3})+(?![\d.,])"
"""An amount in which OCR has put a space beside the decimal mark, or after a currency's thousands."""

UNMARKED = re.compile(r"(\d{1,4})[ -](\d\d)")
"""A cell that is an amount whose decimal mark OCR has lost."""

NO_CENTS = re.compile(r"[.,:/] ?(?:--?|=)(?![\w-])")
"""What follows the digits in `12,-`, `12:-` and `500/-`."""

_LONGEST = 18
_GROUPED = re.compile(r"[1-9]\d{0,2}(?:(?:_\d{3})+|(?:_\d\d)+_\d{3})")
_TELLING = re.compile(r"(?<![\d.,:/-])\d+(?:[.,' ]\d{3})*([.,])\d\d(?![\d/:-]|[.,]\d)")
# The dinars and the Omani rial have a thousand parts.
_IN_THOUSANDTHS = re.compile(r"\b(?:kwd|bhd|omr|jod|tnd|k\.?d|kuwait|bahrain|tunisie)\b|د\. ?[كبتع]\b|دينار")
_WITH_THREE = re.compile(r"\d([.,])\d{3}(?![\d.,])")


class Number(NamedTuple):
    value: Decimal
    decimals: int
    doubtful: bool = False


def decimal_mark(texts: Iterable[str]) -> str:
    """The mark that the page's unmistakable amounts use, or "" if it has none."""
    text = "\n".join(texts)
    marks = _TELLING.findall(text)
    if not marks and _IN_THOUSANDTHS.search(text):
        marks = _WITH_THREE.findall(text)
    points, commas = marks.count("."), marks.count(",")
    return "." if points > commas else "," if commas > points else ""


def parse_number(text: str, mark: str) -> Number | None:
    """The number, or None for digits that are grouped like no number. `mark` settles a lone `1.180`."""
    if text.isdecimal() and len(text) <= _LONGEST:
        return Number(Decimal(text), 0)
    digits = re.sub(r" ?([.,]) ?", r"\1", text)
    if len(digits) > _LONGEST + 6 or sum(map(str.isdigit, digits)) > _LONGEST:
        return None
    separators = re.findall(r"\D", digits)
    last = separators[-1]
    whole, _, tail = digits.rpartition(last)
    all_grouped = _GROUPED.fullmatch(re.sub(r"\D", "_", digits)) and len(set(separators)) == 1
    if all_grouped and (len(separators) > 1 or last != mark):
        doubtful = len(separators) == 1 and last in ".," and not mark
        return Number(Decimal(re.sub(r"\D", "", digits)), 0, doubtful)
    if last not in ".," or (len(separators) > 1 and not _GROUPED.fullmatch(re.sub(r"\D", "_", whole))):
        return None
    return Number(Decimal(f"{re.sub(r'[^0-9]', '', whole) or 0}.{tail}"), len(tail))
