"""Long work that a caller starts and then follows: a bulk export, or the pull of a language model."""

from datetime import date, datetime, timedelta
from typing import Literal

from pydantic import JsonValue

from counterfoil.domain import clock
from counterfoil.domain.documents.custom_filter import CustomFilter
from counterfoil.domain.documents.search import AnyStatus, DocumentFilter
from counterfoil.domain.record import Entity, new_id

LEASE = timedelta(minutes=2)
MAX_ATTEMPTS = 3


class Job(Entity):
    status: Literal["pending", "running", "completed", "failed"] = "pending"
    error: str = ""
    attempts: int = 0
    lease_id: str = ""
    due_at: datetime | None = None
    """While it runs, when its worker is taken for dead."""

    @property
    def is_over(self) -> bool:
        return self.status in ("completed", "failed")

    @property
    def is_free(self) -> bool:
        return self.status == "pending" or (self.due_at is not None and self.due_at <= clock.now())

    def wait(self) -> None:
        self.status, self.due_at = "pending", clock.now() + LEASE

    def take(self) -> None:
        self.attempts, self.lease_id = self.attempts + 1, new_id()
        self.renew()

    def renew(self) -> None:
        self.status, self.due_at = "running", clock.now() + LEASE

    def end(self, error: str = "") -> None:
        self.status, self.error, self.due_at = "failed" if error else "completed", error, None
        self.touch()


class BulkExport(Job):
    created_by: str
    format: str
    profile: str
    collection_id: str | None = None
    of_status: AnyStatus = "approved"
    date_from: date | None = None
    date_to: date | None = None
    custom: list[CustomFilter] = []
    within: list[str] | None = None
    """The collections that its maker could see. None is all of them."""
    total: int | None = None
    done: int = 0
    size: int = 0

    @property
    def filter(self) -> DocumentFilter:
        return DocumentFilter(
            status=self.of_status,
            parsing_status="completed",
            date_from=self.date_from,
            date_to=self.date_to,
            custom=tuple(self.custom),
        )


class Pull(Job):
    model: str
    progress: list[dict[str, JsonValue]] = []
    """Ollama's latest word on each of its steps."""
