"""Logins and API keys, as they are stored. Neither holds the secret that proves it."""

from datetime import datetime
from typing import Literal

from counterfoil.domain import clock
from counterfoil.domain.access.user import User
from counterfoil.domain.record import Entity

SessionKind = Literal["api", "review", "dashboard"]
"""Which login made it: `/api/v1/auth/login`, `/api/auth/login` or `/v1/auth/login`."""

KeyScope = Literal["logs:write", "logs:read", "documents:read", "documents:write", "transfers"]


class Session(Entity):
    user_id: str
    username: str
    kind: SessionKind
    epoch: int
    generation: int = 0
    """Counts refreshes. A refresh token of an earlier generation has been used before."""
    expires_at: datetime
    ended_at: datetime | None = None
    ip_address: str = ""
    user_agent: str = ""

    def is_live(self, user: User) -> bool:
        replaced = self.kind == "dashboard" and user.dashboard_session_id != self.id
        current = self.user_id == user.id and self.epoch == user.epoch and not replaced
        return current and self.ended_at is None and self.expires_at > clock.now()


class ApiKey(Entity):
    name: str
    digest: str
    """SHA-256 of the key. It holds 256 random bits, so a slow hash would add only latency."""
    key_prefix: str
    scopes: list[KeyScope]
    created_by: str
    creator_tenant_id: str
    expires_at: datetime | None = None
    revoked_at: datetime | None = None

    @property
    def has_expired(self) -> bool:
        return self.expires_at is not None and self.expires_at <= clock.now()

    @property
    def is_active(self) -> bool:
        return self.revoked_at is None and not self.has_expired
