"""A tenant's own fields: each is the value of its kind that stands after one of its labels, or under it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from counterfoil.domain.invoice.catalogue import Catalogue, Field
from counterfoil.domain.invoice.extraction import Extraction
from counterfoil.domain.invoice.kinds import Kind
from counterfoil.extraction.finders.date_order import order_of
from counterfoil.extraction.text.document_text import DocumentText, beside
from counterfoil.extraction.text.folding import squash
from counterfoil.extraction.text.labels import LabelPlace, find_labels
from counterfoil.extraction.text.layout import Cell, Span, Token
from counterfoil.extraction.weighing import UNSURE, Fields, Found, as_read

_PLAIN = 0.93
_CONTESTED = 0.6
_FAR = 14
"""In heights of the text. What stands further to the right may belong to another column."""
_SEPARATORS = " :#=.-)*|"
_DIVIDER = re.compile(r"\s[|•·●]|[;,]\s+(?=[^\d:]{1,30}:)")
_NEXT_LABEL = re.compile(r"\s\S*[^\W\d]\S* ?:(?=\s|$)")
_ROW_OF_WORDS = re.compile(r"\S+")


def find_custom(document: DocumentText, catalogue: Catalogue, invoice: Extraction) -> Fields:
    """`invoice` is what else was read, which tells how the page writes its dates."""
    if not catalogue.custom:
        return {}
    places = find_labels(document, {field.path: field.printed_labels for field in catalogue.custom.values()})
    reader = _ValueReader(document, invoice, places)
    fields = {}
    for field in catalogue.custom.values():
        candidates = [
            found for place in places if place.key == field.path for found in reader.at(place, field)
        ]
        if candidates:
            fields[field.path] = _choose(candidates)
    return fields


def _choose(candidates: Sequence[Found]) -> Found:
    best = max(candidates, key=lambda found: found.confidence)
    # A value under a longer label, such as "Previous reading" beside "Reading", is no rival to a plain one.
    rivals = [one for one in candidates if one.confidence > _CONTESTED or best.confidence <= _CONTESTED]
    if other := next((one for one in rivals if _key(one) != _key(best)), None):
        best = _doubted(best, f"The page also gives {other.value}.")
    return replace(best, confidence=as_read(best.confidence, best.spans))


def _key(found: Found) -> object:
    return squash(found.value) if isinstance(found.value, str) else found.value


def _doubted(found: Found, note: str, most: float = _CONTESTED) -> Found:
    return replace(found, confidence=min(found.confidence, most), note=found.note or note)


class _ValueReader:
    def __init__(self, document: DocumentText, invoice: Extraction, places: Sequence[LabelPlace]) -> None:
        self._document = document
        self._invoice = invoice
        self._labelled = {place.span.cell for place in places if place.span.start == 0}

    def at(self, place: LabelPlace, field: Field) -> Iterator[Found]:
        label = place.span
        rest = label.cell.text[label.end :]
        if rest.strip(_SEPARATORS):
            # Without a separator, "Project management" is a phrase and not a project.
            is_apart = field.kind is not Kind.TEXT or re.match(r"[.) ]*(?:[:#=]|- )", rest)
            values = list(filter(None, [self._read(label.cell, label.end, field) if is_apart else None]))
        else:
            values = self._around(label.cell, field)
        return (
            _doubted(found, place.doubt, UNSURE if place.is_whole else _CONTESTED) if place.doubt else found
            for found in values
        )

    def _around(self, label: Cell, field: Field) -> list[Found]:
        """The value of a label that ends its cell: in the next cell, or in the one below."""
        right, below = beside(label, 1), self._document.neighbour(label, 1)
        has_colon = label.text.endswith(":") or bool(right and right.text.startswith(":"))
        if right and not right.text.strip(_SEPARATORS):
            right = beside(right, 1)
        after = self._read(right, 0, field) if right and not self._is_label(right) else None
        under = self._read(below, 0, field) if below and not self._is_label(below) else None
        if right and after:
            further = beside(right, 1)
            if field.kind.is_figure and further and (other := self._read(further, 0, field)):
                return [after, other]  # a row of figures, one for each column
            is_far = right.left - label.right > _FAR * label.height
            is_open = is_far or (field.kind is Kind.TEXT and not has_colon)
            return (
                [after, under]
                if under and is_open
                else [_of_text(after) if is_open and field.kind is Kind.TEXT else after]
            )
        if not (below and under):
            return []
        # A column may have another value on each line.
        second = self._document.neighbour(below, 1, reach=2.0)
        other = self._read(second, 0, field) if second and right and not self._is_label(second) else None
        return [_of_text(under) if field.kind is Kind.TEXT else under, *filter(None, [other])]

    def _is_label(self, cell: Cell) -> bool:
        words = [token for token in cell.tokens if token.kind == "word"]
        is_known = bool(words) and len(words) == len(cell.tokens) and all(word.senses for word in words)
        return (
            is_known or cell in self._labelled or bool(re.match(r"[^\d:]*[^\W\d][^\d:]*:(?!//)", cell.text))
        )

    def _read(self, cell: Cell, start: int, field: Field) -> Found | None:
        """The value that begins here, if it is of the field's kind."""
        if field.kind is Kind.DATE or field.kind.is_figure:
            token = next((t for t in cell.tokens if t.end > start and t.kind != "currency"), None)
            if token is None or token.start < start:
                return None
            return self._date(token) if field.kind is Kind.DATE else _figure(token, field)
        start = len(cell.text) - len(cell.text[start:].lstrip(_SEPARATORS))
        ends = [found.start() for found in (_DIVIDER.search(cell.text, start),) if found]
        span = Span(cell, start, min(ends, default=len(cell.text)))
        return _reference(span) if field.kind is Kind.REFERENCE else _text(span)

    def _date(self, token: Token) -> Found | None:
        if token.kind != "date":
            return None
        if len(token.days) == 1:
            return Found(token.days[0].isoformat(), _PLAIN, [token])
        invoice, dates = self._invoice, [one for one in self._document.tokens() if one.kind == "date"]
        country = invoice.invoice.seller.country
        home = Found(country, invoice.confidence.get("seller.country", 0)) if country else None
        order = order_of(self._document, dates, token, home, invoice.invoice.invoice.currency)
        found = Found(order.of(token).isoformat(), _PLAIN, [token])
        unsettled = "Nothing on the page shows whether the day or the month comes first."
        return found if order.settled else _doubted(found, unsettled)


def _of_text(found: Found) -> Found:
    """Any words are text, so their place is all that speaks for them."""
    return _doubted(
        found, "It stands near its label, with nothing else to show that it belongs to it.", UNSURE
    )


def _figure(token: Token, field: Field) -> Found | None:
    if token.kind != "number" and not (token.kind == "percent" and field.kind is Kind.NUMBER):
        return None
    found = Found(token.value, _PLAIN, [token])
    if token.doubtful:
        return _doubted(found, "Its separator may be a decimal mark.")
    goes_on = re.match(r" \d", token.cell.text[token.end :])
    return _doubted(found, "More figures follow it.") if goes_on else found


def _reference(span: Span) -> Found | None:
    """Words with digits, and capitals among them: `CC 4410`, `1 ESY11 6012 3456`. Or one word in capitals."""
    taken: list[re.Match[str]] = []
    for word in _ROW_OF_WORDS.finditer(span.cell.text, span.start, span.end):
        has_digit, is_next = any(map(str.isdigit, word[0])), word[0].endswith(":") or word[0].startswith("(")
        if is_next or not (has_digit or word[0].isupper() or (taken and word[0] in "-/")):
            break
        taken.append(word)
        if word[0].endswith((",", ";")):
            break
    digits = [index for index, word in enumerate(taken) if any(map(str.isdigit, word[0]))]
    if not digits and (len(taken) != 1 or taken[0].end() < span.end):
        return None
    last = taken[digits[-1] if digits else 0]
    value = Span(span.cell, span.start, last.start() + len(last[0].rstrip(".,;")))
    found = Found(value.text, _PLAIN, [value])
    if not digits or digits[0] > 1 or last is not taken[-1]:
        return _doubted(found, "Where it begins or ends is not clear.", UNSURE)
    if any(token.kind == "date" and value.start < token.start < value.end for token in span.cell.tokens):
        return _doubted(found, "It seems to run on into a date.")
    return found


def _text(span: Span) -> Found | None:
    following = _NEXT_LABEL.search(span.cell.text, span.start, span.end)
    end = following.start() if following else span.end
    value = Span(span.cell, span.start, span.start + len(span.cell.text[span.start : end].rstrip(" ,;")))
    if not squash(value.text) or value.text.endswith(":"):
        return None
    found = Found(value.text, _PLAIN, [value])
    return _doubted(found, "It runs on into the next label.", UNSURE) if following else found
