"""Pending work, by kind. A queue message and the scheduled sweep both lead here."""

from collections.abc import Callable
from datetime import timedelta
from itertools import chain

from counterfoil.domain import clock
from counterfoil.domain.clock import Deadline
from counterfoil.domain.documents.document import QUEUE_PATIENCE
from counterfoil.services import backfills, clearing
from counterfoil.services.access import callers
from counterfoil.services.audit import sealing
from counterfoil.services.bookkeeping import bulk_exports, llm
from counterfoil.services.documents import splitting
from counterfoil.services.retry import retried
from counterfoil.services.transfers import background as transfers
from counterfoil.services.webhooks import deliveries, outbox
from counterfoil.store.change import Change
from counterfoil.store.store import Store
from counterfoil.store.work import Due

Task = Callable[[Store, str, str, Deadline], None]
"""Takes a tenant's id and a subject's id. It reads the subject first, since the work may be done already."""

_HORIZON = timedelta(days=1)


@retried
def _requeue_document(store: Store, tenant_id: str, document_id: str, *, even_if_leased: bool) -> None:
    actor = callers.as_service(store, "worker", tenant_id)
    document = store.documents.get(actor.scope, document_id) if actor else None
    if actor and document and document.is_unread and (even_if_leased or not document.is_leased):
        before, change = document.snapshot(), Change()
        document.release(QUEUE_PATIENCE)
        store.documents.save(change, actor.scope, document, before)
        store.commit_housekeeping(change)
        store.queue.to_ocr(actor.scope, "document", document_id)


def _unfinished_document(store: Store, tenant_id: str, document_id: str, _: Deadline) -> None:
    _requeue_document(store, tenant_id, document_id, even_if_leased=False)
    if actor := callers.as_service(store, "worker", tenant_id):
        splitting.finish(store, actor, document_id)


def _awaited_file(store: Store, tenant_id: str, file_id: str, _: Deadline) -> None:
    if actor := callers.as_service(store, "worker", tenant_id):
        store.queue.to_ocr(actor.scope, "file", file_id)


TASKS: dict[str, Task] = {
    "document": _unfinished_document,
    "seal": sealing.attend,
    "outbox": outbox.attend,
    "delivery": deliveries.attend,
    "export": bulk_exports.attend,
    "pull": llm.attend,
    "file": _awaited_file,
    "deletion": clearing.carry_on,
    "transfer": transfers.attend,
    "backfill": backfills.attend,
}


def sweep(store: Store, deadline: Deadline) -> int:
    """Queue what is due, oldest first, so that no slow task holds up another. Gives how many there were."""
    backfills.start_missing(store)
    unsealed = (Due("", "seal", tenant_id, "log") for tenant_id in store.audit_intake.tenants_waiting())
    queued = 0
    for due in chain(unsealed, store.work.due(clock.now())):
        if deadline.has_passed:
            break
        store.queue.to_worker(callers.to_clear_up(due.tenant_id), due.kind, due.id)
        queued += 1
    return queued


def resume(store: Store) -> None:
    """Queue all unfinished reading now. For when the queues were lost and no reader is running."""
    for due in list(store.work.due(clock.now() + _HORIZON)):
        if due.kind == "document":
            _requeue_document(store, due.tenant_id, due.id, even_if_leased=True)
        elif due.kind == "file":
            _awaited_file(store, due.tenant_id, due.id, Deadline(0))
