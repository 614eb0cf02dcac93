"""The value of the words that a person points at, or has corrected."""

from collections.abc import Collection, Mapping, Sequence

from counterfoil.domain.documents.page import Page, Word
from counterfoil.domain.invoice.catalogue import Catalogue, Field
from counterfoil.domain.invoice.extraction import Evidence, Extraction
from counterfoil.domain.invoice.kinds import Kind, Value
from counterfoil.domain.names import squash
from counterfoil.extraction.text.document_text import DocumentText
from counterfoil.extraction.text.locales import writes_month_first
from counterfoil.learning.spots import as_text, evidence_of, figures, is_in_figures


def value_at(page: Page, ids: Collection[str], field: Field, month_first: bool) -> Value | None:
    """None unless the words hold exactly one value of the field's type."""
    words = [word for word in page.words if word.id in ids]
    if not words or field.kind is Kind.FLAG:
        return None
    if is_in_figures(field):
        spots = [
            spot
            for spot in figures(DocumentText.read([page]), field)
            if any(word.id in ids for word in spot.span.words)
        ]
        if len(spots) != 1 or any(
            c.isdigit() for word in words if word not in spots[0].span.words for c in word.text
        ):
            return None
        return spots[0].values[-1 if month_first else 0] if _is_whole(spots[0].span.text, words) else None
    if field.kind is Kind.CURRENCY:
        signs = {
            token.currency
            for token in DocumentText.read([page]).tokens()
            if any(w.id in ids for w in token.words)
        }
        return next((sign for sign in signs if len(sign) == 3 and sign.isalpha()), None)
    joint = ", " if field.kind is Kind.ADDRESS else " "
    lines = [
        " ".join(word.text for word in words if word.line == line)
        for line in dict.fromkeys(w.line for w in words)
    ]
    return as_text(field, joint.join(line.rstrip(",") if joint == ", " else line for line in lines))


def unambiguous(typed: str, field: Field) -> Value | None:
    """An amount or a date in any ordinary spelling, if it can mean only one thing."""
    words = [
        Word(str(n), text, (n * 100, 0, n * 100 + 95, 20), 1.0, 0) for n, text in enumerate(typed.split()[:8])
    ]
    page = Page(index=0, width=1000, height=1000, reader="pdf-text", words=words)
    if (
        any(token.doubtful for token in DocumentText.read([page]).tokens() if token.kind == "number")
        or "-" in typed[:1]
    ):
        return None
    readings = {value_at(page, {word.id for word in words}, field, order) for order in (False, True)}
    return readings.pop() if len(readings) == 1 else None


def is_month_first(extraction: Extraction) -> bool:
    """As the invoice's dates were read, or else as its seller's country writes them."""
    header = extraction.invoice.invoice
    for path, day in (("invoice.invoice_date", header.invoice_date), ("invoice.due_date", header.due_date)):
        printed = extraction.evidence.get(path, Evidence()).text
        numbers = "".join(c if c.isdecimal() else " " for c in printed).split()
        if (
            day
            and len(numbers) == 3
            and len(numbers[0]) < 3
            and day[5:7] != day[8:]
            and int(numbers[0]) in (int(day[5:7]), int(day[8:]))
        ):
            return int(numbers[0]) == int(day[5:7])
    return bool(writes_month_first(extraction.invoice.seller.country))


def follow_words(
    extraction: Extraction, pages: Sequence[Page], was: Mapping[str, str], catalogue: Catalogue
) -> dict[str, tuple[Value | None, Evidence]]:
    """The fields that rest on corrected words, each with its new value, or None if the words give none.

    `pages` have the corrections, and `was` has each corrected word's text from before.
    """
    by_index, month_first, found = {page.index: page for page in pages}, is_month_first(extraction), {}
    for path, current in extraction.values(catalogue).items():
        evidence = extraction.evidence.get(path)
        if (
            evidence is None
            or evidence.page is None
            or evidence.element
            or was.keys().isdisjoint(evidence.token_ids)
        ):
            continue
        page, field = by_index[evidence.page], catalogue[path]
        words = [word for word in page.words if word.id in evidence.token_ids]
        value = _followed(
            page, words, field, current, {id: was[id] for id in evidence.token_ids if id in was}, month_first
        )
        if value != current or not field.is_inferred:
            found[path] = value, evidence_of(page.index, words, "") if words else evidence
    return found


def _followed(
    page: Page,
    words: list[Word],
    field: Field,
    current: Value | None,
    was: Mapping[str, str],
    month_first: bool,
) -> Value | None:
    ids = {word.id for word in words}
    if field.kind is Kind.CURRENCY:
        return value_at(page, ids, field, month_first) or current
    if field.is_inferred:
        return current
    if not isinstance(current, str) or is_in_figures(field):
        return value_at(page, ids, field, month_first)
    now, value = {word.id: word.text for word in words}, current
    for id, old in was.items():
        new = now.get(id, "")
        if value in old:
            # The word holds more than the value, such as its label.
            before, _, after = old.partition(value)
            if new.startswith(before) and new.endswith(after):
                return as_text(field, new[len(before) : len(new) - len(after)]) or None
            return value if squash(value) in squash(new) else None
        if not old or value.count(old) != 1:
            return value_at(page, ids, field, month_first)
        value = " ".join(value.replace(old, new).split())
    return value or None


def _is_whole(figure: str, words: list[Word]) -> bool:
    """`1O0.00` holds a number, but is not one."""
    return sum(map(str.isdigit, figure)) == sum(c.isdigit() for word in words for c in word.text)
