"""Collections, and the rights granted on them."""

from collections.abc import Mapping
from typing import Any

from counterfoil.domain.access.actor import Actor
from counterfoil.domain.documents.collection import Collection, Grant, Permission
from counterfoil.domain.documents.deletion import Deletion
from counterfoil.domain.errors import Code, CounterfoilError, not_found
from counterfoil.domain.paging import Slice, Window
from counterfoil.services import clearing
from counterfoil.services.access import rights
from counterfoil.services.retry import retried
from counterfoil.store.change import Change
from counterfoil.store.documents.collections import SameNameCollections
from counterfoil.store.store import Store

POLICY = {"auto_approve", "auto_approve_below", "auto_approve_currency"}


@retried
def create(store: Store, actor: Actor, wanted: Mapping[str, Any]) -> Collection:
    return _add(store, actor, wanted, store.collections.same_name(actor.scope, wanted["name"]))


@retried
def named(store: Store, actor: Actor, name: str) -> str:
    """The id of the oldest collection of this name, which is made if there is none."""
    same_name = store.collections.same_name(actor.scope, name)
    return same_name.ids[0] if same_name.ids else _add(store, actor, {"name": name}, same_name).id


def page(store: Store, actor: Actor, window: Window) -> Slice[Collection]:
    return store.collections.page(actor.scope, window, rights.visible_collections(store, actor))


@retried
def update(store: Store, actor: Actor, collection_id: str, wanted: Mapping[str, Any]) -> Collection:
    """Approving by policy is an owner's decision. The rest is an editor's."""
    collection, change = rights.collection(store, actor, collection_id, Permission.EDITOR), Change()
    changed = collection.model_copy(update=wanted)
    policy = changed.model_dump(mode="json", include=POLICY)
    if policy != collection.model_dump(mode="json", include=POLICY):
        rights.collection(store, actor, collection_id, Permission.OWNER)
    changed.touch()
    store.collections.save(change, actor.scope, changed, collection.name)
    store.commit(change, actor.scope, actor.did("collection.updated", collection.id, **policy))
    return changed


@retried
def delete(store: Store, actor: Actor, collection_id: str) -> None:
    """Its files stay, and its documents move to the default collection."""
    collection, change = rights.collection(store, actor, collection_id, Permission.OWNER), Change()
    if collection.id == actor.tenant.default_collection_id:
        raise CounterfoilError(Code.NOT_ALLOWED, "the default collection cannot be deleted")
    store.collections.delete(change, actor.scope, collection)
    clearing.commit(store, actor, change, Deletion(id=collection.id, kind="collection"))


def grants(store: Store, actor: Actor, collection_id: str, window: Window) -> Slice[Grant]:
    rights.collection(store, actor, collection_id, Permission.OWNER)
    return store.grants.page(actor.scope, collection_id, window)


@retried
def grant(store: Store, actor: Actor, collection_id: str, user_id: str, permission: Permission) -> None:
    rights.collection(store, actor, collection_id, Permission.OWNER)
    if user_id == actor.user_id and permission is not Permission.OWNER:
        raise _own_permission()
    if not _is_known(store, actor, user_id):
        raise not_found("user")
    new, change = _grant(actor, collection_id, user_id, permission), Change()
    if old := store.grants.get(actor.scope, collection_id, user_id):
        new.id, new.created_at, new.rev = old.id, old.created_at, old.rev
    store.grants.save(change, actor.scope, new)
    event = actor.did("collection.permission_set", collection_id, user=user_id, permission=permission.value)
    store.commit(change, actor.scope, event)


def revoke(store: Store, actor: Actor, collection_id: str, user_id: str) -> None:
    rights.collection(store, actor, collection_id, Permission.OWNER)
    if user_id == actor.user_id:
        raise _own_permission()
    if store.grants.get(actor.scope, collection_id, user_id) is None:
        raise not_found("permission")
    change = Change()
    store.grants.delete(change, actor.scope, collection_id, user_id)
    store.commit(change, actor.scope, actor.did("collection.permission_revoked", collection_id, user=user_id))


def _add(store: Store, actor: Actor, wanted: Mapping[str, Any], same_name: SameNameCollections) -> Collection:
    collection = Collection(**wanted, tenant_id=actor.tenant.id, created_by=actor.user_id)
    change = Change()
    store.collections.add(change, actor.scope, collection, same_name)
    if actor.user:
        store.grants.save(change, actor.scope, _grant(actor, collection.id, actor.user_id, Permission.OWNER))
    policy = collection.model_dump(mode="json", include=POLICY) if collection.auto_approve else {}
    store.commit(change, actor.scope, actor.did("collection.created", collection.id, **policy))
    return collection


def _grant(actor: Actor, collection_id: str, user_id: str, permission: Permission) -> Grant:
    return Grant(
        tenant_id=actor.tenant.id,
        collection_id=collection_id,
        user_id=user_id,
        permission=permission,
        granted_by=actor.user_id,
    )


def _is_known(store: Store, actor: Actor, user_id: str) -> bool:
    """Whether the user belongs to this tenant, or is a guest in it from the caller's own."""
    if store.users.get(actor.scope, user_id):
        return True
    colleague = store.directory.bearer(actor.person.tenant_id, user_id).user
    return colleague is not None and actor.tenant.id in colleague.guest_of


def _own_permission() -> CounterfoilError:
    return CounterfoilError(Code.SELF_PERMISSION_REMOVAL, "you cannot remove or lower your own permission")
