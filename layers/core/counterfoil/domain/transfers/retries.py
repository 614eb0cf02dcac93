"""Asking Banxico again: a transfer's record can appear hours after the money moved."""

from datetime import datetime, timedelta
from typing import Literal, get_args

from pydantic import BaseModel, Field

from counterfoil.domain import clock

Retriable = Literal["not_found", "cep_unavailable", "error"]
RETRIABLE: tuple[Retriable, ...] = get_args(Retriable)
MOST_RETRIES = 10


class RetryPolicy(BaseModel):
    enabled: bool = True
    max_retries: int = Field(3, ge=1, le=MOST_RETRIES)
    interval_seconds: int = Field(900, ge=300, le=86_400)
    outcomes: list[Retriable] = Field(default=list(RETRIABLE), min_length=1, max_length=len(RETRIABLE))


class RetryAttempt(BaseModel):
    attempt_number: int
    dispatched_at: datetime
    started_at: datetime
    finished_at: datetime
    prev_status: str
    new_status: str
    prev_banxico_status: str | None
    new_banxico_status: str | None
    processing_time_ms: int
    error_code: str | None


class Retries(BaseModel):
    policy: RetryPolicy | None = None
    state: Literal["pending", "resolved", "exhausted", "cancelled"] | None = None
    next_at: datetime | None = None
    ended_at: datetime | None = None
    attempts: list[RetryAttempt] = []

    def adopt(self, policy: RetryPolicy) -> None:
        if policy.enabled:
            self.policy, self.state, self.ended_at = policy, "pending", None
        elif self.state == "pending":
            self.cancel()

    def cancel(self) -> None:
        self.policy = None
        self._end("cancelled")

    def follow(self, status: str) -> None:
        """Plan the next attempt after a verdict, or end the cycle."""
        if self.state != "pending" or self.policy is None:
            return
        if status in self.policy.outcomes and len(self.attempts) < self.policy.max_retries:
            self.next_at = clock.now() + timedelta(seconds=self.policy.interval_seconds)
        elif self.attempts:
            self._end("resolved" if status == "valid" else "exhausted")
        else:
            self.policy = self.state = self.next_at = None

    def _end(self, state: Literal["resolved", "exhausted", "cancelled"]) -> None:
        self.state, self.next_at, self.ended_at = state, None, clock.now()
