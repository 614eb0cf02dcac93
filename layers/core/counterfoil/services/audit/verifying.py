"""Checks the stored chain against itself and against the signed checkpoints."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta

from counterfoil.audit.checkpoints import Checkpoint
from counterfoil.audit.entries import from_line, metadata_digest
from counterfoil.audit.walk import Walk
from counterfoil.domain import clock
from counterfoil.domain.access.tenant import TenantScope
from counterfoil.domain.audit.events import Entry
from counterfoil.domain.clock import Deadline
from counterfoil.services import ciphers
from counterfoil.store.audit.checkpoints import Shelf
from counterfoil.store.store import Store


@dataclass(frozen=True)
class Report:
    walk: Walk
    next_start: str | None
    """Where to go on, if the range was not finished."""
    signed_count: int


class Inspection:
    """One pass over a tenant's chain, from a time on."""

    def __init__(self, store: Store, scope: TenantScope, start: str = "", *, deep: bool = False) -> None:
        self._store, self._scope, self._deep = store, scope, deep
        # These are read before the blocks, which can then only be ahead of them.
        pruned, self.signed = trusted(store, scope, "pruned"), trusted(store, scope, "heads")
        self.head = store.audit_chain.head(scope)
        self.walk = Walk(0, tenant_id=scope.tenant_id)
        if pruned:
            self.walk.sequence, self.walk.hash, self.walk.last_at = pruned.count, pruned.hash, pruned.last_at
        before = store.audit_chain.last_by(scope, just_before(start)) if start > self.walk.last_at else None
        if before and before["created_at"] > self.walk.last_at:
            self.walk.sequence, self.walk.hash, self.walk.last_at = (
                before["sequence"],
                before["hash"],
                before["created_at"],
            )
        begins_after = self.walk.sequence or 0
        self.walk.anchors = store.checkpoints.hashes(scope, max(1, begins_after))
        if begins_after in self.walk.anchors:
            self.walk.vouch(begins_after, self.walk.hash, self.walk.anchors[begins_after])

    def entries(self) -> Iterator[tuple[Entry, str]]:
        """Checks and gives each entry with its line. If it is run to its end, it checks the tail too."""
        after = self.walk.last_at
        for block in self._store.audit_chain.onwards(self._scope, after):
            for line in block.lines:
                if after and _is_dated_by(line, after):
                    continue
                after = ""
                if entry := self.walk.step(line.encode()):
                    self._check_metadata(entry, block.metadata.get(str(entry.get("id"))))
                    yield entry, line
        self.walk.must_reach(self.signed.count if self.signed else 0, "the last checkpoint")
        if not self.walk.broken:
            self.walk.must_reach(self.head.count, "its head")

    def is_anchored(self, sequence: int) -> bool:
        """Whether the walk has gone far enough to meet a checkpoint that covers this entry, if any does."""
        return self.walk.anchored >= sequence or (self.walk.sequence or 0) >= max(
            self.walk.anchors, default=0
        )

    def _check_metadata(self, entry: Entry, sealed: str | None) -> None:
        try:
            if metadata_digest(sealed) != entry.get("metadata_sha256"):
                raise ValueError("it does not match its digest")
            if sealed and self._deep:
                ciphers.decrypt(self._store.secrets.tenant_key(self._scope, "metadata"), sealed, entry["id"])
        except (ValueError, AttributeError) as error:
            self.walk.note(
                entry["sequence"], "metadata", f"its metadata is damaged: {error}", str(entry.get("id"))
            )


def verify(
    store: Store, scope: TenantScope, start: str, end: str, limit: int, deadline: Deadline, *, deep: bool
) -> Report:
    inspection = Inspection(store, scope, start, deep=deep)
    walk, last_in_range, next_start = inspection.walk, None, None
    beyond = 0
    for entry, _ in inspection.entries():
        is_past_end = bool(end) and entry["created_at"] > end
        if last_in_range is None and (is_past_end or walk.checked > limit or deadline.has_passed):
            last_in_range, next_start = entry["sequence"] - 1, None if is_past_end else entry["created_at"]
        # Only a checkpoint can show that the range was rewritten, so the walk goes on to the next one.
        if last_in_range is not None:
            beyond += 1
            if inspection.is_anchored(last_in_range) or deadline.has_passed:
                break
    walk.checked -= beyond
    return Report(walk, next_start, inspection.signed.count if inspection.signed else 0)


def trusted(store: Store, scope: TenantScope, shelf: Shelf) -> Checkpoint | None:
    found = store.checkpoints.latest(scope, shelf)
    is_ours = (
        found
        and found.tenant_id == scope.tenant_id
        and found.is_signed_by(store.secrets.signer().public_key())
    )
    return found if is_ours else None


def just_before(moment: str) -> str:
    return clock.sortable(datetime.fromisoformat(moment) - timedelta(microseconds=1))


def just_after(moment: str) -> str:
    return clock.sortable(datetime.fromisoformat(moment) + timedelta(microseconds=1))


def _is_dated_by(line: str, moment: str) -> bool:
    try:
        return bool(from_line(line.encode())[0]["created_at"] <= moment)
    except ValueError:
        return False
