"""What the worker and the OCR function do for transfer checks."""

import time
from typing import TYPE_CHECKING

from counterfoil.domain import clock
from counterfoil.domain.access.actor import Actor
from counterfoil.domain.clock import Deadline
from counterfoil.domain.errors import CounterfoilError
from counterfoil.domain.transfers.facts import Slip
from counterfoil.domain.transfers.transfer import LEASE, READING_PATIENCE, Validation, Verdict
from counterfoil.services.access import callers
from counterfoil.services.retry import retried
from counterfoil.services.transfers import judging, pacing
from counterfoil.services.transfers.asking import LookUpResult
from counterfoil.store.change import Change
from counterfoil.store.store import Store
from counterfoil.transfers import dates, slips

if TYPE_CHECKING:
    from counterfoil.reading.reader import Reader

WORK_SECONDS = 28
"""Within what the worker keeps in reserve, and well within a lease."""

_EXPIRED = Verdict.because(
    "failed", "validation_expired", "No verdict could be reached in an hour. Send it again."
)


def attend(store: Store, tenant_id: str, validation_id: str, deadline: Deadline) -> None:
    """The worker's task of kind `transfer`."""
    actor = callers.as_service(store, "worker", tenant_id)
    validation = _take(store, actor, validation_id) if actor and not deadline.has_passed else None
    if actor is None or validation is None:
        return
    started_at = clock.now()
    try:
        if validation.is_open and validation.expires_at <= started_at:
            finding = LookUpResult(_EXPIRED)
        else:
            finding = judging.find(store, actor, validation, time.monotonic() + WORK_SECONDS)
    except pacing.NotNowError as wait:
        judging.put_off(store, actor, validation, wait.until)
    else:
        judging.settle(store, actor, validation, finding, started_at)


@retried
def _take(store: Store, actor: Actor, validation_id: str) -> Validation | None:
    """Leases a validation that is ready for a verdict. Whatever else is due for it is done here."""
    validation, now = store.transfers.get(actor.scope, validation_id, even_deleted=True), clock.now()
    if validation is None or validation.due_at is None or validation.due_at > now:
        return None
    before, change = validation.snapshot(), Change()
    if validation.is_deleted:
        store.transfers.clear_objects(actor.scope, validation.id)
        store.transfers.forget(change, actor.scope, validation)
        store.commit_housekeeping(change)
        return None
    needs_reading = validation.is_unread and now < validation.expires_at
    if needs_reading:
        validation.wait(now + READING_PATIENCE)
    else:
        validation.begin()
        validation.leased_until = now + LEASE
    store.transfers.save(change, actor.scope, validation, before)
    store.commit_housekeeping(change)
    if needs_reading:
        store.queue.to_ocr(actor.scope, "slip", validation.id)
    return None if needs_reading else validation


def read_slip(store: Store, actor: Actor, validation_id: str, reader: "Reader") -> None:
    """The OCR function's job of kind `slip`."""
    validation = store.transfers.get(actor.scope, validation_id)
    if validation is None or not validation.is_unread:
        return
    image = store.objects.get(store.transfers.place(actor.scope, validation_id, "image"))
    if image is None:
        return
    try:
        reading, _ = next(reader.pages(image))
    except CounterfoilError as error:
        _keep_reading(store, actor, validation_id, None, error.message)
    else:
        _keep_reading(store, actor, validation_id, slips.read(reading.page, dates.in_mexico(clock.now())), "")


@retried
def _keep_reading(store: Store, actor: Actor, validation_id: str, slip: Slip | None, unreadable: str) -> None:
    validation = store.transfers.get(actor.scope, validation_id)
    if validation is None or not validation.is_unread:
        return
    before, change = validation.snapshot(), Change()
    validation.begin()
    validation.slip, validation.unreadable, validation.waits_until = slip, unreadable, None
    validation.version += 1
    store.usage.add_pages(change, actor.scope, int(slip is not None))
    store.transfers.save(change, actor.scope, validation, before)
    store.commit(change, actor.scope, actor.did("transfer.slip_read", validation.id))
    judging.prompt(store, actor, validation)
