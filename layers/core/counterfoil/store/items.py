"""How a record is laid out as a DynamoDB item. `docs/storage.md` lists every kind."""

import json
import zlib
from datetime import datetime
from typing import Any, NamedTuple, TypeVar

from counterfoil.domain import clock
from counterfoil.domain.access.tenant import TenantScope
from counterfoil.domain.invoice.model import EXACT
from counterfoil.domain.record import Record
from counterfoil.store.upgrades import FORMAT, is_as_today, require_known, upgraded

DUE_INDEX = "due"
DUE_SHARDS = 4
WORKER_LANE = "due"
NOTARY_LANE = "notary"
TTL_ATTRIBUTE = "expires"

Item = dict[str, Any]
"""An item in DynamoDB's wire form."""

R = TypeVar("R", bound=Record)


class Key(NamedTuple):
    pk: str
    sk: str

    @classmethod
    def of(cls, item: Item) -> "Key":
        return cls(item["pk"]["S"], item["sk"]["S"])

    @property
    def wire(self) -> Item:
        return {"pk": {"S": self.pk}, "sk": {"S": self.sk}}


def partition(scope: TenantScope, *parts: str) -> str:
    return "#".join((scope.tenant_id, *parts))


def blank(key: Key) -> Item:
    return {**key.wire, "format": {"N": str(FORMAT)}}


def encode(key: Key, record: Record, rev: str) -> Item:
    return {**blank(key), "rev": {"S": rev}, "body": {"S": record.model_dump_json(context=EXACT)}}


def check_format(item: Item) -> None:
    require_known(int(item["format"]["N"]))


def decode(item: Item, kind: type[R]) -> R:
    found, body = int(item["format"]["N"]), item["body"]["S"]
    record = (
        kind.model_validate_json(body)
        if is_as_today(kind, found)
        else upgraded(json.loads(body), kind, found)
    )
    record.rev = item["rev"]["S"]
    return record


def expiry(moment: datetime) -> Item:
    """Lets DynamoDB remove the item some time after this moment. Readers must still check."""
    return {TTL_ATTRIBUTE: {"N": str(int(moment.timestamp()))}}


def shard_of(name: str) -> int:
    return zlib.crc32(name.encode()) % DUE_SHARDS


def due(
    moment: datetime | None, kind: str, scope: TenantScope, subject_id: str, lane: str = WORKER_LANE
) -> Item:
    """Puts the item in the index that the sweep reads."""
    if moment is None:
        return {}
    where = f"{clock.sortable(moment)}#{kind}#{scope.tenant_id}#{subject_id}"
    return {"due_pk": {"S": f"{lane}#{shard_of(scope.tenant_id + subject_id)}"}, "due_sk": {"S": where}}
