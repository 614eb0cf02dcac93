"""Webhooks, the outbox that feeds them, and their deliveries."""

from datetime import timedelta

from counterfoil.domain.access.tenant import TenantScope
from counterfoil.domain.paging import Slice, Window
from counterfoil.domain.webhooks import Delivery, NoticeBatch, Webhook
from counterfoil.store.change import Change
from counterfoil.store.items import Key, due, expiry, partition
from counterfoil.store.listing import Entry, Listing, Selection, page
from counterfoil.store.table import Table

LOG_KEPT_FOR = timedelta(days=30)


def _key(scope: TenantScope, kind: str, id: str) -> Key:
    return Key(partition(scope, kind), id)


def _log(scope: TenantScope) -> Listing:
    """It shares the deliveries' partition. Its positions start with the webhook's id."""
    return Listing(partition(scope, "deliveries"), counted=False)


class Webhooks:
    def __init__(self, table: Table) -> None:
        self._table = table

    def all(self, scope: TenantScope) -> list[Webhook]:
        return list(self._table.records(partition(scope, "webhooks"), Webhook))

    def get(self, scope: TenantScope, webhook_id: str) -> Webhook | None:
        return self._table.get(_key(scope, "webhooks", webhook_id), Webhook)

    def save(self, change: Change, scope: TenantScope, webhook: Webhook) -> None:
        change.put(_key(scope, "webhooks", webhook.id), webhook)

    def delete(self, change: Change, scope: TenantScope, webhook: Webhook) -> None:
        change.delete(_key(scope, "webhooks", webhook.id), webhook)

    def letter(self, scope: TenantScope, letter_id: str) -> NoticeBatch | None:
        return self._table.get(_key(scope, "outbox", letter_id), NoticeBatch)

    def save_letter(self, change: Change, scope: TenantScope, letter: NoticeBatch) -> None:
        change.put(_key(scope, "outbox", letter.id), letter, due(letter.due_at, "outbox", scope, letter.id))

    def delete_letter(self, change: Change, scope: TenantScope, letter: NoticeBatch) -> None:
        change.delete(_key(scope, "outbox", letter.id))

    def deliveries(self, scope: TenantScope, ids: list[str]) -> list[Delivery]:
        return self._table.get_many([_key(scope, "deliveries", id) for id in ids], Delivery)

    def log(self, scope: TenantScope, webhook_id: str, window: Window) -> Slice[Delivery]:
        selection = Selection([_log(scope)], f"{webhook_id}#", f"{webhook_id}#")
        return page(self._table, selection, window, lambda ids: self.deliveries(scope, ids))

    def save_delivery(self, change: Change, scope: TenantScope, delivery: Delivery) -> None:
        delivery.touch()
        expires = expiry(delivery.updated_at + LOG_KEPT_FOR)
        change.overwrite({**Entry(_log(scope), f"{delivery.webhook_id}#{delivery.position}").item, **expires})
        change.put(
            _key(scope, "deliveries", delivery.id),
            delivery,
            expires | due(delivery.due_at, "delivery", scope, delivery.id),
        )
