"""Which country some text comes from."""

import re
import tomllib
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path

from counterfoil.extraction.text.document_text import DocumentText
from counterfoil.extraction.text.folding import squash
from counterfoil.extraction.text.layout import Cell, Span
from counterfoil.extraction.text.locales import country_names
from counterfoil.extraction.text.scanner import LETTERS
from counterfoil.extraction.weighing import Found

# Also states, first names or everyday words.
_AMBIGUOUS = frozenset({"GE", "JE", "JO", "TD", "ML", "CL", "TG", "RE"})
_NAME_VOTES, _MARK_VOTES, _DIALLING_VOTES, _CITY_VOTES, _DOMAIN_VOTES = 4, 3, 2, 2, 1
_NORTH_AMERICAN_PHONE = re.compile(
    r"(?<![\d-])(?:\( ?([2-9]\d\d) ?\) ?|([2-9]\d\d)[-. ])[2-9]\d\d ?[-.] ?\d{4}(?![\d-])"
)


@cache
def _tables() -> dict[str, dict[str, str]]:
    return tomllib.loads((Path(__file__).parents[1] / "countries.toml").read_text("utf-8"))


@cache
def _marks() -> dict[str, re.Pattern[str]]:
    return {country: re.compile(mark) for country, mark in _tables()["marks"].items()}


@cache
def _cities() -> dict[str, str]:
    return {
        squash(city): country for country, cities in _tables()["cities"].items() for city in cities.split(",")
    }


@cache
def _words() -> dict[str, tuple[str, bool]]:
    """The country of each telling word, and whether the word counts only in capitals."""
    return {
        squash(word): (country, word.isupper())
        for country, words in _tables()["words"].items()
        for word in words.split(",")
    }


def _phrases(cell: Cell) -> Iterator[tuple[str, bool]]:
    """Runs of up to four words, or of five unspaced letters, and whether each is in capitals."""
    words = list(LETTERS.finditer(cell.folded))
    for place, first in enumerate(words):
        letters = ""
        for last in words[place : place + 4]:
            letters += last[0]
            yield letters, cell.text[first.start() : last.end()].isupper()
    for run in () if cell.folded.isascii() else re.findall("[\u3041-\ud7a3]{3,}", cell.folded):
        parts = {run[at : at + size] for size in (2, 3, 4, 5) for at in range(len(run) - size + 1)}
        yield from ((part, False) for part in sorted(parts - {run}))


def named_country(document: DocumentText, text: str) -> str:
    """The country whose name ends this line of an address, or ""."""
    names = country_names((*document.languages, "en"))
    last = re.split(r"[,|•·]| - |\d", text.rstrip(" .,"))[-1]
    country = names.get(squash(last), "")
    two_short_words = len(last.split()) > 1 and 3 < len(squash(last)) < 6  # "To Go"
    return "" if two_short_words or (country in _AMBIGUOUS and squash(last) != squash(text)) else country


def is_a_place(document: DocumentText, text: str) -> bool:
    return squash(text) in country_names((*document.languages, "en")) or squash(text) in _cities()


def _clues(document: DocumentText, cell: Cell) -> Iterator[tuple[str, int]]:
    marks, dialling = _marks(), _tables()["dialling"]
    cities, words = _cities(), _words()
    # Streets are named after cities elsewhere, but not in the scripts that put the city first.
    may_name_a_city = "street" not in cell.senses or "," in cell.text
    marked = set()
    for phrase, in_capitals in _phrases(cell):
        if phrase in cities and (may_name_a_city or phrase >= "\u3041"):
            yield cities[phrase], _CITY_VOTES
        if phrase in words and (in_capitals or not words[phrase][1]):
            marked.add(words[phrase][0])
    if area := _NORTH_AMERICAN_PHONE.search(cell.text):
        yield "CA" if (area[1] or area[2]) in _tables()["area_codes"]["CA"].split() else "US", _DOMAIN_VOTES
    if len(cell.text) > 3:
        marked.update(country for country, mark in marks.items() if mark.search(cell.text))
    yield from ((country, _MARK_VOTES) for country in sorted(marked))
    if country := named_country(document, cell.text):
        yield country, _NAME_VOTES
    phone = re.search(r"(?:\+ ?\(?|(?i:tel|fax|phone)\W{1,3}00 ?)(\d{3}|\d\d(?=\D))[\d ().-]{7}", cell.text)
    if phone and (country := dialling.get(phone[1]) or dialling.get(phone[1][:2], "")):
        yield country, _DIALLING_VOTES
    for token in cell.tokens:
        if token.kind == "link" and (domain := re.search(r"\.([a-z]{2})(?:/|$)", token.text.lower())):
            country = domain[1].upper().replace("UK", "GB")
            if country in dialling.values() or country in marks:
                yield country, _DOMAIN_VOTES


def find_country(document: DocumentText, cells: Iterable[Cell]) -> Found | None:
    votes: Counter[str] = Counter()
    spans: dict[str, Span] = {}
    counted = set()
    for cell in cells:
        for clue in _clues(document, cell):
            votes[clue[0]] += 1 if clue in counted else clue[1]
            counted.add(clue)
            spans.setdefault(clue[0], cell.span)
    if not votes:
        return None
    (country, most), *others = votes.most_common(2)
    lead = most - (others[0][1] if others else 0)
    confidence = 0.92 if lead >= _NAME_VOTES else 0.8 if lead >= _DIALLING_VOTES else 0.5
    return Found(country, confidence, [spans[country]], "Worked out from the address and identifiers.")
