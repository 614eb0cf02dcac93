"""Which country some text comes from."""

import re
import tomllib
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import pairwise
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


def named_country(document: DocumentText, text: str) -> str:
    """The country whose name ends this line of an address, or ""."""
    names = country_names((*document.languages, "en"))
    last = re.split(r"[,|•·]| - |\d", text.rstrip(" .,"))[-1]
    country = names.get(squash(last), "")
    return "" if country in _AMBIGUOUS and squash(last) != squash(text) else country


def is_a_place(document: DocumentText, text: str) -> bool:
    return squash(text) in country_names((*document.languages, "en")) or squash(text) in _cities()


def _clues(document: DocumentText, cell: Cell) -> Iterator[tuple[str, int]]:
    marks, dialling = _marks(), _tables()["dialling"]
    words = LETTERS.findall(cell.folded) if "street" not in cell.senses or "," in cell.text else []
    names = (*words, *map("".join, pairwise(words)))
    yield from ((_cities()[name], _CITY_VOTES) for name in names if name in _cities())
    if area := _NORTH_AMERICAN_PHONE.search(cell.text):
        yield "CA" if (area[1] or area[2]) in _tables()["area_codes"]["CA"].split() else "US", _DOMAIN_VOTES
    yield from ((country, _MARK_VOTES) for country, mark in marks.items() if mark.search(cell.text))
    if country := named_country(document, cell.text):
        yield country, _NAME_VOTES
    phone = re.search(r"\+ ?\(?(\d{3}|\d\d(?=\D))[\d ().-]{7}", cell.text)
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
