"""Licence keys, and what a tenant's key lets it do today."""

import math
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Literal

import jwt
from pydantic import BaseModel, NonNegativeInt, ValidationError

from counterfoil.domain import clock
from counterfoil.domain.access.tenant import Tenant
from counterfoil.domain.errors import Code, CounterfoilError

Level = Literal["grace", "licensed", "warning", "soft", "hard"]

AUDIENCE = "counterfoil-license"
EVALUATION = timedelta(days=14)
WARNING = timedelta(days=30)
SOFT_BLOCK = timedelta(days=30)


class Plan(BaseModel):
    """The claims of a licence key. A limit of None is no limit."""

    tenant: str
    """The id or the slug of the tenant that may use the key."""
    plan: str
    exp: int | None = None
    max_users: NonNegativeInt | None = None
    max_tenants: NonNegativeInt | None = None
    max_pages_per_month: NonNegativeInt | None = None
    max_retention_days: NonNegativeInt | None = None

    @property
    def expires_at(self) -> datetime | None:
        return None if self.exp is None else datetime.fromtimestamp(self.exp, UTC)


@dataclass(frozen=True)
class PlanStatus:
    plan: Plan
    level: Level
    days_until_expiry: int | None = None
    grace_days_remaining: int | None = None


def sign(plan: Plan, private_key: str) -> str:
    return jwt.encode({**plan.model_dump(exclude_none=True), "aud": AUDIENCE}, private_key, algorithm="RS256")


def verify(key: str, public_key: str) -> Plan:
    """The plan in a key that the operator signed, whether or not it has expired."""
    try:
        claims = jwt.decode(key, public_key, ["RS256"], audience=AUDIENCE, options={"verify_exp": False})
        return Plan.model_validate(claims)
    except (jwt.InvalidTokenError, ValidationError):
        raise CounterfoilError(
            Code.INVALID_LICENSE, "license_key: it is damaged, or was not signed by this service's operator"
        ) from None


def standing_of(tenant: Tenant, public_key: str) -> PlanStatus:
    if not public_key:
        return PlanStatus(Plan(tenant=tenant.id, plan="Unlimited"), "licensed")
    try:
        plan = verify(tenant.license_key, public_key)
    except CounterfoilError:
        left = tenant.created_at + EVALUATION - clock.now()
        return PlanStatus(
            Plan(tenant=tenant.id, plan="Free"), _level(left, "grace"), None, max(0, _days(left))
        )
    if plan.expires_at is None:
        return PlanStatus(plan, "licensed")
    left = plan.expires_at - clock.now()
    return PlanStatus(plan, _level(left, "licensed" if left > WARNING else "warning"), _days(left))


def _level(left: timedelta, while_valid: Level) -> Level:
    if left > timedelta(0):
        return while_valid
    return "soft" if -left < SOFT_BLOCK else "hard"


def _days(left: timedelta) -> int:
    return math.ceil(left / timedelta(days=1))
