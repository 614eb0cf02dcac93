"""Short-lived facts about requests, shared between instances: rate counts, spent tokens, stored replies."""

import hashlib
from datetime import datetime, timedelta

from botocore.exceptions import ClientError

from counterfoil.domain import clock
from counterfoil.domain.access.tenant import TenantScope
from counterfoil.domain.record import Record
from counterfoil.store.change import Change
from counterfoil.store.items import TTL_ATTRIBUTE, Key, blank, expiry, partition
from counterfoil.store.table import ATTEMPTS, StaleError, Table, busy


class StoredReply(Record):
    """A claim on an idempotency key, and then the reply that was given under it."""

    fingerprint: str
    expires_at: datetime
    held_until: datetime
    """While it has no reply: when another try may take over."""
    intent: str
    sealed: str = ""
    """The encrypted reply. Empty while the request is in flight."""


class Requests:
    def __init__(self, table: Table) -> None:
        self._table = table

    def count(self, bucket: str, caller: str, window: timedelta) -> tuple[int, int]:
        """Count a request. Gives how many the caller's window holds, and when it ends in Unix seconds."""
        key = Key(f"rate#{bucket}#{caller}", "rate")
        client, now = self._table.clients.dynamodb, clock.now()
        seconds = {":now": {"N": str(int(now.timestamp()))}}
        for _ in range(ATTEMPTS):
            try:
                counted = client.update_item(
                    TableName=self._table.name,
                    Key=key.wire,
                    UpdateExpression="ADD n :one",
                    ConditionExpression="#ends > :now",
                    ExpressionAttributeNames={"#ends": TTL_ATTRIBUTE},
                    ExpressionAttributeValues={":one": {"N": "1"}, **seconds},
                    ReturnValues="ALL_NEW",
                )["Attributes"]
                return int(counted["n"]["N"]), int(counted[TTL_ATTRIBUTE]["N"])
            except ClientError as error:
                _expect_failed_condition(error)
            try:
                client.put_item(
                    TableName=self._table.name,
                    Item={**blank(key), "n": {"N": "1"}, **expiry(now + window)},
                    ConditionExpression="attribute_not_exists(pk) OR #ends <= :now",
                    ExpressionAttributeNames={"#ends": TTL_ATTRIBUTE},
                    ExpressionAttributeValues=seconds,
                )
                return 1, int((now + window).timestamp())
            except ClientError as error:
                _expect_failed_condition(error)
        raise busy()

    def spend(self, scope: TenantScope, token_id: str, expires_at: datetime) -> bool:
        """Use up a single-use token. False if it had been used."""
        change = Change()
        change.put(Key(partition(scope, "csrf"), token_id), Record(), expiry(expires_at))
        try:
            self._table.commit(change)
        except StaleError:
            return False
        return True

    def reply(self, scope: TenantScope, name: str) -> StoredReply | None:
        return self._table.get(_reply_key(scope, name), StoredReply)

    def save_reply(self, scope: TenantScope, name: str, reply: StoredReply) -> None:
        change = Change()
        change.put(_reply_key(scope, name), reply, expiry(reply.expires_at))
        self._table.commit(change)


def _reply_key(scope: TenantScope, name: str) -> Key:
    return Key(partition(scope, "replies"), hashlib.sha256(name.encode()).hexdigest())


def _expect_failed_condition(error: ClientError) -> None:
    if error.response["Error"]["Code"] != "ConditionalCheckFailedException":
        raise error
