"""Webhooks, the notices that they carry, and each attempt to deliver one."""

from datetime import datetime, timedelta
from typing import Any, Literal, get_args

from pydantic import BaseModel

from counterfoil.domain.audit.events import OWN_SOURCE, Entry
from counterfoil.domain.record import Entity, Record

EventType = Literal[
    "document.parsed",
    "document.failed",
    "document.needs_review",
    "document.approved",
    "document.rejected",
    "export.ready",
    "transfer.completed",
]
EVENT_TYPES: tuple[EventType, ...] = get_args(EventType)

WAITS = tuple(timedelta(seconds=seconds) for seconds in (5, 30, 300, 1800)) + tuple(
    timedelta(hours=hours) for hours in (2, 5, 10, 14, 20, 24)
)
"""Between attempts. They add up to a little over three days."""

_ID_NAMES = {"document": "document_id", "export": "export_id", "transfer": "validation_id"}
_SHARED_TAGS = ("version", "needs_review", "status", "documents")


class Webhook(Entity):
    url: str
    events: list[EventType]
    description: str = ""
    is_active: bool = True
    sealed_secret: str = ""
    sealed_old_secret: str = ""
    old_secret_until: datetime | None = None


class Notice(BaseModel):
    """It carries ids only, so a receiver learns nothing of a document without a credential of its own."""

    id: str
    type: str
    timestamp: str
    data: dict[str, Any]


class NoticeBatch(Record):
    """The notices of one sealed batch, until each has its deliveries."""

    id: str
    notices: list[Notice]
    due_at: datetime


class DeliveryAttempt(BaseModel):
    at: datetime
    status_code: int | None
    error: str = ""


class Delivery(Entity):
    webhook_id: str
    notice: Notice
    status: Literal["pending", "delivered", "failed"] = "pending"
    attempts: list[DeliveryAttempt] = []
    tries: int = 0
    """Attempts since it was made, or since a person asked for it again."""
    due_at: datetime | None = None


def notices_of(entry: Entry) -> list[Notice]:
    """An event that a tenant sent to its own log makes none, whatever it is called."""
    if entry["source"] != OWN_SOURCE or entry["action"] not in EVENT_TYPES:
        return []
    tags, target = entry["tags"], entry["target_id"]
    types = [entry["action"]] + ["document.needs_review"] * (
        entry["action"] == "document.parsed" and tags["needs_review"]
    )
    data = {"id": target, _ID_NAMES[entry["target_type"]]: target, "tenant_id": entry["tenant_id"]}
    data |= {name: tags[name] for name in _SHARED_TAGS if name in tags}
    return [
        Notice(
            id=f"msg_{entry['id'].replace('-', '')}{index}",
            type=type,
            timestamp=entry["received_at"],
            data=data,
        )
        for index, type in enumerate(types)
    ]
