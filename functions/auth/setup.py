"""First boot."""

from typing import Annotated

from fastapi import Header
from pydantic import BaseModel, Field

from counterfoil.services.access import plans, tenants
from counterfoil.web.fields import BLANK_IS_NONE, Email, NewPassword, Secret
from counterfoil.web.policy import PUBLIC
from counterfoil.web.routing import TheOrigin, TheStore, router

routes = router("Set-up", "/v1/setup")

DEFAULT_EMAIL = "admin@example.com"


class SetupStatus(BaseModel):
    needs_setup: bool
    needs_token: bool = Field(description="Whether set-up takes the token that the deployment printed.")


class SetupRequest(BaseModel):
    password: NewPassword
    email: Annotated[Email | None, BLANK_IS_NONE] = None
    license_key: Secret | None = None
    setup_token: Secret | None = None


class SetupDone(BaseModel):
    status: str = "ok"
    username: str
    plan: str


@routes.get("/status")
@PUBLIC
def setup_status(store: TheStore) -> SetupStatus:
    return SetupStatus(needs_setup=tenants.needs_setup(store), needs_token=bool(store.settings.setup_secret))


@routes.post("")
@PUBLIC
def set_up(
    store: TheStore, origin: TheOrigin, body: SetupRequest, x_setup_token: Annotated[str, Header()] = ""
) -> SetupDone:
    """Make the tenant `default` and its user `admin`, who is the operator. It works once."""
    admin = tenants.FirstAdmin(body.email or DEFAULT_EMAIL, body.password)
    actor = tenants.set_up(
        store, admin, (body.license_key or "").strip(), body.setup_token or x_setup_token, origin
    )
    return SetupDone(username=actor.person.username, plan=plans.standing(store, actor).plan.plan)
