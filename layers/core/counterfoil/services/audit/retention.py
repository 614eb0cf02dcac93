"""Prunes whole days of old entries, behind a signed checkpoint from which the rest still verifies."""

from datetime import timedelta

from counterfoil.domain import clock
from counterfoil.domain.access.actor import Actor
from counterfoil.domain.access.tenant import TenantScope
from counterfoil.domain.audit.events import Tally
from counterfoil.domain.clock import Deadline
from counterfoil.domain.errors import Code, CounterfoilError
from counterfoil.services.access import callers, plans
from counterfoil.services.audit import signing
from counterfoil.services.audit.verifying import Inspection, trusted
from counterfoil.services.retry import retried
from counterfoil.store.change import Change
from counterfoil.store.store import Store

EVERY = timedelta(hours=6)
CHOICES = (0, 30, 90, 365)


@retried
def choose(store: Store, actor: Actor, days: int) -> None:
    limit = plans.standing(store, actor).plan.max_retention_days
    if limit is not None and not 0 < days <= limit:
        raise CounterfoilError(
            Code.PLAN_LIMIT_REACHED, f"log_retention_days: the plan allows at most {limit}"
        )
    tenant, change = plans.current_tenant(store, actor), Change()
    tenant.log_retention_days = days
    store.directory.save_tenant(change, actor.scope, tenant, tenant.slug)
    store.audit_chain.schedule_pruning(change, actor.scope, clock.now() if days else None)
    store.commit(change, actor.scope, actor.did("tenant.retention_updated", tenant.id, days=days))


def prune(store: Store, tenant_id: str, deadline: Deadline) -> None:
    """Each step can be repeated. A deleted tenant's log is kept as it is."""
    actor, scope = callers.as_service(store, "notary", tenant_id), callers.to_clear_up(tenant_id)
    days = actor.tenant.log_retention_days if actor else 0
    if actor and days:
        _sign_off(store, scope, f"{clock.now() - timedelta(days=days):%Y-%m-%d}", deadline)
        _remove(store, actor, deadline)
    if not deadline.has_passed:
        change = Change()
        store.audit_chain.schedule_pruning(change, scope, clock.now() + EVERY if days else None)
        store.commit_housekeeping(change)


def _sign_off(store: Store, scope: TenantScope, first_day_kept: str, deadline: Deadline) -> None:
    """Pruning must not bury a break, so what goes is verified first."""
    signing.sign_head(store, scope, deadline)
    inspection = Inspection(store, scope)
    last = None
    for entry, _ in inspection.entries():
        is_new_day = last is not None and entry["created_at"][:10] != last["created_at"][:10]
        if entry["created_at"] >= first_day_kept or (is_new_day and deadline.is_half_gone):
            break
        last = entry
    signing.require_intact(inspection)
    if last:
        signing.confirm(store, scope, last, deadline)
        store.checkpoints.add(scope, "pruned", signing.statement(store, scope, "pruned", last))


def _remove(store: Store, actor: Actor, deadline: Deadline) -> None:
    pruned = trusted(store, actor.scope, "pruned")
    if pruned is None:
        return
    _move_floor(store, actor, pruned.count, pruned.last_at)
    store.audit_chain.delete_days(actor.scope, pruned.last_at[:10])
    for block in store.audit_chain.onwards(actor.scope, batch=10):
        if block.last_at > pruned.last_at or deadline.has_passed:
            return
        store.audit_intake.forget(actor.scope, block.entries)
        store.audit_chain.delete_block(actor.scope, block)


@retried
def _move_floor(store: Store, actor: Actor, count: int, last_at: str) -> None:
    head, change = store.audit_chain.head(actor.scope), Change()
    if head.pruned < count:
        head.pruned, head.pruned_at = count, last_at
        if head.today.last_at <= last_at:
            head.today = Tally()
        store.audit_chain.save_head(change, actor.scope, head)
        store.commit(change, actor.scope, actor.did("log.pruned", actor.tenant.id, through=count))
