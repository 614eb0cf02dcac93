"""File records, and the memory of inbox drops."""

import hashlib
from collections.abc import Iterator

from counterfoil.domain.access.tenant import TenantScope
from counterfoil.domain.documents.file import Drop, File
from counterfoil.domain.paging import Slice, Window
from counterfoil.store.change import Change
from counterfoil.store.items import Key, due, partition
from counterfoil.store.listing import Entry, Listing, Selection, entries, page, relist
from counterfoil.store.table import Table


def _key(scope: TenantScope, file_id: str) -> Key:
    return Key(partition(scope, "file", file_id), "file")


def _drop_key(scope: TenantScope, object_key: str, content: str) -> Key:
    return Key(partition(scope, "drops"), hashlib.sha256(f"{content}/{object_key}".encode()).hexdigest())


def listing(scope: TenantScope, collection_id: str | None = None) -> Listing:
    return Listing(partition(scope, "list", "files", collection_id or "all"))


def _entries(scope: TenantScope, file: File | None) -> list[Entry]:
    return [Entry(listing(scope, one), file.position) for one in (None, *file.collection_ids)] if file else []


class Files:
    def __init__(self, table: Table) -> None:
        self._table = table

    def get(self, scope: TenantScope, file_id: str) -> File | None:
        return self._table.get(_key(scope, file_id), File)

    def page(self, scope: TenantScope, window: Window, collection_ids: set[str] | None) -> Slice[File]:
        """The files in any of these collections, or all of the tenant's."""
        if collection_ids is None:
            selection = Selection([listing(scope)])
        else:
            # A file may be in several of them, so their counters cannot be added up.
            keep = None if len(collection_ids) == 1 else (lambda entry: True)
            selection = Selection([listing(scope, one) for one in collection_ids], keep=keep)
        return page(
            self._table,
            selection,
            window,
            lambda ids: self._table.get_many([_key(scope, i) for i in ids], File),
        )

    def ids(self, scope: TenantScope, collection_id: str | None = None) -> Iterator[str]:
        return (
            entry.id for entry in entries(self._table, Selection([listing(scope, collection_id)]), batch=100)
        )

    def save(self, change: Change, scope: TenantScope, file: File, before: File | None) -> None:
        file.touch()
        change.put(_key(scope, file.id), file, due(file.due_at, "file", scope, file.id))
        relist(change, _entries(scope, before), _entries(scope, file))

    def delete(self, change: Change, scope: TenantScope, file: File) -> None:
        change.delete(_key(scope, file.id), file)
        relist(change, _entries(scope, file), [])

    def drop(self, scope: TenantScope, object_key: str, content: str) -> Drop | None:
        return self._table.get(_drop_key(scope, object_key, content), Drop)

    def save_drop(
        self, change: Change, scope: TenantScope, object_key: str, content: str, drop: Drop
    ) -> None:
        change.put(_drop_key(scope, object_key, content), drop)
