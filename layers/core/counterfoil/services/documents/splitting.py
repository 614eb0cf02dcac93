"""Splits a file that holds several invoices into documents of their own."""

from collections.abc import Sequence
from datetime import timedelta
from itertools import pairwise
from pathlib import PurePosixPath

from counterfoil.domain import clock
from counterfoil.domain.access.actor import Actor
from counterfoil.domain.documents.document import Document, Part
from counterfoil.domain.errors import Code, CounterfoilError, invalid
from counterfoil.reading.cutting import cut
from counterfoil.services.access import rights
from counterfoil.services.approval.drafts import Draft
from counterfoil.services.documents import files, submission
from counterfoil.services.retry import retried
from counterfoil.store.change import Change
from counterfoil.store.store import Store

FINISH_WITHIN = timedelta(minutes=1)


def split(
    store: Store,
    actor: Actor,
    document_id: str,
    version: int | None,
    ranges: Sequence[tuple[int, int]] | None,
) -> Document:
    """Ranges count pages from 1. Without them, the proposed ones are used. The whole is kept, as rejected."""
    document = _plan(store, actor, document_id, version, ranges)
    finish(store, actor, document.id)
    return document


@retried
def finish(store: Store, actor: Actor, document_id: str) -> None:
    """Makes the parts that do not exist yet. If it is interrupted, the sweep calls it again."""
    whole = store.documents.get(actor.scope, document_id)
    if whole is None or not whole.parts or whole.due_at is None:
        return
    file = store.files.get(actor.scope, whole.file_id)
    assert file is not None and file.original is not None
    made = {
        one.id for one in store.documents.get_many(actor.scope, [part.document_id for part in whole.parts])
    }
    missing = [part for part in whole.parts if part.document_id not in made]
    pages = [range(part.first_page - 1, part.last_page) for part in missing]
    for part, data in zip(
        missing, cut(store.objects.read(file.original), file.file_type, pages), strict=True
    ):
        _make(store, actor, whole, part, file.original_name, data)
    before, change = whole.snapshot(), Change()
    whole.due_at = None
    store.documents.save(change, actor.scope, whole, before)
    store.commit_housekeeping(change)


@retried
def _plan(
    store: Store,
    actor: Actor,
    document_id: str,
    version: int | None,
    ranges: Sequence[tuple[int, int]] | None,
) -> Document:
    draft = Draft(store, actor, document_id, version)
    document = draft.document
    rights.collection_to_add_to(store, actor, document.collection_id)
    document.require_unsplit()
    if document.review_status == "approved":
        raise CounterfoilError(Code.DOCUMENT_APPROVED, "an approved document is not split; reopen it first")
    if document.file_type not in ("pdf", "tiff") or document.page_count < 2:
        raise CounterfoilError(Code.NOT_ALLOWED, "only a PDF or a TIFF of several pages can be split")
    ordered = sorted(ranges or [(first + 1, last + 1) for first, last in draft.extraction.parts])
    _check(ordered, document.page_count)
    notes = f"Split into {len(ordered)} documents."
    draft.decide("rejected", notes)
    document.parts = [Part(first_page=first, last_page=last) for first, last in ordered]
    document.due_at = clock.now() + FINISH_WITHIN
    return draft.commit(notes=notes).document


def _check(ranges: Sequence[tuple[int, int]], page_count: int) -> None:
    if not ranges:
        raise invalid("ranges", "are needed, since the file seems to hold only one invoice")
    if not all(1 <= first <= last <= page_count for first, last in ranges):
        raise invalid("ranges", f"must run forwards, within pages 1 to {page_count}")
    if any(one[1] >= following[0] for one, following in pairwise(ranges)):
        raise invalid("ranges", "must not overlap")
    if list(ranges) == [(1, page_count)]:
        raise invalid("ranges", "must be less than the whole document")


def _make(store: Store, actor: Actor, whole: Document, part: Part, name: str, data: bytes) -> None:
    pages = (
        f"page {part.first_page}"
        if part.first_page == part.last_page
        else f"pages {part.first_page}-{part.last_page}"
    )
    path, change = PurePosixPath(name), Change()
    file = files.new(actor, f"{path.stem} ({pages}){path.suffix}", whole.collection_id)
    files.receive(store, actor, file, data)
    tags = {tag.key: tag.value for tag in whole.tags if tag.source == "user"}
    details = submission.Details(
        parse_mode=whole.parse_mode, tags=tags, id=part.document_id, split_from=whole
    )
    document = submission.add_document(store, actor, change, file, whole.collection_id, details)
    files.save_arrived(store, actor, change, file, None)
    store.commit(change, actor.scope)
    submission.start(store, actor, document)
