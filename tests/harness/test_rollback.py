import pytest

from counterfoil.domain.record import Record
from counterfoil.store.change import Change
from counterfoil.store.items import Key
from counterfoil.store.table import StaleError, Table


def test_a_refused_transaction_leaves_the_emulators_table_as_it_was(new_service):
    table = Table(new_service.store.clients, "counterfoil")
    first, second = Change(), Change()
    for name in "abc":
        first.put(Key(name, name), Record())
    first.count(Key("d", "count"), 1)
    table.commit(first)
    before = new_service.items()

    second.update(Key("a", "a"), table.get(Key("a", "a"), Record), {"more": {"S": "text"}})
    second.delete(Key("b", "b"))
    second.put(Key("c", "new"), Record())
    second.put(Key("e", "new"), Record())
    second.count(Key("d", "count"), 1)
    second.put(Key("c", "c"), Record())
    with pytest.raises(StaleError):
        table.commit(second)
    assert new_service.items() == before
