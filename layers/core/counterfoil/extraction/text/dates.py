"""Dates as the world prints them."""

import re
from collections.abc import Iterator
from datetime import date

from counterfoil.extraction.text.folding import squash

_YEARS = range(1990, 2070)
# OCR often loses the space between a date and its time.
_END = r"(?:(?=\d\d?:\d\d)|(?![\d%]|[.,/]\d\d?\b(?!:)))"
_YEAR = rf"(?P<year>(?:199|20\d)\d|\d\d(?!:\d)){_END}"
_DAY = r"(?P<day>[0-3]?\d)(?: ?(?:st|nd|rd|th|er|o|°)\b)?"
# Latin, Greek, Cyrillic, Arabic and Devanagari.
_LETTER = "[a-z\u03b1-\u03c9\u0430-\u045f\u0621-\u064a\u0904-\u093d]"
_MONTH = rf"(?P<month>{_LETTER}{{3,12}})"
_START = r"(?:(?<!\d)(?<!\d[.,/:])(?<!\d\d-)|(?<=\d:[0-5]\d)|(?<=\d{3}-)(?=\d\d?/\d\d?/))"
_CLOCK = r"\d\d?:\d\d(?::\d\d)?(?: ?[ap]m)?(?: [a-z]{3,4})?"

_NUMERIC = re.compile(
    rf"{_START}(?P<day>[0-3]?\d) ?(?P<mark>[-/.,]) ?(?P<month>[0-3]?\d) ?(?P<again>[-/.,]) ?{_YEAR}(?!-\d{{3}})"
)
_YEAR_FIRST = re.compile(
    rf"{_START}(?P<year>(?:19|20)\d\d) ?([-/.]) ?(?P<month>[01]?\d) ?\2 ?(?P<day>[0-3]?\d){_END}(?!-\d{{3}})"
)
_EAST_ASIAN = re.compile(r"(?P<year>20\d\d) ?[年년] ?(?P<month>[01]?\d) ?[月월] ?(?P<day>[0-3]?\d) ?[日일]")
_NAMED = (
    re.compile(rf"(?<!{_LETTER}){_MONTH} {_DAY} {_CLOCK} (?P<year>20\d\d)(?![\w.,/-])"),
    re.compile(rf"{_START}{_DAY}»?[ ./-]{{0,3}}(?:of |de |d')?{_MONTH}[ .,/'-]{{0,3}}(?:del? )?{_YEAR}"),
    re.compile(rf"(?<!{_LETTER}){_MONTH}[ ./-]{{0,2}}{_DAY}(?:[ .,/'-]{{1,3}}|(?=20\d\d)){_YEAR}"),
    re.compile(rf"{_START}(?P<year>20\d\d)(?: m)?[ ./-]{{1,2}}{_MONTH}[ ./-]{{1,2}}{_DAY}(?!\d)"),
)

Dated = tuple[int, int, tuple[date, ...]]
"""Where a date starts and ends, and what it may mean."""


def make_date(year: int, month: int, day: int) -> date | None:
    if year < 100:
        year += 2000 if year < 70 else 1900
    try:
        return date(year, month, day) if year in _YEARS else None
    except ValueError:
        return None


def either_order(year: int, first: int, second: int) -> tuple[date, ...]:
    days = (make_date(year, second, first), make_date(year, first, second))
    return tuple(dict.fromkeys(day for day in days if day))


def _overlapping(pattern: re.Pattern[str], text: str) -> Iterator[re.Match[str]]:
    """A false start, such as `2- 25/12`, must not use up the date that begins within it."""
    place = 0
    while match := pattern.search(text, place):
        yield match
        place = match.start() + 1


def find_dates(folded: str, months: dict[str, int]) -> Iterator[Dated]:
    """Dates in folded text. Later ones may overlap earlier ones, which are the likelier."""
    for match in (*_YEAR_FIRST.finditer(folded), *_EAST_ASIAN.finditer(folded)):
        if day := make_date(int(match["year"]), int(match["month"]), int(match["day"])):
            yield match.start(), match.end(), (day,)
    for match in _overlapping(_NUMERIC, folded):
        marks, whole_year = match["mark"] + match["again"], len(match["year"]) == 4
        if marks not in ("--", "//", "..") and not (whole_year and set(marks) <= set(".,")):
            continue
        if days := either_order(int(match["year"]), int(match["day"]), int(match["month"])):
            yield match.start(), match.end(), days
    for pattern in _NAMED:
        for match in pattern.finditer(folded):
            month = months.get(squash(match["month"]), 0)
            if day := make_date(int(match["year"]), month, int(match["day"])):
                yield match.start(), match.end(), (day,)


def unpunctuated_date(text: str) -> tuple[date, ...]:
    """`20260214`, `14022026` or `14 02 26`, which only a label can show to be a date."""
    if match := re.fullmatch(r"(20\d\d) ?([01]\d) ?([0-3]\d)", text):
        day = make_date(*map(int, match.groups()))
        if day:
            return (day,)
    match = re.fullmatch(r"(\d\d) ?(\d\d) ?(20\d\d|(?<= )\d\d)", text)
    return either_order(int(match[3]), int(match[1]), int(match[2])) if match else ()
