"""Finding documents, and tagging them."""

from counterfoil.domain.access.actor import Actor
from counterfoil.domain.documents.collection import Permission
from counterfoil.domain.documents.document import Document, Related, Tag
from counterfoil.domain.documents.search import DocumentFilter
from counterfoil.domain.errors import Code, CounterfoilError, not_found
from counterfoil.domain.paging import Slice, Window
from counterfoil.services.access import rights
from counterfoil.services.retry import retried
from counterfoil.store.change import Change
from counterfoil.store.store import Store


def page(store: Store, actor: Actor, window: Window, wanted: DocumentFilter) -> Slice[Document]:
    if wanted.collection_id:
        within: set[str] | None = {
            rights.collection(store, actor, wanted.collection_id, Permission.VIEWER).id
        }
    else:
        within = rights.visible_collections(store, actor)
    return store.documents.page(actor.scope, window, wanted, within)


def visible_related(store: Store, actor: Actor, document: Document) -> list[Related]:
    """The earlier documents behind this one's warnings, as far as they still exist and the caller may see them."""
    others = store.documents.get_many(actor.scope, [one.document_id for one in document.related])
    visible = {
        other.id
        for other in others
        if other.collection_id == document.collection_id
        or rights.holds(store, actor, other.collection_id, Permission.VIEWER)
    }
    return [one for one in document.related if one.document_id in visible]


@retried
def add_tags(
    store: Store, actor: Actor, document_id: str, tags: dict[str, str]
) -> tuple[Document, list[Tag]]:
    document, change = rights.document(store, actor, document_id, Permission.EDITOR), Change()
    before = document.snapshot()
    added = document.add_tags(tags)
    store.documents.save(change, actor.scope, document, before)
    store.commit(change, actor.scope, actor.did("document.tagged", document.id, keys=[*tags]))
    return document, added


@retried
def delete_tag(store: Store, actor: Actor, document_id: str, tag_id: str) -> None:
    document, change = rights.document(store, actor, document_id, Permission.EDITOR), Change()
    tag = next((tag for tag in document.tags if tag.id == tag_id), None)
    if tag is None:
        raise not_found("tag")
    if tag.source == "auto":
        raise CounterfoilError(
            Code.NOT_ALLOWED, "an automatic tag follows the invoice's fields and cannot be deleted"
        )
    before = document.snapshot()
    document.tags.remove(tag)
    store.documents.save(change, actor.scope, document, before)
    store.commit(change, actor.scope, actor.did("document.untagged", document.id, keys=[tag.key]))
