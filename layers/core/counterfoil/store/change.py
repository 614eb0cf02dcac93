"""A set of writes that succeed or fail together."""

import secrets
from collections import Counter
from typing import Any

from counterfoil.domain.access.tenant import TenantScope
from counterfoil.domain.record import Record
from counterfoil.store.items import Item, Key, encode
from counterfoil.store.upgrades import FORMAT

COUNTER_SHARDS = 16


class Change:
    def __init__(self) -> None:
        self._writes: dict[Key, tuple[str, dict[str, Any]]] = {}
        self._counts: Counter[Key] = Counter()
        self._revisions: list[tuple[Record, str]] = []
        self.audited: set[TenantScope] = set()
        """The tenants whose logs get an event from this change."""

    def __len__(self) -> int:
        return len(self._writes) + len(self._counts)

    def put(self, key: Key, record: Record, extra: Item | None = None) -> None:
        """Write a record, provided that nobody has since it was read, or that it is new."""
        rev = secrets.token_hex(8)
        item = {**encode(key, record, rev), **(extra or {})}
        self._writes[key] = "Put", {"Item": item, **_unchanged(record)}
        self._revisions.append((record, rev))

    def update(self, key: Key, record: Record, extra: Item, remove: tuple[str, ...] = ()) -> None:
        """Like `put`, but leaves alone the attributes that are neither given nor removed."""
        rev = secrets.token_hex(8)
        values = {**encode(key, record, rev), **extra}
        del values["pk"], values["sk"]
        removed = [name for name in remove if name not in values]
        expression = "SET " + ", ".join(f"#{name} = :{name}" for name in values)
        if removed:
            expression += " REMOVE " + ", ".join(f"#{name}" for name in removed)
        condition = _unchanged(record)
        self._writes[key] = (
            "Update",
            {
                "Key": key.wire,
                "UpdateExpression": expression,
                "ConditionExpression": condition["ConditionExpression"],
                "ExpressionAttributeNames": {f"#{name}": name for name in (*values, *removed)},
                "ExpressionAttributeValues": {
                    **{f":{name}": value for name, value in values.items()},
                    **condition.get("ExpressionAttributeValues", {}),
                },
            },
        )
        self._revisions.append((record, rev))

    def overwrite(self, item: Item) -> None:
        """Write an item whatever is there. For items that another write in the change guards."""
        self._writes[Key.of(item)] = "Put", {"Item": item}

    def delete(self, key: Key, as_read: Record | None = None) -> None:
        self._writes[key] = "Delete", {"Key": key.wire, **(_unchanged(as_read) if as_read else {})}

    def count(self, counter: Key, amount: int) -> None:
        """Add to a counter, which `Table.count` reads back."""
        self._counts[counter] += amount

    def operations(self, table: str) -> list[dict[str, Any]]:
        """The transaction's items. Each call picks counter shards anew, so a retry dodges a busy one."""
        operations = [{verb: {**write, "TableName": table}} for verb, write in self._writes.values()]
        shard = secrets.randbelow(COUNTER_SHARDS)
        for counter, amount in self._counts.items():
            if amount:
                update = {
                    "TableName": table,
                    "Key": Key(counter.pk, f"{counter.sk}#{shard}").wire,
                    "UpdateExpression": "SET #format = :format ADD n :amount",
                    "ExpressionAttributeNames": {"#format": "format"},
                    "ExpressionAttributeValues": {
                        ":format": {"N": str(FORMAT)},
                        ":amount": {"N": str(amount)},
                    },
                }
                operations.append({"Update": update})
        return operations

    def committed(self) -> None:
        for record, rev in self._revisions:
            record.rev = rev


def _unchanged(record: Record) -> dict[str, Any]:
    if not record.rev:
        return {"ConditionExpression": "attribute_not_exists(pk)"}
    return {
        "ConditionExpression": "rev = :read_at",
        "ExpressionAttributeValues": {":read_at": {"S": record.rev}},
    }
