"""Collections, their names, and the rights granted on them."""

import hashlib

from counterfoil.domain.access.tenant import TenantScope
from counterfoil.domain.documents.collection import Collection, Grant
from counterfoil.domain.names import fold
from counterfoil.domain.paging import Slice, Window
from counterfoil.domain.record import Record
from counterfoil.store.change import Change
from counterfoil.store.items import Key, blank, partition
from counterfoil.store.listing import Entry, Listing, Selection, page, page_of, relist
from counterfoil.store.table import LAST, Table


class SameNameCollections(Record):
    """The collections that have one name, oldest first. Two drops into a new folder race for it."""

    ids: list[str] = []


def _key(scope: TenantScope, collection_id: str) -> Key:
    return Key(partition(scope, "collections"), collection_id)


def _name_key(scope: TenantScope, name: str) -> Key:
    return Key(partition(scope, "collection-names"), hashlib.sha256(fold(name).encode()).hexdigest())


def _listing(scope: TenantScope) -> Listing:
    return Listing(partition(scope, "list", "collections"))


class Collections:
    def __init__(self, table: Table) -> None:
        self._table = table

    def get(self, scope: TenantScope, collection_id: str) -> Collection | None:
        return self._table.get(_key(scope, collection_id), Collection)

    def get_many(self, scope: TenantScope, ids: list[str]) -> list[Collection]:
        return self._table.get_many([_key(scope, one) for one in ids], Collection)

    def all(self, scope: TenantScope) -> list[Collection]:
        return list(self._table.records(partition(scope, "collections"), Collection))

    def same_name(self, scope: TenantScope, name: str) -> SameNameCollections:
        return self._table.get(_name_key(scope, name), SameNameCollections) or SameNameCollections()

    def page(self, scope: TenantScope, window: Window, visible: set[str] | None) -> Slice[Collection]:
        if visible is not None:
            return page_of(self.get_many(scope, sorted(visible)), window)
        return page(self._table, Selection([_listing(scope)]), window, lambda ids: self.get_many(scope, ids))

    def add(
        self, change: Change, scope: TenantScope, collection: Collection, same_name: SameNameCollections
    ) -> None:
        """`same_name` is what the caller read, so the change fails if the name has been taken since."""
        change.put(_key(scope, collection.id), collection)
        relist(change, [], [Entry(_listing(scope), collection.position)])
        self._take_name(change, scope, collection, same_name)

    def save(self, change: Change, scope: TenantScope, collection: Collection, old_name: str) -> None:
        change.put(_key(scope, collection.id), collection)
        if fold(old_name) != fold(collection.name):
            self._give_up_name(change, scope, collection.id, old_name)
            self._take_name(change, scope, collection, self.same_name(scope, collection.name))

    def delete(self, change: Change, scope: TenantScope, collection: Collection) -> None:
        change.delete(_key(scope, collection.id), collection)
        relist(change, [Entry(_listing(scope), collection.position)], [])
        self._give_up_name(change, scope, collection.id, collection.name)

    def _take_name(
        self, change: Change, scope: TenantScope, collection: Collection, same_name: SameNameCollections
    ) -> None:
        same_name.ids = [*same_name.ids, collection.id]
        change.put(_name_key(scope, collection.name), same_name)

    def _give_up_name(self, change: Change, scope: TenantScope, collection_id: str, name: str) -> None:
        same_name = self.same_name(scope, name)
        same_name.ids = [one for one in same_name.ids if one != collection_id]
        if same_name.ids:
            change.put(_name_key(scope, name), same_name)
        else:
            change.delete(_name_key(scope, name), same_name)


def _grant_key(scope: TenantScope, collection_id: str, user_id: str) -> Key:
    return Key(partition(scope, "grants"), f"collection#{collection_id}#{user_id}")


def _held_key(scope: TenantScope, user_id: str, collection_id: str) -> Key:
    return Key(partition(scope, "grants"), f"user#{user_id}#{collection_id}")


class Grants:
    def __init__(self, table: Table) -> None:
        self._table = table

    def get(self, scope: TenantScope, collection_id: str, user_id: str) -> Grant | None:
        return self._table.get(_grant_key(scope, collection_id, user_id), Grant)

    def on(self, scope: TenantScope, collection_id: str) -> list[Grant]:
        pk, prefix = _grant_key(scope, collection_id, "")
        return list(self._table.records(pk, Grant, prefix))

    def page(self, scope: TenantScope, collection_id: str, window: Window) -> Slice[Grant]:
        return page_of(self.on(scope, collection_id), window)

    def collections_of(self, scope: TenantScope, user_id: str) -> set[str]:
        pk, prefix = _held_key(scope, user_id, "")
        return {Key.of(item).sk.removeprefix(prefix) for item in self._table.query(pk, prefix, prefix + LAST)}

    def save(self, change: Change, scope: TenantScope, grant: Grant) -> None:
        change.put(_grant_key(scope, grant.collection_id, grant.user_id), grant)
        change.overwrite(blank(_held_key(scope, grant.user_id, grant.collection_id)))

    def delete(self, change: Change, scope: TenantScope, collection_id: str, user_id: str) -> None:
        change.delete(_grant_key(scope, collection_id, user_id))
        change.delete(_held_key(scope, user_id, collection_id))
