"""Bulk exports."""

from datetime import timedelta

from counterfoil.domain.access.tenant import TenantScope
from counterfoil.domain.bookkeeping.jobs import BulkExport
from counterfoil.domain.paging import Slice, Window
from counterfoil.store.change import Change
from counterfoil.store.items import Key, due, expiry, partition
from counterfoil.store.listing import Entry, Listing, Selection, page
from counterfoil.store.table import Table

REMEMBERED_FOR = timedelta(days=30)


def _key(scope: TenantScope, export_id: str) -> Key:
    return Key(partition(scope, "exports"), export_id)


def _listing(scope: TenantScope) -> Listing:
    return Listing(partition(scope, "list", "exports"), counted=False)


class Exports:
    def __init__(self, table: Table) -> None:
        self._table = table

    def get(self, scope: TenantScope, export_id: str) -> BulkExport | None:
        return self._table.get(_key(scope, export_id), BulkExport)

    def page(self, scope: TenantScope, window: Window, made_by: str | None) -> Slice[BulkExport]:
        selection = Selection([_listing(scope)], keep=lambda entry: made_by in (None, entry.note))
        return page(
            self._table,
            selection,
            window,
            lambda ids: self._table.get_many([_key(scope, id) for id in ids], BulkExport),
        )

    def save(self, change: Change, scope: TenantScope, export: BulkExport) -> None:
        expires = expiry(export.created_at + REMEMBERED_FOR)
        if not export.rev:
            change.overwrite({**Entry(_listing(scope), export.position, export.created_by).item, **expires})
        change.put(_key(scope, export.id), export, expires | due(export.due_at, "export", scope, export.id))
