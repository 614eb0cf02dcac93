"""Takes a leased validation to its verdict. A request does this while its caller waits, and the worker otherwise."""

import math
from datetime import datetime

from counterfoil.domain import clock
from counterfoil.domain.access.actor import Actor
from counterfoil.domain.transfers.facts import Remark
from counterfoil.domain.transfers.retries import Retries
from counterfoil.domain.transfers.transfer import Validation, Verdict
from counterfoil.outbound.banxico import is_stand_in
from counterfoil.services.retry import retried
from counterfoil.services.transfers import asking, ceps
from counterfoil.services.transfers.asking import LookUpResult
from counterfoil.store.change import Change
from counterfoil.store.store import Store
from counterfoil.store.transfers.records import TASK
from counterfoil.transfers import dates, keys, queries
from counterfoil.transfers.queries import QueryPlan


def find(store: Store, actor: Actor, validation: Validation, ends_at: float) -> LookUpResult:
    """Fills in the queries of a slip that has been read. Raises `pacing.NotNowError`."""
    if validation.unreadable:
        return LookUpResult(Verdict.because("failed", "ocr_failed", validation.unreadable))
    if validation.slip and not validation.queries:
        known = store.transfers.beneficiaries.all(actor.scope)
        plan: QueryPlan = queries.for_slip(
            validation.slip, validation.hints, known, dates.in_mexico(clock.now())
        )
        validation.queries, validation.warnings = plan.queries, plan.warnings
        if plan.problem:
            return LookUpResult(Verdict("invalid", plan.problem))
    for query in validation.queries:
        if finding := ceps.held(store, actor, query):
            return finding
    for query in validation.queries:
        finding = asking.ask(store, query, ends_at)
        if finding.verdict.status != "not_found":
            return finding
    return LookUpResult(Verdict("not_found", banxico_status="not_found"))


def settle(
    store: Store,
    actor: Actor,
    leased: Validation,
    finding: LookUpResult,
    started_at: datetime,
    *,
    may_retry: bool = True,
) -> Validation | None:
    """None if the validation was deleted meanwhile."""
    ceps.keep(store, actor, leased.id, finding)
    if not leased.keeps_image:
        store.objects.delete(store.transfers.place(actor.scope, leased.id, "image"))
    settled = _record(store, actor, leased, finding.verdict, started_at, may_retry)
    if settled is None:
        store.transfers.clear_objects(actor.scope, leased.id)
    else:
        prompt(store, actor, settled)
    return settled


@retried
def put_off(store: Store, actor: Actor, leased: Validation, until: datetime) -> Validation | None:
    """Leave a validation to the worker."""
    validation = store.transfers.get(actor.scope, leased.id)
    if validation and validation.leased_until == leased.leased_until:
        before, change = validation.snapshot(), Change()
        if validation.is_unread:
            validation.leased_until = None
        else:
            validation.wait(until)
        store.transfers.save(change, actor.scope, validation, before)
        store.commit_housekeeping(change)
        prompt(store, actor, validation)
    return validation


def prompt(store: Store, actor: Actor, validation: Validation) -> None:
    if validation.due_at and not validation.is_unread and not validation.is_leased:
        delay = math.ceil((validation.due_at - clock.now()).total_seconds())
        store.queue.to_worker(actor.scope, TASK, validation.id, max(0, delay))


@retried
def _record(
    store: Store, actor: Actor, leased: Validation, verdict: Verdict, started_at: datetime, may_retry: bool
) -> Validation | None:
    validation = store.transfers.get(actor.scope, leased.id)
    if validation is None or validation.leased_until != leased.leased_until:
        return validation
    before, change = validation.snapshot(), Change()
    validation.queries = list(leased.queries)
    validation.is_stand_in = is_stand_in(store.settings.banxico_url)
    if not may_retry:
        validation.retries = Retries()
    validation.settle(verdict, started_at)
    if verdict.status == "valid" and verdict.cep:
        validation.duplicate_of = store.transfers.remember(change, actor.scope, validation, verdict.cep)
    validation.warnings = _warnings(validation, leased.warnings)
    store.transfers.save(change, actor.scope, validation, before)
    event = actor.did(
        "transfer.completed",
        validation.id,
        status=validation.status,
        error_code=verdict.problem.code if verdict.problem else None,
        attempt=len(validation.retries.attempts),
        will_retry=validation.retries.next_at is not None,
        duplicate_of=validation.duplicate_of.id if validation.duplicate_of else None,
        is_stand_in=validation.is_stand_in,
    )
    store.commit(change, actor.scope, event)
    return validation


def _warnings(validation: Validation, so_far: list[Remark]) -> list[Remark]:
    plan = QueryPlan(warnings=[warning for warning in so_far if warning.code != "key_may_be_misread"])
    if first := validation.duplicate_of:
        plan.warn(
            "duplicate", f"This transfer was validated before, on {first.created_at:%Y-%m-%d}, as {first.id}."
        )
    if (
        validation.status == "not_found"
        and validation.slip
        and keys.has_look_alikes(validation.slip.tracking_key)
    ):
        plan.warn(
            "key_may_be_misread", "O and 0, and I, l and 1, look alike. Compare the key with the picture."
        )
    return plan.warnings
