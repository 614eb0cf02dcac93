"""The marks by which a tenant's earlier documents are remembered."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from counterfoil.domain.access.tenant import TenantScope
from counterfoil.domain.suppliers.history import Sightings
from counterfoil.store.change import Change
from counterfoil.store.items import Key, decode, partition
from counterfoil.store.table import Table


class Marks:
    def __init__(self, table: Table) -> None:
        self._table = table

    @contextmanager
    def edit(
        self, change: Change, scope: TenantScope, marks: Iterable[str]
    ) -> Iterator[dict[str, Sightings]]:
        """Gives the sightings under each mark, and adds to the change those that the caller alters."""
        keys = {mark: Key(partition(scope, "marks"), mark) for mark in marks}
        found = self._table.items(keys.values())
        known = {
            mark: decode(found[key], Sightings) if key in found else Sightings() for mark, key in keys.items()
        }
        before = {mark: list(sightings.seen) for mark, sightings in known.items()}
        yield known
        for mark, sightings in known.items():
            if sightings.seen == before[mark]:
                continue
            if sightings.seen:
                change.put(keys[mark], sightings)
            else:
                change.delete(keys[mark], sightings)
