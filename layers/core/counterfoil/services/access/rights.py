"""What a caller may do in a collection, and so with its documents and files."""

from counterfoil.domain.access.actor import Actor
from counterfoil.domain.access.user import Role
from counterfoil.domain.documents.collection import IMPLICIT_PERMISSION, Collection, Permission
from counterfoil.domain.documents.document import Document
from counterfoil.domain.documents.file import File
from counterfoil.domain.errors import Code, CounterfoilError, not_found
from counterfoil.store.documents.records import Contents
from counterfoil.store.store import Store


def holds(store: Store, actor: Actor, collection_id: str, needed: Permission) -> bool:
    implicit = IMPLICIT_PERMISSION.get(actor.role)
    if implicit and implicit.at_least(needed):
        return True
    grant = store.grants.get(actor.scope, collection_id, actor.user_id)
    return grant is not None and grant.permission.at_least(needed)


def visible_collections(store: Store, actor: Actor) -> set[str] | None:
    """None when the caller sees every collection."""
    return (
        None if actor.role in IMPLICIT_PERMISSION else store.grants.collections_of(actor.scope, actor.user_id)
    )


def collection(store: Store, actor: Actor, collection_id: str, needed: Permission) -> Collection:
    found = _existing(store, actor, collection_id)
    _require(store, actor, collection_id, needed)
    return found


def collection_to_add_to(store: Store, actor: Actor, collection_id: str | None) -> Collection:
    """The named collection, or else the tenant's default one."""
    found = _existing(store, actor, collection_id or actor.tenant.default_collection_id)
    if not _is_members_own_ground(actor, found.id):
        _require(store, actor, found.id, Permission.EDITOR)
    return found


def document(store: Store, actor: Actor, document_id: str, needed: Permission) -> Document:
    found = store.documents.get(actor.scope, document_id)
    if found is None:
        raise not_found("document")
    require_on_document(store, actor, found, needed)
    return found


def contents(store: Store, actor: Actor, document_id: str, needed: Permission) -> Contents:
    found = store.documents.contents(actor.scope, document_id)
    if found is None:
        raise not_found("document")
    require_on_document(store, actor, found.document, needed)
    return found


def require_on_document(store: Store, actor: Actor, found: Document, needed: Permission) -> None:
    is_own = found.created_by == actor.user_id and _is_members_own_ground(actor, found.collection_id)
    if not (is_own and Permission.EDITOR.at_least(needed)):
        _require(store, actor, found.collection_id, needed)


def file(store: Store, actor: Actor, file_id: str) -> File:
    found = store.files.get(actor.scope, file_id)
    if found is None:
        raise not_found("file")
    visible = visible_collections(store, actor)
    if visible is not None and visible.isdisjoint(found.collection_ids):
        raise _denied(Permission.VIEWER)
    return found


def _is_members_own_ground(actor: Actor, collection_id: str) -> bool:
    return actor.role is Role.MEMBER and collection_id == actor.tenant.default_collection_id


def _existing(store: Store, actor: Actor, collection_id: str) -> Collection:
    found = store.collections.get(actor.scope, collection_id)
    if found is None:
        raise CounterfoilError(Code.COLLECTION_NOT_FOUND, "collection not found")
    return found


def _require(store: Store, actor: Actor, collection_id: str, needed: Permission) -> None:
    if not holds(store, actor, collection_id, needed):
        raise _denied(needed)


def _denied(needed: Permission) -> CounterfoilError:
    return CounterfoilError(
        Code.COLLECTION_PERMISSION_DENIED, f"this needs {needed} permission on the collection"
    )
