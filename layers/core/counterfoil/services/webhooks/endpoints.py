"""A tenant's webhooks and their secrets."""

import base64
import secrets
from collections.abc import Mapping
from datetime import timedelta
from typing import Any

from counterfoil.domain import clock
from counterfoil.domain.access.actor import Actor
from counterfoil.domain.errors import Code, CounterfoilError, invalid, not_found
from counterfoil.domain.webhooks import Delivery, Notice, Webhook
from counterfoil.services import ciphers
from counterfoil.services.retry import retried
from counterfoil.services.webhooks import deliveries, outbox
from counterfoil.store.change import Change
from counterfoil.store.store import Store

MAX_WEBHOOKS = 20
OLD_SECRET_LASTS = timedelta(hours=24)


def get(store: Store, actor: Actor, webhook_id: str) -> Webhook:
    webhook = store.webhooks.get(actor.scope, webhook_id)
    if webhook is None:
        raise not_found("webhook")
    return webhook


def create(store: Store, actor: Actor, wanted: Mapping[str, Any]) -> tuple[Webhook, str]:
    if len(store.webhooks.all(actor.scope)) >= MAX_WEBHOOKS:
        raise CounterfoilError(Code.NOT_ALLOWED, f"a tenant may have at most {MAX_WEBHOOKS} webhooks")
    webhook = Webhook(**wanted)
    _check_url(store, webhook.url)
    secret = _give_secret(store, actor, webhook)
    _commit(store, actor, webhook, "created")
    return webhook, secret


@retried
def update(store: Store, actor: Actor, webhook_id: str, wanted: Mapping[str, Any]) -> Webhook:
    webhook = get(store, actor, webhook_id).model_copy(update=wanted)
    if "url" in wanted:
        _check_url(store, webhook.url)
    _commit(store, actor, webhook, "updated")
    return webhook


@retried
def rotate_secret(store: Store, actor: Actor, webhook_id: str) -> tuple[Webhook, str]:
    """For a day, deliveries are signed with both secrets, so the receiver can change over at leisure."""
    webhook = get(store, actor, webhook_id)
    webhook.sealed_old_secret, webhook.old_secret_until = (
        webhook.sealed_secret,
        clock.now() + OLD_SECRET_LASTS,
    )
    secret = _give_secret(store, actor, webhook)
    _commit(store, actor, webhook, "secret_changed")
    return webhook, secret


@retried
def delete(store: Store, actor: Actor, webhook_id: str) -> None:
    change = Change()
    store.webhooks.delete(change, actor.scope, get(store, actor, webhook_id))
    store.commit(change, actor.scope, actor.did("webhook.deleted", webhook_id))


def test(store: Store, actor: Actor, webhook_id: str) -> Delivery:
    """One attempt, made now."""
    webhook, change = get(store, actor, webhook_id), Change()
    data = {"id": webhook.id, "tenant_id": actor.tenant.id}
    notice = Notice(
        id=f"msg_{secrets.token_hex(16)}",
        type="webhook.test",
        timestamp=clock.sortable(clock.now()),
        data=data,
    )
    attempt = deliveries.send(store, actor.scope, webhook, notice)
    delivery = Delivery(
        webhook_id=webhook.id,
        notice=notice,
        attempts=[attempt],
        status="failed" if attempt.error else "delivered",
    )
    store.webhooks.save_delivery(change, actor.scope, delivery)
    store.commit(change, actor.scope, actor.did("webhook.tested", webhook.id))
    return delivery


@retried
def redeliver(store: Store, actor: Actor, webhook_id: str, delivery_id: str) -> Delivery:
    """Sends it again under the same id, with a fresh round of attempts."""
    webhook, change = get(store, actor, webhook_id), Change()
    delivery = next(
        (
            one
            for one in store.webhooks.deliveries(actor.scope, [delivery_id])
            if one.webhook_id == webhook.id
        ),
        None,
    )
    if delivery is None:
        raise not_found("delivery")
    delivery.status, delivery.tries, delivery.due_at = "pending", 0, clock.now() + outbox.PATIENCE
    store.webhooks.save_delivery(change, actor.scope, delivery)
    store.commit(change, actor.scope, actor.did("webhook.redelivered", webhook.id, delivery=delivery.id))
    store.queue.to_worker(actor.scope, "delivery", delivery.id)
    return delivery


def _check_url(store: Store, url: str) -> None:
    """A name that does not resolve yet is let through, since every delivery checks it again."""
    from counterfoil.outbound.guarded import GuardedClient, OutboundError, Reason

    try:
        GuardedClient(allow_loopback=store.settings.allows_loopback).check(url)
    except OutboundError as error:
        if error.reason is not Reason.UNREACHABLE or not url.lower().startswith("https://"):
            raise invalid("url", error.message) from None


def _give_secret(store: Store, actor: Actor, webhook: Webhook) -> str:
    secret = "whsec_" + base64.b64encode(secrets.token_bytes(32)).decode()
    webhook.sealed_secret = ciphers.encrypt(
        store.secrets.tenant_key(actor.scope, "webhooks"), secret.encode(), webhook.id
    )
    return secret


def _commit(store: Store, actor: Actor, webhook: Webhook, what: str) -> None:
    change = Change()
    webhook.touch()
    store.webhooks.save(change, actor.scope, webhook)
    event = actor.did(f"webhook.{what}", webhook.id, events=[*webhook.events], is_active=webhook.is_active)
    store.commit(change, actor.scope, event)
