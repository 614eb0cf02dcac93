"""Walks a chain line by line, in flat memory, and notes where it is broken."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from counterfoil.audit.entries import from_line
from counterfoil.domain.audit.events import GENESIS, Entry

BreakKind = Literal[
    "unreadable",
    "edited",
    "missing",
    "out_of_order",
    "relinked",
    "rewritten",
    "truncated",
    "unsigned",
    "metadata",
]

MAX_BREAKS_KEPT = 20


@dataclass(frozen=True)
class Break:
    sequence: int
    kind: BreakKind
    detail: str
    id: str | None = None

    def __str__(self) -> str:
        return f"Entry {self.sequence}: {self.detail} ({self.kind})."


@dataclass
class Walk:
    """With no `sequence` to start after, it takes the first line's word for where the chain stood."""

    sequence: int | None = None
    hash: str = GENESIS
    tenant_id: str | None = None
    anchors: Mapping[int, str] = field(default_factory=dict)
    """Hashes that checkpoints vouch for, by sequence number."""
    last_at: str = ""
    first: int | None = None
    checked: int = 0
    anchored: int = 0
    """The last entry that was found to match a checkpoint."""
    broken: int = 0
    breaks: list[Break] = field(default_factory=list)

    def step(self, line: bytes) -> Entry | None:
        self.checked += 1
        expected = (self.sequence or 0) + 1
        try:
            entry, matches = from_line(line)
        except ValueError as error:
            self.note(expected, "unreadable", f"this is not an entry: {error}")
            return None
        sequence, id = entry["sequence"], str(entry.get("id"))
        if self.sequence is None:
            expected, self.hash = max(1, sequence), entry["prev_hash"] if sequence > 1 else GENESIS
        self.first, self.tenant_id = self.first or expected, self.tenant_id or entry["tenant_id"]
        if not matches:
            self.note(expected, "edited", "its fields do not match its hash", id)
            sequence = expected
        elif sequence > expected:
            self.note(
                expected, "missing", f"it is missing or has been moved, and entry {sequence} stands here", id
            )
        elif sequence < expected:
            self.note(expected, "out_of_order", f"an entry numbered {sequence} has been put before it", id)
            return entry
        elif entry["prev_hash"] != self.hash or entry["tenant_id"] != self.tenant_id:
            self.note(sequence, "relinked", "it does not follow from the entry before it", id)
        elif entry["created_at"] <= self.last_at:
            self.note(sequence, "out_of_order", "it is dated before the entry before it", id)
        elif sequence in self.anchors:
            self.vouch(sequence, entry["hash"], self.anchors[sequence])
        self.sequence, self.hash, self.last_at = sequence, entry["hash"], entry["created_at"]
        return entry

    def vouch(self, sequence: int, found: str, signed: str) -> None:
        if found == signed:
            self.anchored = max(self.anchored, sequence)
        else:
            since = f"after entry {self.anchored}" if 0 < self.anchored < sequence else "at or before it"
            self.note(
                sequence,
                "rewritten",
                f"a checkpoint has another hash for it, so the chain was rewritten {since}",
            )

    def must_reach(self, count: int, who_says: str) -> None:
        if (self.sequence or 0) < count:
            self.note(
                (self.sequence or 0) + 1,
                "truncated",
                f"the chain ends before it, but {who_says} has {count} entries",
            )

    def note(self, sequence: int, kind: BreakKind, detail: str, id: str | None = None) -> None:
        self.broken += 1
        if len(self.breaks) < MAX_BREAKS_KEPT:
            self.breaks.append(Break(sequence, kind, detail, id))
