"""Files that go straight to S3 by presigned POST."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from counterfoil.domain import clock
from counterfoil.domain.access.actor import Actor
from counterfoil.domain.documents.document import Document
from counterfoil.domain.documents.file import File
from counterfoil.domain.errors import Code, CounterfoilError
from counterfoil.domain.limits import MAX_FILE_BYTES, MEGABYTE
from counterfoil.services.access import plans, rights
from counterfoil.services.documents import files, submission
from counterfoil.services.retry import retried
from counterfoil.store.change import Change
from counterfoil.store.store import Store

FORM_LIFETIME = timedelta(minutes=15)
PATIENCE = timedelta(minutes=30)
"""A POST that begins just before its form expires may take a while to end."""


@dataclass(frozen=True)
class Form:
    file_id: str
    document: Document | None
    url: str
    fields: dict[str, str]
    expires_at: datetime


def begin(store: Store, actor: Actor, name: str, size: int, parse: bool, details: submission.Details) -> Form:
    if size == 0:
        raise CounterfoilError(Code.EMPTY_FILE, "size: the file is empty")
    if size > MAX_FILE_BYTES:
        raise CounterfoilError(
            Code.FILE_TOO_LARGE, f"size: a file may be at most {MAX_FILE_BYTES // MEGABYTE} MB"
        )
    collection = rights.collection_to_add_to(store, actor, details.collection_id)
    document = submission.made_by_earlier_try(store, actor)
    if document:
        file_id = document.file_id
    else:
        file, change = files.new(actor, name, collection.id), Change()
        file_id, file.file_size, file.due_at = file.id, size, clock.now() + PATIENCE
        if parse:
            plans.require_room_for_pages(store, actor, 1)
            document = submission.add_document(store, actor, change, file, collection.id, details)
        store.files.save(change, actor.scope, file, None)
        store.commit(change, actor.scope, actor.did("file.announced", file.id, size=size))
    url, fields = store.objects.upload_form(store.objects.incoming(actor.scope, file_id), size, FORM_LIFETIME)
    return Form(file_id, document, url, fields, clock.now() + FORM_LIFETIME)


@retried
def admit(store: Store, actor: Actor, file_id: str) -> None:
    """Take in the bytes that were posted for a file. The first to arrive stand; a later post changes nothing."""
    posted = store.objects.incoming(actor.scope, file_id)
    file = store.files.get(actor.scope, file_id)
    if file and file.original is None:
        before, change = file.snapshot(), Change()
        data = store.objects.get(posted, MAX_FILE_BYTES + 1)
        if data is not None:
            files.receive(store, actor, file, data)
            files.save_arrived(store, actor, change, file, before)
            _pass_on(store, actor, change, file)
        else:
            if file.due_at and file.due_at <= clock.now():
                file.status, file.error, file.due_at = "failed", "The file was never uploaded.", None
                store.files.save(change, actor.scope, file, before)
                store.record(change, actor.scope, actor.did("file.abandoned", file.id))
                _pass_on(store, actor, change, file)
            return
    store.objects.delete(posted)


def _pass_on(store: Store, actor: Actor, change: Change, file: File) -> None:
    document = store.documents.get(actor.scope, file.document_id) if file.document_id else None
    if document:
        submission.follow_file(store, actor, change, document, file, document.snapshot())
    store.commit(change, actor.scope)
    if document:
        submission.start(store, actor, document)
