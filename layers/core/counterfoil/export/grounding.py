"""Keeps a language model to the document's own figures."""

import re
import unicodedata
from collections.abc import Iterable
from decimal import Decimal
from functools import cache
from itertools import permutations

from counterfoil.domain.invoice.model import Invoice
from counterfoil.domain.invoice.paths import leaves

_GROUPED = r"\d{1,3}(?:[ '’]\d{3})+(?!\d)(?:[.,]\d+)?"
_PLAIN = r"\d+(?:[.,]\d+)*"
_DAY, _YEAR = r"(\d{1,2})(?:st|nd|rd|th|er)?", r"(\d{4})"
_IN_DIGITS = re.compile(r"(?<![\w.,/-])(\d{4}|\d{1,2})([-/.])(\d{1,2})\2(\d{4}|\d{1,2})(?![\d/-]|[.,]\d)")
_DAY_FIRST = re.compile(rf"\b{_DAY}\.?[ -](?:of |de )?([^\W\d]+)\.?,?[ -](?:de )?{_YEAR}\b")
_MONTH_FIRST = re.compile(rf"\b([^\W\d]+)\.? {_DAY},? {_YEAR}\b")
_LIST_MARK = re.compile(r"^\s*(?:[-*•]|\d{1,2}[.)])\s+")
_LANGUAGES = ("en", "de", "fr", "nl", "es", "it", "pt")

_Day = tuple[int, int, int]


def grounded(bullets: Iterable[str], invoice: Invoice, text: str = "") -> list[str]:
    """The bullets, without list marks, whose every number and date is in the fields or in the text.

    Spelling does not matter: `1.180,00` is `1,180`, and `2026-03-15` is `15 March 2026`. This shows that a
    figure is in the document, not that the bullet gives it the right meaning.
    """
    values = [value for _, value in leaves(invoice) if value]
    dates, rest = _take_dates("\n".join([text, *(value for value in values if isinstance(value, str))]))
    days = {day for readings in dates for day in readings}
    # `3 120` may be one number, or a quantity beside a price.
    spellings = [*re.findall(f"{_GROUPED}|{_PLAIN}", rest), *re.findall(_PLAIN, rest)]
    numbers = {number for spelling in spellings for number in _readings(spelling)}
    numbers |= {abs(value) for value in values if isinstance(value, Decimal)}
    numbers |= {Decimal(len(invoice.line_items)), *(Decimal(year) for year, _, _ in days)}

    def holds(bullet: str) -> bool:
        dates, rest = _take_dates(bullet)
        figures = re.findall(f"{_GROUPED}|{_PLAIN}", rest)
        return all(readings & days for readings in dates) and all(_readings(f) & numbers for f in figures)

    return [bullet for each in bullets if (bullet := _LIST_MARK.sub("", each).strip()) and holds(bullet)]


def _readings(spelling: str) -> set[Decimal]:
    """What a figure may mean. Only a lone mark before three digits leaves a doubt."""
    *groups, last = re.split("[.,]", re.sub("[ '’]", "", spelling))
    whole = "".join(groups)
    if not groups:
        return {Decimal(last)}
    in_thousands = len(last) == 3 and groups[0] != "0" and len(set(re.findall("[.,]", spelling))) == 1
    return {Decimal(f"{whole}.{last}"), *([Decimal(whole + last)] if in_thousands else [])}


def _take_dates(text: str) -> tuple[list[set[_Day]], str]:
    """What each date may mean, and the text without its dates."""
    dates: list[set[_Day]] = []

    def in_digits(match: re.Match[str]) -> str:
        first, second, third = int(match[1]), int(match[3]), int(match[4])
        if len(match[1]) == 4:
            dates.append({(first, second, third)})
        else:
            year = third if third > 99 else 2000 + third
            dates.append({(year, month, day) for month, day in permutations((first, second))})
        return "\n"

    def in_words(match: re.Match[str], day: int, month: int) -> str:
        if (number := _months().get(match[month].lower())) is None:
            return match[0]
        dates.append({(int(match[3]), number, int(match[day]))})
        return "\n"

    text = _IN_DIGITS.sub(in_digits, unicodedata.normalize("NFKC", text))
    text = _DAY_FIRST.sub(lambda match: in_words(match, 1, 2), text)
    return dates, _MONTH_FIRST.sub(lambda match: in_words(match, 2, 1), text)


@cache
def _months() -> dict[str, int]:
    from babel.dates import get_month_names

    return {
        name.lower().rstrip("."): number
        for language in _LANGUAGES
        for names in (
            get_month_names("wide", locale=language),
            get_month_names("abbreviated", locale=language),
        )
        for number, name in names.items()
    }
