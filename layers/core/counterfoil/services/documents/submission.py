"""Making a document from a file, and sending it to be read."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from counterfoil.domain.access.actor import Actor
from counterfoil.domain.documents.collection import Permission
from counterfoil.domain.documents.document import Document
from counterfoil.domain.documents.file import File
from counterfoil.domain.documents.page import ParseMode
from counterfoil.domain.errors import Code, CounterfoilError
from counterfoil.domain.record import new_id
from counterfoil.services.access import plans, rights
from counterfoil.services.documents import files
from counterfoil.services.retry import retried
from counterfoil.store.change import Change
from counterfoil.store.documents.records import Contents
from counterfoil.store.store import Store


@dataclass(frozen=True)
class Details:
    """What a sender may say about a new document."""

    collection_id: str | None = None
    name: str | None = None
    parse_mode: ParseMode = "single"
    tags: Mapping[str, str] = field(default_factory=dict)
    id: str | None = None
    split_from: Document | None = None


def upload(store: Store, actor: Actor, name: str, data: bytes, details: Details) -> Document:
    collection = rights.collection_to_add_to(store, actor, details.collection_id)
    if earlier := made_by_earlier_try(store, actor):
        return earlier
    file, change = files.from_request(actor, name, data, collection.id), Change()
    plans.require_room_for_pages(store, actor, file.page_count)
    document = add_document(store, actor, change, file, collection.id, details)
    files.keep(store, actor, file, data)
    files.save_arrived(store, actor, change, file, None)
    store.commit(change, actor.scope)
    start(store, actor, document)
    return document


@retried
def from_file(store: Store, actor: Actor, file_id: str, details: Details) -> Document:
    file, change = rights.file(store, actor, file_id), Change()
    collection = rights.collection_to_add_to(store, actor, details.collection_id)
    if earlier := made_by_earlier_try(store, actor):
        return earlier
    if file.document_id:
        raise CounterfoilError(Code.DOCUMENT_ALREADY_EXISTS, "a document already exists for this file")
    plans.require_room_for_pages(store, actor, max(1, file.page_count))
    before = file.snapshot()
    document = add_document(store, actor, change, file, collection.id, details)
    store.files.save(change, actor.scope, file, before)
    store.commit(change, actor.scope)
    start(store, actor, document)
    return document


@retried
def retry(store: Store, actor: Actor, document_id: str, parse_mode: ParseMode | None) -> Contents:
    """Read a document again. What a person typed is kept. One that is still being read is left to finish."""
    contents = rights.contents(store, actor, document_id, Permission.EDITOR)
    document, change = contents.document, Change()
    document.require_unsplit()
    if document.review_status == "approved":
        raise CounterfoilError(
            Code.DOCUMENT_APPROVED, "an approved document is not read again; reopen it first"
        )
    if not document.is_unread:
        plans.require_room_for_pages(store, actor, document.page_count)
        before = document.snapshot()
        document.parse_mode = parse_mode or document.parse_mode
        document.queue()
        store.documents.save(change, actor.scope, document, before)
        store.commit(change, actor.scope, actor.did("document.retried", document.id))
        store.queue.to_ocr(actor.scope, "document", document.id)
    return contents


@retried
def cancel(store: Store, actor: Actor, document_id: str) -> Document:
    """A reader at work finds that it has lost its lease, and stores no result."""
    document, change = rights.document(store, actor, document_id, Permission.EDITOR), Change()
    before = document.snapshot()
    document.cancel()
    store.documents.save(change, actor.scope, document, before)
    store.commit(change, actor.scope, actor.did("document.canceled", document.id))
    return document


def add_document(
    store: Store, actor: Actor, change: Change, file: File, collection_id: str, details: Details
) -> Document:
    """Adds a new document to the change and points the file at it. The caller saves the file."""
    whole = details.split_from
    document = Document(
        id=details.id or _intended_id(store, actor),
        split_from=whole.id if whole else None,
        tenant_id=actor.tenant.id,
        collection_id=collection_id,
        file_id=file.id,
        name=details.name or file.original_name,
        parse_mode=details.parse_mode,
        created_by=whole.created_by if whole else actor.user_id,
    )
    document.add_tags(dict(details.tags))
    file.document_id = document.id
    file.join(collection_id)
    created = actor.did("document.created", document.id, file=file.id, collection=collection_id)
    if whole:
        created.tags |= {"split_from": whole.id, "split_from_sha256": whole.file_sha256}
    store.record(change, actor.scope, created)
    follow_file(store, actor, change, document, file, None)
    return document


def made_by_earlier_try(store: Store, actor: Actor) -> Document | None:
    document = store.documents.get(actor.scope, actor.intent) if actor.intent and actor.is_retry else None
    if document:
        start(store, actor, document)
    return document


def _intended_id(store: Store, actor: Actor) -> str:
    """Two tries then meet on one id. That of a deleted document is not used again: it is still being cleared."""
    if actor.intent is None or (actor.is_retry and store.work.deletion(actor.scope, actor.intent)):
        return new_id()
    return actor.intent


def follow_file(
    store: Store, actor: Actor, change: Change, document: Document, file: File, before: Document | None
) -> None:
    """Save a document in the state that its file allows: waiting to be read, or failed."""
    document.file_sha256, document.file_type, document.page_count = (
        file.sha256,
        file.file_type,
        file.page_count,
    )
    if file.status == "failed":
        document.fail(file.error)
        store.record(change, actor.scope, actor.did("document.failed", document.id))
    elif not document.is_canceled:
        document.queue()
    store.documents.save(change, actor.scope, document, before)


def start(store: Store, actor: Actor, document: Document) -> None:
    """Call after the commit. A document whose bytes have yet to arrive is started by their arrival."""
    if document.is_unread and document.file_sha256:
        store.queue.to_ocr(actor.scope, "document", document.id)
