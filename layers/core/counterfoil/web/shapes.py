"""How a document appears in the main API, whichever function answers."""

from datetime import datetime
from typing import Any, Self

from pydantic import BaseModel, ConfigDict, Field

from counterfoil.domain.documents.document import InvoiceSummary, ParsingStatus, Part, Related, ReviewStatus
from counterfoil.domain.documents.page import ParseMode
from counterfoil.domain.invoice.checks import RuleResult, Status
from counterfoil.domain.invoice.extraction import Evidence, Provenance
from counterfoil.domain.invoice.model import Invoice
from counterfoil.store.documents.records import Contents
from counterfoil.validation.doubts import doubtful_paths
from counterfoil.validation.risk import chance_of_error


class Shown(BaseModel):
    """Picks its fields out of a stored record, so that nothing reaches a reply unless it is named."""

    model_config = ConfigDict(from_attributes=True)

    @classmethod
    def of(cls, record: object) -> Self:
        return cls.model_validate(record)


class Stamped(Shown):
    id: str
    created_at: datetime
    updated_at: datetime


class Nothing(BaseModel):
    """An empty object, until the document has been read."""

    model_config = ConfigDict(extra="forbid")


class PageRange(BaseModel):
    first_page: int = Field(ge=1, description="Counted from 1.")
    last_page: int = Field(ge=1)


class DocumentRow(Stamped):
    tenant_id: str
    collection_id: str
    file_id: str
    file_sha256: str
    name: str
    document_type: str
    parse_mode: ParseMode
    parser_model: str
    parser_prompt: str = ""
    parsing_status: ParsingStatus
    parsing_error: str
    parsed_at: datetime | None
    notices: list[str]
    page_count: int
    pages_read: int
    version: int = Field(description="0 until the document has been read. Each edit and decision raises it.")
    approved_version: int | None
    summary: InvoiceSummary
    validation_status: Status
    reconciliation_status: Status
    needs_review: bool
    review_reasons: list[str]
    review_status: ReviewStatus
    reviewed_by: str | None
    reviewed_at: datetime | None
    reviewer_notes: str
    created_by: str
    split_from: str | None


class DocumentView(DocumentRow):
    structured_data: Invoice | Nothing = Nothing()
    confidence_scores: dict[str, Any] = Field(
        {}, description="From 0 to 1, in the shape of `structured_data`."
    )
    evidence: dict[str, Evidence] = Field({}, description="By field path.")
    field_provenance: dict[str, Provenance] = {}
    custom_fields: dict[str, str] = {}
    doubtful_fields: list[str] = Field(
        [], description="Paths that are less than sure, or that failed a rule."
    )
    error_chance: float | None = Field(
        None, description="From 0 to 1: that a key field was misread, supposing that no rule fails."
    )
    proposed_ranges: list[PageRange] = Field(
        [], description="If the file holds several invoices, their pages."
    )
    parts: list[Part] = Field(description="The documents that this one was split into.")
    can_undo: bool = False
    can_redo: bool = False
    validation_results: list[RuleResult] | None = None
    related_documents: list[Related] = Field([], description="The earlier documents behind a warning.")

    @classmethod
    def whole(cls, contents: Contents, related: list[Related] | None = None) -> Self:
        view = cls.of(contents.document)
        if contents.revision and contents.checks:
            extraction = contents.revision.extraction
            view.structured_data, view.confidence_scores = extraction.invoice, extraction.confidence_scores()
            view.evidence, view.field_provenance = extraction.evidence, extraction.provenance
            view.custom_fields, view.validation_results = (
                contents.revision.extraction.custom_fields,
                contents.checks.results,
            )
            view.doubtful_fields = sorted(doubtful_paths(extraction, contents.checks))
            view.error_chance = chance_of_error(extraction)
            view.proposed_ranges = [
                PageRange(first_page=first + 1, last_page=last + 1) for first, last in extraction.parts
            ]
            view.can_undo, view.can_redo = (
                bool(one) for one in (contents.revision.version.undo_to, contents.revision.version.redo_to)
            )
        view.related_documents = related or []
        return view
