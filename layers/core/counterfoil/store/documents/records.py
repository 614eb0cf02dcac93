"""Documents and their versions.

They share a partition, in which the document sorts just after its newest version. One query therefore
reads both. A version carries its extraction, and the document its rule results, as an attachment.
"""

from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import islice

from pydantic import BaseModel

from counterfoil.domain.access.tenant import TenantScope
from counterfoil.domain.approval.markup import Markup
from counterfoil.domain.approval.version import FieldChange, Version, VersionData
from counterfoil.domain.documents.document import Document, Stage
from counterfoil.domain.documents.search import DocumentFilter
from counterfoil.domain.errors import not_found
from counterfoil.domain.invoice.checks import Checks
from counterfoil.domain.invoice.extraction import Extraction
from counterfoil.domain.paging import Slice, Window
from counterfoil.store.change import Change
from counterfoil.store.documents import lists
from counterfoil.store.documents.attachments import Attachments, data_digest, model_of, tree_of
from counterfoil.store.items import Item, Key, decode, due, partition
from counterfoil.store.listing import Entry, Selection, entries, page, relist
from counterfoil.store.objects import Objects
from counterfoil.store.table import Table

MAX_INLINE_CHANGES = 16 * 1024
_HEAD = "version#~document"


@dataclass(frozen=True)
class Revision:
    """A document's data at one version."""

    document: Document
    version: Version
    extraction: Extraction
    markup: Markup


@dataclass(frozen=True)
class Contents:
    """A document with its newest data. Both parts are None until it has been read."""

    document: Document
    revision: Revision | None = None
    checks: Checks | None = None

    def parsed(self) -> tuple[Revision, Checks]:
        """Both parts, or the error that says that the document has not been read."""
        self.document.require_parsed()
        assert self.revision is not None and self.checks is not None
        return self.revision, self.checks


class _Changes(BaseModel):
    changes: list[FieldChange]


def _key(scope: TenantScope, document_id: str, version: int | None = None) -> Key:
    return Key(
        partition(scope, "document", document_id), _HEAD if version is None else f"version#{version:09d}"
    )


class Documents:
    def __init__(self, table: Table, objects: Objects) -> None:
        self._table = table
        self._objects = objects
        self._attachments = Attachments(objects)

    def get(self, scope: TenantScope, document_id: str) -> Document | None:
        return self._table.get(_key(scope, document_id), Document)

    def get_many(self, scope: TenantScope, ids: list[str]) -> list[Document]:
        return self._table.get_many([_key(scope, one) for one in ids], Document)

    def contents(self, scope: TenantScope, document_id: str) -> Contents | None:
        pk = _key(scope, document_id).pk
        newest = {
            Key.of(item): item
            for item in islice(self._table.query(pk, "version#", _HEAD, backwards=True, batch=2), 2)
        }
        head = newest.get(_key(scope, document_id))
        if head is None:
            return None
        document = decode(head, Document)
        if not document.version:
            return Contents(document)
        # A query is not isolated from a transaction, so the version beside the head may be a newer one.
        key = _key(scope, document_id, document.version)
        version = newest.get(key) or self._table.item(key)
        if version is None:
            return None
        checks = self._attachments.open(scope, document_id, head["attachment"], Checks)
        return Contents(document, self._revision(scope, document, version), checks)

    def at(self, scope: TenantScope, document: Document, number: int) -> Revision:
        return self._revision(scope, document, self._version_item(scope, document, number))

    def digest_at(self, scope: TenantScope, document: Document, number: int) -> str:
        """Hashes a version's data afresh. It must also open, since that is what an export is made from."""
        attached = self._version_item(scope, document, number)["attachment"]
        tree = self._attachments.stored(scope, document.id, attached)
        digest = data_digest(tree)
        model_of(tree, VersionData)
        return digest

    def each_at(self, scope: TenantScope, wanted: Sequence[tuple[Document, int]]) -> Iterator[Revision]:
        """Those of documents deleted meanwhile are left out."""
        keys = [_key(scope, document.id, number) for document, number in wanted]
        found = self._table.items(keys, whole=True)
        return (
            self._revision(scope, document, found[key])
            for (document, _), key in zip(wanted, keys, strict=True)
            if key in found
        )

    def versions(self, scope: TenantScope, document_id: str, first: int, last: int) -> list[Version]:
        (pk, low), (_, high) = _key(scope, document_id, first), _key(scope, document_id, last)

        def whole(item: Item) -> Version:
            version = decode(item, Version)
            if version.changes_at:
                version.changes = self._attachments.open(
                    scope, document_id, {"S": version.changes_at}, _Changes
                ).changes
            return version

        with ThreadPoolExecutor(8) as pool:
            return list(pool.map(whole, self._table.query(pk, low, high, records_only=True)))

    def matching(
        self, scope: TenantScope, wanted: DocumentFilter, collections: set[str] | None
    ) -> Iterator[list[Document]]:
        """All that match, however many, a few at a time."""
        selection, _ = lists.select(scope, wanted, collections)
        ids = (
            entry.id
            for entry in entries(self._table, selection, batch=500)
            if not selection.keep or selection.keep(entry)
        )
        while batch := list(islice(ids, 100)):
            yield [document for document in self.get_many(scope, batch) if wanted.matches(document)]

    def count(self, scope: TenantScope, stages: Iterable[Stage], collections: set[str] | None) -> int:
        within: list[str | None] = [None] if collections is None else [*collections]
        return sum(
            self._table.count(lists.by_stage(scope, one, stage).counter) for stage in stages for one in within
        )

    def page(
        self, scope: TenantScope, window: Window, wanted: DocumentFilter, collections: set[str] | None
    ) -> Slice[Document]:
        selection, must_check = lists.select(scope, wanted, collections)
        matches = wanted.matches if must_check else None
        return page(self._table, selection, window, lambda ids: self.get_many(scope, ids), matches)

    def ids(self, scope: TenantScope, collection_id: str | None = None) -> Iterator[str]:
        selection = Selection([lists.by_stage(scope, collection_id)])
        return (entry.id for entry in entries(self._table, selection, batch=100))

    def entries_after(self, scope: TenantScope, position: str) -> Iterator[Entry]:
        """Newest first, from the one after this position on. From the first, if it is empty."""
        return entries(self._table, Selection([lists.by_stage(scope)]), position, batch=100)

    def save(
        self,
        change: Change,
        scope: TenantScope,
        document: Document,
        before: Document | None,
        checks: Checks | None = None,
        *,
        is_news: bool = True,
    ) -> None:
        """`before` is the document as it was read. Without `checks`, the stored ones stay."""
        if is_news:
            document.touch()
        extra = due(document.due_at, "document", scope, document.id)
        if checks:
            extra["attachment"] = self._attachments.attach(scope, document.id, tree_of(checks))
        change.update(_key(scope, document.id), document, extra, remove=("due_pk", "due_sk"))
        relist(change, lists.entries_of(scope, before), lists.entries_of(scope, document))

    def add_version(self, change: Change, scope: TenantScope, revision: Revision) -> None:
        """Sets the version's `data_sha256`, from what is stored."""
        version, document_id = revision.version, revision.document.id
        tree = tree_of(VersionData(extraction=revision.extraction, markup=revision.markup))
        version.data_sha256 = data_digest(tree)
        changes = _Changes(changes=version.changes)
        if len(changes.model_dump_json()) > MAX_INLINE_CHANGES:
            spilled = self._attachments.attach(scope, document_id, tree_of(changes), inline_up_to=0)
            version = version.model_copy(update={"changes": [], "changes_at": spilled["S"]})
        data = self._attachments.attach(scope, document_id, tree)
        change.put(_key(scope, document_id, version.version), version, {"attachment": data})

    def delete(self, change: Change, scope: TenantScope, document: Document) -> None:
        change.delete(_key(scope, document.id), document)
        relist(change, lists.entries_of(scope, document), [])

    def clear_remains(self, scope: TenantScope, document_id: str) -> None:
        self._objects.clear(self._objects.at(scope, "documents", document_id))
        self._table.clear(_key(scope, document_id).pk)

    def _version_item(self, scope: TenantScope, document: Document, number: int) -> Item:
        item = self._table.item(_key(scope, document.id, number)) if 0 < number <= document.version else None
        if item is None:
            raise not_found("version")
        return item

    def _revision(self, scope: TenantScope, document: Document, item: Item) -> Revision:
        data = self._attachments.open(scope, document.id, item["attachment"], VersionData)
        return Revision(document, decode(item, Version), data.extraction, data.markup)
