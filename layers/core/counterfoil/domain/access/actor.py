"""Whoever a use case runs for: a user, an API key acting for its maker, or the service itself."""

from dataclasses import dataclass, field

from pydantic import JsonValue

from counterfoil.domain.access.credentials import ApiKey, Session
from counterfoil.domain.access.tenant import Tenant, TenantScope
from counterfoil.domain.access.user import Role, User
from counterfoil.domain.audit.events import AuditEvent, Origin

SYSTEM_ID = "00000000-0000-0000-0000-000000000000"
"""Stands where a user's id would, for what no user did, such as a bucket drop."""


@dataclass(frozen=True)
class Actor:
    scope: TenantScope
    tenant: Tenant
    name: str
    """As the audit log spells it: `user:<login>`, `key:<id>` or `service:<name>`."""
    user: User | None = None
    session: Session | None = None
    key: ApiKey | None = None
    origin: Origin = field(default_factory=Origin)
    intent: str | None = None
    """An id that every try of one request shares, under one `Idempotency-Key`."""
    is_retry: bool = False
    """Whether an earlier try got no answer out, and so may or may not have done its work."""

    @property
    def user_id(self) -> str:
        return self.user.id if self.user else SYSTEM_ID

    @property
    def person(self) -> User:
        """The user, for use cases that the service never runs for itself."""
        if self.user is None:
            raise TypeError(f"{self.name} is not a user")
        return self.user

    @property
    def is_operator(self) -> bool:
        return self.user is not None and self.user.is_operator and self.key is None

    @property
    def role(self) -> Role:
        return self.user.role if self.user else Role.ADMIN

    def did(self, action: str, target_id: str, /, **tags: JsonValue) -> AuditEvent:
        """The event for an action such as `document.approved`, whose first word is the kind of target."""
        return AuditEvent(
            actor=self.name,
            action=action,
            target_type=action.partition(".")[0],
            target_id=target_id,
            source_ip=self.origin.source_ip or None,
            user_agent=self.origin.user_agent or None,
            request_id=self.origin.request_id or None,
            tags={**tags, "by": self.user_id},
        )
