"""A backfill: one walk over every stored document, to add what an earlier release did not keep for it."""

from datetime import datetime, timedelta
from typing import Literal, get_args

from pydantic import Field

from counterfoil.domain import clock
from counterfoil.domain.record import Record

BackfillName = Literal["custom_field_list"]
BACKFILLS: tuple[BackfillName, ...] = get_args(BackfillName)

LEASE = timedelta(minutes=2)
SETTLING_TIME = timedelta(hours=1)
"""Longer than a deployment takes. Until it ends, the earlier release's functions may still be writing."""
MAX_FAILURES_NAMED = 20


class Backfill(Record):
    name: BackfillName
    status: Literal["running", "settling", "completed", "failed"] = "running"
    started_at: datetime = Field(default_factory=lambda: clock.now())
    due_at: datetime | None = Field(default_factory=lambda: clock.now())
    """When a worker may take it. While one works on it, when that one is taken for dead."""
    is_last_walk: bool = False
    tenant_at: str = ""
    document_at: str = ""
    """The list positions of the tenant in hand, and of its last finished document."""
    documents_seen: int = 0
    documents_changed: int = 0
    documents_failed: int = 0
    failed_ids: list[str] = []

    @property
    def is_due(self) -> bool:
        return self.due_at is not None and self.due_at <= clock.now()

    def take(self) -> None:
        if self.status == "settling":
            self.is_last_walk, self.documents_seen, self.documents_failed, self.failed_ids = True, 0, 0, []
        self.status, self.due_at = "running", clock.now() + LEASE

    def note_failure(self, document_id: str) -> None:
        self.documents_failed += 1
        self.failed_ids = [*self.failed_ids, document_id][:MAX_FAILURES_NAMED]

    def end_walk(self) -> None:
        self.tenant_at = self.document_at = ""
        if self.is_last_walk:
            self.status, self.due_at = "failed" if self.documents_failed else "completed", None
        else:
            self.status, self.due_at = "settling", self.started_at + SETTLING_TIME
