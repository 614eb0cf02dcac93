"""Pending work: the index of due times, and deletions in progress."""

import heapq
from collections.abc import Iterator
from datetime import datetime
from typing import NamedTuple

from counterfoil.domain import clock
from counterfoil.domain.access.tenant import TenantScope
from counterfoil.domain.documents.deletion import Deletion
from counterfoil.store.change import Change
from counterfoil.store.documents import files, lists
from counterfoil.store.items import DUE_SHARDS, NOTARY_LANE, WORKER_LANE, Key, due, partition
from counterfoil.store.table import Table

TENANT_PARTITIONS = (
    "users",
    "sessions",
    "keys",
    "csrf",
    "replies",
    "collections",
    "collection-names",
    "grants",
    "drops",
    "marks",
    "usage",
    "lessons",
    "webhooks",
    "deliveries",
    "outbox",
    "exports",
    "list#exports",
    "list#lessons",
    "list#users",
    "list#sessions",
    "list#collections",
    "list#tags",
    "list#terms",
    "list#dates",
    "list#custom",
)
"""Every partition that a tenant has one of, but its audit log and its deletions in progress."""


class Due(NamedTuple):
    at: str
    kind: str
    tenant_id: str
    id: str


def _key(scope: TenantScope, subject_id: str) -> Key:
    return Key(partition(scope, "deletions"), subject_id)


class Work:
    def __init__(self, table: Table) -> None:
        self._table = table

    def due(self, by: datetime, lane: str = WORKER_LANE) -> Iterator[Due]:
        """What is due, oldest first. The index lags, so read the item before acting on it."""
        shards = (self._table.due(f"{lane}#{shard}", "0", clock.sortable(by)) for shard in range(DUE_SHARDS))
        return heapq.merge(*((Due(*item["due_sk"]["S"].split("#")) for item in shard) for shard in shards))

    def due_for_notary(self, by: datetime) -> Iterator[Due]:
        return self.due(by, NOTARY_LANE)

    def deletion(self, scope: TenantScope, subject_id: str) -> Deletion | None:
        return self._table.get(_key(scope, subject_id), Deletion)

    def save_deletion(self, change: Change, scope: TenantScope, deletion: Deletion) -> None:
        change.put(_key(scope, deletion.id), deletion, due(deletion.due_at, "deletion", scope, deletion.id))

    def end_deletion(self, change: Change, scope: TenantScope, deletion: Deletion) -> None:
        change.delete(_key(scope, deletion.id), deletion)

    def clear_lists(self, scope: TenantScope, collection_id: str | None) -> None:
        """Remove what is left of a collection's lists, or of the tenant-wide ones: their counters."""
        for listing in (
            *lists.of_collection(scope, collection_id),
            files.listing(scope, collection_id),
        ):
            self._table.clear(listing.pk)

    def clear_tenant(self, scope: TenantScope) -> None:
        self.clear_lists(scope, None)
        for name in TENANT_PARTITIONS:
            self._table.clear(partition(scope, name))
