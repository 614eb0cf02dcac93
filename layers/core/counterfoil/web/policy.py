"""What a route asks of its caller. Every route must say, or it is not served."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, TypeVar

from counterfoil.domain.access.actor import Actor
from counterfoil.domain.access.credentials import KeyScope
from counterfoil.domain.access.user import Flag, Role
from counterfoil.domain.errors import Code, CounterfoilError

F = TypeVar("F", bound=Callable[..., object])


@dataclass(frozen=True, kw_only=True)
class Policy:
    """Use as a decorator, below the route's own. Rights on a collection are the use case's to check."""

    caller: Literal["required", "optional", "ignored"] = "required"
    role: Role = Role.VIEWER
    flag: Flag | None = None
    operator: bool = False
    key: KeyScope | None = None
    """The scope that lets an API key call the route. With none, it takes a login."""
    blocked_from: Literal["soft", "hard"] | None = "hard"
    """The licence level at which the route answers 402."""
    creates: bool = False
    """Whether it honours `Idempotency-Key`."""
    rate: str | None = None
    """The rate limit's name, if not the one that its path implies."""
    csrf: bool = True

    def __call__(self, endpoint: F) -> F:
        setattr(endpoint, "policy", self)  # noqa: B010
        return endpoint

    def admit(self, actor: Actor) -> None:
        if actor.key and self.key not in actor.key.scopes:
            needs = f"an API key with the scope {self.key}" if self.key else "a login, not an API key"
            raise CounterfoilError(Code.FORBIDDEN, f"this needs {needs}")
        if not actor.role.at_least(self.role):
            raise CounterfoilError(Code.INSUFFICIENT_ROLE, f"this needs the role {self.role.value} or higher")
        if self.flag and not actor.person.has(self.flag):
            raise CounterfoilError(
                Code.INSUFFICIENT_ROLE, f"this needs an admin, or the permission {self.flag}"
            )
        if self.operator and not actor.is_operator:
            raise CounterfoilError(Code.FORBIDDEN, "only the operator may do this")


PUBLIC = Policy(caller="ignored")
READS_DOCUMENTS = Policy(key="documents:read")
CHANGES_DOCUMENTS = Policy(key="documents:write")
REVIEWS_DOCUMENTS = Policy(key="documents:write", blocked_from="soft")
ADDS_DOCUMENTS = Policy(key="documents:write", blocked_from="soft", creates=True)
DELETES_DOCUMENTS = Policy(key="documents:write", role=Role.ADMIN)
ADMIN = Policy(role=Role.ADMIN)
ANY_LOGIN = Policy()
