"""Listing, comparing and restoring versions."""

from datetime import datetime
from typing import Annotated, Any

from fastapi import Query
from pydantic import BaseModel, Field

from counterfoil.domain.approval.version import FieldChange, VersionAction
from counterfoil.domain.invoice.model import Invoice
from counterfoil.services.approval import review, versions
from counterfoil.web.envelope import MAX_OFFSET, ListReply, Meta, Reply
from counterfoil.web.fields import Id
from counterfoil.web.policy import READS_DOCUMENTS, REVIEWS_DOCUMENTS
from counterfoil.web.routing import Caller, TheStore, router
from counterfoil.web.shapes import DocumentView, Shown

from .documents import shown

routes = router("Versions", "/api/v1/documents/{document_id}/versions")


class VersionView(Shown):
    version: int
    action: VersionAction
    actor: str
    created_by: str
    created_at: datetime
    changes: list[FieldChange]
    notes: str
    data_sha256: str


class VersionWithData(VersionView):
    structured_data: Invoice
    confidence_scores: dict[str, Any]
    custom_fields: dict[str, str]


class Restoration(BaseModel):
    version: int | None = Field(
        None, description="The newest version that was looked at. A newer one gives 409."
    )


@routes.get("")
@READS_DOCUMENTS
def list_versions(
    store: TheStore,
    actor: Caller,
    document_id: Id,
    offset: Annotated[int, Query(ge=0, le=MAX_OFFSET)] = 0,
    limit: Annotated[int | None, Query(ge=1, description="Default: all of them.")] = None,
) -> ListReply[VersionView]:
    """Every version, oldest first, with who changed what."""
    found, total = versions.listed(store, actor, document_id, offset, limit)
    meta = Meta(total=total, offset=offset, limit=limit or total, cursor=None, total_is_exact=True)
    return ListReply(data=[VersionView.of(version) for version in found], meta=meta)


@routes.get("/compare")
@READS_DOCUMENTS
def compare_versions(
    store: TheStore, actor: Caller, document_id: Id, old: Annotated[int, Query(alias="from")], to: int
) -> Reply[list[FieldChange]]:
    before, after = (versions.get(store, actor, document_id, number) for number in (old, to))
    return Reply(data=versions.differences(store, actor, before, after))


@routes.get("/{number}")
@READS_DOCUMENTS
def get_version(store: TheStore, actor: Caller, document_id: Id, number: int) -> Reply[VersionWithData]:
    found = versions.get(store, actor, document_id, number)
    [version] = store.documents.versions(actor.scope, document_id, number, number)
    return Reply(
        data=VersionWithData(
            **dict(version),
            structured_data=found.extraction.invoice,
            confidence_scores=found.extraction.confidence_scores(),
            custom_fields=found.extraction.custom_fields,
        )
    )


@routes.post("/{number}/restore")
@REVIEWS_DOCUMENTS
def restore_version(
    store: TheStore, actor: Caller, document_id: Id, number: int, body: Restoration | None = None
) -> Reply[DocumentView]:
    """Makes a new version with this one's data. The review status stays as it is."""
    return shown(
        store, actor, review.restore(store, actor, document_id, body.version if body else None, number)
    )
