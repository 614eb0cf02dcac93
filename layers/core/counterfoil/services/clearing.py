"""Removes the objects and items that a deleted thing leaves behind.

Each step can be repeated, so the work can stop anywhere and start again. It runs at once, and again
after the deletion has settled, to catch what a request or a reading in flight wrote meanwhile.
"""

from collections.abc import Callable, Iterator

from pydantic import JsonValue

from counterfoil.domain import clock
from counterfoil.domain.access.actor import Actor
from counterfoil.domain.access.tenant import TenantScope
from counterfoil.domain.clock import Deadline
from counterfoil.domain.documents.deletion import Deletion, DeletionKind
from counterfoil.domain.documents.file import Location
from counterfoil.services.access import callers
from counterfoil.services.retry import retried
from counterfoil.store.change import Change
from counterfoil.store.store import Store

Steps = Iterator[None]
"""Yields wherever the work may pause."""


def commit(store: Store, actor: Actor, change: Change, deletion: Deletion, **tags: JsonValue) -> None:
    """Commit a change that deletes something, with the record that has its remains cleared."""
    store.work.save_deletion(change, actor.scope, deletion)
    store.commit(change, actor.scope, actor.did(f"{deletion.kind}.deleted", deletion.id, **tags))
    store.queue.to_worker(actor.scope, "deletion", deletion.id)


@retried
def carry_on(store: Store, tenant_id: str, subject_id: str, deadline: Deadline) -> None:
    scope, began = callers.to_clear_up(tenant_id), clock.now()
    deletion, change = store.work.deletion(scope, subject_id), Change()
    if deletion is None:
        return
    for _ in _STEPS[deletion.kind](store, scope, deletion):
        if deadline.has_passed:
            store.queue.to_worker(scope, "deletion", subject_id)
            return
    if began >= deletion.settles_at:
        store.work.end_deletion(change, scope, deletion)
    else:
        deletion.due_at = deletion.settles_at
        store.work.save_deletion(change, scope, deletion)
    store.commit_housekeeping(change)


def _document(store: Store, scope: TenantScope, deletion: Deletion) -> Steps:
    store.documents.clear_remains(scope, deletion.id)
    yield from ()


def _file(store: Store, scope: TenantScope, deletion: Deletion) -> Steps:
    _clear_file(store, scope, deletion.id, deletion.objects)
    yield from ()


def _user(store: Store, scope: TenantScope, deletion: Deletion) -> Steps:
    for collection_id in store.grants.collections_of(scope, deletion.id):
        _remove_grant(store, scope, collection_id, deletion.id)
        yield


def _collection(store: Store, scope: TenantScope, deletion: Deletion) -> Steps:
    for grant in store.grants.on(scope, deletion.id):
        _remove_grant(store, scope, deletion.id, grant.user_id)
        yield
    if tenant := store.directory.tenant(scope.tenant_id):
        for document_id in store.documents.ids(scope, deletion.id):
            _move_document(store, scope, document_id, tenant.default_collection_id)
            yield
    for file_id in store.files.ids(scope, deletion.id):
        _release_file(store, scope, file_id, deletion.id)
        yield
    store.work.clear_lists(scope, deletion.id)


def _tenant(store: Store, scope: TenantScope, deletion: Deletion) -> Steps:
    for user in store.users.all(scope):
        change = Change()
        store.users.delete(change, scope, user)
        store.commit_housekeeping(change)
        yield
    for document_id in store.documents.ids(scope):
        if document := store.documents.get(scope, document_id):
            change = Change()
            store.documents.delete(change, scope, document)
            # A reading in flight may still add pages, so each document gets a deletion of its own.
            store.work.save_deletion(change, scope, Deletion(id=document_id, kind="document"))
            store.commit_housekeeping(change)
            store.documents.clear_remains(scope, document_id)
        yield
    for file_id in store.files.ids(scope):
        if file := store.files.get(scope, file_id):
            _clear_file(store, scope, file.id, [file.dropped_at] if file.dropped_at else [])
            change = Change()
            store.files.delete(change, scope, file)
            store.commit_housekeeping(change)
        yield
    store.objects.clear(store.objects.at(scope))
    store.objects.clear(store.objects.downloads(scope))
    for collection in store.collections.all(scope):
        store.work.clear_lists(scope, collection.id)
        change = Change()
        store.collections.delete(change, scope, collection)
        store.commit_housekeeping(change)
        yield
    store.transfers.clear_tenant(scope)
    store.work.clear_tenant(scope)


_STEPS: dict[DeletionKind, Callable[[Store, TenantScope, Deletion], Steps]] = {
    "document": _document,
    "file": _file,
    "user": _user,
    "collection": _collection,
    "tenant": _tenant,
}


def _clear_file(store: Store, scope: TenantScope, file_id: str, elsewhere: list[Location]) -> None:
    store.objects.clear(store.objects.at(scope, "files", file_id))
    for place in (store.objects.incoming(scope, file_id), *elsewhere):
        store.objects.delete(place)


def _remove_grant(store: Store, scope: TenantScope, collection_id: str, user_id: str) -> None:
    change = Change()
    store.grants.delete(change, scope, collection_id, user_id)
    store.commit_housekeeping(change)


@retried
def _move_document(store: Store, scope: TenantScope, document_id: str, collection_id: str) -> None:
    if document := store.documents.get(scope, document_id):
        before, change = document.snapshot(), Change()
        document.collection_id = collection_id
        store.documents.save(change, scope, document, before)
        store.commit_housekeeping(change)


@retried
def _release_file(store: Store, scope: TenantScope, file_id: str, collection_id: str) -> None:
    if file := store.files.get(scope, file_id):
        before, change = file.snapshot(), Change()
        file.leave(collection_id)
        store.files.save(change, scope, file, before)
        store.commit_housekeeping(change)
