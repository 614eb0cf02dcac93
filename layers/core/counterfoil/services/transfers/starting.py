"""Starts a validation, and sees it through if its caller waits."""

import math
import time
from dataclasses import dataclass, field

from pydantic import JsonValue

from counterfoil.domain import clock
from counterfoil.domain.access.actor import Actor
from counterfoil.domain.errors import CounterfoilError, OwnCode, not_found
from counterfoil.domain.transfers.facts import Slip
from counterfoil.domain.transfers.retries import RetryPolicy
from counterfoil.domain.transfers.transfer import LEASE, READING_PATIENCE, Hints, Validation
from counterfoil.outbound.banxico import is_stand_in
from counterfoil.services.access import plans
from counterfoil.services.transfers import asking, judging, pacing
from counterfoil.services.transfers.asking import LookUpResult
from counterfoil.store.change import Change
from counterfoil.store.store import Store
from counterfoil.transfers import dates, queries

ANSWER_SECONDS = 24.0
"""The gateway's 29 s, less a cold start and the last writes."""
POLL_SECONDS = 0.15


@dataclass(frozen=True)
class TransferOrder:
    """What every request for a validation says."""

    request: dict[str, JsonValue]
    hints: Hints
    policy: RetryPolicy | None
    client_ref: str | None
    waits: bool
    ends_at: float = field(default_factory=lambda: time.monotonic() + ANSWER_SECONDS)


def from_fields(
    store: Store, actor: Actor, order: TransferOrder, stated: Slip, *, to_participant: bool
) -> Validation:
    known, today = store.transfers.beneficiaries.all(actor.scope), dates.in_mexico(clock.now())
    plan = queries.for_fields(stated, order.hints, known, today, to_participant=to_participant)
    return _start(
        store, actor, order, Validation(kind="direct", queries=plan.queries, warnings=plan.warnings)
    )


def from_picture(
    store: Store,
    actor: Actor,
    order: TransferOrder,
    *,
    image: str | None,
    url: str | None,
    file_id: str | None,
    keeps_image: bool,
) -> Validation:
    plans.require_room_for_pages(store, actor, 1)
    # Only this use case needs an image library, which is slow to load.
    from counterfoil.services.transfers import pictures

    picture = pictures.obtain(store, actor, image, url, file_id)
    validation = Validation(kind="ocr", image_type=picture.media_type, keeps_image=keeps_image)
    validation.waits_until = clock.now() + READING_PATIENCE
    store.objects.put(
        store.transfers.place(actor.scope, validation.id, "image"), picture.data, picture.media_type
    )
    return _start(store, actor, order, validation)


def _start(store: Store, actor: Actor, order: TransferOrder, validation: Validation) -> Validation:
    validation.request, validation.hints, validation.client_ref = order.request, order.hints, order.client_ref
    validation.is_stand_in = is_stand_in(store.settings.banxico_url)
    validation.retries.adopt(order.policy or store.transfers.policies.get(actor.scope, actor.user_id).policy)
    if order.waits:
        validation.begin()
        validation.leased_until = clock.now() + LEASE
    change = Change()
    store.transfers.save(change, actor.scope, validation, None)
    store.commit(change, actor.scope, actor.did("transfer.requested", validation.id, type=validation.kind))
    if validation.is_unread:
        store.queue.to_ocr(actor.scope, "slip", validation.id)
    judging.prompt(store, actor, validation)
    return _see_through(store, actor, validation, order.ends_at) if order.waits else validation


def _see_through(store: Store, actor: Actor, validation: Validation, ends_at: float) -> Validation:
    """The verdict, or the open validation if time ran out: the worker then carries on."""
    while validation.is_unread and time.monotonic() < ends_at:
        time.sleep(POLL_SECONDS)
        validation = _existing(store.transfers.get(actor.scope, validation.id))
    if validation.is_unread:
        return _existing(judging.put_off(store, actor, validation, clock.now()))
    started_at = clock.now()
    try:
        finding = judging.find(store, actor, validation, ends_at)
    except pacing.NotNowError as wait:
        if not wait.is_paused:
            return _existing(judging.put_off(store, actor, validation, wait.until))
        finding = LookUpResult(asking.LIMITED)
    # After a 503 the caller sends the request again. A retry of ours would make that one look like a duplicate.
    problem = finding.verdict.problem if finding.verdict in (asking.LIMITED, asking.NOT_CONFIGURED) else None
    settled = _existing(judging.settle(store, actor, validation, finding, started_at, may_retry=not problem))
    if problem:
        seconds = math.ceil((pacing.paused_until(store) - clock.now()).total_seconds())
        headers = {"Retry-After": str(seconds)} if seconds > 0 else {}
        raise CounterfoilError(OwnCode(problem.code, 503), problem.message, headers)
    return settled


def _existing(validation: Validation | None) -> Validation:
    if validation is None:
        raise not_found("validation")
    return validation
