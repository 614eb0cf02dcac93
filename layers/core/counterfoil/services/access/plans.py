"""Holds a tenant to its plan."""

from counterfoil.domain import clock
from counterfoil.domain.access import plans
from counterfoil.domain.access.actor import Actor
from counterfoil.domain.access.plans import Level, PlanStatus
from counterfoil.domain.access.tenant import Tenant
from counterfoil.domain.errors import Code, CounterfoilError, not_found
from counterfoil.services.retry import retried
from counterfoil.store.access.usage import this_month
from counterfoil.store.change import Change
from counterfoil.store.store import Store


def standing(store: Store, actor: Actor) -> PlanStatus:
    return plans.standing_of(actor.tenant, store.settings.license_public_key)


def pages_this_month(store: Store, actor: Actor) -> int:
    return store.usage.pages(actor.scope, this_month())


def require_unblocked(store: Store, actor: Actor, blocked_from: Level) -> None:
    """`soft` for uploads and review decisions, and `hard` for the rest."""
    if standing(store, actor).level in (blocked_from, "hard"):
        raise CounterfoilError(
            Code.LICENSE_EXPIRED,
            "the licence has expired; an admin can apply a new key with PUT /v1/admin/license",
        )


def require_room_for_pages(store: Store, actor: Actor, pages: int) -> None:
    require_unblocked(store, actor, "soft")
    limit = standing(store, actor).plan.max_pages_per_month
    if limit is not None and (used := pages_this_month(store, actor)) + pages > limit:
        raise CounterfoilError(
            Code.PAGE_LIMIT_REACHED,
            f"the plan allows {limit} pages a month: {used} are used, and this needs {pages}",
        )


def reserve_seat(store: Store, actor: Actor, change: Change) -> None:
    """For a change that adds a user."""
    limit = standing(store, actor).plan.max_users
    if limit is None:
        return
    # Writing the tenant makes racing changes take turns, so that each counts the others.
    tenant = current_tenant(store, actor)
    store.directory.save_tenant(change, actor.scope, tenant, tenant.slug)
    if store.users.count(actor.scope) >= limit:
        raise CounterfoilError(Code.PLAN_LIMIT_REACHED, f"the plan's limit of {limit} users is reached")


def require_room_for_tenant(store: Store, operator: Actor) -> None:
    limit = standing(store, operator).plan.max_tenants
    if limit is not None and store.directory.count_tenants() >= limit:
        raise CounterfoilError(Code.PLAN_LIMIT_REACHED, f"the plan's limit of {limit} tenants is reached")


def current_tenant(store: Store, actor: Actor) -> Tenant:
    """The tenant as it is stored now. The actor's copy is as old as the request."""
    tenant = store.directory.tenant(actor.tenant.id)
    if tenant is None:
        raise not_found("tenant")
    return tenant


def accepted_key(store: Store, tenant: Tenant, license_key: str) -> str:
    """The key without the line breaks that mail adds, if it is good for this tenant today."""
    key = "".join(license_key.split())
    if not store.settings.license_public_key:
        raise _refused("this service uses no licence keys: every tenant is unlimited")
    plan = plans.verify(key, store.settings.license_public_key)
    if plan.tenant not in (tenant.id, tenant.slug):
        raise _refused("it was made for another tenant")
    if plan.expires_at and plan.expires_at <= clock.now():
        raise _refused(f"it expired on {plan.expires_at:%Y-%m-%d}")
    return key


@retried
def apply_key(store: Store, actor: Actor, license_key: str) -> PlanStatus:
    tenant, change = current_tenant(store, actor), Change()
    tenant.license_key = accepted_key(store, tenant, license_key)
    store.directory.save_tenant(change, actor.scope, tenant, tenant.slug)
    now = plans.standing_of(tenant, store.settings.license_public_key)
    store.commit(change, actor.scope, actor.did("tenant.license_updated", tenant.id, plan=now.plan.plan))
    return now


def _refused(why: str) -> CounterfoilError:
    return CounterfoilError(Code.INVALID_LICENSE, f"license_key: {why}")
