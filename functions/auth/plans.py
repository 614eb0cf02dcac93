"""The tenant's plan, licence key and usage."""

from datetime import datetime

from pydantic import BaseModel

from counterfoil.domain.access.plans import Level
from counterfoil.domain.access.user import Role
from counterfoil.services.access import plans
from counterfoil.web.fields import Secret
from counterfoil.web.policy import Policy
from counterfoil.web.routing import Caller, TheStore, router

from .shapes import Done

routes = router("Plans")

ADMIN_EVEN_IF_BLOCKED = Policy(role=Role.ADMIN, blocked_from=None)


class TenantSettings(BaseModel):
    plan: str
    log_retention_days: int
    max_users: int | None
    max_tenants: int | None
    max_pages_per_month: int | None
    pages_this_month: int
    license_expires_at: datetime | None


class LicenseKey(BaseModel):
    license_key: Secret


class LicenseApplied(Done):
    plan: str
    expires_at: datetime | None


class LicenseStatus(BaseModel):
    enforcement_level: Level
    days_until_expiry: int | None
    grace_days_remaining: int | None


@routes.get("/v1/admin/settings")
@ADMIN_EVEN_IF_BLOCKED
def get_settings(store: TheStore, actor: Caller) -> TenantSettings:
    """A limit of null is no limit, and a retention of 0 keeps everything."""
    plan = plans.standing(store, actor).plan
    return TenantSettings(
        **dict(plan),
        log_retention_days=actor.tenant.log_retention_days,
        pages_this_month=plans.pages_this_month(store, actor),
        license_expires_at=plan.expires_at,
    )


@routes.put("/v1/admin/license")
@ADMIN_EVEN_IF_BLOCKED
def apply_license(store: TheStore, actor: Caller, body: LicenseKey) -> LicenseApplied:
    plan = plans.apply_key(store, actor, body.license_key).plan
    return LicenseApplied(plan=plan.plan, expires_at=plan.expires_at)


@routes.get("/api/license/status")
@Policy(blocked_from=None, key="documents:read")
def get_license_status(store: TheStore, actor: Caller) -> LicenseStatus:
    standing = plans.standing(store, actor)
    return LicenseStatus(
        enforcement_level=standing.level,
        days_until_expiry=standing.days_until_expiry,
        grace_days_remaining=standing.grace_days_remaining,
    )
