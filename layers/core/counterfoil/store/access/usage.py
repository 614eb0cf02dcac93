"""Pages read, by tenant and calendar month (UTC)."""

from counterfoil.domain import clock
from counterfoil.domain.access.tenant import TenantScope
from counterfoil.store.change import Change
from counterfoil.store.items import Key, partition
from counterfoil.store.table import Table


def this_month() -> str:
    return clock.now().strftime("%Y-%m")


class Usage:
    def __init__(self, table: Table) -> None:
        self._table = table

    def pages(self, scope: TenantScope, month: str) -> int:
        return self._table.count(Key(partition(scope, "usage"), month))

    def add_pages(self, change: Change, scope: TenantScope, pages: int) -> None:
        change.count(Key(partition(scope, "usage"), this_month()), pages)
