"""Has a key field's words read again where OCR was unsure of them, before a person is troubled."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

from counterfoil.domain.documents.page import Box, Page, Word
from counterfoil.domain.invoice.catalogue import KEY_FIELDS, STANDARD
from counterfoil.domain.invoice.kinds import Kind, Value
from counterfoil.extraction.assembly import same_value
from counterfoil.extraction.calibration import stands_alone
from counterfoil.extraction.text.document_text import DocumentText
from counterfoil.extraction.text.folding import tidy
from counterfoil.extraction.text.layout import Span, Token
from counterfoil.extraction.weighing import Contender, Fields, Found, legibility

LookAgain = Callable[[int, Sequence[Box]], Sequence[Sequence[tuple[str, float]]]]
"""From a page's index and boxes on it to fresh readings of each, as text and confidence."""

_BEYOND_DOUBT, _CLEAR = 0.995, 0.9
_UNKNOWN_TO_THE_READER = re.compile("[\u0370-\u0dff\uac00-\ud7a3]")
"""Greek to Devanagari, and Korean."""


def with_a_second_look(fields: Fields, look_again: LookAgain) -> Fields:
    """Only a name is ever replaced. A fresh reading of a figure can lose a mark and still be sure, so it is a rival."""
    fields = dict(fields)
    for path in KEY_FIELDS:
        found = fields.get(path)
        if not (found and found.spans and stands_alone(found) and legibility(found.spans) < _BEYOND_DOUBT):
            continue
        span = min(found.spans, key=lambda each: legibility([each]))
        if _UNKNOWN_TO_THE_READER.search(span.text):
            continue
        lefts, tops, rights, bottoms = zip(*(word.box for word in span.words), strict=True)
        [readings] = look_again(span.row.page.index, [(min(lefts), min(tops), max(rights), max(bottoms))])
        fields[path] = _compared(found, STANDARD[path].kind, span, readings) if readings else found
    return fields


def _compared(found: Found, kind: Kind, span: Span, readings: Sequence[tuple[str, float]]) -> Found:
    seen = [(_value_in(text, kind, span, found), sure) for text, sure in readings]
    alike = [sure for value, sure in seen if same_value(value, found.value)]
    values = [(value, sure) for value, sure in seen if value and not same_value(value, found.value)]
    support = {
        "read_alike": max(alike, default=0) ** 4 * len(alike) / len(readings),
        "read_otherwise": 1 - len(alike) / len(readings),
    }
    rivals = [Contender(value, found.spans, 1.0) for value, _ in values]
    found = replace(found, support={**found.support, **support}, contenders=[*rivals, *found.contenders])
    clearer = [value for value, sure in values if legibility([span]) < _CLEAR <= sure]
    if kind is Kind.NAME and clearer and not alike:
        return replace(found, value=clearer[0], note="Read again, and more clearly.")
    return found.doubted(f"Read again, it gave {values[0][0]}.") if values and not alike else found


def _value_in(text: str, kind: Kind, span: Span, found: Found) -> Value | None:
    """What the field would be by this reading of the span's words, which may have a label stuck to them."""
    printed = " ".join(tidy(word.text) for word in span.words)
    if text.replace(" ", "") == printed.replace(" ", ""):
        return found.value
    if isinstance(span, Token) and kind is not Kind.NAME:
        words = [Word("", word, (50 * at, 0, 50 * at + 45, 20), 1, 0) for at, word in enumerate(text.split())]
        tokens = DocumentText.read([Page(index=0, width=1, height=1, reader="pp-ocr", words=words)]).tokens()
        if not (token := next((each for each in tokens if each.kind == span.kind), None)):
            return None
        month_first = len(span.days) > 1 and span.days[0].isoformat() != found.value
        return token.days[-month_first].isoformat() if kind is Kind.DATE else abs(token.value)
    before, _, after = printed.partition(span.text)
    if not (text.startswith(before) and text.endswith(after)):
        return None
    return str(found.value).replace(span.text, text[len(before) : len(text) - len(after)])
