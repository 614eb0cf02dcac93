"""A version: an immutable record of one reading, edit or decision."""

import hashlib
import json
from datetime import datetime
from typing import Literal

from pydantic import BaseModel, Field, JsonValue

from counterfoil.domain import clock
from counterfoil.domain.invoice.model import EXACT, Invoice
from counterfoil.domain.record import Record

VersionAction = Literal[
    "parsed", "edited", "approved", "rejected", "reopened", "undone", "redone", "restored"
]


class FieldChange(BaseModel):
    path: str
    old: JsonValue
    new: JsonValue


class Version(Record):
    version: int = 0
    action: VersionAction
    actor: str
    created_by: str
    created_at: datetime = Field(default_factory=lambda: clock.now())
    changes: list[FieldChange] = []
    changes_at: str = ""
    """Names the object that holds `changes` when they are too large for the item."""
    notes: str = ""
    data_sha256: str = ""
    text_sha256: str
    """Names the object that holds the document's text, with its corrections."""
    undo_to: int | None = None
    redo_to: int | None = None


def data_digest(invoice: Invoice) -> str:
    """SHA-256 of the invoice as compact UTF-8 JSON, with sorted keys and amounts as exact strings."""
    tree = invoice.model_dump(mode="json", context=EXACT)
    text = json.dumps(tree, sort_keys=True, separators=(",", ":"), ensure_ascii=False)
    return hashlib.sha256(text.encode()).hexdigest()
