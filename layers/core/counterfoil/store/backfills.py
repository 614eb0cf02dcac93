"""How far each backfill has come. It belongs to the whole installation."""

from counterfoil.domain.access.tenant import TenantScope
from counterfoil.domain.backfill import Backfill
from counterfoil.store.change import Change
from counterfoil.store.items import Key, due
from counterfoil.store.table import Table

_PARTITION = "installation#backfills"


class Backfills:
    def __init__(self, table: Table) -> None:
        self._table = table

    def get(self, name: str) -> Backfill | None:
        return self._table.get(Key(_PARTITION, name), Backfill)

    def all(self) -> list[Backfill]:
        return list(self._table.records(_PARTITION, Backfill))

    def save(self, change: Change, operators: TenantScope, backfill: Backfill) -> None:
        change.put(
            Key(_PARTITION, backfill.name),
            backfill,
            due(backfill.due_at, "backfill", operators, backfill.name),
        )
