"""The one item through which all instances, for all tenants, take turns at Banxico."""

from datetime import UTC, datetime

from counterfoil.domain.record import Record
from counterfoil.store.change import Change
from counterfoil.store.items import Key
from counterfoil.store.table import Table

_KEY = Key("installation#banxico", "pace")
_LONG_AGO = datetime(2000, 1, 1, tzinfo=UTC)


class Pace(Record):
    next_turn: datetime = _LONG_AGO
    paused_until: datetime = _LONG_AGO
    refusals: int = 0
    """In a row."""


class Pacing:
    def __init__(self, table: Table) -> None:
        self._table = table

    def get(self) -> Pace:
        return self._table.get(_KEY, Pace) or Pace()

    def save(self, pace: Pace) -> None:
        change = Change()
        change.put(_KEY, pace)
        self._table.commit(change)
