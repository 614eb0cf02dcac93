"""An uploaded file. Its bytes never change once they have arrived."""

from datetime import datetime
from typing import Literal

from pydantic import BaseModel

from counterfoil.domain.errors import invalid
from counterfoil.domain.record import Entity, Record

FileStatus = Literal["pending", "uploaded", "failed"]

MAX_COLLECTIONS_OF_FILE = 20


class Location(BaseModel):
    bucket: str
    key: str
    version_id: str = ""


class File(Entity):
    tenant_id: str
    uploaded_by: str
    original_name: str
    status: FileStatus = "pending"
    error: str = ""
    file_type: str = ""
    content_type: str = "application/octet-stream"
    file_size: int = 0
    page_count: int = 0
    sha256: str = ""
    original: Location | None = None
    """Where the bytes are kept. None until they arrive."""
    dropped_at: Location | None = None
    """The inbox object that the file came from."""
    collection_ids: list[str] = []
    document_id: str = ""
    due_at: datetime | None = None
    """When to see what became of a presigned upload."""

    def join(self, collection_id: str) -> None:
        if collection_id in self.collection_ids:
            return
        if len(self.collection_ids) >= MAX_COLLECTIONS_OF_FILE:
            raise invalid("collection_id", f"a file may be in at most {MAX_COLLECTIONS_OF_FILE} collections")
        self.collection_ids = [*self.collection_ids, collection_id]

    def leave(self, collection_id: str) -> None:
        self.collection_ids = [one for one in self.collection_ids if one != collection_id]


class Drop(Record):
    """Remembers that these bytes were dropped under this name, so that a repeat makes no second document."""

    document_id: str
    event_id: str
