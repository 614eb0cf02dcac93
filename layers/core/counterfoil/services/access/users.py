"""A tenant's users, and who may change whom."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from pydantic import JsonValue

from counterfoil.domain.access.actor import Actor
from counterfoil.domain.access.user import FLAGS, Flag, Role, User
from counterfoil.domain.documents.deletion import Deletion
from counterfoil.domain.errors import Code, CounterfoilError, invalid, not_found
from counterfoil.domain.names import fold
from counterfoil.services import clearing
from counterfoil.services.access import callers, passwords, plans
from counterfoil.services.retry import retried
from counterfoil.store.change import Change
from counterfoil.store.store import Store


@dataclass(frozen=True)
class Profile:
    """What to set on a user. None leaves a thing as it is."""

    email: str | None = None
    username: str | None = None
    full_name: str | None = None
    role: Role | None = None
    is_active: bool | None = None
    permissions: Mapping[Flag, bool] = field(default_factory=dict)
    allowed_tenants: Sequence[str] | None = None


def get(store: Store, actor: Actor, user_id: str) -> User:
    user = store.users.get(actor.scope, user_id)
    if user is None:
        raise not_found("user")
    if user.id != actor.user_id and not actor.person.has("manage_users"):
        raise CounterfoilError(Code.FORBIDDEN, "only an admin may see or change another user")
    return user


@retried
def create(store: Store, actor: Actor, profile: Profile, password: str) -> User:
    change = Change()
    plans.reserve_seat(store, actor, change)
    user = User(
        tenant_id=actor.tenant.id,
        email="",
        username="",
        role=Role.VIEWER,
        password_hash=passwords.hash_of(password),
    )
    _apply(store, actor, user, profile)
    _save(store, actor, change, user, set())
    store.commit(change, actor.scope, actor.did("user.created", user.id, role=user.role.value))
    return user


@retried
def update(store: Store, actor: Actor, user_id: str, profile: Profile) -> User:
    user = _changeable(store, actor, user_id)
    before = user.snapshot()
    _apply(store, actor, user, profile)
    changed: list[JsonValue] = [name for name, value in user if value != getattr(before, name)]
    if user.id == actor.user_id:
        _require_fit_for_self(actor, user, before)
    if before.is_active and not user.is_active:
        user.epoch += 1
    if changed:
        change = Change()
        user.touch()
        _save(store, actor, change, user, before.logins)
        event = actor.did(
            "user.updated", user.id, changed=changed, role=user.role.value, is_active=user.is_active
        )
        store.commit(change, actor.scope, event)
    return user


def change_password(store: Store, actor: Actor, current: str, new: str) -> None:
    confirm_password(actor, "current_password", current)
    reset_password(store, callers.at_home(store, actor), actor.user_id, new)


@retried
def reset_password(store: Store, actor: Actor, user_id: str, password: str) -> User:
    """Also ends every login that the user has."""
    user, change = _changeable(store, actor, user_id), Change()
    user.password_hash = passwords.hash_of(password)
    user.epoch += 1
    user.touch()
    store.users.save(change, actor.scope, user, user.logins)
    store.commit(change, actor.scope, actor.did("user.password_changed", user.id))
    return user


@retried
def delete(store: Store, actor: Actor, user_id: str, *, admins_too: bool) -> User:
    user, change = _changeable(store, actor, user_id), Change()
    if user.id == actor.user_id:
        raise CounterfoilError(Code.NOT_ALLOWED, "you cannot delete yourself")
    if user.role is Role.ADMIN and not admins_too:
        raise CounterfoilError(Code.NOT_ALLOWED, "an admin cannot be deleted here")
    store.users.delete(change, actor.scope, user)
    clearing.commit(store, actor, change, Deletion(id=user.id, kind="user"))
    return user


def confirm_password(actor: Actor, field_name: str, password: str) -> None:
    if not passwords.matches(actor.person.password_hash, password):
        raise CounterfoilError(Code.INVALID_CREDENTIALS, f"{field_name}: is wrong")


def _changeable(store: Store, actor: Actor, user_id: str) -> User:
    user = get(store, actor, user_id)
    _require_within_own_reach(actor, user)
    return user


def _require_within_own_reach(actor: Actor, user: User) -> None:
    """Whoever can change a user can become that user, so the user must hold nothing that the caller lacks."""
    me = actor.person
    if not actor.is_operator and (
        user.is_operator
        or not me.role.at_least(user.role)
        or not all(me.has(flag) for flag in user.flags)
        or not set(user.guest_of) <= set(me.allowed_tenants)
    ):
        raise CounterfoilError(
            Code.FORBIDDEN, "you cannot give, or change a user who has, rights that you lack"
        )


def _require_fit_for_self(actor: Actor, user: User, before: User) -> None:
    if (user.role, user.is_active, user.flags) == (before.role, before.is_active, before.flags):
        return
    if not actor.person.has("manage_users"):
        raise CounterfoilError(Code.FORBIDDEN, "only an admin may change role, is_active or permissions")
    # This also keeps a tenant from losing its last admin.
    if not user.is_active or user.role is not before.role:
        raise CounterfoilError(
            Code.NOT_ALLOWED, "you cannot deactivate your own account or change your own role"
        )


def _apply(store: Store, actor: Actor, user: User, profile: Profile) -> None:
    if profile.email is not None:
        # A user who was never given a username goes by the email, and a new email frees the old one.
        if user.username == user.email:
            user.username = profile.email
        user.email = profile.email
    for name in ("username", "full_name", "role", "is_active"):
        if (value := getattr(profile, name)) is not None:
            setattr(user, name, value)
    user.flags = [
        flag for flag in FLAGS if profile.permissions.get(flag, flag in user.flags) and flag != "view_logs"
    ]
    if profile.allowed_tenants is not None:
        guest_of = [one for one in dict.fromkeys(profile.allowed_tenants) if one != user.tenant_id]
        if set(guest_of) - set(user.guest_of) and not actor.is_operator:
            raise CounterfoilError(Code.FORBIDDEN, "allowed_tenants: only the operator may add a tenant")
        if len(store.directory.tenants(guest_of)) != len(guest_of):
            raise invalid("allowed_tenants", "names a tenant that does not exist")
        user.guest_of = guest_of
    _require_within_own_reach(actor, user)


def _save(store: Store, actor: Actor, change: Change, user: User, old_logins: set[str]) -> None:
    for login in user.logins - old_logins:
        if store.users.holder_of(actor.scope, login):
            if login == fold(user.email):
                raise CounterfoilError(Code.DUPLICATE_EMAIL, "email: another user of this tenant has it")
            raise CounterfoilError(Code.DUPLICATE_USERNAME, "username: another user of this tenant has it")
    store.users.save(change, actor.scope, user, old_logins)
