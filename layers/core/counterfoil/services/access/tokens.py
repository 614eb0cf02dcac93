"""What a caller holds: signed login tokens, API keys and CSRF tokens."""

import hashlib
import re
import secrets
from datetime import UTC, datetime, timedelta
from typing import Any, Literal, NamedTuple
from uuid import UUID

import jwt

from counterfoil.domain import clock
from counterfoil.domain.access.actor import Actor
from counterfoil.domain.access.credentials import Session
from counterfoil.domain.access.user import User
from counterfoil.domain.errors import Code, CounterfoilError
from counterfoil.store.store import Store

ISSUER = "satvos"
KEY_PREFIX = "vl_"
CSRF_LIFETIME = timedelta(hours=1)

Use = Literal["access", "refresh"]

_KEY = re.compile(KEY_PREFIX + "[0-9a-f]{64}([0-9a-f]{32})([0-9a-f]{32})")


class Claims(NamedTuple):
    tenant_id: str
    user_id: str
    session_id: str
    generation: int


def unauthorized(why: str) -> CounterfoilError:
    return CounterfoilError(Code.UNAUTHORIZED, why, {"WWW-Authenticate": "Bearer"})


def issue(store: Store, user: User, session: Session, use: Use, expires_at: datetime) -> str:
    """The role and email in a token are for its holder to read. Rights come from the store."""
    now = clock.now()
    claims = {
        "tenant_id": user.tenant_id,
        "user_id": user.id,
        "email": user.email,
        "role": user.role.value,
        "iss": ISSUER,
        "iat": now,
        "nbf": now,
        "exp": expires_at,
        "use": use,
        "sid": session.id,
        "gen": session.generation,
    }
    return jwt.encode(claims, store.secrets.key_for("tokens"), "HS256")


def read(store: Store, token: str, use: Use) -> Claims:
    claims = _verified(token, store.secrets.key_for("tokens"))
    if claims is None or claims["use"] != use:
        raise unauthorized(f"the {use} token is invalid or has expired")
    return Claims(claims["tenant_id"], claims["user_id"], claims["sid"], claims["gen"])


def new_key(tenant_id: str, user_id: str) -> str:
    """256 random bits, then the ids by which key, tenant and maker are fetched in one call."""
    return KEY_PREFIX + secrets.token_hex(32) + UUID(tenant_id).hex + UUID(user_id).hex


def ids_in_key(key: str) -> tuple[str, str]:
    parts = _KEY.fullmatch(key)
    if parts is None:
        raise unauthorized("the API key is invalid")
    return str(UUID(parts[1])), str(UUID(parts[2]))


def key_digest(key: str) -> str:
    return hashlib.sha256(key.encode()).hexdigest()


def issue_csrf(store: Store, session: Session) -> str:
    claims = {"sid": session.id, "jti": secrets.token_hex(16), "exp": clock.now() + CSRF_LIFETIME}
    return jwt.encode(claims, store.secrets.key_for("csrf"), "HS256")


def spend_csrf(store: Store, actor: Actor, token: str) -> None:
    claims = _verified(token, store.secrets.key_for("csrf"))
    if not (
        claims
        and actor.session
        and claims["sid"] == actor.session.id
        and store.requests.spend(actor.scope, claims["jti"], datetime.fromtimestamp(claims["exp"], UTC))
    ):
        raise CounterfoilError(
            Code.FORBIDDEN, "X-CSRF-Token is missing, used or expired; get a new one from GET /api/csrf-token"
        )


def _verified(token: str, key: bytes) -> dict[str, Any] | None:
    # Only expiry is held against the clock: the instance that checks may run behind the one that signed.
    unchecked: Any = {"verify_exp": False, "verify_nbf": False, "verify_iat": False}
    try:
        claims = jwt.decode(token, key, ["HS256"], options=unchecked)
    except jwt.InvalidTokenError:
        return None
    return claims if claims["exp"] > clock.now().timestamp() else None
