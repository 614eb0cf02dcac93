"""The accounts that a tenant is paid into, against which a slip's masked account is resolved."""

from counterfoil.domain.access.actor import Actor
from counterfoil.domain.errors import not_found
from counterfoil.domain.transfers.facts import Beneficiary
from counterfoil.services.retry import retried
from counterfoil.store.change import Change
from counterfoil.store.store import Store
from counterfoil.transfers import accounts, banks
from counterfoil.transfers.refusals import refused

MOST = 2000
"""Every validation reads them all."""


def every(store: Store, actor: Actor) -> list[Beneficiary]:
    return store.transfers.beneficiaries.all(actor.scope)


def get(store: Store, actor: Actor, beneficiary_id: str) -> Beneficiary:
    beneficiary = store.transfers.beneficiaries.get(actor.scope, beneficiary_id)
    if beneficiary is None:
        raise not_found("beneficiary")
    return beneficiary


@retried
def create(store: Store, actor: Actor, account: str, bank: str, label: str) -> Beneficiary:
    if len(every(store, actor)) >= MOST:
        raise refused("too_many_beneficiaries", f"A tenant may have {MOST:,} beneficiaries.")
    beneficiary = Beneficiary(account=account, bank=_bank(account, bank), label=label)
    return _saved(store, actor, beneficiary, "", "beneficiary.created")


@retried
def update(
    store: Store, actor: Actor, beneficiary_id: str, account: str, bank: str, label: str | None
) -> Beneficiary:
    beneficiary = get(store, actor, beneficiary_id)
    if not (account or bank) and label is None:
        raise refused("no_valid_fields", "body: send account_number, bank_code or label")
    old_account, beneficiary.account = beneficiary.account, account or beneficiary.account
    if bank or beneficiary.account != old_account:
        beneficiary.bank = _bank(beneficiary.account, bank)
    beneficiary.label = beneficiary.label if label is None else label
    return _saved(store, actor, beneficiary, old_account, "beneficiary.updated")


@retried
def delete(store: Store, actor: Actor, beneficiary_id: str) -> None:
    change = Change()
    store.transfers.beneficiaries.delete(change, actor.scope, get(store, actor, beneficiary_id))
    store.commit(change, actor.scope, actor.did("beneficiary.deleted", beneficiary_id))


def _bank(account: str, stated: str) -> str:
    derived = accounts.bank_of(account)
    if derived and stated and not banks.are_same(derived, stated):
        raise refused(
            "bank_code_mismatch", f"bank_code: this CLABE is at {banks.name_of(derived)} ({derived})"
        )
    if not stated and accounts.type_of(account) == "phone":
        raise refused("bank_code_required", "bank_code: is required for a phone number")
    return derived or stated


def _saved(
    store: Store, actor: Actor, beneficiary: Beneficiary, old_account: str, action: str
) -> Beneficiary:
    if beneficiary.account != old_account and store.transfers.beneficiaries.has(
        actor.scope, beneficiary.account
    ):
        raise refused("beneficiary_already_registered", "account_number: is a beneficiary already")
    change = Change()
    store.transfers.beneficiaries.save(change, actor.scope, beneficiary, old_account)
    store.commit(change, actor.scope, actor.did(action, beneficiary.id))
    return beneficiary
