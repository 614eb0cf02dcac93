"""The route class that puts every request through the same gates, and what endpoints get from it."""

from collections.abc import Callable, Coroutine
from contextlib import suppress
from typing import Annotated, Any

from fastapi import APIRouter, Depends, Request, Response, params
from fastapi.exceptions import RequestValidationError
from fastapi.routing import APIRoute
from starlette.exceptions import HTTPException

from counterfoil.domain.access.actor import Actor
from counterfoil.domain.audit.events import Origin
from counterfoil.domain.errors import Code, CounterfoilError, invalid
from counterfoil.monitoring import logger
from counterfoil.services.access import plans
from counterfoil.store.store import AWS_ERRORS, Store, open_store
from counterfoil.store.table import StaleError
from counterfoil.web import credentials, downloads, errors, idempotency, rate_limits
from counterfoil.web.policy import Policy

Handler = Callable[[Request], Coroutine[Any, Any, Response]]


class GuardedRoute(APIRoute):
    """Credential, rights, replay, rate limit and licence come before the endpoint, and before its body is read."""

    @property
    def policy(self) -> Policy:
        policy = getattr(self.endpoint, "policy", None)
        if not isinstance(policy, Policy):
            raise TypeError(f"{self.path} has no Policy")
        return policy

    def get_route_handler(self) -> Handler:
        endpoint, policy = super().get_route_handler(), self.policy
        takes_json = self.body_field is not None and not isinstance(self.body_field.field_info, params.Form)

        async def run(request: Request) -> Response:
            if takes_json and await request.body():
                await read_json(request)
            return await endpoint(request)

        async def guarded(request: Request) -> Response:
            if takes_json:
                request = _declared_as_json(request)
            return await _answer(lambda request: _through_gates(policy, run, request), request)

        return guarded


def router(tag: str, prefix: str = "") -> APIRouter:
    """`tag` is the capability that the API reference lists the routes under."""
    return APIRouter(prefix=prefix, tags=[tag], route_class=GuardedRoute)


async def read_json(request: Request) -> Any:
    """Python's parser takes UTF-8, UTF-16 and UTF-32, with or without a byte-order mark."""
    try:
        return await request.json()
    except (ValueError, RecursionError) as error:
        raise errors.not_json(error) from None


def _declared_as_json(request: Request) -> Request:
    """`curl -d` calls JSON a form. A browser, which sends an Origin, must say what it sends."""
    if "origin" in request.headers:
        return request
    others = [(name, value) for name, value in request.scope["headers"] if name != b"content-type"]
    request.scope["headers"] = [*others, (b"content-type", b"application/json")]
    return Request(request.scope, request.receive)


async def _through_gates(policy: Policy, endpoint: Handler, request: Request) -> Response:
    store, origin = open_store(), credentials.origin_of(request)
    request.state.actor = actor = _caller(store, policy, request)
    attempt = None
    if actor and policy.creates and "idempotency-key" in request.headers:
        attempt = idempotency.KeyedRequest(store, actor, request, await idempotency.content_of(request))
        if earlier := attempt.replay():
            return earlier
    rate_limits.spend(store, policy.rate or rate_limits.implied_by(request.scope["path"]), origin.source_ip)
    if actor and policy.blocked_from:
        plans.require_unblocked(store, actor, policy.blocked_from)
    if attempt is None or actor is None:
        response = await endpoint(request)
        return downloads.within_limit(store, actor, response) if actor else response
    request.state.actor = attempt.claim(actor)
    response = await _answer(endpoint, request)
    # The work is done. If its reply cannot be kept, the caller should still get it.
    with suppress(StaleError, CounterfoilError, *AWS_ERRORS):
        attempt.settle(response)
    response.headers[idempotency.HEADER] = "false"
    return response


def _caller(store: Store, policy: Policy, request: Request) -> Actor | None:
    if policy.caller == "ignored":
        return None
    try:
        actor = credentials.authenticate(store, request, csrf=policy.csrf)
        policy.admit(actor)
    except CounterfoilError as error:
        if policy.caller == "required" or error.code is Code.BUSY:
            raise
        return None
    return actor


async def _answer(handler: Handler, request: Request) -> Response:
    path, request_id = request.scope["path"], credentials.origin_of(request).request_id
    try:
        return await handler(request)
    except CounterfoilError as refusal:
        error = refusal
    except RequestValidationError as refusal:
        error = errors.from_schema(refusal.errors(), path)
    except HTTPException as refusal:
        error = invalid("body", refusal.detail)
    except AWS_ERRORS:
        logger.exception("a call to AWS failed", extra={"request_id": request_id})
        error = CounterfoilError(
            Code.UNAVAILABLE, "storage is not answering; try again", {"Retry-After": "2"}
        )
    except Exception:
        logger.exception("unexpected error", extra={"request_id": request_id})
        error = CounterfoilError(Code.INTERNAL_ERROR, f"something went wrong; the log has it as {request_id}")
    return errors.render(error, path, request_id)


async def _store() -> Store:
    return open_store()


async def _actor(request: Request) -> Actor | None:
    actor: Actor | None = request.state.actor
    return actor


async def _origin(request: Request) -> Origin:
    return credentials.origin_of(request)


TheStore = Annotated[Store, Depends(_store)]
Caller = Annotated[Actor, Depends(_actor)]
MaybeCaller = Annotated[Actor | None, Depends(_actor)]
TheOrigin = Annotated[Origin, Depends(_origin)]
