"""Finds the caller's credential in a request: a bearer token, an API key or a cookie."""

from datetime import datetime
from urllib.parse import urlsplit

from pydantic import TypeAdapter, ValidationError
from starlette.requests import Request
from starlette.responses import Response

from counterfoil.domain import clock
from counterfoil.domain.access.actor import Actor
from counterfoil.domain.audit.events import Origin
from counterfoil.domain.errors import Code, CounterfoilError, invalid
from counterfoil.services.access import callers, tokens
from counterfoil.store.store import Store
from counterfoil.web.fields import Id

REVIEW_COOKIE = "vera_session"
DASHBOARD_COOKIE = "verilog_token"

_COOKIE_PATHS = {REVIEW_COOKIE: "/", DASHBOARD_COOKIE: "/v1"}
_ID = TypeAdapter(Id)


def origin_of(request: Request) -> Origin:
    """The address is the one that the gateway saw. No header that the caller sets can change it."""
    context = request.scope.get("aws.event", {}).get("requestContext", {})
    return Origin(
        source_ip=request.client.host if request.client else "",
        user_agent=request.headers.get("user-agent", "")[:500],
        request_id=context.get("requestId", ""),
    )


def authenticate(store: Store, request: Request, *, csrf: bool) -> Actor:
    actor = _from_headers(store, request) or _from_cookies(store, request, csrf)
    if wanted := request.headers.get("x-tenant-id", "").strip():
        try:
            return callers.switch(store, actor, _ID.validate_python(wanted))
        except ValidationError:
            raise invalid("X-Tenant-ID", "must be a UUID") from None
    return actor


def set_cookie(request: Request, response: Response, name: str, token: str, expires_at: datetime) -> None:
    response.set_cookie(
        name,
        token,
        max_age=max(0, round((expires_at - clock.now()).total_seconds())),
        path=_COOKIE_PATHS[name],
        secure=request.url.scheme == "https",
        httponly=True,
        samesite="lax",
    )


def clear_cookie(request: Request, response: Response, name: str) -> None:
    set_cookie(request, response, name, "", clock.now())


def _from_headers(store: Store, request: Request) -> Actor | None:
    if key := request.headers.get("x-api-key", "").strip():
        return callers.by_key(store, key, origin_of(request))
    scheme, _, token = request.headers.get("authorization", "").strip().partition(" ")
    if scheme.lower() != "bearer":
        return None
    if token.strip().startswith(tokens.KEY_PREFIX):
        return callers.by_key(store, token.strip(), origin_of(request))
    return _by_token(store, request, token.strip())


def _from_cookies(store: Store, request: Request, csrf: bool) -> Actor:
    review = request.cookies.get(REVIEW_COOKIE)
    dashboard = request.cookies.get(DASHBOARD_COOKIE) if request.scope["path"].startswith("/v1/") else None
    if dashboard and not (review and "x-csrf-token" in request.headers):
        _require_same_origin(request)
        try:
            return _by_token(store, request, dashboard)
        except CounterfoilError:
            if not review:
                raise
    if not review:
        raise tokens.unauthorized("Authentication required")
    actor = _by_token(store, request, review)
    if csrf and request.method not in ("GET", "HEAD", "OPTIONS"):
        tokens.spend_csrf(store, actor, request.headers.get("x-csrf-token", ""))
    return actor


def _by_token(store: Store, request: Request, token: str) -> Actor:
    return callers.by_token(store, tokens.read(store, token, "access"), origin_of(request))


def _require_same_origin(request: Request) -> None:
    """A browser names the page behind every cross-site write. Other clients send no Origin."""
    origin = request.headers.get("origin")
    if origin is None:
        return
    try:
        host = urlsplit(origin).netloc
    except ValueError:
        host = ""
    if not host or host.lower() != request.headers.get("host", "").lower():
        raise CounterfoilError(Code.FORBIDDEN, "Origin: the request comes from another site")
