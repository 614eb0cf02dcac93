"""A version: an immutable record of one reading, edit or decision."""

from datetime import datetime
from typing import Literal

from pydantic import BaseModel, Field, JsonValue

from counterfoil.domain import clock
from counterfoil.domain.approval.markup import Markup
from counterfoil.domain.invoice.extraction import Extraction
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
    """Of its data as that was stored, which no later release writes again."""
    text_sha256: str
    """Names the object that holds the document's text, with its corrections."""
    undo_to: int | None = None
    redo_to: int | None = None


class VersionData(BaseModel):
    """What a document holds at one version."""

    extraction: Extraction
    markup: Markup
