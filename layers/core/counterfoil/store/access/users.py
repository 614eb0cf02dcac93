"""A tenant's users, their logins and their API keys."""

from datetime import timedelta
from itertools import islice

from counterfoil.domain.access.credentials import ApiKey, Session
from counterfoil.domain.access.tenant import TenantScope
from counterfoil.domain.access.user import User
from counterfoil.domain.paging import Slice, Window
from counterfoil.store.access.directory import Claim, api_key_key, login_key, session_key, user_key
from counterfoil.store.change import Change
from counterfoil.store.items import expiry, partition
from counterfoil.store.listing import Entry, Listing, Selection, entries, page, relist
from counterfoil.store.table import Table

SESSION_HISTORY = timedelta(days=90)


def _users(scope: TenantScope) -> Listing:
    return Listing(partition(scope, "list", "users"))


def _sessions(scope: TenantScope) -> Listing:
    return Listing(partition(scope, "list", "sessions"), counted=False)


class Users:
    def __init__(self, table: Table) -> None:
        self._table = table

    def get(self, scope: TenantScope, user_id: str) -> User | None:
        return self._table.get(user_key(scope.tenant_id, user_id), User)

    def get_many(self, scope: TenantScope, ids: list[str]) -> list[User]:
        return self._table.get_many([user_key(scope.tenant_id, one) for one in ids], User)

    def all(self, scope: TenantScope) -> list[User]:
        return sorted(self._table.records(partition(scope, "users"), User), key=lambda user: user.position)

    def page(self, scope: TenantScope, window: Window) -> Slice[User]:
        return page(self._table, Selection([_users(scope)]), window, lambda ids: self.get_many(scope, ids))

    def count(self, scope: TenantScope) -> int:
        return self._table.count(_users(scope).counter)

    def holder_of(self, scope: TenantScope, login: str) -> str | None:
        claim = self._table.get(login_key(login, scope.tenant_id), Claim)
        return claim.user_id if claim else None

    def save(self, change: Change, scope: TenantScope, user: User, old_logins: set[str]) -> None:
        if not user.rev:
            relist(change, [], [Entry(_users(scope), user.position)])
        change.put(user_key(scope.tenant_id, user.id), user)
        for login in old_logins - user.logins:
            change.delete(login_key(login, scope.tenant_id))
        for login in user.logins - old_logins:
            change.put(login_key(login, scope.tenant_id), Claim(tenant_id=scope.tenant_id, user_id=user.id))

    def delete(self, change: Change, scope: TenantScope, user: User) -> None:
        change.delete(user_key(scope.tenant_id, user.id), user)
        relist(change, [Entry(_users(scope), user.position)], [])
        for login in user.logins:
            change.delete(login_key(login, scope.tenant_id))


class Sessions:
    def __init__(self, table: Table) -> None:
        self._table = table

    def get(self, scope: TenantScope, session_id: str) -> Session | None:
        return self._table.get(session_key(scope.tenant_id, session_id), Session)

    def newest(self, scope: TenantScope, count: int) -> list[Session]:
        found = islice(entries(self._table, Selection([_sessions(scope)]), batch=count), count)
        return self._table.get_many([session_key(scope.tenant_id, entry.id) for entry in found], Session)

    def save(self, change: Change, scope: TenantScope, session: Session) -> None:
        expires = expiry(session.expires_at + SESSION_HISTORY)
        change.put(session_key(scope.tenant_id, session.id), session, expires)
        change.overwrite({**Entry(_sessions(scope), session.position).item, **expires})


class ApiKeys:
    def __init__(self, table: Table) -> None:
        self._table = table

    def all(self, scope: TenantScope) -> list[ApiKey]:
        keys = self._table.records(partition(scope, "keys"), ApiKey)
        return sorted(keys, key=lambda key: key.position, reverse=True)

    def save(self, change: Change, scope: TenantScope, key: ApiKey) -> None:
        change.put(api_key_key(scope.tenant_id, key.digest), key)

    def delete(self, change: Change, scope: TenantScope, key: ApiKey) -> None:
        change.delete(api_key_key(scope.tenant_id, key.digest), key)
