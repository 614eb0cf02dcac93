"""Tags, and the search by tag."""

from collections.abc import Iterable

from pydantic import BaseModel, Field

from counterfoil.domain.documents.collection import Permission
from counterfoil.domain.documents.document import Document, Tag
from counterfoil.domain.documents.search import DocumentFilter
from counterfoil.services.access import rights
from counterfoil.services.documents import finding
from counterfoil.web.envelope import ListReply, Message, Paging, Reply, listed, said
from counterfoil.web.fields import Id, TagKey, Tags, TagValue
from counterfoil.web.policy import CHANGES_DOCUMENTS, READS_DOCUMENTS, Policy
from counterfoil.web.routing import Caller, TheStore, router
from counterfoil.web.shapes import DocumentRow

routes = router("Tags", "/api/v1/documents")


class TagView(Tag):
    document_id: str
    tenant_id: str


class NewTags(BaseModel):
    tags: Tags = Field(min_length=1, examples=[{"cost_center": "CC-1234"}])


def _shown(document: Document, tags: Iterable[Tag]) -> Reply[list[TagView]]:
    return Reply(
        data=[TagView(**dict(tag), document_id=document.id, tenant_id=document.tenant_id) for tag in tags]
    )


@routes.get("/search/tags")
@READS_DOCUMENTS
def search_by_tag(
    store: TheStore, actor: Caller, key: TagKey, value: TagValue, window: Paging
) -> ListReply[DocumentRow]:
    return listed(
        finding.page(store, actor, window, DocumentFilter(tag=(key, value))), window, DocumentRow.of
    )


@routes.get("/{document_id}/tags")
@READS_DOCUMENTS
def list_tags(store: TheStore, actor: Caller, document_id: Id) -> Reply[list[TagView]]:
    document = rights.document(store, actor, document_id, Permission.VIEWER)
    return _shown(document, document.tags)


@routes.post("/{document_id}/tags", status_code=201)
@Policy(key="documents:write", creates=True)
def add_tags(store: TheStore, actor: Caller, document_id: Id, body: NewTags) -> Reply[list[TagView]]:
    return _shown(*finding.add_tags(store, actor, document_id, body.tags))


@routes.delete("/{document_id}/tags/{tag_id}")
@CHANGES_DOCUMENTS
def delete_tag(store: TheStore, actor: Caller, document_id: Id, tag_id: Id) -> Reply[Message]:
    finding.delete_tag(store, actor, document_id, tag_id)
    return said("tag deleted")
