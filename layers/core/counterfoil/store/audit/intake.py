"""Audit events on their way into the chain.

An event is written under its target, and shows in the due index until it is sealed. Sealing then turns that
same item into a pointer to the entry. So an entry costs one write to accept, and one to seal and to index.
"""

import hashlib
import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime
from itertools import islice

from counterfoil.domain.access.tenant import TenantScope
from counterfoil.domain.audit.canonical import canonical
from counterfoil.domain.audit.events import AuditEvent, Entry
from counterfoil.domain.record import Record
from counterfoil.store.change import Change
from counterfoil.store.items import DUE_SHARDS, Item, Key, decode, expiry, partition, shard_of
from counterfoil.store.table import LAST, Table


class Slot(Record):
    event: str = ""
    """The event as canonical JSON, until it is sealed."""
    sequence: int = 0
    created_at: str = ""

    @property
    def pending(self) -> AuditEvent | None:
        return AuditEvent(**json.loads(self.event)) if self.event else None


class Seen(Record):
    """Holds a request id, so that a repeat of its event is dropped."""

    until: datetime


@dataclass(frozen=True)
class Pending:
    event: AuditEvent
    slot: Slot


def _target(scope: TenantScope, target_id: str) -> str:
    return partition(scope, "audit", "target", hashlib.sha256(target_id.encode()).hexdigest()[:32])


def _key(scope: TenantScope, target_id: str | None, received_at: str, event_id: str) -> Key:
    pk = _target(scope, target_id) if target_id else partition(scope, "audit", "untargeted")
    return Key(pk, f"{received_at}#{event_id}")


def _lane(shard: int) -> str:
    return f"unsealed#{shard}"


def _seen_key(scope: TenantScope, name: str) -> Key:
    return Key(partition(scope, "audit", "seen"), hashlib.sha256(name.encode()).hexdigest())


class AuditIntake:
    def __init__(self, table: Table) -> None:
        self._table = table

    def add(self, change: Change, scope: TenantScope, event: AuditEvent) -> None:
        key = _key(scope, event.target_id, event.received_at, event.id)
        waiting: Item = {
            "due_pk": {"S": _lane(shard_of(scope.tenant_id))},
            "due_sk": {"S": f"{scope.tenant_id}#{key.sk}"},
        }
        change.put(key, Slot(event=canonical(vars(event))), waiting)
        change.audited.add(scope)

    def oldest(self, scope: TenantScope, count: int) -> list[Pending]:
        """The index lags, so each event is read again, and `settle` fails if it has been sealed since."""
        lane, prefix = _lane(shard_of(scope.tenant_id)), f"{scope.tenant_id}#"
        keys = [
            Key.of(item) for item in islice(self._table.due(lane, prefix, prefix + LAST, batch=count), count)
        ]
        return [Pending(event, slot) for slot in self._table.get_many(keys, Slot) if (event := slot.pending)]

    def settle(self, change: Change, scope: TenantScope, pending: Pending, entry: Entry) -> None:
        event = pending.event
        key = _key(scope, event.target_id, event.received_at, event.id)
        if event.target_id:
            change.put(
                key, Slot(sequence=entry["sequence"], created_at=entry["created_at"], rev=pending.slot.rev)
            )
        else:
            change.delete(key, pending.slot)

    def about(self, scope: TenantScope, target_id: str) -> Iterator[Slot]:
        """Newest first."""
        return (decode(item, Slot) for item in self._table.query(_target(scope, target_id), backwards=True))

    def forget(self, scope: TenantScope, entries: Iterable[Entry]) -> None:
        targeted = (entry for entry in entries if entry["target_id"])
        self._table.delete_all(
            _key(scope, one["target_id"], one["received_at"], one["id"]) for one in targeted
        )

    def tenants_waiting(self) -> Iterator[str]:
        for shard in range(DUE_SHARDS):
            after = "0"
            while item := next(self._table.due(_lane(shard), after, LAST, batch=1), None):
                tenant_id = item["due_sk"]["S"].partition("#")[0]
                after = f"{tenant_id}#{LAST}"
                yield tenant_id

    def count_waiting(self, at_most: int) -> int:
        lanes = (self._table.due(_lane(shard), "0", LAST, batch=at_most) for shard in range(DUE_SHARDS))
        return sum(1 for _ in islice((item for lane in lanes for item in lane), at_most))

    def seen(self, scope: TenantScope, names: list[str]) -> dict[str, Seen]:
        found = self._table.items(_seen_key(scope, name) for name in names)
        return {name: decode(found[key], Seen) for name in names if (key := _seen_key(scope, name)) in found}

    def mark_seen(self, change: Change, scope: TenantScope, name: str, seen: Seen) -> None:
        change.put(_seen_key(scope, name), seen, expiry(seen.until))
