"""The accounts that a tenant is paid into."""

from datetime import datetime
from typing import Annotated

from fastapi import Query, Response
from pydantic import BaseModel, Field

from counterfoil.domain.transfers.facts import Beneficiary
from counterfoil.services.transfers import beneficiaries
from counterfoil.transfers import accounts, banks
from counterfoil.transfers.accounts import AccountType
from counterfoil.web.fields import Id, Line
from counterfoil.web.routing import Caller, TheStore, router

from .envelope import MANAGES, REGISTERS, USES, Resource, ResourceListReply, ResourceReply, meta_for
from .orders import Digits, bank_in

routes = router("Transfers", "/v1/beneficiaries")


class BeneficiaryChange(BaseModel):
    account_number: Digits | None = None
    bank_code: Digits | None = Field(None, description="A code or a name. A phone number needs it.")
    label: Line | None = None


class NewBeneficiary(BeneficiaryChange):
    account_number: Digits = Field(description="A CLABE, a card or a phone number.")


class BeneficiaryAttributes(BaseModel):
    account_number: str
    account_type: AccountType | None
    bank_code: str | None
    bank_name: str | None
    label: str | None
    status: str = "active"
    created_at: datetime
    updated_at: datetime


def _shown(one: Beneficiary) -> Resource[BeneficiaryAttributes]:
    attributes = BeneficiaryAttributes(
        account_number=one.account,
        account_type=accounts.type_of(one.account),
        bank_code=one.bank or None,
        bank_name=banks.name_of(one.bank),
        label=one.label or None,
        created_at=one.created_at,
        updated_at=one.updated_at,
    )
    return Resource(
        type="beneficiary", id=one.id, attributes=attributes, links={"self": f"{routes.prefix}/{one.id}"}
    )


@routes.post("", status_code=201)
@REGISTERS
def create_beneficiary(
    store: TheStore, actor: Caller, body: NewBeneficiary
) -> ResourceReply[BeneficiaryAttributes]:
    account, bank = (
        accounts.typed(body.account_number, "account_number"),
        bank_in(body.bank_code, "bank_code"),
    )
    return ResourceReply(
        data=_shown(beneficiaries.create(store, actor, account, bank, body.label or "")), meta=meta_for(actor)
    )


@routes.get("")
@USES
def list_beneficiaries(
    store: TheStore,
    actor: Caller,
    with_archived: Annotated[bool, Query(description="1 asks for archived ones, and none is kept.")] = False,
) -> ResourceListReply[BeneficiaryAttributes]:
    found = [] if with_archived else beneficiaries.every(store, actor)
    return ResourceListReply(data=[_shown(one) for one in found], meta=meta_for(actor))


@routes.get("/{beneficiary_id}")
@USES
def get_beneficiary(
    store: TheStore, actor: Caller, beneficiary_id: Id
) -> ResourceReply[BeneficiaryAttributes]:
    return ResourceReply(data=_shown(beneficiaries.get(store, actor, beneficiary_id)), meta=meta_for(actor))


@routes.put("/{beneficiary_id}")
@MANAGES
def update_beneficiary(
    store: TheStore, actor: Caller, beneficiary_id: Id, body: BeneficiaryChange
) -> ResourceReply[BeneficiaryAttributes]:
    """Changes the fields that are sent."""
    account = accounts.typed(body.account_number, "account_number") if body.account_number else ""
    changed = beneficiaries.update(
        store, actor, beneficiary_id, account, bank_in(body.bank_code, "bank_code"), body.label
    )
    return ResourceReply(data=_shown(changed), meta=meta_for(actor))


@routes.delete("/{beneficiary_id}", status_code=204, response_class=Response)
@MANAGES
def delete_beneficiary(store: TheStore, actor: Caller, beneficiary_id: Id) -> None:
    beneficiaries.delete(store, actor, beneficiary_id)
