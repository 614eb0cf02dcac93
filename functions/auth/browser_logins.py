"""Logins for browsers, kept in a cookie."""

from datetime import datetime
from typing import Annotated

from fastapi import Request, Response
from pydantic import BaseModel, Field

from counterfoil.domain.access.user import FLAGS, Flag, Role
from counterfoil.services.access import logins, tokens, users
from counterfoil.web.credentials import DASHBOARD_COOKIE, REVIEW_COOKIE, clear_cookie, set_cookie
from counterfoil.web.fields import BLANK_IS_NONE, Name, NewPassword, Secret
from counterfoil.web.policy import Policy
from counterfoil.web.routing import Caller, MaybeCaller, TheOrigin, TheStore, router

from .shapes import Done, DoneWithMessage, Rows

routes = router("Logins")

EVEN_IF_BLOCKED = Policy(blocked_from=None)


class BrowserLogin(BaseModel):
    username: Name = Field(description="A username or an email.", examples=["admin"])
    password: Secret
    tenant_slug: Annotated[Name | None, BLANK_IS_NONE] = None


class LoggedIn(BaseModel):
    username: str
    role: Role


class LoginStatus(BaseModel):
    authenticated: bool
    auth_required: bool = True
    username: str | None = None
    role: Role | None = None


class CsrfToken(BaseModel):
    csrf_token: str


class DashboardToken(BaseModel):
    token: str
    expires_in: int


class Me(BaseModel):
    authenticated: bool = True
    user_id: str
    username: str
    email: str
    full_name: str
    role: Role
    is_operator: bool
    permissions: dict[Flag, bool]
    tenant_id: str
    default_collection_id: str
    allowed_tenants: list[str]


class PasswordChange(BaseModel):
    current_password: Secret
    new_password: NewPassword


class SessionRow(BaseModel):
    id: str
    user_id: str
    username: str
    kind: str
    ip_address: str
    user_agent: str
    is_active: bool
    login_at: datetime
    expires_at: datetime
    ended_at: datetime | None


@routes.post("/api/auth/login")
@Policy(caller="ignored", rate="review_login")
def log_in_to_review(
    store: TheStore, origin: TheOrigin, request: Request, response: Response, body: BrowserLogin
) -> LoggedIn:
    """Sets the `vera_session` cookie, which works on every route. Writes then need a CSRF token."""
    login = logins.log_in(store, "review", body.username, body.password, body.tenant_slug, origin)
    set_cookie(request, response, REVIEW_COOKIE, login.access_token, login.expires_at)
    return LoggedIn(username=login.user.username, role=login.user.role)


@routes.post("/api/auth/logout")
@Policy(caller="optional", blocked_from=None, csrf=False)
def log_out_of_review(store: TheStore, actor: MaybeCaller, request: Request, response: Response) -> Done:
    if actor:
        logins.log_out(store, actor)
    clear_cookie(request, response, REVIEW_COOKIE)
    return Done()


@routes.get("/api/auth/status", response_model_exclude_none=True)
@Policy(caller="optional", blocked_from=None)
def login_status(actor: MaybeCaller) -> LoginStatus:
    if actor is None:
        return LoginStatus(authenticated=False)
    return LoginStatus(authenticated=True, username=actor.person.username, role=actor.role)


@routes.get("/api/csrf-token")
@EVEN_IF_BLOCKED
def get_csrf_token(store: TheStore, actor: Caller) -> CsrfToken:
    """A token for the `X-CSRF-Token` header of one write by this login, within an hour."""
    assert actor.session is not None
    return CsrfToken(csrf_token=tokens.issue_csrf(store, actor.session))


@routes.post("/v1/auth/login")
@Policy(caller="ignored", rate="dashboard_login")
def log_in_to_dashboard(
    store: TheStore, origin: TheOrigin, request: Request, response: Response, body: BrowserLogin
) -> DashboardToken:
    """Sets the `verilog_token` cookie, which works under `/v1`, and ends the user's earlier login of this kind."""
    login = logins.log_in(store, "dashboard", body.username, body.password, body.tenant_slug, origin)
    set_cookie(request, response, DASHBOARD_COOKIE, login.access_token, login.expires_at)
    return DashboardToken(token=login.access_token, expires_in=int(logins.BROWSER_LIFETIME.total_seconds()))


@routes.post("/v1/auth/logout")
@Policy(blocked_from=None, csrf=False)
def log_out_of_dashboard(store: TheStore, actor: Caller, request: Request, response: Response) -> Done:
    """Ends the login that the request carries, of whichever kind."""
    logins.log_out(store, actor)
    clear_cookie(request, response, DASHBOARD_COOKIE)
    return Done()


@routes.get("/v1/auth/me")
@EVEN_IF_BLOCKED
def get_me(actor: Caller) -> Me:
    user = actor.person
    return Me(
        **user.model_dump(include={"username", "email", "full_name", "role", "is_operator"}),
        user_id=user.id,
        permissions={flag: user.has(flag) for flag in FLAGS},
        tenant_id=actor.tenant.id,
        default_collection_id=actor.tenant.default_collection_id,
        allowed_tenants=user.allowed_tenants,
    )


@routes.put("/v1/auth/password")
@EVEN_IF_BLOCKED
def change_password(store: TheStore, actor: Caller, body: PasswordChange) -> DoneWithMessage:
    users.change_password(store, actor, body.current_password, body.new_password)
    return DoneWithMessage(message="Password changed. Please log in again.")


@routes.get("/v1/sessions")
@Policy(role=Role.ADMIN)
def list_sessions(store: TheStore, actor: Caller) -> Rows[SessionRow]:
    """The 100 newest logins of the tenant's users."""
    sessions = logins.recent_sessions(store, actor)
    return Rows(
        data=[SessionRow(**dict(one), login_at=one.created_at, is_active=live) for one, live in sessions]
    )
