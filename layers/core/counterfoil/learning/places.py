"""Describes where a value stands, and finds what stands there on another page."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from difflib import SequenceMatcher

from counterfoil.domain.invoice.catalogue import Field
from counterfoil.domain.invoice.kinds import Kind
from counterfoil.domain.names import squash, words
from counterfoil.domain.suppliers.lessons import Place
from counterfoil.extraction.text.document_text import DocumentText
from counterfoil.extraction.text.layout import Cell, Span
from counterfoil.learning.spots import Spot, as_text, figures, is_in_figures

MAX_PLACES = 3
_LABEL_WORDS = 3
_ALIKE = 0.8
_RUNNING_TEXT = (Kind.NAME, Kind.ADDRESS)
_SAME_PLACE = 0.035
_STARTS = re.compile(r"(?<![^\s:#°])[^\s:#°]|(?<=[a-z]{2}\.)\w|(?<=[a-z]{2})\d")
"""Where a value may begin in a cell's folded text: at a word, or after a label that is joined to it."""


@dataclass(frozen=True)
class Match:
    span: Span
    value: str | Decimal
    score: float
    is_clear: bool = True
    """False if its label is not quite the one taught, or its order of day and month is a guess."""


def places_of(document: DocumentText, field: Field, value: str | Decimal, pointed: set[str]) -> list[Place]:
    """Where the value is printed. If a person pointed at words, only there."""
    spots = list(_spots_with(document, field, value))
    spots = [spot for spot in spots if any(word.id in pointed for word in spot.span.words)] or spots
    places = []
    for spot in spots:
        place = _describe(document, spot.span)
        if field.kind is Kind.DATE:
            place.month_first = _is_month_first(spot, value)
        alike = [one.span for one in _candidates(document, field, place) if _label(one.span) == place.label]
        place.from_last = sum(span.row.index > spot.span.row.index for span in alike)
        places.append(place)
    # A value with a label beside it is the likelier to be the field, and a total stands below its lines.
    ranked = sorted(
        enumerate(places),
        key=lambda one: (not one[1].label, -one[0] if isinstance(value, Decimal) else one[0]),
    )
    return [place for _, place in ranked[:MAX_PLACES]]


def best_at(document: DocumentText, field: Field, place: Place) -> Match | None:
    """What now stands under the place's label, or, if it had none, in the same place."""
    fitting: list[tuple[Spot, Place, float]] = []
    for spot in _candidates(document, field, place):
        here = _describe(document, spot.span)
        by_label = 3 * _likeness(place.label, here.label)
        by_label += (1 if place.label else 3) * _likeness(place.label_above, here.label_above)
        is_near = _distance(place, here) < _SAME_PLACE and here.page == place.page
        # A page has few dates, so one of the same form in the same column is the same field, however far down.
        is_in_line = is_near or (field.kind is Kind.DATE and _sideways(place, here) < 2 * _SAME_PLACE)
        if (
            by_label >= 2
            or (is_near and by_label)
            or (is_in_line and here.shape == place.shape and not place.label)
        ):
            fitting.append((spot, here, by_label))
    matches = []
    for spot, here, by_label in fitting:
        later = sum(
            other.span.row.index > spot.span.row.index and there.label == here.label
            for other, there, _ in fitting
        )
        score = (
            by_label
            + 2 * math.exp(-_sideways(place, here) / _SAME_PLACE)
            + math.exp(-_distance(place, here) / 0.1)
        )
        score += (
            (here.shape == place.shape) + 0.7 * (later == place.from_last) + 0.3 * (here.page == place.page)
        )
        is_clear = by_label >= 3 and (len(spot.values) == 1 or place.month_first is not None)
        matches.append(Match(spot.span, spot.values[-1 if place.month_first else 0], score, is_clear))
    return max(matches, key=lambda match: match.score, default=None)


def text_spans(document: DocumentText, text: str) -> Iterator[Span]:
    """Where a text is printed within one cell, whatever its case, spaces and punctuation."""
    wanted = squash(text)
    for cell in document.cells if wanted else ():
        kept = [index for index, c in enumerate(cell.folded) if c.isalnum()]
        starts = {match.start() for match in _STARTS.finditer(cell.folded)}
        for found in re.finditer(f"(?={re.escape(wanted)})", "".join(cell.folded[index] for index in kept)):
            start, end = kept[found.start()], kept[found.start() + len(wanted) - 1] + 1
            if not cell.folded[end : end + 1].isalnum() and (
                start in starts or not cell.folded[start - 1].isalnum()
            ):
                yield Span(cell, start, end)


def is_printed(document: DocumentText, field: Field, value: str | Decimal) -> bool:
    """A name or an address may run over several lines, or have a letter misread. A number must be exact."""
    if next(_spots_with(document, field, value), None):
        return True
    if field.kind not in _RUNNING_TEXT:
        return False
    page = squash(" ".join(row.text for row in document.first_page))
    printed = {word for row in document.first_page for word in words(row.text)}
    missing = [word for word in words(str(value)) if word not in page]
    return all(
        word.isalpha() and any(likeness(word, other) >= _ALIKE for other in printed) for word in missing
    )


def likeness(one: str, other: str) -> float:
    matcher = SequenceMatcher(None, one, other, autojunk=False)
    return matcher.ratio() if matcher.real_quick_ratio() >= _ALIKE else 0.0


def _spots_with(document: DocumentText, field: Field, value: str | Decimal) -> Iterator[Spot]:
    if is_in_figures(field):
        return (spot for spot in figures(document, field) if value in spot.values)
    return (Spot(span, (value,)) for span in text_spans(document, str(value)))


def _candidates(document: DocumentText, field: Field, place: Place) -> Iterator[Spot]:
    if is_in_figures(field):
        yield from figures(document, field)
        return
    is_reference = "9" in place.shape and field.kind not in _RUNNING_TEXT
    for cell in document.cells:
        for start in (match.start() for match in _STARTS.finditer(cell.folded)):
            span = Span(cell, start, _end_of(cell, start, place, is_reference))
            if (value := as_text(field, span.text)) and (not is_reference or any(map(str.isdigit, value))):
                yield Spot(span, (value,))


def _end_of(cell: Cell, start: int, place: Place, is_reference: bool) -> int:
    ends = [end for _, end in cell.places if end > start]
    return ends[-1] if place.ends_cell and not is_reference else ends[min(place.word_count, len(ends)) - 1]


def _describe(document: DocumentText, span: Span) -> Place:
    page = span.row.page
    above = document.neighbour(span, -1)
    return Place(
        label=_label(span),
        label_above=_last_words(above, len(above.text)) if above else "",
        page=page.index,
        left=round(span.left / page.width, 4),
        right=round(span.right / page.width, 4),
        top=round(span.words[0].box[1] / page.width, 4),
        shape=re.sub(r"(.)\1+", r"\1", re.sub(r"\d", "9", re.sub(r"[^\W\d]", "a", span.text.strip(" :;,"))))[
            :20
        ],
        word_count=len(span.words),
        ends_cell=not any(map(str.isalnum, span.cell.text[span.end :])),
    )


def _label(span: Span) -> str:
    """The nearest words to the left, in the same row."""
    cells = span.row.cells[: span.row.cells.index(span.cell)]
    labels = (
        _last_words(cell, end)
        for cell, end in ((span.cell, span.start), *((one, len(one.text)) for one in cells[::-1]))
    )
    return next(filter(None, labels), "")


def _last_words(cell: Cell, end: int) -> str:
    signs = [token for token in cell.tokens if token.kind == "currency" or token.kind == "date"]
    found = [
        m
        for m in re.finditer(r"[^\W\d_]+", cell.folded[:end])
        if not any(t.start <= m.start() < t.end for t in signs)
    ]
    return " ".join(word[0] for word in found[-_LABEL_WORDS:])[-60:]


def _likeness(taught: str, found: str) -> float:
    """OCR may slip a letter or run words together, and the far end of a label may be another field's text."""
    if not (taught and found):
        return 0.0
    ratio = likeness(squash(taught), squash(found))
    ends_alike = (
        len(taught.split()) == len(found.split()) == _LABEL_WORDS and taught.split()[-1] == found.split()[-1]
    )
    return max(ratio**1.5 if ratio >= _ALIKE else 0.0, 0.67 * ends_alike)


def _sideways(one: Place, other: Place) -> float:
    return min(abs(one.left - other.left), abs(one.right - other.right))


def _distance(one: Place, other: Place) -> float:
    return math.hypot(_sideways(one, other), one.top - other.top)


def _is_month_first(spot: Spot, value: object) -> bool | None:
    """None if the date does not show it."""
    numbers = re.findall(r"\d+", spot.span.text)
    month, day = (int(part) for part in str(value).split("-")[1:])
    return int(numbers[0]) == month if len(numbers) == 3 and len(numbers[0]) < 3 and month != day else None
