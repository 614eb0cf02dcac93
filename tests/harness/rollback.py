"""Makes moto's transactions cheap.

To be able to roll back, moto copies the whole table once for each item of a transaction. The copy here is made
once, and shares the items that the transaction cannot alter in place.
"""

import copy

from moto.dynamodb.models import DynamoDBBackend

_transact = DynamoDBBackend.transact_write_items


def transact_write_items(backend, transact_items):
    operations = [operation for item in transact_items for operation in item.values()]
    tables = [
        table for name, table in backend.tables.items() if any(one["TableName"] == name for one in operations)
    ]
    keyed = {one["Key"]["pk"]["S"] for one in operations if "Key" in one}
    for table in tables:
        backup = copy.copy(table)
        backup.items = copy.copy(table.items)
        for pk, partition in table.items.items():
            backup.items[pk] = copy.deepcopy(partition) if pk.value in keyed else dict(partition)
        table.__deepcopy__ = lambda _, backup=backup: backup
    try:
        return _transact(backend, transact_items)
    finally:
        for table in tables:
            del table.__deepcopy__
