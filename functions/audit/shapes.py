"""Entries and ranges of time on the wire."""

import json
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Annotated, Any

from fastapi import Depends, Query, Response
from pydantic import BaseModel, BeforeValidator

from counterfoil.domain import clock
from counterfoil.domain.errors import invalid
from counterfoil.web.fields import BLANK_IS_NONE, Moment

REQUEST_SECONDS = 15
"""How long a request may read the log. The gateway waits for 29."""


class EntryView(BaseModel):
    format: int
    sequence: int
    id: str
    tenant_id: str
    created_at: str
    received_at: str
    source: str
    actor: str
    action: str
    level: str | None
    severity: str
    message: str | None
    target_type: str | None
    target_id: str | None
    status: str
    environment: str
    source_ip: str | None
    user_agent: str | None
    device_type: str | None
    request_id: str | None
    tags: dict[str, Any]
    metadata_sha256: str | None
    prev_hash: str
    hash: str


def as_stored(content: dict[str, Any]) -> Response:
    """Python's own encoder keeps every number and character of `tags`, which pydantic's does not promise."""
    return Response(json.dumps(content), media_type="application/json")


def _through_the_day(value: object) -> object:
    return (
        f"{value.strip()}T23:59:59.999999"
        if isinstance(value, str) and len(value.strip()) == 10 and "-" in value
        else value
    )


EndMoment = Annotated[Moment, BeforeValidator(_through_the_day)]
"""A date alone, as the end of a range, includes that day."""


@dataclass(frozen=True)
class TimeRange:
    start: str
    end: str

    @classmethod
    def of(cls, start: datetime | None, end: datetime | None, end_name: str) -> "TimeRange":
        if start and end and end < start:
            raise invalid(end_name, "is before the start of the range")
        return cls(comparable(start) if start else "", comparable(end) if end else "")


def comparable(moment: datetime) -> str:
    """No entry is older than the epoch or dated centuries ahead, and dates at the calendar's ends overflow."""
    now = clock.now()
    return clock.sortable(min(max(moment, now.replace(1970, 1, 1)), now + timedelta(days=365_000)))


async def _span(
    start_date: Annotated[Moment | None, BLANK_IS_NONE, Query()] = None,
    end_date: Annotated[EndMoment | None, BLANK_IS_NONE, Query()] = None,
) -> TimeRange:
    return TimeRange.of(start_date, end_date, "end_date")


TimeSpan = Annotated[TimeRange, Depends(_span)]
