"""The ways to make a document over HTTP: send its file, name a stored file, or ask for a presigned POST."""

import json
from dataclasses import replace
from datetime import datetime
from typing import Annotated, Any, Literal

from fastapi import Depends, Form, Request, UploadFile
from fastapi.exceptions import RequestValidationError
from pydantic import BaseModel, BeforeValidator, Field, ValidationError

from counterfoil.domain.documents.document import Part
from counterfoil.domain.documents.page import ParseMode
from counterfoil.domain.limits import MAX_PAGES
from counterfoil.services.documents import presigned, splitting, submission
from counterfoil.store.documents.records import Contents
from counterfoil.web.envelope import Reply
from counterfoil.web.fields import ANY_CASE, BLANK_IS_NONE, Id, Name, OptionalId, Tags
from counterfoil.web.page_shapes import PagedDocument
from counterfoil.web.policy import ADDS_DOCUMENTS, REVIEWS_DOCUMENTS
from counterfoil.web.routing import Caller, TheStore, read_json, router
from counterfoil.web.shapes import DocumentView, PageRange

from .shapes import name_and_bytes

routes = router("Documents")

Mode = Annotated[ParseMode | None, BLANK_IS_NONE, ANY_CASE]


def _from_form_field(value: object) -> object:
    try:
        return json.loads(value or "{}") if isinstance(value, str) else value
    except (ValueError, RecursionError):
        raise ValueError("must be a JSON object") from None


class DocumentOptions(BaseModel):
    collection_id: OptionalId = Field(None, description="Default: the tenant's default collection.")
    document_type: Annotated[Literal["invoice"], ANY_CASE] = "invoice"
    parse_mode: Mode = None
    name: Annotated[Name | None, BLANK_IS_NONE] = Field(None, description="Default: the file's name.")
    tags: Annotated[Tags | None, BeforeValidator(_from_form_field)] = None

    @property
    def details(self) -> submission.Details:
        return submission.Details(self.collection_id, self.name, self.parse_mode or "single", self.tags or {})


class FromStoredFile(DocumentOptions):
    file_id: Id


class FromSentFile(DocumentOptions):
    file: UploadFile


class UploadRequest(DocumentOptions):
    filename: str = Field(min_length=1, max_length=1024, examples=["invoice.pdf"])
    size: int = Field(ge=0, description="In bytes, up to 50 MB. S3 refuses a larger file.")
    parse: bool = Field(True, description="False makes only the file.")


class UploadForm(BaseModel):
    document_id: str | None
    file_id: str
    url: str
    fields: dict[str, str] = Field(description="POST these to `url` as a multipart form, with `file` last.")
    expires_at: datetime


class RetryRequest(BaseModel):
    parse_mode: Mode = None


class SplitRequest(BaseModel):
    ranges: list[PageRange] | None = Field(
        None, max_length=MAX_PAGES, description="Default: `proposed_ranges`."
    )
    version: int | None = None


async def _new_document(request: Request) -> FromStoredFile | FromSentFile:
    """FastAPI gives a route one kind of body, and this one takes two."""
    try:
        if request.headers.get("content-type", "").lower().startswith("multipart/"):
            return FromSentFile.model_validate(dict(await request.form()))
        return FromStoredFile.model_validate(await read_json(request))
    except ValidationError as error:
        raise RequestValidationError(error.errors()) from None


_EITHER_BODY: dict[str, Any] = {
    "required": True,
    "content": {
        "multipart/form-data": {"schema": FromSentFile.model_json_schema()},
        "application/json": {"schema": FromStoredFile.model_json_schema()},
    },
}


@routes.post("/api/v1/documents", status_code=201, openapi_extra={"requestBody": _EITHER_BODY})
@ADDS_DOCUMENTS
def create_document(
    store: TheStore, actor: Caller, body: Annotated[FromStoredFile | FromSentFile, Depends(_new_document)]
) -> Reply[DocumentView]:
    """Send a `file` of up to 4 MB, or name a stored one by `file_id`. Then poll until the document is read."""
    if isinstance(body, FromSentFile):
        document = submission.upload(store, actor, *name_and_bytes(body.file), body.details)
    else:
        document = submission.from_file(store, actor, body.file_id, body.details)
    return Reply(data=DocumentView.of(document))


@routes.post("/api/v1/uploads", status_code=201)
@ADDS_DOCUMENTS
def begin_upload(store: TheStore, actor: Caller, body: UploadRequest) -> Reply[UploadForm]:
    """Get a presigned POST for a file of up to 50 MB. Reading starts when the file reaches S3."""
    form = presigned.begin(store, actor, body.filename, body.size, body.parse, body.details)
    return Reply(
        data=UploadForm(
            document_id=form.document.id if form.document else None,
            file_id=form.file_id,
            url=form.url,
            fields=form.fields,
            expires_at=form.expires_at,
        )
    )


@routes.post("/api/v1/documents/{document_id}/retry")
@REVIEWS_DOCUMENTS
def retry_document(
    store: TheStore, actor: Caller, document_id: Id, body: RetryRequest | None = None
) -> Reply[DocumentView]:
    """Read a document again, unless it is approved. What a person typed is kept."""
    contents = submission.retry(store, actor, document_id, body.parse_mode if body else None)
    return Reply(data=DocumentView.whole(contents))


@routes.post("/api/v1/documents/{document_id}/split", status_code=201)
@ADDS_DOCUMENTS
def split_document(
    store: TheStore, actor: Caller, document_id: Id, body: SplitRequest | None = None
) -> Reply[list[Part]]:
    """Make a document of each range of pages. The whole is kept, as rejected."""
    sent = body or SplitRequest()
    ranges = [(one.first_page, one.last_page) for one in sent.ranges or ()]
    return Reply(data=splitting.split(store, actor, document_id, sent.version, ranges).parts)


@routes.post("/documents/upload", tags=["Page review"])
@replace(ADDS_DOCUMENTS, rate="review_upload")
def upload_for_review(
    store: TheStore, actor: Caller, file: UploadFile, collection_id: Annotated[OptionalId, Form()] = None
) -> PagedDocument:
    """The reply lists the pages at once. Their words and images follow when the document has been read."""
    document = submission.upload(store, actor, *name_and_bytes(file), submission.Details(collection_id))
    return PagedDocument.of(Contents(document))
