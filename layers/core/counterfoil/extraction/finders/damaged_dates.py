"""A last resort for a scan with no date: digits that would be one, had OCR read them whole."""

import re
from collections.abc import Iterator

from counterfoil.extraction.text import locales
from counterfoil.extraction.text.captions import caption_before
from counterfoil.extraction.text.dates import either_order, find_dates, make_date
from counterfoil.extraction.text.document_text import DocumentText
from counterfoil.extraction.text.layout import Row, Token

_LOOK_ALIKES = str.maketrans("oil|", "0111")
_MARK = r"[-/.,~' ]{0,3}"
_DIGITS = re.compile(
    rf"(?<![\w/.,-])(?P<first>[0-3oil|][\doil|])(?P<mark>{_MARK})(?P<second>[0-3oil|][\doil|])"
    rf"(?P<again>{_MARK})(?P<year>(?:2[0o])?[\doil|]{{2}})(?![\w/-]|[.,:]\d)"
)
_NAMED = re.compile(
    r"(?<![a-z\d])(?P<month>[a-z][a-z01][a-z01])[ .]?(?P<day>[0-3]\d|\d(?=\D))[ ,.:;*'\"`]{0,2}"
    r"(?P<year>20\d\d|\d\d)(?![\w/-]|[.,:]\d)"
)
# Whole, but run into the number before or after it.
_RUN_IN = re.compile(r"(?P<first>[0-3]\d)(?P<mark>[-/.])(?P<second>[0-3]\d)(?P=mark)(?P<year>20[0-3]\d)")
_RUN_IN_YEAR_FIRST = re.compile(r"(20[0-3]\d)[-/.]([01]\d)[-/.]([0-3]\d)")
_AS_LETTERS = str.maketrans("01", "ol")


def _from(row: Row, start: int, end: int) -> Token:
    """The part of this stretch of the row's text that lies in its first cell."""
    for cell in row.cells:
        if start < len(cell.text):
            break
        start, end = start - len(cell.text) - 1, end - len(cell.text) - 1
    return Token(cell, start, min(end, len(cell.text)), "date", doubtful=True)


def _in_row(row: Row, months: dict[str, int]) -> Iterator[Token]:
    text = " ".join(cell.folded for cell in row.cells)
    for start, end, days in find_dates(text, months):  # whole, but in cells of its own
        token = _from(row, start, end)
        token.days = days
        if token.end - token.start < end - start and not any(t.is_money for t in row.tokens):
            yield token
    for match in _DIGITS.finditer(text):
        first, second, year = (match[part].translate(_LOOK_ALIKES) for part in ("first", "second", "year"))
        token = _from(row, *match.span())
        token.days = either_order(int(year), int(first), int(second))
        label = caption_before(token).tail(1)
        timed = any(other.kind == "time" for other in row.tokens)
        half_whole = len(year) == 4 and bool((match["mark"] + match["again"]).strip())
        if token.days and (label.has("date") or (not label.senses and (timed or half_whole))):
            yield token
    yield from _with_month_names(row, text, months)


def _run_in(row: Row) -> Iterator[Token]:
    for cell in row.cells:
        for match in _RUN_IN.finditer(cell.folded):
            if days := either_order(int(match["year"]), int(match["first"]), int(match["second"])):
                yield Token(cell, *match.span(), "date", days=days, doubtful=True)
        for match in _RUN_IN_YEAR_FIRST.finditer(cell.folded):
            if day := make_date(*map(int, match.groups())):
                yield Token(cell, *match.span(), "date", days=(day,), doubtful=True)


def _with_month_names(row: Row, text: str, months: dict[str, int]) -> Iterator[Token]:
    """`Nov3014 06:35PM` has lost its apostrophe, and `Mby 21, 2019` a letter."""
    for match in _NAMED.finditer(text):
        timed = bool(re.match(r" +[0-2]?\d:[0-5]\d", text[match.end() :]))
        letters = match["month"].translate(_AS_LETTERS)
        near = {n for name, n in months.items() if len(name) == 3 and sum(map(str.__ne__, name, letters)) < 2}
        near = {months[letters]} if letters in months else near
        if len(near) != 1 or not (timed or (len(match["year"]) == 4 and "," in match[0])):
            continue
        if day := make_date(int(match["year"]), near.pop(), int(match["day"])):
            token = _from(row, *match.span())
            token.days, token.doubtful = (day,), not (timed and letters in months)
            yield token


def damaged_dates(document: DocumentText) -> list[Token]:
    months = locales.months((*document.languages, "en"))
    rows = [row for row in document.first_page if any(cell.scanned for cell in row.cells)]
    return [token for row in rows for token in list(_in_row(row, months)) or _run_in(row)]
