"""Retry policies and attempts."""

from fastapi import Response
from pydantic import BaseModel

from counterfoil.domain.access.actor import Actor
from counterfoil.domain.transfers.retries import RetryAttempt, RetryPolicy
from counterfoil.services.transfers import history, retries
from counterfoil.web.fields import Id
from counterfoil.web.routing import Caller, TheStore, router

from .envelope import STARTS, USES, Resource, ResourceReply, TransferMeta, meta_for
from .orders import PolicyChange
from .shapes import ShownPolicy, ValidationAttributes, policy_fields
from .validate import reply_with

routes = router("Transfers")


class ShownAttempt(RetryAttempt):
    """The contract's own client reads an attempt's fields beside `attributes`, not inside."""

    type: str = "retry_attempt"
    id: str
    attributes: RetryAttempt


class AttemptList(BaseModel):
    data: list[ShownAttempt]
    meta: TransferMeta


class DefaultPolicy(ShownPolicy):
    retry_policy: ShownPolicy
    """The same again, in the form that PUT takes."""


@routes.get("/v1/users/me/retry-policy")
@USES
def get_default_retry_policy(store: TheStore, actor: Caller) -> ResourceReply[DefaultPolicy]:
    """Applies where a request sends none. An API key shares its maker's."""
    return _default(actor, retries.default(store, actor))


@routes.put("/v1/users/me/retry-policy")
@USES
def set_default_retry_policy(
    store: TheStore, actor: Caller, body: PolicyChange
) -> ResourceReply[DefaultPolicy]:
    retries.set_default(store, actor, body.retry_policy)
    return _default(actor, body.retry_policy)


@routes.put("/v1/validations/{validation_id}/retry-policy")
@STARTS
def set_retry_policy(
    store: TheStore, actor: Caller, validation_id: Id, body: PolicyChange, response: Response
) -> ResourceReply[ValidationAttributes]:
    """The next attempt is one interval from now. `max_retries` counts those already made."""
    return reply_with(actor, retries.set_policy(store, actor, validation_id, body.retry_policy), response)


@routes.post("/v1/validations/{validation_id}/cancel-retries")
@STARTS
def cancel_retries(
    store: TheStore, actor: Caller, validation_id: Id, response: Response
) -> ResourceReply[ValidationAttributes]:
    return reply_with(actor, retries.cancel(store, actor, validation_id), response)


@routes.get("/v1/validations/{validation_id}/retry-attempts")
@USES
def list_retry_attempts(store: TheStore, actor: Caller, validation_id: Id) -> AttemptList:
    data = [
        ShownAttempt(id=f"{validation_id}-{one.attempt_number}", attributes=one, **one.model_dump())
        for one in history.get(store, actor, validation_id).retries.attempts
    ]
    return AttemptList(data=data, meta=meta_for(actor))


def _default(actor: Actor, policy: RetryPolicy) -> ResourceReply[DefaultPolicy]:
    fields = policy_fields(policy)
    attributes = DefaultPolicy(**fields, retry_policy=ShownPolicy(**fields))
    return ResourceReply(
        data=Resource(type="retry_policy", id=actor.user_id, attributes=attributes), meta=meta_for(actor)
    )
