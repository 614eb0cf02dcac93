"""The same users under `/v1`, with their permission flags and password resets."""

from typing import Annotated

from pydantic import BaseModel, Field

from counterfoil.domain.access.user import Flag, Role
from counterfoil.domain.errors import Code, CounterfoilError
from counterfoil.services.access import plans, users
from counterfoil.web.fields import ANY_CASE, Id, NewPassword, Secret, Username
from counterfoil.web.policy import Policy
from counterfoil.web.routing import Caller, TheStore, router

from .shapes import DoneWithMessage, Rows, UserView

routes = router("Users", "/v1/users")

MANAGES_USERS = Policy(flag="manage_users")


class UserList(Rows[UserView]):
    max_users: int | None
    plan: str


class UserRights(BaseModel):
    permissions: dict[Flag, bool] | None = None
    allowed_tenants: list[Id] | None = Field(None, max_length=100)


class NewViewer(UserRights):
    username: Username
    password: NewPassword
    role: Annotated[Role, ANY_CASE] = Role.VIEWER


class ViewerChange(UserRights):
    is_active: bool | None = None


class Confirmation(BaseModel):
    admin_password: Secret


class PasswordReset(BaseModel):
    new_password: NewPassword


@routes.get("")
@MANAGES_USERS
def list_all_users(store: TheStore, actor: Caller) -> UserList:
    plan, everyone = plans.standing(store, actor).plan, store.users.all(actor.scope)
    return UserList(
        data=[UserView.of_user(user) for user in everyone], max_users=plan.max_users, plan=plan.plan
    )


@routes.post("", status_code=201)
@Policy(flag="manage_users", creates=True)
def create_viewer(store: TheStore, actor: Caller, body: NewViewer) -> UserView:
    if body.role is not Role.VIEWER:
        raise CounterfoilError(Code.FORBIDDEN, "role: this route makes only viewers; use POST /api/v1/users")
    profile = users.Profile(**body.model_dump(exclude={"password"}, exclude_none=True))
    return UserView.of_user(users.create(store, actor, profile, body.password))


@routes.put("/{user_id}")
@MANAGES_USERS
def update_permissions(store: TheStore, actor: Caller, user_id: Id, body: ViewerChange) -> UserView:
    return UserView.of_user(
        users.update(store, actor, user_id, users.Profile(**body.model_dump(exclude_none=True)))
    )


@routes.delete("/{user_id}")
@MANAGES_USERS
def delete_confirmed_user(store: TheStore, actor: Caller, user_id: Id, body: Confirmation) -> DoneWithMessage:
    users.confirm_password(actor, "admin_password", body.admin_password)
    user = users.delete(store, actor, user_id, admins_too=False)
    return DoneWithMessage(message=f"User '{user.username}' has been permanently deleted.")


@routes.put("/{user_id}/password")
@MANAGES_USERS
def reset_password(store: TheStore, actor: Caller, user_id: Id, body: PasswordReset) -> DoneWithMessage:
    user = users.reset_password(store, actor, user_id, body.new_password)
    return DoneWithMessage(message=f"Password reset for {user.username}. All sessions ended.")
