"""API keys."""

from datetime import datetime
from typing import Annotated

from pydantic import BaseModel, Field

from counterfoil.domain.access.credentials import KeyScope
from counterfoil.services.access import keys
from counterfoil.web.fields import ANY_CASE, Id, Name
from counterfoil.web.policy import ANY_LOGIN, Policy
from counterfoil.web.routing import Caller, TheStore, router
from counterfoil.web.shapes import Shown

from .shapes import Done, Rows

routes = router("API keys", "/v1/keys")

MANAGES_KEYS = Policy(flag="manage_keys")


class NewKey(BaseModel):
    name: Name
    scopes: list[Annotated[KeyScope, ANY_CASE]] | None = Field(
        None, min_length=1, description="Default: `logs:write`."
    )
    expires_in_days: int | None = Field(None, ge=1, le=36500)


class KeyView(Shown):
    id: str
    name: str
    key_prefix: str
    scopes: list[KeyScope]
    is_active: bool
    created_by: str
    created_at: datetime
    expires_at: datetime | None
    revoked_at: datetime | None


class KeyWithSecret(KeyView):
    key: str = Field(description="Shown only here.")


class Deleted(BaseModel):
    deleted: int


@routes.post("", status_code=201)
@Policy(flag="manage_keys", creates=True)
def create_key(store: TheStore, actor: Caller, body: NewKey) -> KeyWithSecret:
    """A key acts for the user who made it, within its scopes."""
    key, secret = keys.create(store, actor, body.name, body.scopes or ["logs:write"], body.expires_in_days)
    return KeyWithSecret(**dict(KeyView.of(key)), key=secret)


@routes.get("")
@ANY_LOGIN
def list_keys(store: TheStore, actor: Caller) -> Rows[KeyView]:
    return Rows(data=[KeyView.of(key) for key in store.keys.all(actor.scope)])


@routes.delete("/revoked/all")
@MANAGES_KEYS
def delete_revoked_keys(store: TheStore, actor: Caller) -> Deleted:
    return Deleted(deleted=keys.delete_revoked(store, actor))


@routes.delete("/{key_id}")
@Policy(flag="manage_keys", blocked_from=None)
def revoke_key(store: TheStore, actor: Caller, key_id: Id) -> Done:
    keys.revoke(store, actor, key_id)
    return Done()
