"""How far a document has got, and what has happened to it."""

import hashlib
from datetime import datetime
from typing import Annotated, Any

from fastapi import Header, Query, Response
from pydantic import BaseModel

from counterfoil.domain.access.actor import Actor
from counterfoil.domain.documents.collection import Permission
from counterfoil.services.access import rights
from counterfoil.services.approval import proofreading
from counterfoil.services.audit import searching
from counterfoil.store.documents.records import Contents
from counterfoil.store.store import Store
from counterfoil.web.downloads import answers_with
from counterfoil.web.fields import Id
from counterfoil.web.page_shapes import PageRow, PageStatus, is_reviewed, status_of
from counterfoil.web.policy import READS_DOCUMENTS
from counterfoil.web.routing import Caller, TheStore, router

routes = router("Page review", "/documents/{document_id}")


class PageProgress(BaseModel):
    page_id: str
    page_index: int
    status: PageStatus
    review_complete: bool
    token_count: int
    forced_review_count: int
    updated_at: datetime
    version: int


class Progress(BaseModel):
    document_id: str
    status: PageStatus
    review_complete: bool
    pages_read: int
    pages: list[PageProgress]


class TrailEntry(BaseModel):
    id: str
    event_type: str
    actor: str
    detail: dict[str, Any]
    created_at: str


class Trail(BaseModel):
    audit_log: list[TrailEntry]


def _progress(store: Store, actor: Actor, contents: Contents) -> Progress:
    document, indexes = contents.document, range(contents.document.page_count)
    counts = [
        (len(one.as_read.words), len(one.forced))
        for one in proofreading.review_pages(store, actor, contents, indexes)
    ]
    return Progress(
        document_id=document.id,
        status=status_of(document),
        review_complete=is_reviewed(document),
        pages_read=document.pages_read,
        pages=[
            PageProgress(
                **dict(PageRow.of(document, index)),
                token_count=words,
                forced_review_count=forced,
                updated_at=document.updated_at,
            )
            for index, (words, forced) in enumerate(counts or [(0, 0)] * len(indexes))
        ],
    )


@routes.get("/pages/status")
@READS_DOCUMENTS
def get_page_statuses(store: TheStore, actor: Caller, document_id: Id) -> Progress:
    return _progress(store, actor, rights.contents(store, actor, document_id, Permission.VIEWER))


@routes.get("/status/stream", **answers_with("text/event-stream"))
@READS_DOCUMENTS
def stream_status(
    store: TheStore,
    actor: Caller,
    document_id: Id,
    interval: Annotated[
        float, Query(ge=0, le=3600, description="Seconds between looks. At least 0.5 is used.")
    ] = 2.0,
    last_event_id: Annotated[str, Header()] = "",
) -> Response:
    """Sends the page statuses if they are new, and ends. `EventSource` connects again after `interval`."""
    contents = rights.contents(store, actor, document_id, Permission.VIEWER)
    event_id = hashlib.sha256(contents.document.rev.encode()).hexdigest()[:16]
    lines = [f"retry: {round(max(0.5, interval) * 1000)}", f"id: {event_id}"]
    if event_id != last_event_id.strip():
        lines.append(f"data: {_progress(store, actor, contents).model_dump_json()}")
    return Response("\n".join(lines) + "\n\n", media_type="text/event-stream")


@routes.get("/audit")
@READS_DOCUMENTS
def get_document_trail(store: TheStore, actor: Caller, document_id: Id) -> Trail:
    """The document's entries in the audit log, newest first."""
    rights.document(store, actor, document_id, Permission.VIEWER)
    return Trail(
        audit_log=[
            TrailEntry(**entry, event_type=entry["action"].removeprefix("document."), detail=entry["tags"])
            for entry in reversed(searching.trail(store, actor.scope, document_id))
        ]
    )
