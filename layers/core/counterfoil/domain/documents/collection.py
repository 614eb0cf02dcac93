"""A collection groups files and documents, and is what rights are granted on."""

from enum import StrEnum

from counterfoil.domain.access.user import Role
from counterfoil.domain.documents.document import Document
from counterfoil.domain.invoice.model import Amount
from counterfoil.domain.record import Entity

DEFAULT_COLLECTION_NAME = "Inbox"
MAX_COLLECTION_NAME = 255


class Permission(StrEnum):
    VIEWER = "viewer"
    EDITOR = "editor"
    OWNER = "owner"

    def at_least(self, other: "Permission") -> bool:
        order = list(Permission)
        return order.index(self) >= order.index(other)


IMPLICIT_PERMISSION = {
    Role.ADMIN: Permission.OWNER,
    Role.MANAGER: Permission.EDITOR,
    Role.MEMBER: Permission.VIEWER,
}
"""What a role may do in every collection. A viewer has only what is granted."""


class Collection(Entity):
    tenant_id: str
    name: str
    description: str = ""
    created_by: str
    auto_approve: bool = False
    auto_approve_below: Amount | None = None
    auto_approve_currency: str = ""
    """If set, only documents in this currency are approved, so that the amount means one thing."""

    def approves(self, document: Document) -> bool:
        summary = document.summary
        is_small = self.auto_approve_below is None or abs(summary.total) < self.auto_approve_below
        return (
            self.auto_approve
            and not document.needs_review
            and is_small
            and self.auto_approve_currency in ("", summary.currency)
        )


class Grant(Entity):
    tenant_id: str
    collection_id: str
    user_id: str
    permission: Permission
    granted_by: str
