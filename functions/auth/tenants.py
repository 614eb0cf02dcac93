"""Tenants."""

import zlib

from pydantic import BaseModel, Field

from counterfoil.domain.access.user import Role
from counterfoil.services.access import callers, tenants
from counterfoil.web.envelope import ListReply, Message, Paging, Reply, listed, said
from counterfoil.web.fields import Email, Id, Line, Name, NewPassword, Slug
from counterfoil.web.policy import ADMIN, Policy
from counterfoil.web.routing import Caller, TheStore, router
from counterfoil.web.shapes import Stamped

from .shapes import Rows

routes = router("Tenants")

TENANTS = "/api/v1/admin/tenants"
COLORS = ("cyan", "violet", "amber", "emerald", "rose", "blue")


class TenantView(Stamped):
    name: str
    slug: str
    is_active: bool
    default_collection_id: str


class TenantAdmin(BaseModel):
    email: Email
    password: NewPassword
    full_name: Line = ""


class NewTenant(BaseModel):
    name: Name
    slug: Slug
    admin: TenantAdmin | None = Field(None, description="The tenant's first user.")


class TenantChange(BaseModel):
    name: Name | None = None
    slug: Slug | None = None
    is_active: bool | None = None


class MyTenant(BaseModel):
    id: str
    name: str
    slug: str
    color: str
    is_default: bool


@routes.post(TENANTS, status_code=201)
@Policy(role=Role.ADMIN, operator=True, creates=True)
def create_tenant(store: TheStore, actor: Caller, body: NewTenant) -> Reply[TenantView]:
    admin = tenants.FirstAdmin(**dict(body.admin)) if body.admin else None
    return Reply(data=TenantView.of(tenants.create(store, actor, body.name, body.slug, admin)))


@routes.get(TENANTS)
@ADMIN
def list_tenants(store: TheStore, actor: Caller, window: Paging) -> ListReply[TenantView]:
    """The operator sees every tenant, and any other admin their own."""
    return listed(tenants.page(store, actor, window), window, TenantView.of)


@routes.get(TENANTS + "/{tenant_id}")
@ADMIN
def get_tenant(store: TheStore, actor: Caller, tenant_id: Id) -> Reply[TenantView]:
    return Reply(data=TenantView.of(callers.to_administer(store, actor, tenant_id).tenant))


@routes.put(TENANTS + "/{tenant_id}")
@ADMIN
def update_tenant(store: TheStore, actor: Caller, tenant_id: Id, body: TenantChange) -> Reply[TenantView]:
    """A tenant's admin may rename it. The rest is the operator's."""
    return Reply(
        data=TenantView.of(tenants.update(store, actor, tenant_id, body.name, body.slug, body.is_active))
    )


@routes.delete(TENANTS + "/{tenant_id}")
@ADMIN
def delete_tenant(store: TheStore, actor: Caller, tenant_id: Id) -> Reply[Message]:
    """For the operator. Everything of the tenant's but its audit log is then removed in the background."""
    tenants.delete(store, actor, tenant_id)
    return said("tenant deleted")


@routes.get("/v1/tenants/me")
@Policy(blocked_from=None)
def list_my_tenants(store: TheStore, actor: Caller) -> Rows[MyTenant]:
    """The tenants that `X-Tenant-ID` may name."""
    return Rows(
        data=[
            MyTenant(
                **dict(tenant),
                color=COLORS[zlib.crc32(tenant.id.encode()) % len(COLORS)],
                is_default=tenant.id == actor.person.tenant_id,
            )
            for tenant in tenants.allowed(store, actor)
        ]
    )
