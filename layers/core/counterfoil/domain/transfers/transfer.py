"""A validation: one check of one transfer, from its request to its last retry."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Literal

from pydantic import BaseModel, Field, JsonValue

from counterfoil.domain import clock
from counterfoil.domain.record import Entity
from counterfoil.domain.transfers.facts import Cep, Query, Remark, Slip
from counterfoil.domain.transfers.retries import Retries, RetryAttempt

Status = Literal[
    "queued", "processing", "valid", "not_found", "cep_unavailable", "invalid", "failed", "error"
]
Kind = Literal["direct", "ocr"]

LIFETIME = timedelta(hours=1)
"""How long a validation may wait for its first verdict."""
LEASE = timedelta(seconds=90)
READING_PATIENCE = timedelta(minutes=2)


@dataclass(frozen=True)
class Verdict:
    status: Status
    problem: Remark | None = None
    banxico_status: str | None = None
    cep: Cep | None = None
    payment: dict[str, str] | None = None
    """The table that Banxico shows for a payment that has no CEP."""
    query: Query | None = None

    @classmethod
    def because(cls, status: Status, code: str, message: str) -> "Verdict":
        return cls(status, Remark(code=code, message=message))


class Hints(BaseModel):
    """What the caller knows that a slip may not show."""

    accounts: list[str] = []
    sender: str = ""
    receiver: str = ""


class EarlierValidation(BaseModel):
    id: str
    created_at: datetime


class Validation(Entity):
    kind: Kind
    status: Status = "queued"
    version: int = 1
    """Raised by each change that a caller can see."""
    request: dict[str, JsonValue] = {}
    client_ref: str | None = None
    hints: Hints = Field(default_factory=Hints)
    image_type: str = ""
    keeps_image: bool = True
    slip: Slip | None = None
    unreadable: str = ""
    """Why the reader gave no slip."""
    queries: list[Query] = []
    """Asked in turn until one finds a payment, which then comes first."""
    warnings: list[Remark] = []
    problem: Remark | None = None
    banxico_status: str | None = None
    cep: Cep | None = None
    payment: dict[str, str] | None = None
    is_stand_in: bool = False
    duplicate_of: EarlierValidation | None = None
    retries: Retries = Field(default_factory=Retries)
    started_at: datetime | None = None
    completed_at: datetime | None = None
    waits_until: datetime | None = None
    leased_until: datetime | None = None
    is_deleted: bool = False
    """All that is left is the duty to remove its objects."""

    @property
    def is_open(self) -> bool:
        return self.status in ("queued", "processing") and not self.is_deleted

    @property
    def is_unread(self) -> bool:
        return self.is_open and self.kind == "ocr" and self.slip is None and not self.unreadable

    @property
    def is_leased(self) -> bool:
        return self.leased_until is not None and self.leased_until > clock.now()

    @property
    def expires_at(self) -> datetime:
        return self.created_at + LIFETIME

    @property
    def due_at(self) -> datetime | None:
        wanted = self.created_at if self.is_open or self.is_deleted else self.retries.next_at
        return max(filter(None, (wanted, self.waits_until, self.leased_until))) if wanted else None

    def begin(self) -> None:
        if self.status == "queued":
            self.status, self.started_at = "processing", clock.now()
            self.version += 1

    def wait(self, until: datetime) -> None:
        """Give up the lease, and leave the work for later."""
        self.leased_until = None
        self.waits_until = min(until, self.expires_at) if self.is_open else until

    def settle(self, verdict: Verdict, started_at: datetime) -> None:
        now = clock.now()
        if not self.is_open:
            attempt = RetryAttempt(
                attempt_number=len(self.retries.attempts) + 1,
                dispatched_at=min(self.retries.next_at or started_at, started_at),
                started_at=started_at,
                finished_at=now,
                prev_status=self.status,
                new_status=verdict.status,
                prev_banxico_status=self.banxico_status,
                new_banxico_status=verdict.banxico_status,
                processing_time_ms=round((now - started_at).total_seconds() * 1000),
                error_code=verdict.problem.code if verdict.problem else None,
            )
            self.retries.attempts.append(attempt)
        self.status, self.problem, self.banxico_status = (
            verdict.status,
            verdict.problem,
            verdict.banxico_status,
        )
        self.cep, self.payment = verdict.cep, verdict.payment
        self.queries.sort(key=lambda query: query != verdict.query)
        self.completed_at, self.leased_until, self.waits_until = now, None, None
        self.retries.follow(verdict.status)
        self.version += 1
