"""What a tenant sets up for its transfer checks: beneficiaries, and each user's retry policy."""

import hashlib

from counterfoil.domain.access.tenant import TenantScope
from counterfoil.domain.record import Record
from counterfoil.domain.transfers.facts import Beneficiary
from counterfoil.domain.transfers.retries import RetryPolicy
from counterfoil.store.change import Change
from counterfoil.store.items import Key, partition
from counterfoil.store.table import Table


class Preference(Record):
    policy: RetryPolicy = RetryPolicy(enabled=False)


def _key(scope: TenantScope, beneficiary_id: str) -> Key:
    return Key(partition(scope, "beneficiaries"), f"id#{beneficiary_id}")


def _claim(scope: TenantScope, account: str) -> Key:
    """Holds an account number, which makes it unique."""
    return Key(partition(scope, "beneficiaries"), f"number#{hashlib.sha256(account.encode()).hexdigest()}")


class Beneficiaries:
    def __init__(self, table: Table) -> None:
        self._table = table

    def get(self, scope: TenantScope, beneficiary_id: str) -> Beneficiary | None:
        return self._table.get(_key(scope, beneficiary_id), Beneficiary)

    def all(self, scope: TenantScope) -> list[Beneficiary]:
        found = self._table.records(partition(scope, "beneficiaries"), Beneficiary, "id#")
        return sorted(found, key=lambda one: one.position, reverse=True)

    def has(self, scope: TenantScope, account: str) -> bool:
        return self._table.item(_claim(scope, account)) is not None

    def save(self, change: Change, scope: TenantScope, beneficiary: Beneficiary, old_account: str) -> None:
        beneficiary.touch()
        change.put(_key(scope, beneficiary.id), beneficiary)
        if beneficiary.account != old_account:
            change.put(_claim(scope, beneficiary.account), Record())
            if old_account:
                change.delete(_claim(scope, old_account))

    def delete(self, change: Change, scope: TenantScope, beneficiary: Beneficiary) -> None:
        change.delete(_key(scope, beneficiary.id), beneficiary)
        change.delete(_claim(scope, beneficiary.account))


class RetryPolicies:
    def __init__(self, table: Table) -> None:
        self._table = table

    def get(self, scope: TenantScope, user_id: str) -> Preference:
        return self._table.get(Key(partition(scope, "retry-policies"), user_id), Preference) or Preference()

    def save(self, change: Change, scope: TenantScope, user_id: str, preference: Preference) -> None:
        change.put(Key(partition(scope, "retry-policies"), user_id), preference)
