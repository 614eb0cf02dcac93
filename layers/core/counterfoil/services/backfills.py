"""Runs backfills, beside the service and in as many invocations as it takes.

The sweep starts each one after an upgrade, so that no operator has to. It walks the tenants' own lists, and
scans nothing.
"""

import logging
from collections.abc import Callable, Iterator
from contextlib import suppress

from counterfoil.domain import clock
from counterfoil.domain.access.actor import Actor
from counterfoil.domain.access.tenant import TenantScope
from counterfoil.domain.backfill import BACKFILLS, Backfill, BackfillName
from counterfoil.domain.clock import Deadline
from counterfoil.domain.errors import Code, CounterfoilError, not_found
from counterfoil.services.access import callers
from counterfoil.services.retry import retried
from counterfoil.store.change import Change
from counterfoil.store.store import AWS_ERRORS, Store
from counterfoil.store.table import StaleError

logger = logging.getLogger(__name__)

PROGRESS_SECONDS = 2.0


@retried
def _list_custom_fields(store: Store, scope: TenantScope, document_id: str) -> bool:
    contents = store.documents.contents(scope, document_id)
    if contents is None or contents.revision is None:
        return False
    document, before, change = contents.document, contents.document.snapshot(), Change()
    document.index_custom_fields(contents.revision.extraction.custom_fields)
    if document == before:
        return False
    store.documents.save(change, scope, document, before, is_news=False)
    store.commit_housekeeping(change)
    return True


STEPS: dict[BackfillName, Callable[[Store, TenantScope, str], bool]] = {
    "custom_field_list": _list_custom_fields
}
"""What each does to one document, and whether it changed anything. It must be safe to repeat."""


def start_missing(store: Store) -> None:
    installation = store.directory.installation()
    for name in BACKFILLS:
        if installation and name not in installation.needless_backfills and not store.backfills.get(name):
            with suppress(StaleError):
                _save(store, callers.to_clear_up(installation.tenant_id), Backfill(name=name))


@retried
def run_again(store: Store, actor: Actor, name: str) -> Backfill:
    """For when the cause of a failure has been mended. A worker that is on it stops at its next save."""
    earlier, change = store.backfills.get(name), Change()
    if earlier is None:
        raise not_found("backfill")
    backfill = Backfill(rev=earlier.rev, name=earlier.name, is_last_walk=earlier.is_last_walk)
    store.backfills.save(change, actor.scope, backfill)
    store.commit(change, actor.scope, actor.did("backfill.restarted", name))
    store.queue.to_worker(actor.scope, "backfill", name)
    return backfill


def attend(store: Store, tenant_id: str, name: str, deadline: Deadline) -> None:
    scope, backfill = callers.to_clear_up(tenant_id), store.backfills.get(name)
    if backfill is None or not backfill.is_due:
        return
    # Each save is conditional, so a worker that has been overtaken stops at its next one.
    with suppress(StaleError):
        backfill.take()
        _save(store, scope, backfill)
        next_report = Deadline(PROGRESS_SECONDS)
        for _ in _walk(store, backfill):
            if deadline.has_passed:
                backfill.due_at = clock.now()
                _save(store, scope, backfill)
                store.queue.to_worker(scope, "backfill", name)
                return
            if next_report.has_passed:
                backfill.take()
                _save(store, scope, backfill)
                next_report = Deadline(PROGRESS_SECONDS)
        backfill.end_walk()
        _save(store, scope, backfill)
        logger.info("backfill %s is %s", name, backfill.status)


def _walk(store: Store, backfill: Backfill) -> Iterator[None]:
    """Yields wherever it may pause."""
    for tenant in store.directory.tenants_from(backfill.tenant_at):
        scope = callers.to_clear_up(tenant.id)
        if tenant.position != backfill.tenant_at:
            backfill.tenant_at, backfill.document_at = tenant.position, ""
            yield
        for document in store.documents.entries_after(scope, backfill.document_at):
            _fill(store, backfill, scope, document.id)
            backfill.document_at = document.position
            yield


def _fill(store: Store, backfill: Backfill, scope: TenantScope, document_id: str) -> None:
    """A fault that passes stops the walk, to be taken up again. One document's own does not hold up the rest."""
    try:
        backfill.documents_changed += STEPS[backfill.name](store, scope, document_id)
    except AWS_ERRORS:
        raise
    except Exception as error:
        if isinstance(error, CounterfoilError) and error.code is Code.BUSY:
            raise
        logger.exception("backfill %s failed on document %s", backfill.name, document_id)
        backfill.note_failure(document_id)
    backfill.documents_seen += 1


def _save(store: Store, scope: TenantScope, backfill: Backfill) -> None:
    change = Change()
    store.backfills.save(change, scope, backfill)
    store.commit_housekeeping(change)
