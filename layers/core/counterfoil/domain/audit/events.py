"""Audit events, before and after they are sealed into a tenant's chain."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, Literal

from counterfoil.domain import clock
from counterfoil.domain.record import Record, new_id

GENESIS = "0" * 64
"""What the first entry has in place of its predecessor's hash."""
OWN_SOURCE = "counterfoil"

Entry = dict[str, Any]
"""A sealed event. It stays plain JSON, because what is hashed must be exactly what was stored."""

Level = Literal["DEBUG", "INFO", "WARN", "ERROR", "CRITICAL"]


@dataclass(frozen=True)
class Origin:
    """Where a request came from."""

    source_ip: str = ""
    user_agent: str = ""
    request_id: str = ""


@dataclass(kw_only=True)
class AuditEvent:
    """Who did what to which thing. The service writes its own in the transaction that makes the change."""

    actor: str
    action: str
    source: Literal["counterfoil", "api"] = "counterfoil"
    """A tenant can send any action, but not this, so only it shows that the service itself saw the event."""
    id: str = field(default_factory=new_id)
    received_at: str = field(default_factory=lambda: clock.sortable(clock.now()))
    level: Level | None = None
    message: str | None = None
    target_type: str | None = None
    target_id: str | None = None
    status: str = "success"
    environment: str = "production"
    source_ip: str | None = None
    user_agent: str | None = None
    request_id: str | None = None
    tags: dict[str, Any] = field(default_factory=dict)
    """In the service's own: ids, digests and field paths. Never a document's values, which a deletion must remove."""
    sealed_metadata: str | None = None


class Tally(Record):
    """Counts of the entries of one day (UTC)."""

    date: str = ""
    first_at: str = ""
    last_at: str = ""
    count: int = 0
    severities: dict[str, int] = {}
    statuses: dict[str, int] = {}
    actors: dict[str, int] = {}
    has_all_actors: bool = True


class Head(Record):
    """The end of a tenant's chain. It says where to go on; only checkpoints say what to trust."""

    count: int = 0
    hash: str = GENESIS
    last_at: str = ""
    pruned: int = 0
    """Entries up to this one are past their retention."""
    pruned_at: str = ""
    today: Tally = Tally()
    environments: list[str] = []
    sign_at: datetime | None = None
    """When a checkpoint is due. None while the last one covers every entry."""


class Pruning(Record):
    """Exists while a tenant limits its retention."""

    due_at: datetime
