"""Validations, their list and their objects, and the memory of which transfers have been validated."""

import hashlib
from collections.abc import Callable
from datetime import date
from typing import Literal

from counterfoil.domain.access.tenant import TenantScope
from counterfoil.domain.documents.file import Location
from counterfoil.domain.paging import Slice, Window
from counterfoil.domain.record import Record
from counterfoil.domain.transfers.facts import Cep, Query
from counterfoil.domain.transfers.transfer import EarlierValidation, Validation
from counterfoil.store.change import Change
from counterfoil.store.items import Key, due, partition
from counterfoil.store.listing import Entry, Listing, Selection, page, relist
from counterfoil.store.objects import Objects
from counterfoil.store.table import Table
from counterfoil.store.transfers.pace import Pacing
from counterfoil.store.transfers.settings import Beneficiaries, RetryPolicies

TASK = "transfer"
Part = Literal["image", "cep.xml", "cep.pdf"]

_PARTITIONS = ("transfers", "list#transfers", "transfer-marks", "beneficiaries", "retry-policies")
_MOST_HOLDERS = 5


class FirstSeen(Record):
    """The first validation to find a transfer valid. It outlives that validation, and holds none of its data."""

    first: EarlierValidation


class CepHolders(Record):
    """The latest validations that hold the CEP that answers a query."""

    ids: list[str] = []


def _key(scope: TenantScope, validation_id: str) -> Key:
    return Key(partition(scope, "transfers"), validation_id)


def _mark(scope: TenantScope, kind: str, is_stand_in: bool, *facts: object) -> Key:
    """What a stand-in said is kept apart, so that it can never pass for Banxico's word."""
    digest = hashlib.sha256("|".join(map(str, (is_stand_in, *facts))).encode()).hexdigest()
    return Key(partition(scope, "transfer-marks"), f"{kind}#{digest}")


def _seen_key(scope: TenantScope, cep: Cep, is_stand_in: bool) -> Key:
    facts = cep.operation_day, cep.tracking_key.casefold(), f"{cep.amount:.2f}", cep.payee.account, cep.time
    return _mark(scope, "seen", is_stand_in, *facts)


def _held_key(scope: TenantScope, query: Query, is_stand_in: bool) -> Key:
    handle = query.tracking_key or f"#{query.reference}"
    parties = query.sender, query.receiver, query.account, query.to_participant
    return _mark(scope, "held", is_stand_in, query.day, handle, f"{query.amount:.2f}", *parties)


def _listing(scope: TenantScope) -> Listing:
    return Listing(partition(scope, "list", "transfers"))


def _entries(scope: TenantScope, validation: Validation | None) -> list[Entry]:
    if validation is None or validation.is_deleted:
        return []
    return [Entry(_listing(scope), validation.position, f"{validation.status} {validation.kind}")]


class Transfers:
    def __init__(self, table: Table, objects: Objects) -> None:
        self._table = table
        self._objects = objects
        self.beneficiaries = Beneficiaries(table)
        self.policies = RetryPolicies(table)
        self.pacing = Pacing(table)

    def get(self, scope: TenantScope, validation_id: str, *, even_deleted: bool = False) -> Validation | None:
        found = self._table.get(_key(scope, validation_id), Validation)
        return found if found and (even_deleted or not found.is_deleted) else None

    def save(
        self, change: Change, scope: TenantScope, validation: Validation, before: Validation | None
    ) -> None:
        validation.touch()
        change.put(_key(scope, validation.id), validation, due(validation.due_at, TASK, scope, validation.id))
        relist(change, _entries(scope, before), _entries(scope, validation))

    def forget(self, change: Change, scope: TenantScope, deleted: Validation) -> None:
        change.delete(_key(scope, deleted.id))

    def page(
        self,
        scope: TenantScope,
        window: Window,
        *,
        statuses: set[str],
        kind: str | None,
        days: tuple[date | None, date | None],
        matches: Callable[[Validation], bool] | None,
    ) -> Slice[Validation]:
        def keep(entry: Entry) -> bool:
            status, its_kind = entry.note.split()
            return (not statuses or status in statuses) and kind in (None, its_kind)

        def load(ids: list[str]) -> list[Validation]:
            found = self._table.get_many([_key(scope, one) for one in ids], Validation)
            return [one for one in found if not one.is_deleted]

        low, high = (day.isoformat() if day else "" for day in days)
        selection = Selection([_listing(scope)], low, high, keep if statuses or kind else None)
        return page(self._table, selection, window, load, matches)

    def place(self, scope: TenantScope, validation_id: str, part: Part) -> Location:
        return self._objects.at(scope, "transfers", validation_id, part)

    def clear_objects(self, scope: TenantScope, validation_id: str) -> None:
        self._objects.clear(self._objects.at(scope, "transfers", validation_id))

    def holders(self, scope: TenantScope, query: Query, is_stand_in: bool) -> list[str]:
        held = self._table.get(_held_key(scope, query, is_stand_in), CepHolders)
        return held.ids if held else []

    def remember(
        self, change: Change, scope: TenantScope, valid: Validation, cep: Cep
    ) -> EarlierValidation | None:
        """Note a valid transfer. Gives the validation that found it first, if that was another."""
        asked = valid.queries[0]
        for query in (asked, asked.model_copy(update={"tracking_key": cep.tracking_key})):
            key = _held_key(scope, query, valid.is_stand_in)
            held = self._table.get(key, CepHolders) or CepHolders()
            held.ids = [valid.id, *held.ids][:_MOST_HOLDERS]
            change.put(key, held)
        key = _seen_key(scope, cep, valid.is_stand_in)
        if seen := self._table.get(key, FirstSeen):
            return seen.first
        change.put(key, FirstSeen(first=EarlierValidation(id=valid.id, created_at=valid.created_at)))
        return None

    def clear_tenant(self, scope: TenantScope) -> None:
        """Remove every item of a deleted tenant's. It can be repeated."""
        for name in _PARTITIONS:
            self._table.clear(partition(scope, name))
