"""Users, in the main API."""

from typing import Annotated

from pydantic import BaseModel

from counterfoil.domain.access.user import Role
from counterfoil.services.access import users
from counterfoil.web.envelope import ListReply, Message, Paging, Reply, listed, said
from counterfoil.web.fields import ANY_CASE, Email, Id, Line, NewPassword, Username
from counterfoil.web.policy import ADMIN, ANY_LOGIN, Policy
from counterfoil.web.routing import Caller, TheStore, router

from .shapes import UserView

routes = router("Users", "/api/v1/users")


class NewUser(BaseModel):
    email: Email
    password: NewPassword
    role: Annotated[Role, ANY_CASE]
    full_name: Line | None = None
    username: Username | None = None


class UserChange(BaseModel):
    email: Email | None = None
    full_name: Line | None = None
    role: Annotated[Role | None, ANY_CASE] = None
    is_active: bool | None = None


@routes.post("", status_code=201)
@Policy(role=Role.ADMIN, creates=True)
def create_user(store: TheStore, actor: Caller, body: NewUser) -> Reply[UserView]:
    profile = users.Profile(**body.model_dump(exclude={"password"}))
    return Reply(data=UserView.of_user(users.create(store, actor, profile, body.password)))


@routes.get("")
@ADMIN
def list_users(store: TheStore, actor: Caller, window: Paging) -> ListReply[UserView]:
    return listed(store.users.page(actor.scope, window), window, UserView.of_user)


@routes.get("/{user_id}")
@ANY_LOGIN
def get_user(store: TheStore, actor: Caller, user_id: Id) -> Reply[UserView]:
    """Anyone may read their own profile."""
    return Reply(data=UserView.of_user(users.get(store, actor, user_id)))


@routes.put("/{user_id}")
@ANY_LOGIN
def update_user(store: TheStore, actor: Caller, user_id: Id, body: UserChange) -> Reply[UserView]:
    """Anyone may change their own `email` and `full_name`."""
    return Reply(data=UserView.of_user(users.update(store, actor, user_id, users.Profile(**dict(body)))))


@routes.delete("/{user_id}")
@ADMIN
def delete_user(store: TheStore, actor: Caller, user_id: Id) -> Reply[Message]:
    users.delete(store, actor, user_id, admins_too=True)
    return said("user deleted")
