"""How a document and its pages appear in the page-review API, whichever function answers."""

import re
from typing import Annotated, Literal, Self

from fastapi import Depends
from pydantic import BaseModel

from counterfoil.domain.documents.document import Document
from counterfoil.domain.errors import not_found
from counterfoil.export.flat import structured_fields
from counterfoil.store.documents.records import Contents, Revision
from counterfoil.web.fields import Id

PageStatus = Literal[
    "uploaded",
    "processing",
    "failed",
    "canceled",
    "ocr_done",
    "review_in_progress",
    "validated",
    "summarized",
    "exported",
]

_PAGE_ID = re.compile(r"([0-9a-f-]{36})_(\d{1,4})(?:\.png|\.jpe?g)?", re.ASCII)


def page_id(document: Document, index: int) -> str:
    return f"{document.id}_{index}"


def read_page_id(text: str) -> tuple[str, int]:
    """The document's id and the page's index."""
    found = _PAGE_ID.fullmatch(text)
    if found is None:
        raise not_found("page")
    return found[1], int(found[2])


async def _page_index(document_id: Id, page_id: str) -> int:
    owner, index = read_page_id(page_id)
    if owner != document_id:
        raise not_found("page")
    return index


PageIndex = Annotated[int, Depends(_page_index)]


def status_of(document: Document, index: int | None = None) -> PageStatus:
    if document.parsing_status == "pending":
        return "uploaded"
    if document.parsing_status != "completed":
        return "canceled" if document.is_canceled else document.parsing_status
    if document.review_status == "approved":
        return document.last_use or "validated"
    if index in document.reviewed_pages:
        return "validated"
    is_touched = document.is_edited and (index is None or document.page_version(index) > 1)
    return "review_in_progress" if is_touched else "ocr_done"


def is_reviewed(document: Document, index: int | None = None) -> bool:
    return document.review_status == "approved" or index in document.reviewed_pages


def flat_fields(revision: Revision | None) -> dict[str, str]:
    return (
        revision.extraction.custom_fields | structured_fields(revision.extraction.invoice) if revision else {}
    )


class Picture(BaseModel):
    image_url: str
    image_width: int
    image_height: int
    status: PageStatus
    review_complete: bool
    version: int


class PageRow(Picture):
    page_id: str
    page_index: int

    @classmethod
    def of(cls, document: Document, index: int) -> Self:
        width, height = document.page_sizes[index] if index < len(document.page_sizes) else (0, 0)
        return cls(
            page_id=page_id(document, index),
            page_index=index,
            image_url=f"/files/{page_id(document, index)}",
            image_width=width,
            image_height=height,
            status=status_of(document, index),
            review_complete=is_reviewed(document, index),
            version=document.page_version(index),
        )


class PagedDocument(Picture):
    document_id: str
    page_count: int
    pages: list[PageRow]
    structured_fields: dict[str, str]
    error: str

    @classmethod
    def of(cls, contents: Contents) -> Self:
        document, first = contents.document, PageRow.of(contents.document, 0)
        return cls(
            **first.model_dump(include={"image_url", "image_width", "image_height"}),
            document_id=document.id,
            status=status_of(document),
            review_complete=is_reviewed(document),
            version=document.version,
            page_count=document.page_count,
            pages=[PageRow.of(document, index) for index in range(document.page_count)],
            structured_fields=flat_fields(contents.revision),
            error=document.parsing_error,
        )
