"""Draws lessons from an approved invoice, and applies them to the seller's next one."""

from collections import defaultdict
from decimal import Decimal

from counterfoil.domain.invoice.catalogue import (
    CONSTANT_IF_MISREAD,
    CONSTANT_IF_PRINTED,
    STANDARD,
    Catalogue,
    Field,
)
from counterfoil.domain.invoice.corrections import plain
from counterfoil.domain.invoice.extraction import Evidence, Extraction
from counterfoil.domain.invoice.kinds import Value
from counterfoil.domain.names import squash
from counterfoil.domain.suppliers.lessons import LearnedSeller, Lesson, LessonsUsed
from counterfoil.extraction.text.document_text import DocumentText
from counterfoil.learning.places import Match, best_at, is_printed, likeness, places_of, text_spans
from counterfoil.learning.spots import evidence_of

NOTE = "Found where an earlier invoice of this seller was corrected."
UNTRIED = 0.85
"""Below sure: until a person has approved what a lesson gave, a key field from it holds the document."""
TRIED = 0.95


def teachable(approved: Extraction, catalogue: Catalogue) -> dict[str, str | Decimal]:
    """The fields that a person corrected or confirmed, rows aside."""
    return {
        path: value
        for path, value in approved.values(catalogue).items()
        if approved.provenance.get(path) == "manual_edit"
        and not catalogue[path].group.row
        and value
        and not isinstance(value, bool)
    }


def teach(
    seller: LearnedSeller,
    document: DocumentText,
    read: Extraction,
    approved: Extraction,
    used: LessonsUsed | None,
    document_id: str,
    catalogue: Catalogue = STANDARD,
) -> None:
    """A lesson whose value was corrected is dropped. The next correction of that field teaches anew."""
    final, first = approved.values(catalogue), read.values(catalogue)
    given = used.values if used and used.seller_id == seller.id else {}
    for path, value in given.items():
        if str(plain(final.get(path))) != value:
            seller.lessons.pop(path, None)
        elif path in seller.lessons:
            seller.lessons[path].confirmations += 1
    for path, typed in teachable(approved, catalogue).items():
        if path in given:
            continue
        lesson = Lesson(document_id=document_id)
        if path in CONSTANT_IF_MISREAD:
            lesson.constant, lesson.instead_of = str(typed), str(first[path] or "")
        else:
            lesson.places = places_of(
                document, catalogue[path], typed, set(approved.evidence.get(path, Evidence()).token_ids)
            )
            lesson.constant = str(typed) if path in CONSTANT_IF_PRINTED else ""
        if lesson.places or lesson.constant:
            seller.lessons[path] = lesson


def apply(
    seller: LearnedSeller, document: DocumentText, extraction: Extraction, catalogue: Catalogue = STANDARD
) -> LessonsUsed:
    """Changes the extraction in place. What came from an e-invoice's XML is exact, and stays."""
    read, used = extraction.values(catalogue), {}
    for path, lesson in seller.lessons.items():
        field, current = catalogue.get(path), read.get(path)
        if field is None or extraction.evidence.get(path, Evidence()).element:
            continue
        found = _constant(document, field, lesson, current) or _by_place(document, field, lesson, current)
        if found is None:
            continue
        value, evidence, ceiling = found
        confidence = min(ceiling, TRIED if lesson.confirmations or value == current else UNTRIED)
        if value == current:
            extraction.confidence[path] = max(extraction.confidence.get(path, 0), confidence)
        else:
            extraction.assign(path, value, catalogue)
            extraction.confidence[path], extraction.evidence[path] = confidence, evidence
            extraction.provenance.pop(path, None)
        used[path] = str(plain(value))
    return LessonsUsed(seller_id=seller.id, values=used)


Found = tuple[str | Decimal, Evidence, float]
"""A value, its evidence, and the most confidence that its words allow."""


def _constant(document: DocumentText, field: Field, lesson: Lesson, current: Value | None) -> Found | None:
    is_shown = (
        field.path in CONSTANT_IF_PRINTED
        and bool(lesson.constant)
        and is_printed(document, field, lesson.constant)
    )
    is_same_slip = (
        lesson.instead_of is not None
        and likeness(squash(lesson.instead_of), squash(str(current or ""))) >= 0.9
    )
    if not (is_shown or is_same_slip):
        return None
    if span := next(text_spans(document, lesson.constant), None):
        return lesson.constant, evidence_of(span.row.page.index, span.words, NOTE), 1
    return lesson.constant, Evidence(note="As an earlier invoice of this seller was corrected."), 1


def _by_place(document: DocumentText, field: Field, lesson: Lesson, current: Value | None) -> Found | None:
    votes: defaultdict[str | Decimal, list[Match]] = defaultdict(list)
    for place in lesson.places:
        if match := best_at(document, field, place):
            votes[match.value].append(match)
    if not votes:
        return None
    # The taught value may have stood in several places by chance. If those now differ, nothing is sure.
    value = max(votes, key=lambda one: (one == current, sum(match.score for match in votes[one])))
    match = votes[value][0]
    ceiling = (
        min(word.confidence for word in match.span.words) if len(votes) == 1 and match.is_clear else UNTRIED
    )
    return value, evidence_of(match.span.row.page.index, match.span.words, NOTE), ceiling
