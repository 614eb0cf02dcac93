"""Sends one notice to one webhook, again and again until it is taken or the attempts run out."""

import math
from datetime import timedelta

from counterfoil.domain import clock
from counterfoil.domain.access.tenant import TenantScope
from counterfoil.domain.clock import Deadline
from counterfoil.domain.webhooks import WAITS, Delivery, DeliveryAttempt, Notice, Webhook
from counterfoil.services import ciphers
from counterfoil.services.access import callers
from counterfoil.services.retry import retried
from counterfoil.store.change import Change
from counterfoil.store.store import Store
from counterfoil.store.table import StaleError

TIMEOUT_SECONDS = 15
IN_FLIGHT = timedelta(minutes=1)
ATTEMPTS_KEPT = 30


def attend(store: Store, tenant_id: str, delivery_id: str, _: Deadline) -> None:
    scope = callers.to_clear_up(tenant_id)
    delivery = next(iter(store.webhooks.deliveries(scope, [delivery_id])), None)
    if delivery is None or delivery.due_at is None or (delivery.tries and delivery.due_at > clock.now()):
        return
    # The attempt is counted before it is made: of two workers only one gets on, and a crash is tried again.
    delivery.tries, delivery.due_at = delivery.tries + 1, clock.now() + IN_FLIGHT
    try:
        _save(store, scope, delivery)
    except StaleError:
        return
    webhook = store.webhooks.get(scope, delivery.webhook_id)
    if webhook and webhook.is_active:
        attempt = send(store, scope, webhook, delivery.notice)
    else:
        attempt = DeliveryAttempt(
            at=clock.now(), status_code=None, error="The webhook was deleted or turned off."
        )
    # 410 is a receiver's way of saying that it wants no more.
    may_retry = webhook is not None and webhook.is_active and attempt.status_code != 410
    _settle(store, scope, delivery.id, attempt, may_retry)
    if attempt.status_code == 410:
        _turn_off(store, tenant_id, delivery.webhook_id)


def send(store: Store, scope: TenantScope, webhook: Webhook, notice: Notice) -> DeliveryAttempt:
    import standardwebhooks

    from counterfoil.outbound.guarded import GuardedClient, OutboundError

    now, body = clock.now(), notice.model_dump_json(exclude={"id"})
    sealed = [webhook.sealed_secret]
    if webhook.old_secret_until and webhook.old_secret_until > now:
        sealed.append(webhook.sealed_old_secret)
    key = store.secrets.tenant_key(scope, "webhooks")
    signers = [standardwebhooks.Webhook(ciphers.decrypt(key, one, webhook.id).decode()) for one in sealed]
    headers = {
        "content-type": "application/json",
        "webhook-id": notice.id,
        "webhook-timestamp": str(math.floor(now.timestamp())),
        "webhook-signature": " ".join(signer.sign(notice.id, now, body) for signer in signers),
    }
    client = GuardedClient(allow_loopback=store.settings.allows_loopback)
    try:
        status = client.post(webhook.url, body.encode(), headers, seconds=TIMEOUT_SECONDS).status
    except OutboundError as error:
        return DeliveryAttempt(at=now, status_code=None, error=error.message)
    return DeliveryAttempt(
        at=now, status_code=status, error="" if 200 <= status < 300 else f"The receiver answered {status}."
    )


@retried
def _settle(
    store: Store, scope: TenantScope, delivery_id: str, attempt: DeliveryAttempt, may_retry: bool
) -> None:
    for delivery in store.webhooks.deliveries(scope, [delivery_id]):
        delivery.attempts = [*delivery.attempts, attempt][-ATTEMPTS_KEPT:]
        wait = (
            WAITS[max(0, delivery.tries - 1)]
            if attempt.error and may_retry and delivery.tries <= len(WAITS)
            else None
        )
        delivery.status = "pending" if wait else "failed" if attempt.error else "delivered"
        delivery.due_at = clock.now() + wait if wait else None
        _save(store, scope, delivery)
        if wait:
            store.queue.to_worker(scope, "delivery", delivery.id, int(wait.total_seconds()) + 1)


@retried
def _turn_off(store: Store, tenant_id: str, webhook_id: str) -> None:
    actor = callers.as_service(store, "worker", tenant_id)
    webhook = store.webhooks.get(actor.scope, webhook_id) if actor else None
    if actor and webhook and webhook.is_active:
        webhook.is_active, change = False, Change()
        store.webhooks.save(change, actor.scope, webhook)
        store.commit(change, actor.scope, actor.did("webhook.updated", webhook.id, is_active=False))


def _save(store: Store, scope: TenantScope, delivery: Delivery) -> None:
    change = Change()
    store.webhooks.save_delivery(change, scope, delivery)
    store.commit_housekeeping(change)
