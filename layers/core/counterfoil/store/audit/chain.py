"""A tenant's sealed entries, in blocks that are keyed by the time of their last entry."""

import json
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property

from counterfoil.audit.entries import from_line
from counterfoil.domain import clock
from counterfoil.domain.access.tenant import TenantScope
from counterfoil.domain.audit.events import Entry, Head, Pruning, Tally
from counterfoil.store.change import Change
from counterfoil.store.items import NOTARY_LANE, Item, Key, blank, check_format, decode, due, partition
from counterfoil.store.table import LAST, Table


@dataclass
class Block:
    last_at: str = ""
    lines: list[str] = field(default_factory=list)
    metadata: dict[str, str] = field(default_factory=dict)
    """Ciphertexts, by their entries' ids."""

    @cached_property
    def entries(self) -> list[Entry]:
        """Those that can be read. Verification reports the others."""
        found = []
        for line in self.lines:
            try:
                found.append(from_line(line.encode())[0])
            except ValueError:
                continue
        return found


def _key(scope: TenantScope, name: str) -> Key:
    return Key(partition(scope, "audit", "state"), name)


def _blocks(scope: TenantScope) -> str:
    return partition(scope, "audit", "blocks")


class AuditChain:
    def __init__(self, table: Table) -> None:
        self._table = table

    def head(self, scope: TenantScope) -> Head:
        return self._table.get(_key(scope, "head"), Head) or Head()

    def save_head(self, change: Change, scope: TenantScope, head: Head) -> None:
        change.put(_key(scope, "head"), head, due(head.sign_at, "checkpoint", scope, "head", NOTARY_LANE))

    def add_block(self, change: Change, scope: TenantScope, block: Block) -> None:
        """The head's condition guards it."""
        content = {"entries": {"S": "\n".join(block.lines)}, "metadata": {"S": json.dumps(block.metadata)}}
        change.overwrite({**blank(Key(_blocks(scope), block.last_at)), **content})

    def onwards(self, scope: TenantScope, start: str = "", batch: int | None = None) -> Iterator[Block]:
        """From the block that holds the first entry at or after a time."""
        return map(_block, self._table.query(_blocks(scope), start, batch=batch))

    def backwards(self, scope: TenantScope, end: str = "", batch: int | None = None) -> Iterator[Block]:
        """From the block that holds the last entry at or before a time, or from the newest."""
        straddling = next(self.onwards(scope, end, batch=1), None) if end else None
        if straddling:
            yield straddling
        for item in self._table.query(_blocks(scope), high=end or LAST, backwards=True, batch=batch):
            if not straddling or item["sk"]["S"] != straddling.last_at:
                yield _block(item)

    def last_by(self, scope: TenantScope, moment: str) -> Entry | None:
        """The last entry at or before a time."""
        earlier = (
            entry for block in self.backwards(scope, moment, batch=1) for entry in reversed(block.entries)
        )
        return next((entry for entry in earlier if entry["created_at"] <= moment), None)

    def numbered(self, scope: TenantScope, sequence: int, head: Head) -> Entry | None:
        """Times rise with sequence numbers, so bisecting by time finds an entry in a few reads."""
        low, high = head.pruned_at, head.last_at
        probe = low
        for _ in range(64):
            block = next(self.onwards(scope, probe, batch=1), None)
            if block is None or not block.entries:
                return None
            if block.entries[0]["sequence"] > sequence:
                high = probe
            elif block.entries[-1]["sequence"] < sequence:
                low = block.last_at
            else:
                return next((entry for entry in block.entries if entry["sequence"] == sequence), None)
            if low >= high:
                return None
            earliest, latest = datetime.fromisoformat(low), datetime.fromisoformat(high)
            probe = clock.sortable(latest - (latest - earliest) / 2)
        return None

    def delete_block(self, scope: TenantScope, block: Block) -> None:
        self._table.delete_all([Key(_blocks(scope), block.last_at)])

    def add_day(self, change: Change, scope: TenantScope, tally: Tally) -> None:
        change.put(_key(scope, f"day#{tally.date}"), tally.model_copy(update={"rev": ""}))

    def days(self, scope: TenantScope, first: str = "", last: str = "") -> Iterator[Tally]:
        """The finished days. Today's tally is in the head."""
        found = self._table.query(_key(scope, "").pk, f"day#{first}", f"day#{last}{LAST}")
        return (decode(item, Tally) for item in found)

    def delete_days(self, scope: TenantScope, last: str) -> None:
        self._table.delete_all(_key(scope, f"day#{day.date}") for day in list(self.days(scope, last=last)))

    def pruning(self, scope: TenantScope) -> Pruning | None:
        return self._table.get(_key(scope, "pruning"), Pruning)

    def schedule_pruning(self, change: Change, scope: TenantScope, due_at: datetime | None) -> None:
        if due_at is None:
            change.delete(_key(scope, "pruning"))
            return
        earlier = self.pruning(scope)
        pruning = Pruning(due_at=due_at, rev=earlier.rev if earlier else "")
        change.put(_key(scope, "pruning"), pruning, due(due_at, "pruning", scope, "log", NOTARY_LANE))


def _block(item: Item) -> Block:
    """What was tampered with must still open, so that verification can say what is wrong with it."""
    check_format(item)
    try:
        metadata = dict(json.loads(item["metadata"]["S"]))
    except (KeyError, TypeError, ValueError):
        metadata = {}
    return Block(item["sk"]["S"], item.get("entries", {}).get("S", "").split("\n"), metadata)
