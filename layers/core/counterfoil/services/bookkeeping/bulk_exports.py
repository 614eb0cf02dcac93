"""Exports many documents in the background, streaming the file to S3."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from datetime import timedelta
from itertools import repeat
from typing import Any

from counterfoil.domain import clock
from counterfoil.domain.access.actor import Actor
from counterfoil.domain.access.user import Role
from counterfoil.domain.bookkeeping.jobs import MAX_ATTEMPTS, BulkExport
from counterfoil.domain.clock import Deadline
from counterfoil.domain.documents.collection import Permission
from counterfoil.domain.documents.file import Location
from counterfoil.domain.errors import Code, CounterfoilError, not_found
from counterfoil.domain.paging import Slice, Window
from counterfoil.export.bulk import bulk_format, write_bulk
from counterfoil.export.formats import choose_profile
from counterfoil.export.record import ExportRecord
from counterfoil.services.access import callers, rights
from counterfoil.services.bookkeeping import exports
from counterfoil.store.change import Change
from counterfoil.store.objects import attachment
from counterfoil.store.store import Store
from counterfoil.store.table import StaleError

KEPT_FOR = timedelta(hours=24)
LINK_LIFETIME = timedelta(hours=1)
PROGRESS_SECONDS = 1.0


def begin(
    store: Store, actor: Actor, format: str, profile: str | None, wanted: Mapping[str, Any]
) -> BulkExport:
    export = BulkExport(
        **wanted, created_by=actor.user_id, format=bulk_format(format).name, profile=choose_profile(profile)
    )
    if export.collection_id:
        export.within = [rights.collection(store, actor, export.collection_id, Permission.VIEWER).id]
    elif (visible := rights.visible_collections(store, actor)) is not None:
        export.within = sorted(visible)
    export.wait()
    change = Change()
    store.exports.save(change, actor.scope, export)
    store.commit(change, actor.scope, actor.did("export.created", export.id, format=export.format))
    store.queue.to_worker(actor.scope, "export", export.id)
    return export


def get(store: Store, actor: Actor, export_id: str) -> BulkExport:
    """An export is its maker's, and an admin's."""
    export = store.exports.get(actor.scope, export_id)
    if export is None:
        raise not_found("export")
    if actor.role is not Role.ADMIN and export.created_by != actor.user_id:
        raise CounterfoilError(Code.FORBIDDEN, "only its maker or an admin may see an export")
    return export


def page(store: Store, actor: Actor, window: Window) -> Slice[BulkExport]:
    return store.exports.page(actor.scope, window, None if actor.role is Role.ADMIN else actor.user_id)


def download_url(store: Store, actor: Actor, export: BulkExport) -> str | None:
    """None unless the file is there, and the caller may still see all that is in it."""
    if export.status != "completed" or export.updated_at + KEPT_FOR <= clock.now():
        return None
    visible = rights.visible_collections(store, actor)
    if visible is not None and (export.within is None or not visible.issuperset(export.within)):
        return None
    format = bulk_format(export.format)
    name = attachment(f"counterfoil-{export.created_at:%Y-%m-%d}.{format.extension}")
    return store.objects.download_url(_place(store, actor, export), name, format.media_type, LINK_LIFETIME)


def attend(store: Store, tenant_id: str, export_id: str, deadline: Deadline) -> None:
    actor = callers.as_service(store, "worker", tenant_id)
    export = store.exports.get(actor.scope, export_id) if actor else None
    if actor is None or export is None or not export.is_free:
        return
    # Each save is conditional, so a worker that has been overtaken stops at its next one.
    with suppress(StaleError):
        export.take()
        _save(store, actor, export)
        try:
            if export.attempts > MAX_ATTEMPTS:
                raise CounterfoilError(
                    Code.INTERNAL_ERROR, f"The export was interrupted {MAX_ATTEMPTS} times."
                )
            _write(store, actor, export, deadline)
            export.end()
        except CounterfoilError as error:
            if error.code is Code.BUSY:
                raise
            export.end(error.message)
        change = Change()
        store.exports.save(change, actor.scope, export)
        action = "export.failed" if export.error else "export.ready"
        store.commit(
            change, actor.scope, actor.did(action, export.id, format=export.format, documents=export.done)
        )


def _write(store: Store, actor: Actor, export: BulkExport, deadline: Deadline) -> None:
    within = None if export.within is None else set(export.within)
    counted = store.documents.page(actor.scope, Window(limit=1), export.filter, within)
    export.total, export.done = counted.total if counted.total_is_exact else None, 0
    with store.objects.writer(_place(store, actor, export), bulk_format(export.format).media_type) as writer:
        export.total = export.done = write_bulk(
            export.format,
            _records(store, actor, export, within, deadline),
            writer,
            export.profile,
            actor.tenant.catalogue,
        )
    export.size = writer.size


def _records(
    store: Store, actor: Actor, export: BulkExport, within: set[str] | None, deadline: Deadline
) -> Iterator[ExportRecord]:
    next_report = Deadline(0)
    for documents in store.documents.matching(actor.scope, replace(export.filter, custom=()), within):
        if deadline.has_passed:
            raise CounterfoilError(
                Code.NOT_ALLOWED,
                f"There was time for only {export.done} documents. Export a shorter range of dates.",
            )
        if next_report.has_passed:
            export.renew()
            _save(store, actor, export)
            next_report = Deadline(PROGRESS_SECONDS)
        # A split document's parts stand for it.
        wanted = [(one, one.approved_version or one.version) for one in documents if not one.parts]
        # A list knows the latest values. These must match the ones that are written.
        revisions = [
            one
            for one in store.documents.each_at(actor.scope, wanted)
            if all(custom.matches(one.extraction.custom_fields) for custom in export.custom)
        ]
        names = [(one.document.id, one.version.text_sha256) for one in revisions]
        texts = store.pages.texts(actor.scope, names) if export.format == "jsonl" else [""] * len(names)
        yield from map(exports.as_record, revisions, texts, repeat(actor.tenant.catalogue))
        export.done += len(revisions)


def _place(store: Store, actor: Actor, export: BulkExport) -> Location:
    return store.objects.downloads(actor.scope, export.id, export.lease_id)


def _save(store: Store, actor: Actor, export: BulkExport) -> None:
    change = Change()
    store.exports.save(change, actor.scope, export)
    store.commit_housekeeping(change)
