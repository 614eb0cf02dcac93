"""A last resort for a scan with no date: digits that would be one, had OCR read them whole."""

import re
from collections.abc import Iterator

from counterfoil.extraction.text import locales
from counterfoil.extraction.text.captions import caption_before
from counterfoil.extraction.text.dates import either_order, find_dates
from counterfoil.extraction.text.document_text import DocumentText
from counterfoil.extraction.text.layout import Row, Token

_LOOK_ALIKES = str.maketrans("oil|", "0111")
_MARK = r"[-/.,~' ]{0,3}"
_DIGITS = re.compile(
    rf"(?<![\w/.,-])(?P<first>[0-3oil|][\doil|])(?P<mark>{_MARK})(?P<second>[0-3oil|][\doil|])"
    rf"(?P<again>{_MARK})(?P<year>(?:2[0o])?[\doil|]{{2}})(?![\w/-]|[.,:]\d)"
)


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


def damaged_dates(document: DocumentText) -> list[Token]:
    months = locales.months((*document.languages, "en"))
    rows = [row for row in document.first_page if any(cell.scanned for cell in row.cells)]
    return [token for row in rows for token in _in_row(row, months)]
