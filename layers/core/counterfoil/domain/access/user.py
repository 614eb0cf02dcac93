"""A person who can log in."""

from datetime import datetime
from enum import StrEnum
from typing import Literal, get_args

from counterfoil.domain.names import fold
from counterfoil.domain.record import Entity

MIN_PASSWORD_LENGTH = 8


class Role(StrEnum):
    VIEWER = "viewer"
    MEMBER = "member"
    MANAGER = "manager"
    ADMIN = "admin"

    def at_least(self, other: "Role") -> bool:
        order = list(Role)
        return order.index(self) >= order.index(other)


Flag = Literal["view_logs", "export_logs", "manage_keys", "verify_integrity", "manage_users"]
FLAGS: tuple[Flag, ...] = get_args(Flag)


class User(Entity):
    tenant_id: str
    """The tenant that the user belongs to and logs in to."""
    email: str
    username: str
    full_name: str = ""
    role: Role
    is_active: bool = True
    is_operator: bool = False
    flags: list[Flag] = []
    guest_of: list[str] = []
    """Other tenants that the operator has let this user into."""
    password_hash: str
    epoch: int = 0
    """Raised to end every login that the user has."""
    dashboard_session_id: str = ""
    last_login_at: datetime | None = None

    @property
    def logins(self) -> set[str]:
        """The names that the user may log in with."""
        return {fold(name) for name in (self.email, self.username) if name}

    @property
    def allowed_tenants(self) -> list[str]:
        return [self.tenant_id, *self.guest_of]

    def has(self, flag: Flag) -> bool:
        return self.role is Role.ADMIN or flag == "view_logs" or flag in self.flags
