"""Rule results, corrections, decisions and versions."""

from typing import Annotated, Any

from pydantic import BaseModel, Field

from counterfoil.domain.documents.collection import Permission
from counterfoil.domain.documents.document import Decision, Related
from counterfoil.domain.invoice.checks import RuleResult, Status
from counterfoil.services.access import rights
from counterfoil.services.approval import review
from counterfoil.services.documents import finding
from counterfoil.validation import report
from counterfoil.web.envelope import Message, Reply, said
from counterfoil.web.fields import ANY_CASE, Id, Notes
from counterfoil.web.policy import READS_DOCUMENTS, REVIEWS_DOCUMENTS
from counterfoil.web.routing import Caller, TheStore, router
from counterfoil.web.shapes import DocumentView

from .documents import shown

routes = router("Review", "/api/v1/documents/{document_id}")

MAX_FIELDS = 1000


class Corrections(BaseModel):
    version: int = Field(description="The version that was looked at. A newer one gives 409.")
    fields: dict[str, Any] = Field(
        min_length=1,
        max_length=MAX_FIELDS,
        description="By path. Null clears a field or removes a row, and the row after the last adds one. "
        "`{token_ids: [...]}` takes the value from those words of the page.",
        examples=[{"totals.total": 12.5, "line_items[0].description": "Toner"}],
    )
    notes: Notes | None = None


class ReviewDecision(BaseModel):
    status: Annotated[Decision, ANY_CASE]
    notes: Notes | None = None
    version: int | None = Field(None, description="If given, a newer version gives 409.")


class ValidationReport(BaseModel):
    document_id: str
    validation_status: Status
    summary: report.RuleCounts
    reconciliation_status: Status
    reconciliation_summary: report.RuleCounts
    results: list[RuleResult]
    field_statuses: dict[str, report.FieldStatus]
    related_documents: list[Related]


@routes.patch("/fields")
@REVIEWS_DOCUMENTS
def correct_fields(store: TheStore, actor: Caller, document_id: Id, body: Corrections) -> Reply[DocumentView]:
    """Correct or confirm fields. The rules run again, and the result is a new version."""
    return shown(
        store,
        actor,
        review.correct_fields(store, actor, document_id, body.version, body.fields, body.notes or ""),
    )


@routes.put("/review")
@REVIEWS_DOCUMENTS
def review_document(
    store: TheStore, actor: Caller, document_id: Id, body: ReviewDecision
) -> Reply[DocumentView]:
    return shown(
        store, actor, review.decide(store, actor, document_id, body.version, body.status, body.notes or "")
    )


@routes.post("/validate")
@REVIEWS_DOCUMENTS
def validate_document(store: TheStore, actor: Caller, document_id: Id) -> Reply[Message]:
    """Run the rules again, against the tenant's documents as they are now."""
    review.validate(store, actor, document_id)
    return said("validation completed")


@routes.get("/validation")
@READS_DOCUMENTS
def get_validation(store: TheStore, actor: Caller, document_id: Id) -> Reply[ValidationReport]:
    """Until the document has been read, its status is `pending` and it has no results."""
    contents = rights.contents(store, actor, document_id, Permission.VIEWER)
    document, results = contents.document, contents.checks.results if contents.checks else []
    return Reply(
        data=ValidationReport(
            document_id=document.id,
            validation_status=document.validation_status,
            summary=report.summarise(results),
            reconciliation_status=document.reconciliation_status,
            reconciliation_summary=report.summarise(one for one in results if one.reconciliation_critical),
            results=results,
            field_statuses=report.field_statuses(
                contents.revision.extraction, results, actor.tenant.catalogue
            )
            if contents.revision
            else {},
            related_documents=finding.visible_related(store, actor, document),
        )
    )
