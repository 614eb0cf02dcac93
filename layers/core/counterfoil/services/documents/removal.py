"""Deleting documents and files. They are gone at once, and `clearing` removes what they leave behind."""

from counterfoil.domain.access.actor import Actor
from counterfoil.domain.documents.deletion import Deletion
from counterfoil.domain.errors import not_found
from counterfoil.services import clearing
from counterfoil.services.retry import retried
from counterfoil.store.change import Change
from counterfoil.store.store import Store


def delete_document(store: Store, actor: Actor, document_id: str, *, with_file: bool) -> None:
    document = store.documents.get(actor.scope, document_id)
    if document is None:
        raise not_found("document")
    if with_file:
        delete_file(store, actor, document.file_id)
    else:
        _delete_document(store, actor, document_id)


@retried
def delete_file(store: Store, actor: Actor, file_id: str) -> None:
    """The document read from the file goes too, since it holds pictures of the file's pages."""
    file, change = store.files.get(actor.scope, file_id), Change()
    if file and file.document_id:
        _delete_document(store, actor, file.document_id)
        file = store.files.get(actor.scope, file_id)
    if file is None:
        raise not_found("file")
    store.files.delete(change, actor.scope, file)
    deletion = Deletion(id=file.id, kind="file", objects=[file.dropped_at] if file.dropped_at else [])
    clearing.commit(store, actor, change, deletion, file_sha256=file.sha256)


@retried
def _delete_document(store: Store, actor: Actor, document_id: str) -> None:
    document, change = store.documents.get(actor.scope, document_id), Change()
    if document is None:
        return
    store.documents.delete(change, actor.scope, document)
    with store.marks.edit(change, actor.scope, document.marks) as known:
        for sightings in known.values():
            sightings.forget(document.id)
    file = store.files.get(actor.scope, document.file_id)
    if file and file.document_id == document.id:
        before = file.snapshot()
        file.document_id = ""
        store.files.save(change, actor.scope, file, before)
    clearing.commit(
        store, actor, change, Deletion(id=document.id, kind="document"), file_sha256=document.file_sha256
    )
