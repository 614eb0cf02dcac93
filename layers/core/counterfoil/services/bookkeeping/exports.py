"""Exporting and summing up an approved document."""

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import PurePosixPath
from typing import Literal

from counterfoil.domain.access.actor import Actor
from counterfoil.domain.audit.events import AuditEvent
from counterfoil.domain.documents.collection import Permission
from counterfoil.domain.documents.document import Document
from counterfoil.domain.errors import not_found
from counterfoil.domain.invoice.catalogue import Catalogue
from counterfoil.export import formats, summary
from counterfoil.export.record import ExportRecord, Rendered
from counterfoil.services.access import rights
from counterfoil.services.bookkeeping import llm
from counterfoil.services.retry import retried
from counterfoil.store.change import Change
from counterfoil.store.documents.records import Revision
from counterfoil.store.store import Store


@dataclass(frozen=True)
class Export:
    document: Document
    version: int
    rendered: Rendered

    @property
    def file_name(self) -> str:
        name = PurePosixPath(self.document.name.replace("/", "_"))
        is_extension = name.suffix[1:].isalpha() and len(name.suffix) <= 5
        return f"{name.stem if is_extension else name.name}.{self.rendered.extension}"


@dataclass(frozen=True)
class WrittenSummary:
    bullets: list[str]
    approved: Revision
    source: str
    """`fields`, or the model that wrote the bullets."""
    notice: str | None


def as_record(revision: Revision, text: str, catalogue: Catalogue) -> ExportRecord:
    document = revision.document
    return ExportRecord(
        document.id,
        document.name,
        revision.extraction.invoice,
        text,
        revision.version.version,
        revision.extraction.custom_fields,
        catalogue=catalogue,
    )


def export(
    store: Store, actor: Actor, document_id: str, format: str, profile: str | None, page: int | None = None
) -> Export:
    """The version that was approved, whatever has been edited since."""
    approved, record = _approved(store, actor, document_id, page)
    document, version = approved.document, approved.version
    format = formats.choose("export format", format, formats.FORMATS)
    if format == "facturx-pdf":
        record = _with_pages(store, actor, document, record)
    rendered = formats.render(format, record, profile)
    event = actor.did(
        "document.exported",
        document.id,
        format=format,
        version=version.version,
        data_sha256=version.data_sha256,
        file_sha256=document.file_sha256,
        export_sha256=hashlib.sha256(rendered.content).hexdigest(),
    )
    _note_use(store, actor, document, "exported", event)
    return Export(document, version.version, rendered)


def summarise(
    store: Store, actor: Actor, document_id: str, model: str | None, page: int | None = None
) -> WrittenSummary:
    approved, record = _approved(store, actor, document_id, page)
    if page is None:
        contents = store.documents.contents(actor.scope, document_id)
        is_current = contents is not None and contents.document.version == approved.version.version
        bullets = summary.summarise(
            record.invoice, contents.checks if contents and is_current else None, record.text
        )
    else:
        bullets = summary.summarise_page(approved.extraction, page, record.text)
    written = llm.rewrite(store, model, bullets, record)
    event = actor.did(
        "document.summarized", document_id, version=approved.version.version, source=written.source
    )
    _note_use(store, actor, approved.document, "summarized", event)
    return WrittenSummary(written.bullets, approved, written.source, written.notice)


def _approved(
    store: Store, actor: Actor, document_id: str, page: int | None
) -> tuple[Revision, ExportRecord]:
    document = rights.document(store, actor, document_id, Permission.VIEWER)
    if page is not None and page >= document.page_count:
        raise not_found("page")
    # A page whose own review is complete need not wait for the others.
    number = (
        document.version
        if page in document.reviewed_pages and not document.approved_version
        else document.require_approved()
    )
    approved = store.documents.at(actor.scope, document, number)
    if page is None:
        return approved, as_record(
            approved,
            store.pages.text(actor.scope, document.id, approved.version.text_sha256),
            actor.tenant.catalogue,
        )
    text = approved.markup.text([store.pages.get(actor.scope, document.id, page).page], whole=False)
    return approved, replace(as_record(approved, text, actor.tenant.catalogue), page=page)


def _with_pages(store: Store, actor: Actor, document: Document, record: ExportRecord) -> ExportRecord:
    def images() -> Iterator[bytes]:
        for index in range(document.page_count) if record.page is None else [record.page]:
            yield store.pages.image(actor.scope, document.id, index) or b""

    file = store.files.get(actor.scope, document.file_id)
    original = (
        store.objects.read(file.original) if file and file.original and file.file_type == "pdf" else b""
    )
    return replace(record, original=original, page_images=images)


@retried
def _note_use(
    store: Store, actor: Actor, used: Document, use: Literal["summarized", "exported"], event: AuditEvent
) -> None:
    document, change = store.documents.get(actor.scope, used.id), Change()
    if (
        document
        and document.approved_version
        and document.approved_version == used.approved_version
        and document.last_use != use
    ):
        before, document.last_use = document.snapshot(), use
        store.documents.save(change, actor.scope, document, before)
    store.commit(change, actor.scope, event)
