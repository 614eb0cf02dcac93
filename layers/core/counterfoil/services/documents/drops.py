"""Objects dropped in the inbox bucket at `<tenant slug>/[<collection name>/]<file name>`."""

from typing import Literal

from counterfoil.domain.access.actor import Actor
from counterfoil.domain.documents.collection import MAX_COLLECTION_NAME
from counterfoil.domain.documents.file import Drop, File, Location
from counterfoil.domain.limits import MAX_FILE_BYTES, MEGABYTE
from counterfoil.domain.names import file_name
from counterfoil.services.access import callers
from counterfoil.services.documents import collections, files, submission
from counterfoil.services.retry import retried
from counterfoil.store.change import Change
from counterfoil.store.store import Store
from counterfoil.store.table import StaleError

Outcome = Literal["taken", "repeat", "ignored", "no_tenant"]

_DESKTOP_LITTER = {".ds_store", "thumbs.db", "desktop.ini"}


def take(store: Store, dropped: Location, event_id: str) -> Outcome:
    """`event_id` is the same for each delivery of one write's event. The object is left where it is."""
    slug, _, path = dropped.key.partition("/")
    *folders, name = path.split("/")
    if dropped.key.endswith("/") or name.casefold() in _DESKTOP_LITTER:
        return "ignored"
    actor = callers.by_inbox_folder(store, slug) if path else None
    if actor is None:
        return "no_tenant"
    data = store.objects.get(dropped, MAX_FILE_BYTES + 1)
    if data is None:
        return "ignored"
    folder = next((file_name(one)[:MAX_COLLECTION_NAME] for one in folders if one.strip()), None)
    return _admit(store, actor, dropped, event_id, folder, data)


@retried
def _admit(
    store: Store, actor: Actor, dropped: Location, event_id: str, folder: str | None, data: bytes
) -> Outcome:
    file = files.new(actor, dropped.key, None)
    content = files.digest(data)
    earlier = store.files.drop(actor.scope, dropped.key, content)
    # The same bytes under the same name make a second document only after the first has been deleted.
    if earlier and (earlier.event_id == event_id or store.documents.get(actor.scope, earlier.document_id)):
        return "repeat"
    collection_id = collections.named(store, actor, folder) if folder else actor.tenant.default_collection_id
    _receive(store, actor, file, dropped, data)
    change = Change()
    document = submission.add_document(store, actor, change, file, collection_id, submission.Details())
    files.save_arrived(store, actor, change, file, None)
    drop = Drop(document_id=document.id, event_id=event_id, rev=earlier.rev if earlier else "")
    store.files.save_drop(change, actor.scope, dropped.key, content, drop)
    try:
        store.commit(change, actor.scope)
    except StaleError:
        store.objects.clear(store.objects.at(actor.scope, "files", file.id))
        raise
    submission.start(store, actor, document)
    return "taken"


def _receive(store: Store, actor: Actor, file: File, dropped: Location, data: bytes) -> None:
    file.dropped_at = dropped
    if len(data) <= MAX_FILE_BYTES:
        files.receive(store, actor, file, data)
        return
    # Only its beginning was fetched, so the object in the inbox stays the original.
    file.original, file.file_size = dropped, store.objects.size(dropped) or len(data)
    file.status, file.error = (
        "failed",
        f"The file is too large: the limit is {MAX_FILE_BYTES // MEGABYTE} MB.",
    )
