"""How much doubt a tenant lets pass without a person."""

from counterfoil.domain.access.actor import Actor
from counterfoil.services.access.tenants import current
from counterfoil.services.retry import retried
from counterfoil.store.change import Change
from counterfoil.store.store import Store


@retried
def accept_error_rate(store: Store, actor: Actor, rate: float | None) -> None:
    """Documents are judged by it when they are next read or edited."""
    tenant, change = current(store, actor), Change()
    before, tenant.accepted_error_rate = tenant.accepted_error_rate, rate
    if rate != before:
        tenant.touch()
        store.directory.save_tenant(change, actor.scope, tenant, tenant.slug)
        event = actor.did("review_policy.updated", tenant.id, accepted_error_rate=rate, was=before)
        store.commit(change, actor.scope, event)
