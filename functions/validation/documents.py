"""Listing, fetching and deleting documents."""

from typing import Annotated, Literal

from fastapi import Depends, Query

from counterfoil.domain.access.actor import Actor
from counterfoil.domain.documents.collection import Permission
from counterfoil.domain.documents.custom_filter import CustomFilter
from counterfoil.domain.documents.document import ParsingStatus, ReviewStatus
from counterfoil.domain.documents.search import AnyStatus, DocumentFilter
from counterfoil.domain.invoice.checks import Status
from counterfoil.services.access import rights
from counterfoil.services.documents import finding, removal
from counterfoil.store.documents.records import Contents
from counterfoil.store.store import Store
from counterfoil.web.envelope import ListReply, Message, Paging, Reply, listed, said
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
from counterfoil.web.policy import DELETES_DOCUMENTS, READS_DOCUMENTS
from counterfoil.web.routing import Caller, TheStore, router
from counterfoil.web.shapes import DocumentRow, DocumentView

routes = router("Documents", "/api/v1/documents")


def shown(store: Store, actor: Actor, contents: Contents) -> Reply[DocumentView]:
    return Reply(data=DocumentView.whole(contents, finding.visible_related(store, actor, contents.document)))


async def _filter(
    actor: Caller,
    collection_id: OptionalId = None,
    status: Annotated[
        AnyStatus | None, BLANK_IS_NONE, ANY_CASE, Query(description="A review or parsing status.")
    ] = None,
    parsing_status: Annotated[ParsingStatus | None, BLANK_IS_NONE, ANY_CASE] = None,
    review_status: Annotated[ReviewStatus | None, BLANK_IS_NONE, ANY_CASE] = None,
    validation_status: Annotated[Status | None, BLANK_IS_NONE, ANY_CASE] = None,
    needs_review: Annotated[
        bool | None, BLANK_IS_NONE, Query(description="Among read, undecided documents.")
    ] = None,
    seller: Annotated[Line, Query(description="Words, or their beginnings, of the seller's name.")] = "",
    q: Annotated[Line, Query(description="Words, or their beginnings, of the number or the seller.")] = "",
    date_from: Annotated[Day | None, BLANK_IS_NONE, Query(description="The earliest invoice date.")] = None,
    date_to: Annotated[Day | None, BLANK_IS_NONE, Query(description="The latest invoice date.")] = None,
    custom_field: Annotated[CustomFilters, Query(description=CUSTOM_FILTERS_HELP)] = [],  # noqa: B006
    order: Annotated[
        Literal["newest", "doubt"], ANY_CASE, Query(description="`doubt`: the least certain first.")
    ] = "newest",
) -> DocumentFilter:
    return DocumentFilter(
        collection_id=collection_id,
        status=status,
        parsing_status=parsing_status,
        review_status=review_status,
        validation_status=validation_status,
        needs_review=needs_review,
        seller=seller,
        text=q,
        date_from=date_from,
        date_to=date_to,
        custom=tuple(CustomFilter.of(one, actor.tenant.catalogue) for one in custom_field if one),
        by_doubt=order == "doubt",
    )


@routes.get("")
@READS_DOCUMENTS
def list_documents(
    store: TheStore, actor: Caller, window: Paging, wanted: Annotated[DocumentFilter, Depends(_filter)]
) -> ListReply[DocumentRow]:
    """Newest first. A date range runs by invoice date, and a search by the word that it found."""
    return listed(finding.page(store, actor, window, wanted), window, DocumentRow.of)


@routes.get("/{document_id}")
@READS_DOCUMENTS
def get_document(store: TheStore, actor: Caller, document_id: Id) -> Reply[DocumentView]:
    return shown(store, actor, rights.contents(store, actor, document_id, Permission.VIEWER))


@routes.delete("/{document_id}")
@DELETES_DOCUMENTS
def delete_document(
    store: TheStore, actor: Caller, document_id: Id, with_file: bool = False
) -> Reply[Message]:
    """Its pages and versions go with it. The original file stays unless `with_file` is true."""
    removal.delete_document(store, actor, document_id, with_file=with_file)
    return said("document deleted")
