"""Retry policies: a user's default, and one validation's own."""

from counterfoil.domain.access.actor import Actor
from counterfoil.domain.transfers.retries import RetryPolicy
from counterfoil.domain.transfers.transfer import Validation
from counterfoil.services.retry import retried
from counterfoil.services.transfers import history, judging
from counterfoil.store.change import Change
from counterfoil.store.store import Store
from counterfoil.transfers.refusals import refused


def default(store: Store, actor: Actor) -> RetryPolicy:
    return store.transfers.policies.get(actor.scope, actor.user_id).policy


@retried
def set_default(store: Store, actor: Actor, policy: RetryPolicy) -> None:
    preference, change = store.transfers.policies.get(actor.scope, actor.user_id), Change()
    preference.policy = policy
    store.transfers.policies.save(change, actor.scope, actor.user_id, preference)
    store.commit(
        change, actor.scope, actor.did("user.retry_policy_updated", actor.user_id, **policy.model_dump())
    )


@retried
def set_policy(store: Store, actor: Actor, validation_id: str, policy: RetryPolicy) -> Validation:
    validation = history.get(store, actor, validation_id)
    before, made = validation.snapshot(), len(validation.retries.attempts)
    if policy.enabled and not validation.is_open and validation.status not in policy.outcomes:
        raise refused(
            "retry_not_eligible", f"retry_policy: it does not retry a validation that is {validation.status}"
        )
    if policy.enabled and policy.max_retries <= made:
        raise refused(
            "retry_not_eligible", f"retry_policy.max_retries: must be more than the {made} already made"
        )
    validation.retries.adopt(policy)
    if not validation.is_open:
        validation.retries.follow(validation.status)
    return _saved(store, actor, validation, before, "transfer.retry_policy_updated")


@retried
def cancel(store: Store, actor: Actor, validation_id: str) -> Validation:
    validation = history.get(store, actor, validation_id)
    if validation.retries.state != "pending":
        raise refused("retry_not_active", "This validation has no retries to cancel.")
    before = validation.snapshot()
    validation.retries.cancel()
    return _saved(store, actor, validation, before, "transfer.retries_cancelled")


def _saved(store: Store, actor: Actor, validation: Validation, before: Validation, action: str) -> Validation:
    change = Change()
    validation.version += 1
    store.transfers.save(change, actor.scope, validation, before)
    store.commit(change, actor.scope, actor.did(action, validation.id))
    judging.prompt(store, actor, validation)
    return validation
