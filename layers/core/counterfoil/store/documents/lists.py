"""The lists that a document is entered in, and which of them answers a filter."""

import hashlib
import json
from collections.abc import Callable

from counterfoil.domain.access.tenant import TenantScope
from counterfoil.domain.documents.document import Document, Stage
from counterfoil.domain.documents.search import ALL_STAGES, DocumentFilter, number_terms, terms
from counterfoil.domain.errors import invalid
from counterfoil.store.items import partition
from counterfoil.store.listing import Entry, Listing, Selection


def by_stage(scope: TenantScope, collection_id: str | None = None, stage: Stage | None = None) -> Listing:
    return Listing(partition(scope, "list", "documents", collection_id or "all", stage or "all"))


def of_collection(scope: TenantScope, collection_id: str | None) -> list[Listing]:
    return [by_stage(scope, collection_id, stage) for stage in (None, *ALL_STAGES)]


def _by_doubt(scope: TenantScope, collection_id: str | None, stage: Stage) -> Listing:
    """It has the same documents as the stage's list, whose counter serves for both."""
    return Listing(partition(scope, "list", "doubt", collection_id or "all", stage), counted=False)


def _by(scope: TenantScope, what: str) -> Listing:
    return Listing(partition(scope, "list", what), counted=False)


def _tag_prefix(key: str, value: str) -> str:
    return hashlib.sha256(f"{len(key)}:{key}{value}".encode()).hexdigest()[:32] + "#"


def entries_of(scope: TenantScope, document: Document | None) -> list[Entry]:
    if document is None:
        return []
    at, collection, summary = document.position, document.collection_id, document.summary
    seller, number = terms(summary.seller), number_terms(summary.invoice_number)
    words = "|".join((collection, " ".join(seller), " ".join(number)))
    stages: list[Stage | None] = [None, document.stage]
    found = [Entry(by_stage(scope, one, stage), at) for one in (None, collection) for stage in stages]
    found += [
        Entry(_by(scope, "tags"), _tag_prefix(tag.key, tag.value) + at, collection) for tag in document.tags
    ]
    found += [Entry(_by(scope, "terms"), f"{term}#{at}", words) for term in {*seller, *number}]
    if document.parsing_status == "completed":
        found += [
            Entry(_by_doubt(scope, one, document.stage), f"{document.doubt:04d}#{at}")
            for one in (None, collection)
        ]
    if document.custom_index:
        # One entry for all of them, since one for each could take a transaction past its 100 items.
        values = json.dumps(document.custom_index, ensure_ascii=False, separators=(",", ":"))
        found.append(Entry(_by(scope, "custom"), at, f"{collection}|{values}"))
    if summary.invoice_date:
        found.append(Entry(_by(scope, "dates"), f"{summary.invoice_date}#{at}", collection))
    return found


def select(
    scope: TenantScope, wanted: DocumentFilter, collections: set[str] | None
) -> tuple[Selection, bool]:
    """The narrowest selection for a filter, and whether its documents must still be checked one by one."""

    def visible(entry: Entry) -> bool:
        return collections is None or entry.note.partition("|")[0] in collections

    by_words = bool(wanted.text or wanted.seller)
    by_date = bool(wanted.date_from or wanted.date_to)
    by_status = wanted.stages != ALL_STAGES or wanted.is_finer_than_stages
    must_check = by_words + by_date + by_status + (wanted.tag is not None) + bool(wanted.custom) > 1
    if wanted.by_doubt and (by_words or by_date or wanted.tag or wanted.custom):
        raise invalid("order", "doubt cannot be combined with a search, a custom field or dates")
    if by_words:
        return _select_words(scope, wanted, visible), must_check
    if wanted.tag:
        prefix = _tag_prefix(*wanted.tag)
        return Selection([_by(scope, "tags")], prefix, prefix, visible), must_check
    if wanted.custom:
        return _select_custom(scope, wanted, visible), must_check
    if by_date:
        low, high = (day.isoformat() if day else "" for day in (wanted.date_from, wanted.date_to))
        return Selection([_by(scope, "dates")], low, high, visible), must_check
    stages: list[Stage | None] = [None] if wanted.stages == ALL_STAGES else [*wanted.stages]
    within: list[str | None] = [None] if collections is None else [*collections]
    listings = [by_stage(scope, one, stage) for one in within for stage in stages]
    if wanted.by_doubt:
        ordered = [_by_doubt(scope, one, stage) for one in within for stage in wanted.stages]
        return Selection(ordered, counted_as=listings), wanted.is_finer_than_stages
    return Selection(listings), wanted.is_finer_than_stages


def _select_custom(scope: TenantScope, wanted: DocumentFilter, visible: Callable[[Entry], bool]) -> Selection:
    def keep(entry: Entry) -> bool:
        values = json.loads(entry.note.partition("|")[2])
        return visible(entry) and all(one.matches(values) for one in wanted.custom)

    return Selection([_by(scope, "custom")], keep=keep)


def _select_words(scope: TenantScope, wanted: DocumentFilter, visible: Callable[[Entry], bool]) -> Selection:
    # The last of the longest words: in an invoice number that is the serial, not the year.
    prefix = max(reversed(terms(wanted.text or wanted.seller or "")), key=len, default=None)
    if prefix is None:
        return Selection([])

    def keep(entry: Entry) -> bool:
        seller, number = (part.split() for part in entry.note.split("|")[1:])
        # Several terms of one document may start with the prefix. Only one of them stands for it.
        first = min(term for term in (*seller, *number) if term.startswith(prefix))
        return (
            entry.position.startswith(f"{first}#") and visible(entry) and wanted.matches_terms(seller, number)
        )

    return Selection([_by(scope, "terms")], prefix, prefix, keep)
