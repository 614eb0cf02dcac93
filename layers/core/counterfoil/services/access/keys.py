"""API keys. The secret is shown once, and only its digest is stored."""

from collections.abc import Sequence
from datetime import timedelta

from counterfoil.domain import clock
from counterfoil.domain.access.actor import Actor
from counterfoil.domain.access.credentials import ApiKey, KeyScope
from counterfoil.domain.errors import not_found
from counterfoil.services.access import tokens
from counterfoil.services.retry import retried
from counterfoil.store.change import Change
from counterfoil.store.store import Store

SHOWN_CHARACTERS = 7


def create(
    store: Store, actor: Actor, name: str, scopes: Sequence[KeyScope], expires_in_days: int | None
) -> tuple[ApiKey, str]:
    secret, change = tokens.new_key(actor.tenant.id, actor.user_id), Change()
    key = ApiKey(
        name=name,
        digest=tokens.key_digest(secret),
        key_prefix=secret[:SHOWN_CHARACTERS],
        scopes=list(dict.fromkeys(scopes)),
        created_by=actor.user_id,
        creator_tenant_id=actor.person.tenant_id,
        expires_at=clock.now() + timedelta(days=expires_in_days) if expires_in_days else None,
    )
    store.keys.save(change, actor.scope, key)
    store.commit(change, actor.scope, actor.did("api_key.created", key.id, scopes=[*key.scopes]))
    return key, secret


@retried
def revoke(store: Store, actor: Actor, key_id: str) -> None:
    key = next((key for key in store.keys.all(actor.scope) if key.id == key_id), None)
    if key is None:
        raise not_found("API key")
    if key.revoked_at is None:
        change = Change()
        key.revoked_at = clock.now()
        store.keys.save(change, actor.scope, key)
        store.commit(change, actor.scope, actor.did("api_key.revoked", key.id))


@retried
def delete_revoked(store: Store, actor: Actor) -> int:
    revoked = [key for key in store.keys.all(actor.scope) if key.revoked_at]
    for key in revoked:
        change = Change()
        store.keys.delete(change, actor.scope, key)
        store.commit(change, actor.scope, actor.did("api_key.deleted", key.id))
    return len(revoked)
