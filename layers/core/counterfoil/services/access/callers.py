"""Who is calling, and in which tenant. This is the only module that makes a `TenantScope`.

Every request reads its credential, user and tenant afresh, so a revocation needs no time to spread.
"""

from dataclasses import replace

from counterfoil.domain.access.actor import Actor
from counterfoil.domain.access.credentials import Session
from counterfoil.domain.access.tenant import Tenant, TenantScope
from counterfoil.domain.access.user import User
from counterfoil.domain.audit.events import Origin
from counterfoil.domain.errors import Code, CounterfoilError, not_found
from counterfoil.services.access import tokens
from counterfoil.store.store import Store


def by_token(store: Store, claims: tokens.Claims, origin: Origin) -> Actor:
    found = store.directory.bearer(claims.tenant_id, claims.user_id, session_id=claims.session_id)
    if found.tenant and found.user and found.session:
        require_active(found.tenant, found.user)
        if found.session.is_live(found.user):
            return as_user(found.tenant, found.user, origin, found.session)
    raise tokens.unauthorized("this login has ended; log in again")


def by_key(store: Store, secret: str, origin: Origin) -> Actor:
    """A key acts for its maker, so it can never do more than the maker can today."""
    tenant_id, user_id = tokens.ids_in_key(secret)
    found = store.directory.bearer(tenant_id, user_id, key_digest=tokens.key_digest(secret))
    tenant, key, user = found.tenant, found.key, found.user
    if tenant is None or key is None:
        raise tokens.unauthorized("the API key is invalid")
    if key.revoked_at:
        raise CounterfoilError(Code.FORBIDDEN, "the API key has been revoked")
    if key.has_expired:
        raise tokens.unauthorized("the API key has expired")
    if key.creator_tenant_id != tenant_id:
        home = store.directory.bearer(key.creator_tenant_id, user_id)
        user = home.user if home.tenant and home.tenant.is_active else None
    if user is None or tenant_id not in user.allowed_tenants:
        raise CounterfoilError(Code.FORBIDDEN, "the user who made this API key no longer has access")
    require_active(tenant, user)
    return Actor(TenantScope(tenant.id), tenant, f"key:{key.id}", user, key=key, origin=origin)


def as_user(tenant: Tenant, user: User, origin: Origin, session: Session | None = None) -> Actor:
    """For a user whose token or password has been checked, in the user's own tenant."""
    return Actor(TenantScope(user.tenant_id), tenant, f"user:{user.username}", user, session, origin=origin)


def switch(store: Store, actor: Actor, tenant_id: str) -> Actor:
    """The same caller in another of the tenants that it is allowed into."""
    if tenant_id == actor.tenant.id:
        return actor
    allowed = actor.key is None and actor.user is not None and tenant_id in actor.user.allowed_tenants
    tenant = store.directory.tenant(tenant_id) if allowed else None
    if tenant is None:
        raise CounterfoilError(Code.FORBIDDEN, "X-Tenant-ID names a tenant that this credential may not use")
    require_active(tenant, actor.user)
    return _within(actor, tenant)


def at_home(store: Store, actor: Actor) -> Actor:
    """The caller in the tenant that holds its account."""
    return switch(store, actor, actor.person.tenant_id)


def to_administer(store: Store, actor: Actor, tenant_id: str) -> Actor:
    """For changing a tenant itself: the operator may reach any, and an admin its own."""
    tenant = store.directory.tenant(tenant_id) if actor.is_operator or tenant_id == actor.tenant.id else None
    if tenant is None:
        raise not_found("tenant")
    return _within(actor, tenant)


def to_found(actor: Actor, new: Tenant) -> Actor:
    """For the operator to create a tenant that is not stored yet."""
    if not actor.is_operator:
        raise CounterfoilError(Code.FORBIDDEN, "only the operator may create a tenant")
    return _within(actor, new)


def as_service(store: Store, name: str, tenant_id: str) -> Actor | None:
    """For work that the service gave itself. None if the tenant has been deleted since."""
    tenant = store.directory.tenant(tenant_id)
    return _service(name, tenant) if tenant else None


def by_inbox_folder(store: Store, slug: str) -> Actor | None:
    """The inbox's bucket policy decides who may write under a tenant's slug."""
    tenant = store.directory.tenant_by_slug(slug)
    return _service("inbox", tenant) if tenant and tenant.is_active else None


def to_clear_up(tenant_id: str) -> TenantScope:
    """For work that needs no tenant to exist: removing what it left, sealing its log, and backfills."""
    return TenantScope(tenant_id)


def require_active(tenant: Tenant, user: User | None) -> None:
    if not tenant.is_active:
        raise CounterfoilError(Code.TENANT_INACTIVE, "the tenant is deactivated")
    if user and not user.is_active:
        raise CounterfoilError(Code.USER_INACTIVE, "the account is deactivated")


def _within(actor: Actor, tenant: Tenant) -> Actor:
    return replace(actor, scope=TenantScope(tenant.id), tenant=tenant)


def _service(name: str, tenant: Tenant) -> Actor:
    return Actor(TenantScope(tenant.id), tenant, f"service:{name}")
