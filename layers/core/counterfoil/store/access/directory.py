"""Tenants, and the look-ups that must come before an access check: by slug, by login, by credential."""

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass

from counterfoil.domain.access.credentials import ApiKey, Session
from counterfoil.domain.access.tenant import Installation, Tenant, TenantScope
from counterfoil.domain.access.user import User
from counterfoil.domain.names import fold
from counterfoil.domain.paging import Slice, Window
from counterfoil.domain.record import Record
from counterfoil.store.change import Change
from counterfoil.store.items import Key, R, decode
from counterfoil.store.listing import Entry, Listing, Selection, entries, page, relist
from counterfoil.store.table import Table

INSTALLATION = Key("installation", "installation")
TENANTS = Listing("installation#tenants")


class Claim(Record):
    """Holds a slug or a login for its owner. Writing it is what makes the name unique."""

    tenant_id: str
    user_id: str = ""


@dataclass(frozen=True)
class Bearer:
    """What a credential points at. Any of it may be gone."""

    tenant: Tenant | None
    user: User | None
    session: Session | None
    key: ApiKey | None


def tenant_key(tenant_id: str) -> Key:
    return Key(f"{tenant_id}#tenant", "tenant")


def user_key(tenant_id: str, user_id: str) -> Key:
    return Key(f"{tenant_id}#users", user_id)


def session_key(tenant_id: str, session_id: str) -> Key:
    return Key(f"{tenant_id}#sessions", session_id)


def api_key_key(tenant_id: str, digest: str) -> Key:
    return Key(f"{tenant_id}#keys", digest)


def login_key(login: str, tenant_id: str) -> Key:
    return Key(f"login#{_digest(login)}", tenant_id)


def _slug_key(slug: str) -> Key:
    return Key(f"slug#{_digest(slug)}", "slug")


def _digest(name: str) -> str:
    # A digest has a fixed length, whatever a stranger sends as a name.
    return hashlib.sha256(fold(name).encode(errors="replace")).hexdigest()


class Directory:
    def __init__(self, table: Table) -> None:
        self._table = table

    def installation(self) -> Installation | None:
        return self._table.get(INSTALLATION, Installation)

    def install(self, change: Change, installation: Installation) -> None:
        change.put(INSTALLATION, installation)

    def tenant(self, tenant_id: str) -> Tenant | None:
        return self._table.get(tenant_key(tenant_id), Tenant)

    def tenants(self, ids: list[str]) -> list[Tenant]:
        return self._table.get_many([tenant_key(one) for one in ids], Tenant)

    def tenant_by_slug(self, slug: str) -> Tenant | None:
        claim = self._table.get(_slug_key(slug), Claim)
        return self.tenant(claim.tenant_id) if claim else None

    def list_tenants(self, window: Window) -> Slice[Tenant]:
        return page(self._table, Selection([TENANTS]), window, self.tenants)

    def tenants_from(self, position: str) -> Iterator[Entry]:
        """Newest first, from the one at this position on. From the first, if it is empty."""
        return entries(self._table, Selection([TENANTS], high=position), batch=100)

    def count_tenants(self) -> int:
        return self._table.count(TENANTS.counter)

    def save_tenant(self, change: Change, scope: TenantScope, tenant: Tenant, old_slug: str | None) -> None:
        """`old_slug` is None for a new tenant."""
        change.put(tenant_key(scope.tenant_id), tenant)
        if old_slug is None:
            relist(change, [], [Entry(TENANTS, tenant.position)])
        elif old_slug != tenant.slug:
            change.delete(_slug_key(old_slug))
        if old_slug != tenant.slug:
            change.put(_slug_key(tenant.slug), Claim(tenant_id=tenant.id))

    def delete_tenant(self, change: Change, scope: TenantScope, tenant: Tenant) -> None:
        change.delete(tenant_key(scope.tenant_id), tenant)
        change.delete(_slug_key(tenant.slug))
        relist(change, [Entry(TENANTS, tenant.position)], [])

    def users_called(self, login: str, tenant_id: str | None) -> list[User]:
        """The users with this email or username, in one tenant or in all."""
        claims = self._table.records(login_key(login, "").pk, Claim, tenant_id or "")
        return self._table.get_many([user_key(claim.tenant_id, claim.user_id) for claim in claims], User)

    def bearer(self, tenant_id: str, user_id: str, *, session_id: str = "", key_digest: str = "") -> Bearer:
        """Everything behind a credential, in one call."""
        tenant, user = tenant_key(tenant_id), user_key(tenant_id, user_id)
        session, key = session_key(tenant_id, session_id), api_key_key(tenant_id, key_digest)
        found = self._table.items(one for one in (tenant, user, session, key) if one.sk)

        def pick(key: Key, kind: type[R]) -> R | None:
            return decode(found[key], kind) if key in found else None

        return Bearer(pick(tenant, Tenant), pick(user, User), pick(session, Session), pick(key, ApiKey))
