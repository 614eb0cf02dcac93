"""Dates as the world prints them."""

import re
from collections.abc import Collection, Iterator
from datetime import date

from counterfoil.extraction.text.folding import squash

_YEARS = range(1990, 2070)
# OCR often loses the space between a date and its time.
_END = r"(?:(?=\d\d?:\d\d)|(?![\d%]|[.,/]\d\d?\b(?!:)))"
# In 23.11.2014:33 the year is 20. Years from 2540 are Thailand's.
_YEAR = rf"(?P<year>(?:199|20\d|25[4-9])\d(?!:[0-5]\d(?![:.\d]))|\d\d(?!:\d)){_END}"
_DAY = r"(?P<day>[0-3]?\d)(?: ?(?:st|nd|rd|th|er|o|°|-?го)\b)?"
# Latin, Greek, Cyrillic, Arabic and Devanagari.
_LETTER = "[a-z\u03b1-\u03c9\u0430-\u045f\u0621-\u064a\u0904-\u093d]"
_MONTH = rf"(?P<month>{_LETTER}{{3,12}})"
_START = r"(?:(?<!\d)(?<!\d[.,/:])(?<!\d\d-)|(?<=\d:[0-5]\d)|(?<=\d{3}-)(?=\d\d?/\d\d?/))"
_CLOCK = r"\d\d?:\d\d(?::\d\d)?(?: ?[ap]m)?(?: [a-z]{3,4})?"

_ONLY_A_NUMBER = re.compile(r"\W*\d+(?:[.,]\d+)?\W*")
_NUMERIC = re.compile(
    rf"{_START}(?P<day>[0-3]?\d) ?(?P<mark>[-/.,]) ?(?P<month>[0-3]?\d) ?(?P<again>[-/.,]) ?{_YEAR}(?!-\d{{3}})"
)
_YEAR_FIRST = re.compile(
    rf"{_START}(?P<year>(?:19|20|25)\d\d) ?([-/.]) ?(?P<month>[01]?\d) ?\2 ?(?P<day>[0-3]?\d){_END}(?!-\d{{3}})"
)
# Patterns that few pages need are left for `re` to compile when one does.
_EAST_ASIAN = (
    r"(?:(?P<era>令和|平成|民[國国]|(?<![a-z])[rh]) ?|(?<!\d))(?P<year>20\d\d|1?\d?\d|元) ?[年년] ?"
    r"(?P<month>[01]?\d) ?[月월] ?(?P<day>[0-3]?\d)(?: ?[日일号號]|(?!\d))"
)
_OF_AN_ERA = (
    r"(?:(?P<era>令和|平成|民[國国]|(?<![a-z\d])[rh])[ .]?|(?<![\d.,/-])(?=1[01]\d\D))(?P<year>1?\d?\d)"
    rf"(?P<mark>[-/.])(?P<month>[01]?\d)(?P=mark)(?P<day>[0-3]?\d){_END}"
)
# The year before each era's first. Taiwan's is often left unnamed.
_ERAS = {"令和": 2018, "r": 2018, "平成": 1988, "h": 1988, "民國": 1911, "民国": 1911}
_BUDDHIST_ERA = 543
_ROMAN_MONTHS = {
    name: n
    for n, name in enumerate(("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii"), 1)
}
_SPELLED_OUT = (
    r"(?<!\d)(?P<day>[0-3]?\d) ?thang ?(?P<month>[01]?\d),? ?(?:nam ?)?(?P<year>20\d\d)(?!\d)",
    r"(?<!\d)(?P<day>[0-3]?\d)[ -](?P<month>[01]?\d) ?[月월][ ,-]{1,2}(?P<year>20\d\d)(?!\d)",
    r"(?<!\d)(?P<month>[01]?\d) ?[月월] ?(?P<day>[0-3]?\d) ?[日일,][ ,]{0,2}(?P<year>20\d\d)(?!\d)",
)
_ROMAN = re.compile(
    rf"{_START}(?P<day>[0-3]?\d)(?:(?:\. ?|[-/])(?=[ivx]+[-/.])| (?=[ivx]{{2}}))(?P<month>[ivx]{{1,4}})"
    rf"[-/. ] ?(?=20\d\d){_YEAR}"
)
# Scandinavia writes 23/11-19 and 23/11 2019.
_SCANDINAVIAN = frozenset({"sv", "da", "nb", "is"})
_NORDIC = rf"{_START}(?P<day>[0-3]?\d)/(?P<month>[01]?\d)(?: ?-| (?=20\d\d)){_YEAR}(?![/-]\d)"
_NAMED = (
    re.compile(rf"(?<!{_LETTER}){_MONTH} {_DAY} {_CLOCK} (?P<year>20\d\d)(?![\w.,/-])"),
    re.compile(
        rf"{_START}{_DAY}»?[ ./-]{{0,3}}(?:(?:day )?of |de |d')?{_MONTH}[ .,/'-]{{0,3}}(?:del? )?{_YEAR}"
        r"(?!(?<= \d\d) \d\d(?: |$))"  # in "Till 2 Apr 18 26" the month comes first
    ),
    re.compile(rf"(?<!{_LETTER}){_MONTH}[ ./-]{{0,2}}{_DAY}(?:[ .,/'-]{{1,3}}|(?=20\d\d)){_YEAR}"),
    re.compile(rf"{_START}(?P<year>20\d\d)(?: m)?[ ./-]{{0,2}}{_MONTH}[ ./-]{{0,2}}{_DAY}(?![\d:]|[.,]\d)"),
    re.compile(rf"{_START}(?P<year>20\d\d)\. ?g(?:ada|\.) ?{_DAY}\. ?{_MONTH}"),
)

Dated = tuple[int, int, tuple[date, ...]]
"""Where a date starts and ends, and what it may mean."""


def make_date(year: int, month: int, day: int) -> date | None:
    if year < 100:
        year += 2000 if year < 70 else 1900
    elif year - _BUDDHIST_ERA in _YEARS:
        year -= _BUDDHIST_ERA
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


def _in_the_east(folded: str, languages: Collection[str]) -> Iterator[Dated]:
    """An era's initial, or a year of three digits, makes a date only where that calendar is used."""
    for match in (*re.finditer(_EAST_ASIAN, folded), *re.finditer(_OF_AN_ERA, folded)):
        era, year = match["era"] or "", int(match["year"].replace("元", "1"))
        if match.re.pattern == _OF_AN_ERA and era.isascii() and ("ja" if era else "zh") not in languages:
            continue
        if year < 200 and (era or year >= 100):
            year += _ERAS[era or "民國"]
        elif year < 10:
            continue
        if day := make_date(year, int(match["month"]), int(match["day"])):
            yield match.start(), match.end(), (day,)


def find_dates(folded: str, months: dict[str, int], languages: Collection[str] = ()) -> Iterator[Dated]:
    """Dates in folded text. Later ones may overlap earlier ones, which are the likelier."""
    if not folded or _ONLY_A_NUMBER.fullmatch(folded):
        return
    is_eastern = max(folded) >= "\u3041" or not {"ja", "zh"}.isdisjoint(languages)
    if is_eastern:
        yield from _in_the_east(folded, languages)
    rare = map(re.compile, _SPELLED_OUT if is_eastern or "thang" in folded else ())
    for match in (match for pattern in (_YEAR_FIRST, *rare) for match in pattern.finditer(folded)):
        if day := make_date(int(match["year"]), int(match["month"]), int(match["day"])):
            yield match.start(), match.end(), (day,)
    for match in _overlapping(_NUMERIC, folded):
        marks, whole_year = match["mark"] + match["again"], len(match["year"]) == 4
        if marks not in ("--", "//", "..") and not (whole_year and set(marks) <= set(".,")):
            continue
        if days := either_order(int(match["year"]), int(match["day"]), int(match["month"])):
            yield match.start(), match.end(), days
    nordic = () if _SCANDINAVIAN.isdisjoint(languages) else re.finditer(_NORDIC, folded)
    for match in (*nordic, *_ROMAN.finditer(folded)):
        numeral = match["month"]
        month = int(numeral) if numeral.isdigit() else _ROMAN_MONTHS.get(numeral, 0)
        if day := make_date(int(match["year"]), month, int(match["day"])):
            yield match.start(), match.end(), (day,)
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
