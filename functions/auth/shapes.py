"""Replies that several of this function's routes give."""

from datetime import datetime
from typing import Generic, Self, TypeVar

from pydantic import BaseModel

from counterfoil.domain.access.user import FLAGS, Flag, Role, User
from counterfoil.web.shapes import Stamped

T = TypeVar("T")


class Done(BaseModel):
    status: str = "ok"


class DoneWithMessage(Done):
    message: str


class Rows(BaseModel, Generic[T]):
    data: list[T]


class UserView(Stamped):
    tenant_id: str
    email: str
    username: str
    full_name: str
    role: Role
    is_active: bool
    is_operator: bool
    permissions: dict[Flag, bool] = {}
    allowed_tenants: list[str]
    last_login_at: datetime | None

    @classmethod
    def of_user(cls, user: User) -> Self:
        return cls.of(user).model_copy(update={"permissions": {flag: user.has(flag) for flag in FLAGS}})
