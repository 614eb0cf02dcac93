"""Request counts and times for `/metrics`, summed over all instances. One item for each route."""

from collections.abc import Mapping

from counterfoil.store.items import Key
from counterfoil.store.table import Table
from counterfoil.store.upgrades import FORMAT

_PARTITION = "installation#traffic"


class Traffic:
    def __init__(self, table: Table) -> None:
        self._table = table

    def add(self, route: str, counts: Mapping[str, int]) -> None:
        numbered = list(enumerate(counts.items()))
        self._table.clients.dynamodb.update_item(
            TableName=self._table.name,
            Key=Key(_PARTITION, route).wire,
            UpdateExpression="SET #format = :format ADD " + ", ".join(f"#n{i} :n{i}" for i, _ in numbered),
            ExpressionAttributeNames={"#format": "format", **{f"#n{i}": name for i, (name, _) in numbered}},
            ExpressionAttributeValues={
                ":format": {"N": str(FORMAT)},
                **{f":n{i}": {"N": str(n)} for i, (_, n) in numbered},
            },
        )

    def totals(self) -> dict[str, dict[str, int]]:
        return {
            item["sk"]["S"]: {
                name: int(value["N"]) for name, value in item.items() if "N" in value and name != "format"
            }
            for item in self._table.query(_PARTITION)
        }
