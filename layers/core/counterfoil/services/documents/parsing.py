"""Reading a document: page by page, under a lease, in as many invocations as it takes."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import timedelta
from typing import TYPE_CHECKING, Literal

from counterfoil import pipeline
from counterfoil.domain.access.actor import Actor
from counterfoil.domain.approval.markup import Markup
from counterfoil.domain.clock import Deadline
from counterfoil.domain.documents.document import QUEUE_PATIENCE, Document
from counterfoil.domain.documents.page import PageReading
from counterfoil.domain.errors import Code, CounterfoilError
from counterfoil.domain.limits import MAX_FILE_BYTES
from counterfoil.domain.record import new_id
from counterfoil.domain.suppliers.lessons import LearnedSeller
from counterfoil.services.access import plans
from counterfoil.services.approval import versions
from counterfoil.services.retry import retried
from counterfoil.store.change import Change
from counterfoil.store.documents.records import Contents, Revision
from counterfoil.store.store import AWS_ERRORS, Store

if TYPE_CHECKING:
    from counterfoil.reading.reader import PageImage, Reader

Outcome = Literal["completed", "failed", "handed_over", "skipped"]

MAX_ATTEMPTS = 5
"""Readings in a row that finish no page, after which the file is taken to be the cause."""
PROGRESS_SECONDS = 1.0
AFTER_A_FAULT = timedelta(seconds=20)
MAX_NOTICES = 20


class OvertakenError(Exception):
    """The document was deleted, cancelled or leased to another reader."""


@dataclass(frozen=True)
class _Lease:
    store: Store
    actor: Actor
    document_id: str
    id: str

    def held(self) -> Contents:
        contents = self.store.documents.contents(self.actor.scope, self.document_id)
        if contents is None or not contents.document.is_unread or contents.document.lease_id != self.id:
            raise OvertakenError
        return contents

    @retried
    def update(self, alter: Callable[[Document], None]) -> None:
        document, change = self.held().document, Change()
        before = document.snapshot()
        alter(document)
        self.store.documents.save(change, self.actor.scope, document, before)
        if document.parsing_status == "failed":
            self.store.commit(change, self.actor.scope, self.actor.did("document.failed", document.id))
        else:
            self.store.commit_housekeeping(change)


class _HandedOverError(Exception):
    """Time ran out, and the rest of the pages have been queued."""


class _StoredMemory(pipeline.Memory):
    """Stores each page as it is read, so that another invocation can go on from there."""

    is_kept = True

    def __init__(self, lease: _Lease, document: Document, deadline: Deadline) -> None:
        self._lease, self._document, self._deadline = lease, document, deadline
        self._store, self._scope = lease.store, lease.actor.scope
        self._next_report = Deadline(PROGRESS_SECONDS)
        revision = lease.held().revision if document.version else None
        self._has_typing = revision is not None and bool(revision.markup.words or revision.markup.gaps)
        self.earlier = revision.extraction if revision else None
        self.pages_done = document.pages_read

    def keep(self, reading: PageReading, image: "PageImage | None") -> None:
        assert image is not None
        store, document, index = self._store, self._document, reading.page.index
        if self._has_typing and index < len(document.page_sizes):
            # Corrections are tied to words, so those stay as they were read, whatever a newer reader makes of them.
            reading.page = store.pages.get(self._scope, document.id, index).page
        store.pages.save(self._scope, document.id, reading, image.data, image.media_type)
        if self._deadline.has_passed:
            _report(self._lease, index + 1, hand_over=True)
            store.queue.to_ocr(self._scope, "document", document.id)
            raise _HandedOverError
        if self._next_report.has_passed and index + 1 < document.page_count:
            _report(self._lease, index + 1, hand_over=False)
            self._next_report = Deadline(PROGRESS_SECONDS)

    def done_pages(self) -> list[PageReading]:
        return self._store.pages.first(self._scope, self._document.id, self.pages_done)

    def sellers(self, clues: list[str]) -> list[LearnedSeller]:
        return self._store.lessons.candidates(self._scope, clues)


def parse(store: Store, actor: Actor, document_id: str, reader: "Reader", deadline: Deadline) -> Outcome:
    """Safe to call twice, or twice at once: only the holder of the lease writes."""
    document = _take(store, actor, document_id)
    if document is None:
        return "skipped"
    lease = _Lease(store, actor, document_id, document.lease_id)
    try:
        return _read_or_fail(lease, document, reader, deadline)
    except OvertakenError:
        return "skipped"
    except BaseException:
        # Without this the next reader would wait for the lease to run out.
        with suppress(OvertakenError, CounterfoilError, *AWS_ERRORS):
            lease.update(lambda held: held.release(AFTER_A_FAULT))
        raise


@retried
def _take(store: Store, actor: Actor, document_id: str) -> Document | None:
    document, change = store.documents.get(actor.scope, document_id), Change()
    if document is None or not document.is_unread or document.is_leased:
        return None
    if not document.file_sha256:
        file = store.files.get(actor.scope, document.file_id)
        if file and file.status == "pending":
            return None
    before = document.snapshot()
    document.attempts += 1
    document.lease(new_id())
    store.documents.save(change, actor.scope, document, before)
    store.commit_housekeeping(change)
    return document


def _read_or_fail(lease: _Lease, document: Document, reader: "Reader", deadline: Deadline) -> Outcome:
    try:
        return _read(lease, document, reader, deadline)
    except CounterfoilError as error:
        if error.code is Code.BUSY:
            raise
        reason = error.message
        lease.update(lambda held: held.fail(reason))
        return "failed"


def _read(lease: _Lease, document: Document, reader: "Reader", deadline: Deadline) -> Outcome:
    if document.attempts > MAX_ATTEMPTS:
        page = document.pages_read + 1
        raise CounterfoilError(
            Code.READING_FAILED, f"Reading stopped at page {page}, {MAX_ATTEMPTS} times in a row."
        )
    if not document.pages_read and not document.split_from:
        plans.require_room_for_pages(lease.store, lease.actor, document.page_count)
    data, memory = _original(lease, document), _StoredMemory(lease, document, deadline)
    try:
        outcome = pipeline.process(data, reader, document.parse_mode, lease.actor.tenant.catalogue, memory)
    except _HandedOverError:
        return "handed_over"
    _complete(lease, outcome)
    return "completed"


def _original(lease: _Lease, document: Document) -> bytes:
    file = lease.store.files.get(lease.actor.scope, document.file_id)
    if file and file.status == "failed":
        raise CounterfoilError(Code.READING_FAILED, file.error)
    data = lease.store.objects.get(file.original, MAX_FILE_BYTES + 1) if file and file.original else None
    if data is None:
        raise CounterfoilError(Code.READING_FAILED, "The file has been deleted.")
    return data


def _report(lease: _Lease, pages_read: int, *, hand_over: bool) -> None:
    def advance(document: Document) -> None:
        document.pages_read, document.attempts = pages_read, 0
        if hand_over:
            document.release(QUEUE_PATIENCE)
        else:
            document.lease(lease.id)

    lease.update(advance)


@retried
def _complete(lease: _Lease, outcome: pipeline.Outcome) -> None:
    store, actor, contents, change = lease.store, lease.actor, lease.held(), Change()
    document, before, earlier = contents.document, contents.document.snapshot(), contents.revision
    pages, markup = outcome.pages, earlier.markup if earlier else Markup()
    document.lessons_used, document.parser_model = outcome.lessons_used, "+".join(outcome.readers)
    document.notices = outcome.notices[:MAX_NOTICES]
    document.page_count, document.page_sizes = len(pages), [(page.width, page.height) for page in pages]
    document.complete()
    # The pages of a part were paid for with the whole.
    if earlier or not document.split_from:
        store.usage.add_pages(change, actor.scope, len(pages))
    version = versions.new(
        actor, "parsed", store.pages.save_text(actor.scope, document.id, markup.text(pages))
    )
    revision = Revision(document, version, outcome.extraction, markup)
    versions.add(store, actor, change, revision, before)
    if not earlier:
        _approve_by_policy(store, actor, change, revision)
    store.commit(change, actor.scope)


def _approve_by_policy(store: Store, actor: Actor, change: Change, parsed: Revision) -> None:
    document = parsed.document
    collection = None if document.needs_review else store.collections.get(actor.scope, document.collection_id)
    if collection and collection.approves(document):
        before, notes = document.snapshot(), "Approved by the collection's straight-through policy."
        document.decide("approved", actor.user_id, notes)
        version = versions.new(actor, "approved", document.text_sha256, notes=notes)
        policy = collection.model_dump(mode="json", include={"auto_approve_below", "auto_approve_currency"})
        policy |= {"name": "straight_through", "collection_id": collection.id}
        versions.add(store, actor, change, replace(parsed, version=version), before, policy=policy)
