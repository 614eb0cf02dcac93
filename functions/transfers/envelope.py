"""The envelope of the transfer routes, and who may call them."""

from typing import Generic, TypeVar

from pydantic import BaseModel

from counterfoil.domain.access.actor import Actor
from counterfoil.domain.access.user import Role
from counterfoil.web.policy import Policy

A = TypeVar("A")

USES = Policy(key="transfers", role=Role.MEMBER)
STARTS = Policy(key="transfers", role=Role.MEMBER, creates=True, blocked_from="soft")
MANAGES = Policy(key="transfers", role=Role.MANAGER)
REGISTERS = Policy(key="transfers", role=Role.MANAGER, creates=True)


class Resource(BaseModel, Generic[A]):
    type: str
    id: str
    attributes: A
    links: dict[str, str | None] = {}


class Pagination(BaseModel):
    page: int
    per_page: int
    total: int
    total_pages: int
    total_is_exact: bool = True


class TransferMeta(BaseModel):
    request_id: str
    next_poll_after_seconds: int | None = None
    pagination: Pagination | None = None


class ResourceReply(BaseModel, Generic[A]):
    data: Resource[A]
    meta: TransferMeta


class ResourceListReply(BaseModel, Generic[A]):
    data: list[Resource[A]]
    meta: TransferMeta


def meta_for(actor: Actor, *, poll: int | None = None, pagination: Pagination | None = None) -> TransferMeta:
    return TransferMeta(
        request_id=actor.origin.request_id, next_poll_after_seconds=poll, pagination=pagination
    )
