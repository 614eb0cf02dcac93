"""A tenant: one customer, whose users and documents no other tenant can see."""

from dataclasses import dataclass

from pydantic import Field

from counterfoil.domain.invoice.catalogue import Catalogue
from counterfoil.domain.invoice.custom import DefinedField
from counterfoil.domain.record import Entity, Record, new_id

DEFAULT_SLUG = "default"


class Tenant(Entity):
    name: str
    slug: str
    is_active: bool = True
    default_collection_id: str = Field(default_factory=new_id)
    license_key: str = ""
    log_retention_days: int = 0
    """0 keeps everything."""
    custom_fields: list[DefinedField] = []
    """Kept here because every request reads its tenant anyway."""
    accepted_error_rate: float | None = None
    """The highest chance of a wrong key field with which a document passes. None asks each to be sure."""

    @property
    def catalogue(self) -> Catalogue:
        return Catalogue(self.custom_fields)


class Installation(Record):
    """Exists once first-boot set-up is done."""

    tenant_id: str
    operator_id: str
    needless_backfills: list[str] = []
    """Those that existed at set-up, when there was nothing to fill."""


@dataclass(frozen=True)
class TenantScope:
    """Leave to touch one tenant's data. Only `services.access.callers` makes one; the store asks for it."""

    tenant_id: str
