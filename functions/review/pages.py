"""A document's pages: their words and their images."""

from collections import Counter
from collections.abc import Iterator
from typing import Literal

from fastapi import Response
from pydantic import BaseModel, Field

from counterfoil.domain.documents.collection import Permission
from counterfoil.domain.documents.page import Box
from counterfoil.domain.errors import not_found
from counterfoil.services.access import rights
from counterfoil.services.approval import proofreading
from counterfoil.validation.doubts import label
from counterfoil.web.downloads import answers_with
from counterfoil.web.fields import Id
from counterfoil.web.page_shapes import PagedDocument, PageIndex, PageRow, read_page_id
from counterfoil.web.policy import READS_DOCUMENTS
from counterfoil.web.routing import Caller, TheStore, router

routes = router("Page review")

_MEDIA_TYPES = {b"\x89PNG": "image/png", b"RIFF": "image/webp"}


class TokenView(BaseModel):
    id: str
    line_id: str
    line_index: int
    token_index: int
    text: str = Field(description="With a reviewer's correction. Empty if it was struck out.")
    original_text: str
    confidence: float
    confidence_label: Literal["trusted", "medium", "low"]
    forced_review: bool
    reviewed: bool
    bbox: Box = Field(description="Left, top, right and bottom, in the pixels of the page image.")
    flags: list[str]


class PageWithTokens(PageRow):
    document_id: str = ""
    tokens: list[TokenView] = []


def _tokens(shown: proofreading.ReviewPage) -> Iterator[TokenView]:
    so_far: Counter[int] = Counter()
    for word in shown.as_read.words:
        is_corrected = word.id in shown.corrected
        yield TokenView(
            id=word.id,
            line_id=f"line_{word.line}",
            line_index=word.line,
            token_index=so_far[word.line],
            text=shown.corrected.get(word.id, word.text),
            original_text=word.text,
            confidence=1 if is_corrected else word.confidence,
            confidence_label="trusted" if is_corrected else label(word),
            forced_review=word.id in shown.forced,
            reviewed=is_corrected or word.id in shown.reviewed,
            bbox=word.box,
            flags=shown.forced.get(word.id, []) + ["corrected"] * is_corrected,
        )
        so_far[word.line] += 1


@routes.get("/documents/{document_id}")
@READS_DOCUMENTS
def get_document_with_pages(store: TheStore, actor: Caller, document_id: Id) -> PagedDocument:
    return PagedDocument.of(rights.contents(store, actor, document_id, Permission.VIEWER))


@routes.get("/documents/{document_id}/pages/{page_id}")
@READS_DOCUMENTS
def get_page(store: TheStore, actor: Caller, document_id: Id, index: PageIndex) -> PageWithTokens:
    """It has no tokens until the document has been read."""
    contents = rights.contents(store, actor, document_id, Permission.VIEWER)
    if index >= contents.document.page_count:
        raise not_found("page")
    page = PageWithTokens.of(contents.document, index)
    page.document_id = document_id
    page.tokens = [
        token
        for shown in proofreading.review_pages(store, actor, contents, [index])
        for token in _tokens(shown)
    ]
    return page


@routes.get("/files/{page_id}", **answers_with("image/jpeg", "image/png"))
@READS_DOCUMENTS
def get_page_image(store: TheStore, actor: Caller, page_id: str) -> Response:
    """The upright image that a page's boxes are measured in."""
    document_id, index = read_page_id(page_id)
    rights.document(store, actor, document_id, Permission.VIEWER)
    image = store.pages.image(actor.scope, document_id, index)
    if image is None:
        raise not_found("page image")
    headers = {"Cache-Control": "private, max-age=600", "Vary": "Authorization, Cookie, X-API-Key"}
    return Response(image, headers=headers, media_type=_MEDIA_TYPES.get(image[:4], "image/jpeg"))
