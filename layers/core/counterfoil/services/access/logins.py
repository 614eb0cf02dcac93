"""Logging in and out, and keeping a login alive."""

import time
from dataclasses import dataclass
from datetime import datetime, timedelta

from counterfoil.domain import clock
from counterfoil.domain.access.actor import Actor
from counterfoil.domain.access.credentials import Session, SessionKind
from counterfoil.domain.access.user import User
from counterfoil.domain.audit.events import Origin
from counterfoil.domain.errors import Code, CounterfoilError, invalid
from counterfoil.services.access import callers, passwords, tokens
from counterfoil.services.retry import retried
from counterfoil.store.change import Change
from counterfoil.store.store import Store

ACCESS_LIFETIME = timedelta(minutes=15)
REFRESH_LIFETIME = timedelta(days=7)
BROWSER_LIFETIME = timedelta(hours=24)
REFUSAL_SECONDS = 0.4
"""Every refusal takes at least this long, so that its time does not show whether the account exists."""
MAX_NAMESAKES = 4
"""How many accounts of one name, oldest first, a password is tried on when no tenant is given."""
SESSIONS_LISTED = 100


@dataclass(frozen=True)
class Login:
    user: User
    access_token: str
    expires_at: datetime
    refresh_token: str = ""


def log_in(
    store: Store, kind: SessionKind, name: str, password: str, slug: str | None, origin: Origin
) -> Login:
    refuse_at = time.monotonic() + REFUSAL_SECONDS
    same_name = _users_called(store, name, slug)
    proven = [user for user in same_name if passwords.matches(user.password_hash, password)]
    if len(proven) > 1:
        raise invalid("tenant_slug", "is needed, because this login exists in more than one tenant")
    if proven:
        return _open_session(store, proven[0], kind, origin)
    if not same_name:
        passwords.matches(None, password)
    elif len(same_name) == 1:
        _record_failure(store, same_name[0], origin)
    time.sleep(max(0, refuse_at - time.monotonic()))
    raise _wrong_credentials()


@retried
def refresh(store: Store, refresh_token: str, origin: Origin) -> Login:
    claims = tokens.read(store, refresh_token, "refresh")
    actor = callers.by_token(store, claims, origin)
    session, change = actor.session, Change()
    assert session is not None
    if claims.generation != session.generation:
        session.ended_at = clock.now()
        store.sessions.save(change, actor.scope, session)
        store.commit(change, actor.scope, actor.did("user.token_reused", actor.user_id, session=session.id))
        raise tokens.unauthorized("this refresh token was used before, so its login has been ended")
    session.generation += 1
    session.expires_at = clock.now() + REFRESH_LIFETIME
    store.sessions.save(change, actor.scope, session)
    store.commit_housekeeping(change)
    return _tokens_for(store, actor.person, session)


@retried
def log_out(store: Store, actor: Actor) -> None:
    actor = callers.at_home(store, actor)
    session = store.sessions.get(actor.scope, actor.session.id) if actor.session else None
    if session and session.ended_at is None:
        change = Change()
        session.ended_at = clock.now()
        store.sessions.save(change, actor.scope, session)
        store.commit(change, actor.scope, actor.did("user.logout", actor.user_id, session=session.id))


def recent_sessions(store: Store, actor: Actor) -> list[tuple[Session, bool]]:
    """The newest logins, each with whether it still works."""
    sessions = store.sessions.newest(actor.scope, SESSIONS_LISTED)
    users = {user.id: user for user in store.users.get_many(actor.scope, [one.user_id for one in sessions])}
    return [(one, one.user_id in users and one.is_live(users[one.user_id])) for one in sessions]


def _users_called(store: Store, name: str, slug: str | None) -> list[User]:
    tenant = store.directory.tenant_by_slug(slug) if slug else None
    if slug and tenant is None:
        return []
    users = store.directory.users_called(name, tenant.id if tenant else None)
    return sorted(users, key=lambda user: user.position)[:MAX_NAMESAKES]


@retried
def _open_session(store: Store, proven: User, kind: SessionKind, origin: Origin) -> Login:
    found = store.directory.bearer(proven.tenant_id, proven.id)
    if found.tenant is None or found.user is None or found.user.password_hash != proven.password_hash:
        raise _wrong_credentials()
    user, actor = found.user, callers.as_user(found.tenant, found.user, origin)
    callers.require_active(actor.tenant, user)
    session = Session(
        user_id=user.id,
        username=user.username,
        kind=kind,
        epoch=user.epoch,
        expires_at=clock.now() + (REFRESH_LIFETIME if kind == "api" else BROWSER_LIFETIME),
        ip_address=origin.source_ip,
        user_agent=origin.user_agent,
    )
    user.last_login_at = session.created_at
    if kind == "dashboard":
        user.dashboard_session_id = session.id
    change = Change()
    store.sessions.save(change, actor.scope, session)
    store.users.save(change, actor.scope, user, user.logins)
    store.commit(change, actor.scope, actor.did("user.login", user.id, session=session.id, kind=kind))
    return _tokens_for(store, user, session)


def _tokens_for(store: Store, user: User, session: Session) -> Login:
    if session.kind != "api":
        return Login(
            user, tokens.issue(store, user, session, "access", session.expires_at), session.expires_at
        )
    expires_at = clock.now().replace(microsecond=0) + ACCESS_LIFETIME
    access_token = tokens.issue(store, user, session, "access", expires_at)
    return Login(
        user, access_token, expires_at, tokens.issue(store, user, session, "refresh", session.expires_at)
    )


def _record_failure(store: Store, user: User, origin: Origin) -> None:
    if tenant := store.directory.tenant(user.tenant_id):
        actor = callers.as_user(tenant, user, origin)
        event = actor.did("user.login.failed", user.id)
        event.status = "failed"
        store.commit(Change(), actor.scope, event)


def _wrong_credentials() -> CounterfoilError:
    return CounterfoilError(Code.INVALID_CREDENTIALS, "Invalid credentials")
