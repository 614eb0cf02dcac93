"""Exports of many documents."""

from datetime import date
from typing import Annotated, Literal

from fastapi import Response
from pydantic import BaseModel, Field

from counterfoil.domain.access.actor import Actor
from counterfoil.domain.bookkeeping.jobs import BulkExport
from counterfoil.domain.documents.custom_filter import CustomFilter
from counterfoil.domain.errors import invalid
from counterfoil.export.bulk import BULK_FORMATS
from counterfoil.services.bookkeeping import bulk_exports
from counterfoil.store.store import Store
from counterfoil.web.envelope import ListReply, Paging, Reply, listed
from counterfoil.web.fields import (
    ANY_CASE,
    BLANK_IS_NONE,
    CUSTOM_FILTERS_HELP,
    CustomFilters,
    Day,
    Id,
    Line,
    OptionalId,
)
from counterfoil.web.policy import READS_DOCUMENTS, Policy
from counterfoil.web.routing import Caller, TheStore, router
from counterfoil.web.shapes import Stamped

routes = router("Exports", "/api/v1/exports")


class NewExport(BaseModel):
    format: Line = Field(
        "csv", description=f"One of: {', '.join(BULK_FORMATS)}. The last two are ZIP files of XML."
    )
    profile: Line | None = None
    collection_id: OptionalId = None
    status: Annotated[Literal["approved", "pending", "rejected", "completed"], ANY_CASE] = Field(
        "approved",
        description="`completed` is every document that has been read, whether or not anyone has checked it.",
    )
    date_from: Annotated[Day | None, BLANK_IS_NONE] = Field(None, description="The earliest invoice date.")
    date_to: Annotated[Day | None, BLANK_IS_NONE] = None
    custom_field: CustomFilters = Field([], description=CUSTOM_FILTERS_HELP)


class ExportView(Stamped):
    status: Literal["pending", "running", "completed", "failed"]
    error: str
    format: str
    created_by: str
    collection_id: str | None
    of_status: str
    date_from: date | None
    date_to: date | None
    done: int = Field(description="Documents written so far.")
    total: int | None = Field(description="Null until they have been counted.")
    size: int
    download_url: str | None = Field(None, description="Good for an hour. The file is kept for a day.")


def _shown(store: Store, actor: Actor, export: BulkExport) -> ExportView:
    return ExportView.of(export).model_copy(
        update={"download_url": bulk_exports.download_url(store, actor, export)}
    )


@routes.post("", status_code=202)
@Policy(key="documents:read", creates=True)
def begin_export(store: TheStore, actor: Caller, response: Response, body: NewExport) -> Reply[ExportView]:
    """Poll the export until it has a `download_url`, or wait for the `export.ready` webhook."""
    if body.date_from and body.date_to and body.date_to < body.date_from:
        raise invalid("date_to", "is before date_from")
    wanted = body.model_dump(include={"collection_id", "date_from", "date_to"}) | {"of_status": body.status}
    wanted["custom"] = [CustomFilter.of(one, actor.tenant.catalogue) for one in body.custom_field if one]
    export = bulk_exports.begin(store, actor, body.format, body.profile, wanted)
    response.headers["Location"] = f"/api/v1/exports/{export.id}"
    return Reply(data=_shown(store, actor, export))


@routes.get("")
@READS_DOCUMENTS
def list_exports(store: TheStore, actor: Caller, window: Paging) -> ListReply[ExportView]:
    """Your own from the last 30 days. An admin sees everyone's."""
    return listed(
        bulk_exports.page(store, actor, window), window, lambda export: _shown(store, actor, export)
    )


@routes.get("/{export_id}")
@READS_DOCUMENTS
def get_export(store: TheStore, actor: Caller, export_id: Id) -> Reply[ExportView]:
    return Reply(data=_shown(store, actor, bulk_exports.get(store, actor, export_id)))
