"""Asking for a validation."""

from typing import Annotated, Any

from fastapi import Query, Response

from counterfoil.domain.access.actor import Actor
from counterfoil.domain.transfers.transfer import Validation
from counterfoil.services.transfers import starting
from counterfoil.web.fields import BLANK_IS_NONE
from counterfoil.web.routing import Caller, TheStore, router

from .envelope import STARTS, ResourceReply, meta_for
from .orders import FieldsOrder, PictureOrder, bank_in
from .shapes import ValidationAttributes, etag_of, path_of, shown

routes = router("Transfers")

POLL_SECONDS = 2
Async = Annotated[bool | None, BLANK_IS_NONE, Query(alias="async", description="Answer 202 at once.")]
_QUEUED: dict[int | str, dict[str, Any]] = {
    202: {"model": ResourceReply[ValidationAttributes], "description": "No verdict yet. Poll `Location`."}
}


@routes.post("/v1/validate", responses=_QUEUED)
@STARTS
def validate_transfer(
    store: TheStore, actor: Caller, body: FieldsOrder, response: Response, queued: Async = None
) -> ResourceReply[ValidationAttributes]:
    """Checks a transfer whose fields are known. Any verdict, `not_found` too, is a 200."""
    order = body.order(bank_in(body.emisor, "emisor"), bank_in(body.receptor, "receptor"), waits=not queued)
    validation = starting.from_fields(
        store, actor, order, body.stated(), to_participant=bool(body.receptor_participante)
    )
    return _started(actor, validation, response)


@routes.post("/v1/validate-ocr", responses=_QUEUED)
@STARTS
def validate_slip(
    store: TheStore, actor: Caller, body: PictureOrder, response: Response, queued: Async = None
) -> ResourceReply[ValidationAttributes]:
    """Reads a slip's picture and checks the transfer. Without `async` it is still a 202 if time runs out."""
    validation = starting.from_picture(
        store,
        actor,
        body.order(*body.overrides(), waits=not queued),
        image=body.image,
        url=body.image_url,
        file_id=body.file_id,
        keeps_image=body.retain_image,
    )
    return _started(actor, validation, response)


def reply_with(
    actor: Actor, validation: Validation, response: Response
) -> ResourceReply[ValidationAttributes]:
    response.headers["ETag"] = etag_of(validation)
    return ResourceReply(
        data=shown(validation), meta=meta_for(actor, poll=POLL_SECONDS if validation.is_open else None)
    )


def _started(actor: Actor, validation: Validation, response: Response) -> ResourceReply[ValidationAttributes]:
    if validation.is_open:
        response.status_code, response.headers["Location"] = 202, path_of(validation)
    return reply_with(actor, validation, response)
