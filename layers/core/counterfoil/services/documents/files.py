"""Files: taking in their bytes, listing them, and handing them back."""

import hashlib
from datetime import timedelta

from counterfoil.domain.access.actor import Actor
from counterfoil.domain.documents.collection import Permission
from counterfoil.domain.documents.file import File
from counterfoil.domain.errors import Code, CounterfoilError, not_found
from counterfoil.domain.limits import MAX_INLINE_BYTES, MEGABYTE
from counterfoil.domain.names import file_name
from counterfoil.domain.paging import Slice, Window
from counterfoil.reading.intake import inspect
from counterfoil.services.access import rights
from counterfoil.services.retry import retried
from counterfoil.store.change import Change
from counterfoil.store.objects import attachment
from counterfoil.store.store import AWS_ERRORS, Store

DOWNLOAD_LIFETIME = timedelta(hours=1)


def new(actor: Actor, name: str, collection_id: str | None) -> File:
    return File(
        tenant_id=actor.tenant.id,
        uploaded_by=actor.user_id,
        original_name=file_name(name),
        collection_ids=[collection_id] if collection_id else [],
    )


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def examine(file: File, data: bytes) -> None:
    """Fill in what the bytes say of a file, or raise an error that says why they cannot be read."""
    file.file_size, file.sha256, file.due_at = len(data), digest(data), None
    info = inspect(data)
    file.file_type, file.content_type, file.page_count = info.file_type, info.media_type, info.page_count
    file.status, file.error = "uploaded", ""


def from_request(actor: Actor, name: str, data: bytes, collection_id: str | None) -> File:
    """A file that came in a request, which is refused at once if it cannot be read. Nothing is stored yet."""
    if len(data) > MAX_INLINE_BYTES:
        raise CounterfoilError(
            Code.FILE_TOO_LARGE,
            f"The file is too large to send in a request, which takes {MAX_INLINE_BYTES // MEGABYTE} MB. "
            "Send it through POST /api/v1/uploads.",
        )
    file = new(actor, name, collection_id)
    examine(file, data)
    return file


def keep(store: Store, actor: Actor, file: File, data: bytes) -> None:
    """Store the original. It is named by its digest, so other bytes can never replace it."""
    file.original = store.objects.at(actor.scope, "files", file.id, file.sha256)
    try:
        store.objects.put(file.original, data, file.content_type)
    except AWS_ERRORS as error:
        raise CounterfoilError(Code.UPLOAD_FAILED, "the file could not be stored; send it again") from error


def receive(store: Store, actor: Actor, file: File, data: bytes) -> None:
    """For bytes whose sender is no longer there to be refused: an unreadable file is kept, with the reason."""
    try:
        examine(file, data)
    except CounterfoilError as error:
        file.status, file.error = "failed", error.message
    keep(store, actor, file, data)


def save_arrived(store: Store, actor: Actor, change: Change, file: File, before: File | None) -> None:
    store.files.save(change, actor.scope, file, before)
    store.record(
        change, actor.scope, actor.did("file.uploaded", file.id, file_sha256=file.sha256, size=file.file_size)
    )


def upload(store: Store, actor: Actor, name: str, data: bytes, collection_id: str | None) -> File:
    """The caller has checked that the file may be added to the collection."""
    file, change = from_request(actor, name, data, collection_id), Change()
    keep(store, actor, file, data)
    save_arrived(store, actor, change, file, None)
    store.commit(change, actor.scope)
    return file


def upload_leniently(
    store: Store, actor: Actor, name: str, data: bytes, collection_id: str | None
) -> tuple[File, str | None]:
    """Keeps the file even if it cannot join the collection, and then gives a warning."""
    warning = None
    if collection_id:
        try:
            rights.collection_to_add_to(store, actor, collection_id)
        except CounterfoilError as error:
            collection_id, warning = None, f"file uploaded but could not be added to collection: {error}"
    return upload(store, actor, name, data, collection_id), warning


def upload_many(
    store: Store, actor: Actor, collection_id: str, sent: list[tuple[str, bytes]]
) -> list[File | CounterfoilError]:
    rights.collection_to_add_to(store, actor, collection_id)
    results: list[File | CounterfoilError] = []
    for name, data in sent:
        try:
            results.append(upload(store, actor, name, data, collection_id))
        except CounterfoilError as error:
            results.append(error)
    return results


def page(store: Store, actor: Actor, window: Window) -> Slice[File]:
    return store.files.page(actor.scope, window, rights.visible_collections(store, actor))


def download_url(store: Store, file: File) -> str | None:
    if file.original is None:
        return None
    return store.objects.download_url(
        file.original, attachment(file.original_name), file.content_type, DOWNLOAD_LIFETIME
    )


@retried
def remove_from_collection(store: Store, actor: Actor, collection_id: str, file_id: str) -> None:
    rights.collection(store, actor, collection_id, Permission.EDITOR)
    file, change = store.files.get(actor.scope, file_id), Change()
    if file is None or collection_id not in file.collection_ids:
        raise not_found("file")
    before = file.snapshot()
    file.leave(collection_id)
    store.files.save(change, actor.scope, file, before)
    store.commit(change, actor.scope, actor.did("collection.file_removed", collection_id, file=file.id))
