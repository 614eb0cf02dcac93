"""The one way in which a document's data or decision changes: as a new version, checked and audited."""

from collections.abc import Sequence
from itertools import islice

from pydantic import JsonValue

from counterfoil.domain.access.actor import Actor
from counterfoil.domain.approval.version import FieldChange, Version, VersionAction
from counterfoil.domain.documents.collection import Permission
from counterfoil.domain.documents.document import Document, InvoiceSummary
from counterfoil.domain.invoice import comparison
from counterfoil.domain.invoice.checks import Checks
from counterfoil.domain.invoice.extraction import Extraction
from counterfoil.domain.invoice.paths import without_custom_name
from counterfoil.domain.suppliers import history
from counterfoil.services.access import rights
from counterfoil.store.change import Change
from counterfoil.store.documents.records import Contents, Revision
from counterfoil.store.store import Store
from counterfoil.validation.check import check
from counterfoil.validation.doubts import doubt
from counterfoil.validation.tags import automatic_tags

MAX_PATHS_IN_EVENT = 50


def new(
    actor: Actor,
    action: VersionAction,
    text_sha256: str,
    changes: Sequence[FieldChange] = (),
    notes: str = "",
) -> Version:
    return Version(
        action=action,
        actor=actor.name,
        created_by=actor.user_id,
        changes=list(changes),
        notes=notes,
        text_sha256=text_sha256,
    )


def add(
    store: Store, actor: Actor, change: Change, revision: Revision, before: Document, **tags: JsonValue
) -> Contents:
    """Adds the document, its next version and the audit event to a change, for the caller to commit."""
    document, version = revision.document, revision.version
    document.version = version.version = document.version + 1
    document.text_sha256 = version.text_sha256
    document.is_edited = document.is_edited or version.action != "parsed"
    checks = recheck(store, actor, change, document, before, revision.extraction)
    store.documents.add_version(change, actor.scope, revision)
    paths = dict.fromkeys(without_custom_name(one.path) for one in version.changes)
    if paths:
        tags["fields"] = [*islice(paths, MAX_PATHS_IN_EVENT)]
    event = actor.did(
        f"document.{version.action}",
        document.id,
        version=version.version,
        data_sha256=version.data_sha256,
        file_sha256=document.file_sha256,
        needs_review=document.needs_review,
        **tags,
    )
    store.record(change, actor.scope, event)
    return Contents(document, revision, checks)


def recheck(
    store: Store, actor: Actor, change: Change, document: Document, before: Document, extraction: Extraction
) -> Checks:
    """Runs the rules against the tenant's history, and saves the document with all that follows from its data."""
    invoice = extraction.invoice
    with store.marks.edit(
        change, actor.scope, [*document.marks, *history.marks_of(document, invoice)]
    ) as known:
        earlier, document.related = history.recall(document, invoice, known)
        history.record(document, invoice, known)
    tenant = actor.tenant
    checks = check(
        extraction, earlier, catalogue=tenant.catalogue, accepted_error_rate=tenant.accepted_error_rate
    )
    document.show(checks)
    document.doubt = doubt(extraction, checks)
    document.summary = InvoiceSummary.of(invoice)
    document.index_custom_fields(extraction.custom_fields)
    document.set_automatic_tags(automatic_tags(invoice))
    store.documents.save(change, actor.scope, document, before, checks)
    return checks


def listed(
    store: Store, actor: Actor, document_id: str, offset: int = 0, limit: int | None = None
) -> tuple[list[Version], int]:
    """Versions from the oldest on, and how many there are."""
    newest = rights.document(store, actor, document_id, Permission.VIEWER).version
    last = newest if limit is None else min(newest, offset + limit)
    return store.documents.versions(
        actor.scope, document_id, offset + 1, last
    ) if offset < last else [], newest


def get(store: Store, actor: Actor, document_id: str, number: int) -> Revision:
    return store.documents.at(
        actor.scope, rights.document(store, actor, document_id, Permission.VIEWER), number
    )


def differences(store: Store, actor: Actor, old: Revision, new: Revision) -> list[FieldChange]:
    changes = comparison.between_extractions(old.extraction, new.extraction)
    if old.version.text_sha256 != new.version.text_sha256:
        before, after = store.pages.texts(
            actor.scope, [(one.document.id, one.version.text_sha256) for one in (old, new)]
        )
        changes.insert(0, FieldChange(path=comparison.TEXT_PATH, old=before, new=after))
    return changes
