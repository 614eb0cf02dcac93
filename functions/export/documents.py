"""The export and the summary of one document, or of one of its pages."""

from typing import Annotated, Any

from fastapi import Query, Response
from pydantic import BaseModel, Field

from counterfoil.export.formats import FORMATS, PROFILES
from counterfoil.services.bookkeeping import exports
from counterfoil.web.downloads import answers_with, file_reply
from counterfoil.web.fields import Id
from counterfoil.web.page_shapes import PageIndex, flat_fields
from counterfoil.web.policy import READS_DOCUMENTS
from counterfoil.web.routing import Caller, TheStore, router

from .llm import ModelName

routes = router("Exports")

A_FILE: dict[str, Any] = answers_with(
    "application/json", "text/csv", "text/plain", "application/xml", "application/pdf"
)

Format = Annotated[str, Query(description=f"One of: {', '.join(FORMATS)}.")]
Profile = Annotated[str | None, Query(description=f"For Factur-X: {' or '.join(PROFILES)}.")]


class SummaryView(BaseModel):
    bullet_summary: list[str]
    structured_fields: dict[str, str]
    validation_status: str = "summarized"
    source: str = Field(description="`fields`, or `ollama:` and the model.")
    notice: str | None = Field(
        description="Says so if the model failed, or if some of its bullets were dropped."
    )


def _as_file(export: exports.Export) -> Response:
    headers = {"X-Document-Version": str(export.version), "X-Latest-Version": str(export.document.version)}
    if export.rendered.warnings:
        headers["X-VERA-Warnings"] = ", ".join(export.rendered.warnings)
    return file_reply(export.rendered.content, export.rendered.media_type, export.file_name, headers)


def _as_view(summary: exports.WrittenSummary) -> SummaryView:
    flat = flat_fields(summary.approved)
    return SummaryView(
        bullet_summary=summary.bullets, structured_fields=flat, source=summary.source, notice=summary.notice
    )


@routes.get("/api/v1/documents/{document_id}/export", **A_FILE)
@routes.get("/documents/{document_id}/export", name="export_reviewed_document", **A_FILE)
@READS_DOCUMENTS
def export_document(
    store: TheStore,
    actor: Caller,
    document_id: Id,
    format: Format = "json",
    profile: Profile = None,
    page: Annotated[int | None, Query(ge=1, description="To export one page, counted from 1.")] = None,
) -> Response:
    """The approved version, whose number is in `X-Document-Version`. Until approval the answer is 409."""
    return _as_file(exports.export(store, actor, document_id, format, profile, page - 1 if page else None))


@routes.get("/documents/{document_id}/pages/{page_id}/export", **A_FILE)
@READS_DOCUMENTS
def export_page(
    store: TheStore,
    actor: Caller,
    document_id: Id,
    index: PageIndex,
    format: Format = "json",
    profile: Profile = None,
) -> Response:
    """The text is that page's, and the fields are the whole document's."""
    return _as_file(exports.export(store, actor, document_id, format, profile, index))


@routes.get("/documents/{document_id}/summary")
@READS_DOCUMENTS
def summarise_document(
    store: TheStore, actor: Caller, document_id: Id, model: ModelName | None = None
) -> SummaryView:
    return _as_view(exports.summarise(store, actor, document_id, model))


@routes.get("/documents/{document_id}/pages/{page_id}/summary")
@READS_DOCUMENTS
def summarise_page(
    store: TheStore, actor: Caller, document_id: Id, index: PageIndex, model: ModelName | None = None
) -> SummaryView:
    return _as_view(exports.summarise(store, actor, document_id, model, index))
