"""First-boot set-up, and the operator's tenants."""

import hmac
from dataclasses import dataclass

from pydantic import JsonValue

from counterfoil.domain.access.actor import Actor
from counterfoil.domain.access.tenant import DEFAULT_SLUG, Installation, Tenant
from counterfoil.domain.access.user import Role, User
from counterfoil.domain.audit.events import Origin
from counterfoil.domain.backfill import BACKFILLS
from counterfoil.domain.documents.collection import DEFAULT_COLLECTION_NAME, Collection
from counterfoil.domain.documents.deletion import Deletion
from counterfoil.domain.errors import Code, CounterfoilError, not_found
from counterfoil.domain.paging import Slice, Window
from counterfoil.services import clearing
from counterfoil.services.access import callers, passwords, plans
from counterfoil.services.retry import retried
from counterfoil.store.change import Change
from counterfoil.store.documents.collections import SameNameCollections
from counterfoil.store.listing import page_of
from counterfoil.store.store import Store

OPERATOR_USERNAME = "admin"


@dataclass(frozen=True)
class FirstAdmin:
    email: str
    password: str
    full_name: str = ""

    def user_of(self, tenant: Tenant) -> User:
        return User(
            tenant_id=tenant.id,
            email=self.email,
            username=self.email,
            full_name=self.full_name,
            role=Role.ADMIN,
            password_hash=passwords.hash_of(self.password),
        )


def needs_setup(store: Store) -> bool:
    return store.directory.installation() is None


@retried
def set_up(store: Store, admin: FirstAdmin, license_key: str, setup_token: str, origin: Origin) -> Actor:
    if not needs_setup(store):
        raise CounterfoilError(Code.ALREADY_SET_UP, "set-up has already been done")
    expected = store.secrets.setup_token()
    if expected is not None and not hmac.compare_digest(expected.encode(), setup_token.strip().encode()):
        raise CounterfoilError(Code.FORBIDDEN, "setup_token: is missing or wrong; the deployment printed it")
    tenant = Tenant(name="Default", slug=DEFAULT_SLUG)
    if license_key:
        tenant.license_key = plans.accepted_key(store, tenant, license_key)
    user = admin.user_of(tenant)
    user.username, user.is_operator = OPERATOR_USERNAME, True
    change, actor = Change(), callers.as_user(tenant, user, origin)
    store.directory.install(
        change, Installation(tenant_id=tenant.id, operator_id=user.id, needless_backfills=[*BACKFILLS])
    )
    _found(store, actor, change, user)
    return actor


@retried
def create(store: Store, actor: Actor, name: str, slug: str, admin: FirstAdmin | None) -> Tenant:
    founder = callers.to_found(actor, Tenant(name=name, slug=slug))
    plans.require_room_for_tenant(store, callers.at_home(store, actor))
    _require_free(store, slug)
    _found(store, founder, Change(), admin.user_of(founder.tenant) if admin else None)
    return founder.tenant


def page(store: Store, actor: Actor, window: Window) -> Slice[Tenant]:
    return store.directory.list_tenants(window) if actor.is_operator else page_of([actor.tenant], window)


def allowed(store: Store, actor: Actor) -> list[Tenant]:
    """The tenants that the caller can pick with `X-Tenant-ID`, its own first."""
    return [tenant for tenant in store.directory.tenants(actor.person.allowed_tenants) if tenant.is_active]


@retried
def update(
    store: Store, actor: Actor, tenant_id: str, name: str | None, slug: str | None, is_active: bool | None
) -> Tenant:
    admin = callers.to_administer(store, actor, tenant_id)
    tenant, old_slug = admin.tenant, admin.tenant.slug
    wanted = {"name": name, "slug": slug, "is_active": is_active}
    changed: dict[str, JsonValue] = {
        field: value for field, value in wanted.items() if value not in (None, getattr(tenant, field))
    }
    # The slug names the tenant's folder in the inbox bucket, which only the operator gives out.
    if changed.keys() - {"name"} and not actor.is_operator:
        raise CounterfoilError(Code.FORBIDDEN, "only the operator may change a tenant's slug or is_active")
    if is_active is False:
        _require_not_own(actor, tenant, "deactivate")
    if slug and slug != old_slug:
        _require_free(store, slug)
    if changed:
        tenant, change = tenant.model_copy(update=changed), Change()
        tenant.touch()
        store.directory.save_tenant(change, admin.scope, tenant, old_slug)
        store.commit(change, admin.scope, admin.did("tenant.updated", tenant.id, **changed))
    return tenant


@retried
def delete(store: Store, actor: Actor, tenant_id: str) -> None:
    admin, change = callers.to_administer(store, actor, tenant_id), Change()
    if not actor.is_operator:
        raise CounterfoilError(Code.FORBIDDEN, "only the operator may delete a tenant")
    _require_not_own(actor, admin.tenant, "delete")
    store.directory.delete_tenant(change, admin.scope, admin.tenant)
    # No one can log in to the deleted tenant to read its log, so the operator's log has the event too.
    store.record(change, callers.at_home(store, actor).scope, actor.did("tenant.deleted", tenant_id))
    clearing.commit(store, admin, change, Deletion(id=tenant_id, kind="tenant"))


def _found(store: Store, actor: Actor, change: Change, admin: User | None) -> None:
    tenant = actor.tenant
    inbox = Collection(
        id=tenant.default_collection_id,
        tenant_id=tenant.id,
        name=DEFAULT_COLLECTION_NAME,
        description="Documents for which no collection was named.",
        created_by=admin.id if admin else actor.user_id,
    )
    store.directory.save_tenant(change, actor.scope, tenant, None)
    store.collections.add(change, actor.scope, inbox, SameNameCollections())
    if admin:
        store.users.save(change, actor.scope, admin, set())
        store.record(change, actor.scope, actor.did("user.created", admin.id, role=admin.role.value))
    store.commit(change, actor.scope, actor.did("tenant.created", tenant.id, slug=tenant.slug))


def _require_free(store: Store, slug: str) -> None:
    if store.directory.tenant_by_slug(slug):
        raise CounterfoilError(Code.DUPLICATE_SLUG, "slug: another tenant has it")


def _require_not_own(actor: Actor, tenant: Tenant, verb: str) -> None:
    if tenant.id == actor.person.tenant_id:
        raise CounterfoilError(Code.NOT_ALLOWED, f"you cannot {verb} your own tenant")


def current(store: Store, actor: Actor) -> Tenant:
    """The actor's own copy is from the start of the request, and would be as stale on every try."""
    tenant = store.directory.tenant(actor.scope.tenant_id)
    if tenant is None:
        raise not_found("tenant")
    return tenant
