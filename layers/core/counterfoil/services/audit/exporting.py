"""Writes a range of the log as JSON Lines or CSV."""

from dataclasses import dataclass
from typing import IO, Literal

from counterfoil.audit import entries
from counterfoil.domain.access.actor import Actor
from counterfoil.domain.audit.canonical import canonical
from counterfoil.domain.audit.events import Entry
from counterfoil.domain.clock import Deadline
from counterfoil.domain.errors import invalid
from counterfoil.domain.limits import MEGABYTE
from counterfoil.export.as_csv import encode, text_cell
from counterfoil.services.audit import signing
from counterfoil.services.audit.verifying import Inspection
from counterfoil.store.change import Change
from counterfoil.store.store import Store
from counterfoil.store.table import busy

Format = Literal["csv", "jsonl"]

MAX_BYTES = 200 * MEGABYTE
_OVERTIME_SECONDS = 6
COLUMNS = (
    *(
        "sequence",
        "id",
        "created_at",
        "received_at",
        "source",
        "actor",
        "action",
        "level",
        "severity",
        "message",
    ),
    *(
        "target_type",
        "target_id",
        "status",
        "environment",
        "source_ip",
        "user_agent",
        "device_type",
        "request_id",
    ),
    *("tags", "metadata_sha256", "prev_hash", "hash"),
)


@dataclass(frozen=True)
class WrittenLog:
    count: int
    is_intact: bool
    next_start: str | None
    """Where the next part begins, if the range was too large for one."""


def export(
    store: Store,
    actor: Actor,
    format: Format,
    start: str,
    end: str,
    out: IO[bytes],
    deadline: Deadline,
    *,
    in_parts: bool = False,
) -> WrittenLog:
    """The last line carries a signature for the range, unless the chain is broken: then the file shows where."""
    head, is_intact = signing.latest(store, actor.scope, deadline)
    if is_intact:
        signing.require_time_left(deadline)
    inspection, count, first, next_start = Inspection(store, actor.scope, start), 0, None, None
    held: tuple[Entry, str] | None = None
    overtime: Deadline | None = None
    if format == "csv":
        out.write(b"\xef\xbb\xbf" + encode([list(COLUMNS)]))
    for entry, line in inspection.entries():
        is_wanted = entry["created_at"] <= end and (entry["sequence"] <= head.count or not is_intact)
        if is_wanted and held and (deadline.has_passed or out.tell() > MAX_BYTES):
            if not in_parts:
                raise _too_much(count, held[0]["created_at"])
            is_wanted, end, next_start = False, held[0]["created_at"], entry["created_at"]
        if is_wanted:
            if held:
                out.write(_text(format, *held))
            held, count, first = (entry, line), count + 1, first or entry["sequence"]
        elif held is None or inspection.is_anchored(held[0]["sequence"]):
            break
        # Only a checkpoint can show that the range was rewritten, so the walk goes on to the next one.
        elif deadline.has_passed and (overtime := overtime or Deadline(_OVERTIME_SECONDS)).has_passed:
            raise busy()
    is_intact = is_intact and not inspection.walk.broken
    if held:
        last, line = held
        if is_intact:
            seal = signing.statement(store, actor.scope, "export", last, first, end)
            line = entries.as_line(last, **{entries.SEAL: seal.model_dump()})
        out.write(_text(format, last, line))
    store.commit(
        Change(), actor.scope, actor.did("log.exported", actor.tenant.id, format=format, entries=count)
    )
    return WrittenLog(count, is_intact, next_start)


def _too_much(count: int, reached: str) -> Exception:
    return invalid(
        "to_date",
        f"the range is too large for one file. Its first {count} entries end at {reached}: "
        "export it in shorter ranges, or with in_parts=true",
    )


def _text(format: Format, entry: Entry, line: str) -> bytes:
    if format == "jsonl":
        return f"{line}\n".encode()
    cells = [canonical(entry.get(name)) if name == "tags" else entry.get(name) for name in COLUMNS]
    return encode([["" if cell is None else text_cell(str(cell)) for cell in cells]])
