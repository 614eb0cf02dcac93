"""Validations that have been started, and what they hold."""

import math
from decimal import Decimal
from typing import Annotated, Literal, get_args

from fastapi import Header, Query, Response

from counterfoil.domain.errors import invalid
from counterfoil.domain.paging import Window
from counterfoil.domain.transfers.transfer import Kind, Status
from counterfoil.services.transfers import ceps, history
from counterfoil.web.downloads import answers_with, file_reply
from counterfoil.web.envelope import MAX_LIMIT
from counterfoil.web.fields import ANY_CASE, BLANK_IS_NONE, Day, Id, Line
from counterfoil.web.routing import Caller, TheStore, router

from .envelope import MANAGES, USES, Pagination, ResourceListReply, ResourceReply, meta_for
from .orders import bank_in
from .shapes import ValidationAttributes, etag_of, shown
from .validate import reply_with

routes = router("Transfers", "/v1/validations")

Pesos = Annotated[Decimal | None, BLANK_IS_NONE]


@routes.get("")
@USES
def list_validations(
    store: TheStore,
    actor: Caller,
    page: Annotated[int, Query(ge=1, le=10_000)] = 1,
    per_page: Annotated[int, Query(ge=1, description=f"More than {MAX_LIMIT} gives {MAX_LIMIT}.")] = 25,
    status: Annotated[Line, Query(description="One, or several with commas.")] = "",
    kind: Annotated[Kind | None, ANY_CASE, BLANK_IS_NONE, Query(alias="type")] = None,
    first: Annotated[Day | None, BLANK_IS_NONE, Query(alias="from", description="A day in UTC.")] = None,
    last: Annotated[Day | None, BLANK_IS_NONE, Query(alias="to", description="It is included.")] = None,
    search: Annotated[Line, Query(description="Part of a key, reference, account or `client_ref`.")] = "",
    client_ref: Line = "",
    retry_state: Annotated[
        Literal["pending", "resolved", "exhausted", "cancelled"] | None, BLANK_IS_NONE
    ] = None,
    bank: Line = "",
    banks: Line = "",
    amount_min: Pesos = None,
    amount_max: Pesos = None,
) -> ResourceListReply[ValidationAttributes]:
    """Newest first."""
    statuses, size = _listed(status.lower()), min(per_page, MAX_LIMIT)
    if not statuses <= set(get_args(Status)):
        raise invalid("status", f"must be among {', '.join(get_args(Status))}")
    among = [{bank_in(one, "bank") for one in _listed(text)} for text in (bank, banks) if text]
    filters = history.Search(search, client_ref or None, retry_state, among, amount_min, amount_max)
    found = history.page(
        store, actor, Window((page - 1) * size, size), statuses, kind, (first, last), filters
    )
    pagination = Pagination(
        page=page,
        per_page=size,
        total=found.total,
        total_pages=max(1, math.ceil(found.total / size)),
        total_is_exact=found.total_is_exact,
    )
    return ResourceListReply(
        data=[shown(one) for one in found.items], meta=meta_for(actor, pagination=pagination)
    )


@routes.get(
    "/{validation_id}",
    response_model=ResourceReply[ValidationAttributes],
    responses={304: {"description": "Nothing has changed since that `ETag`."}},
)
@USES
def get_validation(
    store: TheStore,
    actor: Caller,
    validation_id: Id,
    response: Response,
    if_none_match: Annotated[str, Header()] = "",
) -> ResourceReply[ValidationAttributes] | Response:
    validation = history.get(store, actor, validation_id)
    if {"*", str(validation.version)} & {tag.removeprefix("W/").strip('"') for tag in _listed(if_none_match)}:
        return Response(status_code=304, headers={"ETag": etag_of(validation)})
    return reply_with(actor, validation, response)


@routes.delete("/{validation_id}", status_code=204, response_class=Response)
@MANAGES
def delete_validation(store: TheStore, actor: Caller, validation_id: Id) -> None:
    """Removes it with its picture and CEP. The transfer is still flagged if it is shown again."""
    history.delete(store, actor, validation_id)


@routes.get("/{validation_id}/cep", **answers_with("application/xml", "application/pdf"))
@USES
def get_cep(
    store: TheStore,
    actor: Caller,
    validation_id: Id,
    format: Annotated[Literal["xml", "pdf"], ANY_CASE] = "xml",
) -> Response:
    """Banxico's record, byte for byte."""
    validation = history.get(store, actor, validation_id)
    name = f"{'STAND-IN' if validation.is_stand_in else 'CEP'}-{validation.id}.{format}"
    return file_reply(ceps.document(store, actor, validation, format), f"application/{format}", name)


@routes.get("/{validation_id}/image", **answers_with("image/png", "image/jpeg", "image/webp"))
@USES
def get_slip_image(store: TheStore, actor: Caller, validation_id: Id) -> Response:
    """The copy that was read, with no metadata."""
    validation = history.get(store, actor, validation_id)
    name = f"slip-{validation.id}.{validation.image_type.removeprefix('image/')}"
    return file_reply(history.image(store, actor, validation), validation.image_type, name)


def _listed(text: str) -> set[str]:
    return {part.strip() for part in text.split(",")} - {""}
