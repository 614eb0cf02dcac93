"""Saving a review, word by word."""

from datetime import datetime
from typing import Annotated

from pydantic import BaseModel, Field

from counterfoil.domain.access.actor import Actor
from counterfoil.domain.errors import Code, CounterfoilError
from counterfoil.services.approval import proofreading, review
from counterfoil.services.documents import submission
from counterfoil.store.store import Store
from counterfoil.web.fields import NUMBER_IS_TEXT, Id, Line, Notes, TagKey
from counterfoil.web.page_shapes import PageIndex, PageStatus, flat_fields, status_of
from counterfoil.web.policy import CHANGES_DOCUMENTS, REVIEWS_DOCUMENTS
from counterfoil.web.routing import Caller, TheStore, router

routes = router("Page review", "/documents/{document_id}")

Flat = Annotated[dict[TagKey, Annotated[Notes, NUMBER_IS_TEXT] | None], Field(max_length=200)]


class Correction(BaseModel):
    token_id: str
    corrected_text: Line = Field(description="Empty strikes the word out.")


class ReviewSave(BaseModel):
    corrections: list[Correction] | None = None
    reviewed_token_ids: list[str] | None = None
    review_complete: bool = False
    structured_fields: Flat | None = Field(None, examples=[{"total": "142.50"}])
    page_version: int | None = Field(None, description="Needed for a page.")
    version: int | None = Field(None, description="The document's. If given, a newer one gives 409.")


class Saved(BaseModel):
    validated_text: str
    validation_status: PageStatus
    validated_at: datetime | None
    structured_fields: dict[str, str]
    version: int
    page_version: int | None


class FlatFields(BaseModel):
    structured_fields: Flat
    version: int | None = None


class NewStatus(BaseModel):
    status: PageStatus
    document_id: str


def _save(store: Store, actor: Actor, document_id: str, index: int | None, body: ReviewSave) -> Saved:
    sent = proofreading.Save(
        corrections={one.token_id: one.corrected_text for one in body.corrections or ()},
        reviewed=body.reviewed_token_ids or (),
        is_complete=body.review_complete,
        flat=body.structured_fields or {},
        version=body.version,
        page_index=index,
        page_version=body.page_version,
    )
    contents, text = proofreading.save(store, actor, document_id, sent)
    document = contents.document
    return Saved(
        validated_text=text,
        validation_status=status_of(document, index),
        validated_at=document.updated_at if body.review_complete else None,
        structured_fields=flat_fields(contents.revision),
        version=document.version,
        page_version=None if index is None else document.page_version(index),
    )


@routes.post("/validate")
@REVIEWS_DOCUMENTS
def save_review(store: TheStore, actor: Caller, document_id: Id, body: ReviewSave) -> Saved:
    """Saves add up. With `review_complete` it approves, once every forced token has been reviewed."""
    return _save(store, actor, document_id, None, body)


@routes.post("/pages/{page_id}/validate")
@REVIEWS_DOCUMENTS
def save_page_review(
    store: TheStore, actor: Caller, document_id: Id, index: PageIndex, body: ReviewSave
) -> Saved:
    """Completing the last page approves the document."""
    if body.page_version is None:
        raise CounterfoilError(Code.NOT_ALLOWED, "page_version: Page version is required")
    return _save(store, actor, document_id, index, body)


@routes.post("/fields")
@REVIEWS_DOCUMENTS
def set_flat_fields(store: TheStore, actor: Caller, document_id: Id, body: FlatFields) -> FlatFields:
    """A known name corrects the invoice, and any other is kept as a field of your own. Null clears one."""
    contents = review.correct_flat(store, actor, document_id, body.version, body.structured_fields)
    return FlatFields.model_construct(
        structured_fields={**flat_fields(contents.revision)}, version=contents.document.version
    )


@routes.post("/reopen")
@REVIEWS_DOCUMENTS
def reopen_document(store: TheStore, actor: Caller, document_id: Id) -> NewStatus:
    return NewStatus(
        status=status_of(review.reopen(store, actor, document_id).document), document_id=document_id
    )


@routes.post("/cancel")
@CHANGES_DOCUMENTS
def cancel_reading(store: TheStore, actor: Caller, document_id: Id) -> NewStatus:
    return NewStatus(status=status_of(submission.cancel(store, actor, document_id)), document_id=document_id)
