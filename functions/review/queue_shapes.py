"""A document as the queue's "image", and its versions as the queue's audit trail."""

from collections.abc import Iterable, Iterator
from datetime import datetime
from typing import Literal, Self

from pydantic import BaseModel, Field, JsonValue

from counterfoil.domain.approval.version import FieldChange, Version, VersionAction
from counterfoil.domain.documents.document import Document, InvoiceSummary, ReviewStatus

QueueStatus = Literal["pending_verification", "verified", "rejected"]

REVIEW_STATUS: dict[QueueStatus, ReviewStatus] = {
    "pending_verification": "pending",
    "verified": "approved",
    "rejected": "rejected",
}
_QUEUE_STATUS = {ours: theirs for theirs, ours in REVIEW_STATUS.items()}
_ACTIONS: dict[VersionAction, str] = {
    "edited": "edit",
    "approved": "verify",
    "rejected": "reject",
    "undone": "undo",
    "redone": "redo",
    "reopened": "reopen",
    "restored": "restore",
    "parsed": "reread",
}


class Image(BaseModel):
    id: str
    project_id: str
    filename: str
    original_filename: str
    file_type: str
    ocr_text: str
    ocr_text_is_whole: bool = Field(description="A list cuts a long text short.")
    ocr_status: str
    verification_status: QueueStatus
    verified_by: str | None
    verified_at: datetime | None
    version: int
    created_at: datetime
    updated_at: datetime
    summary: InvoiceSummary
    needs_review: bool
    review_reasons: list[str]

    @classmethod
    def of(cls, document: Document, text: str, longest: int | None = None) -> Self:
        return cls(
            **dict(document)
            | {"file_type": document.file_type if document.file_type in ("pdf", "xml") else "image"},
            project_id=document.collection_id,
            filename=f"{document.file_id}.{document.file_type}",
            original_filename=document.name,
            ocr_text=text[:longest],
            ocr_text_is_whole=longest is None or len(text) <= longest,
            ocr_status=document.parsing_status,
            verification_status=_QUEUE_STATUS[document.review_status],
            verified_by=document.reviewed_by,
            verified_at=document.reviewed_at,
        )


class TrailRow(BaseModel):
    id: str
    image_id: str
    user_id: str
    action: str
    field_name: str | None
    old_value: JsonValue
    new_value: JsonValue
    notes: str
    version: int
    created_at: datetime


def trail(document_id: str, versions: Iterable[Version]) -> Iterator[TrailRow]:
    """A row for each value that changed, and one for each decision. The first reading is not a change."""
    for version in versions:
        action, is_decision = _ACTIONS[version.action], version.action in ("approved", "rejected")
        rows: list[tuple[str, FieldChange | None]] = [
            ("edit" if is_decision else action, one) for one in version.changes
        ]
        if is_decision or (not rows and version.version > 1):
            rows.append((action, None))
        for index, (what, change) in enumerate(rows):
            yield TrailRow(
                id=f"{document_id}_v{version.version}_{index}",
                image_id=document_id,
                user_id=version.created_by,
                action=what,
                field_name=change.path if change else None,
                old_value=change.old if change else None,
                new_value=change.new if change else None,
                notes=version.notes,
                version=version.version,
                created_at=version.created_at,
            )
