"""A deletion in progress. The thing is gone at once; this record sees its remains cleared away."""

from datetime import datetime, timedelta
from typing import Literal

from pydantic import Field

from counterfoil.domain import clock
from counterfoil.domain.documents.file import Location
from counterfoil.domain.record import Entity

DeletionKind = Literal["document", "file", "collection", "user", "tenant"]

SETTLING_TIME = timedelta(minutes=20)
"""Longer than any invocation or presigned POST that began before the deletion can go on writing."""


class Deletion(Entity):
    """Its `id` is that of the thing deleted."""

    kind: DeletionKind
    objects: list[Location] = []
    """Objects that lie outside the thing's own folder."""
    due_at: datetime = Field(default_factory=lambda: clock.now())

    @property
    def settles_at(self) -> datetime:
        return self.created_at + SETTLING_TIME
