"""The reviewers' queue."""

from typing import Annotated, Literal

from fastapi import Query
from pydantic import AfterValidator, BaseModel, Field

from counterfoil.domain.access.actor import Actor
from counterfoil.domain.documents.collection import Permission
from counterfoil.domain.documents.document import Decision, Document
from counterfoil.domain.documents.search import DocumentFilter
from counterfoil.domain.paging import Window
from counterfoil.services.access import rights
from counterfoil.services.approval import review, versions
from counterfoil.services.documents import finding
from counterfoil.store.store import Store
from counterfoil.web.envelope import MAX_LIMIT, MAX_OFFSET
from counterfoil.web.fields import ANY_CASE, Id, Notes, OptionalId
from counterfoil.web.policy import READS_DOCUMENTS, REVIEWS_DOCUMENTS
from counterfoil.web.routing import Caller, TheStore, router

from .queue_shapes import REVIEW_STATUS, Image, QueueStatus, TrailRow, trail

routes = router("Review queue", "/api/verification")

LONGEST_LISTED_TEXT = 20_000
MAX_TEXT = 3_000_000
MAX_BATCH = 100

Reason = Annotated[Notes, Field(min_length=1, examples=["The total is illegible."])]
Ids = Annotated[
    list[Annotated[str, Field(max_length=100)]],
    Field(min_length=1, max_length=MAX_BATCH),
    AfterValidator(lambda ids: list(dict.fromkeys(id.strip().lower() for id in ids))),
]


class QueueReply(BaseModel):
    success: bool = True


class QueuePage(QueueReply):
    items: list[Image]
    total: int
    skip: int
    limit: int
    cursor: str | None


class Counts(QueueReply):
    counts: dict[QueueStatus, int]


class OneImage(QueueReply):
    image: Image


class ImageWithTrail(OneImage):
    audit_trail: list[TrailRow]


class AuditTrail(QueueReply):
    audit_trail: list[TrailRow]
    count: int


class Step(BaseModel):
    version: int | None = None
    notes: Notes | None = None


class VerifyRequest(BaseModel):
    version: int
    notes: Notes | None = None


class Edit(VerifyRequest):
    ocr_text: str = Field(max_length=MAX_TEXT)


class Rejection(BaseModel):
    version: int
    notes: Reason


class BatchVerification(BaseModel):
    image_ids: Ids
    notes: Notes | None = None


class BatchRejection(BaseModel):
    image_ids: Ids
    notes: Reason


class ImageFailure(BaseModel):
    image_id: str
    error: str


class QueueBatchReply(QueueReply):
    total_count: int
    errors: list[ImageFailure]


class BatchVerified(QueueBatchReply):
    verified_count: int


class BatchRejected(QueueBatchReply):
    rejected_count: int


def _waiting(status: QueueStatus, collection_id: str | None = None, by_doubt: bool = False) -> DocumentFilter:
    return DocumentFilter(
        collection_id, parsing_status="completed", review_status=REVIEW_STATUS[status], by_doubt=by_doubt
    )


def _shown(store: Store, actor: Actor, document: Document) -> OneImage:
    text = store.pages.text(actor.scope, document.id, document.text_sha256) if document.version else ""
    return OneImage(image=Image.of(document, text))


def _trail(store: Store, actor: Actor, image_id: str) -> list[TrailRow]:
    return list(trail(image_id, versions.listed(store, actor, image_id)[0]))


def _batch(
    store: Store, actor: Actor, body: BatchVerification | BatchRejection, decision: Decision
) -> tuple[QueueBatchReply, int]:
    failures = review.decide_many(store, actor, body.image_ids, decision, body.notes or "")
    errors = [ImageFailure(image_id=id, error=why) for id, why in failures.items()]
    return QueueBatchReply(total_count=len(body.image_ids), errors=errors), len(body.image_ids) - len(errors)


@routes.get("/queue")
@READS_DOCUMENTS
def list_queue(
    store: TheStore,
    actor: Caller,
    status: Annotated[QueueStatus, ANY_CASE] = "pending_verification",
    skip: Annotated[int, Query(ge=0, le=MAX_OFFSET)] = 0,
    limit: Annotated[int, Query(ge=1)] = 50,
    order: Annotated[Literal["newest", "doubt"], ANY_CASE] = "newest",
    project_id: OptionalId = None,
    cursor: str | None = None,
) -> QueuePage:
    """`order=doubt` puts the least certain first."""
    window = Window(skip, min(limit, MAX_LIMIT), cursor)
    found = finding.page(store, actor, window, _waiting(status, project_id, order == "doubt"))
    texts = store.pages.texts(actor.scope, [(one.id, one.text_sha256) for one in found.items])
    items = [Image.of(one, text, LONGEST_LISTED_TEXT) for one, text in zip(found.items, texts, strict=True)]
    return QueuePage(items=items, total=found.total, skip=skip, limit=window.limit, cursor=found.cursor)


@routes.get("/queue/counts")
@READS_DOCUMENTS
def count_queue(store: TheStore, actor: Caller) -> Counts:
    visible = rights.visible_collections(store, actor)
    return Counts(
        counts={
            status: store.documents.count(actor.scope, _waiting(status).stages, visible)
            for status in REVIEW_STATUS
        }
    )


@routes.get("/image/{image_id}")
@READS_DOCUMENTS
def get_image(store: TheStore, actor: Caller, image_id: Id) -> ImageWithTrail:
    image = _shown(store, actor, rights.document(store, actor, image_id, Permission.VIEWER)).image
    return ImageWithTrail(image=image, audit_trail=_trail(store, actor, image_id))


@routes.get("/audit/{image_id}")
@READS_DOCUMENTS
def get_image_trail(store: TheStore, actor: Caller, image_id: Id) -> AuditTrail:
    """Oldest first, with old and new values."""
    rows = _trail(store, actor, image_id)
    return AuditTrail(audit_trail=rows, count=len(rows))


@routes.put("/image/{image_id}/edit")
@REVIEWS_DOCUMENTS
def edit_text(store: TheStore, actor: Caller, image_id: Id, body: Edit) -> OneImage:
    """A word that is changed in the text corrects the field that rests on it."""
    return _shown(
        store,
        actor,
        review.retype(store, actor, image_id, body.version, body.ocr_text, body.notes or "").document,
    )


@routes.post("/image/{image_id}/verify")
@REVIEWS_DOCUMENTS
def verify_image(store: TheStore, actor: Caller, image_id: Id, body: VerifyRequest) -> OneImage:
    return _shown(
        store,
        actor,
        review.decide(store, actor, image_id, body.version, "approved", body.notes or "").document,
    )


@routes.post("/image/{image_id}/reject")
@REVIEWS_DOCUMENTS
def reject_image(store: TheStore, actor: Caller, image_id: Id, body: Rejection) -> OneImage:
    return _shown(
        store, actor, review.decide(store, actor, image_id, body.version, "rejected", body.notes).document
    )


@routes.post("/image/{image_id}/undo")
@REVIEWS_DOCUMENTS
def undo_edit(store: TheStore, actor: Caller, image_id: Id, body: Step | None = None) -> OneImage:
    """Takes back the last edit, from whichever route, as a new version."""
    sent = body or Step()
    return _shown(
        store, actor, review.step(store, actor, image_id, sent.version, "undo", sent.notes or "").document
    )


@routes.post("/image/{image_id}/redo")
@REVIEWS_DOCUMENTS
def redo_edit(store: TheStore, actor: Caller, image_id: Id, body: Step | None = None) -> OneImage:
    sent = body or Step()
    return _shown(
        store, actor, review.step(store, actor, image_id, sent.version, "redo", sent.notes or "").document
    )


@routes.post("/batch/verify")
@REVIEWS_DOCUMENTS
def verify_batch(store: TheStore, actor: Caller, body: BatchVerification) -> BatchVerified:
    result, done = _batch(store, actor, body, "approved")
    return BatchVerified(**dict(result), verified_count=done)


@routes.post("/batch/reject")
@REVIEWS_DOCUMENTS
def reject_batch(store: TheStore, actor: Caller, body: BatchRejection) -> BatchRejected:
    result, done = _batch(store, actor, body, "rejected")
    return BatchRejected(**dict(result), rejected_count=done)
