"""Logins for programs: a short-lived access token and a refresh token."""

from datetime import datetime
from typing import Annotated

from pydantic import BaseModel, Field

from counterfoil.services.access import logins
from counterfoil.web.envelope import Reply
from counterfoil.web.fields import BLANK_IS_NONE, Name, Secret
from counterfoil.web.policy import PUBLIC, Policy
from counterfoil.web.routing import TheOrigin, TheStore, router
from counterfoil.web.shapes import Shown

routes = router("Logins", "/api/v1/auth")


class LoginRequest(BaseModel):
    email: Name = Field(description="An email or a username.", examples=["admin@example.com"])
    password: Secret
    tenant_slug: Annotated[Name | None, BLANK_IS_NONE] = Field(None, examples=["default"])


class RefreshRequest(BaseModel):
    refresh_token: Secret


class Tokens(Shown):
    access_token: str
    refresh_token: str
    expires_at: datetime


@routes.post("/login")
@Policy(caller="ignored", rate="api_login")
def log_in(store: TheStore, origin: TheOrigin, body: LoginRequest) -> Reply[Tokens]:
    return Reply(
        data=Tokens.of(logins.log_in(store, "api", body.email, body.password, body.tenant_slug, origin))
    )


@routes.post("/refresh")
@PUBLIC
def refresh_login(store: TheStore, origin: TheOrigin, body: RefreshRequest) -> Reply[Tokens]:
    """Each refresh token works once. Sending one twice ends its login."""
    return Reply(data=Tokens.of(logins.refresh(store, body.refresh_token.strip(), origin)))
