"""Turns sealed audit events into deliveries. The letter is written with the seal, so none is lost."""

from datetime import timedelta
from uuid import UUID, uuid5

from counterfoil.domain import clock
from counterfoil.domain.access.tenant import TenantScope
from counterfoil.domain.audit.events import Entry
from counterfoil.domain.clock import Deadline
from counterfoil.domain.record import new_id
from counterfoil.domain.webhooks import Delivery, NoticeBatch, notices_of
from counterfoil.services.access import callers
from counterfoil.services.retry import retried
from counterfoil.store.change import Change
from counterfoil.store.store import Store

PATIENCE = timedelta(minutes=1)
"""How long a message may take before the sweep sends another."""
AT_ONCE = 40


def post(store: Store, change: Change, scope: TenantScope, sealed: list[Entry]) -> str | None:
    """Adds a letter to the sealing change, if any webhook wants one, and gives its id."""
    notices = [notice for entry in sealed for notice in notices_of(entry)]
    wanted = {type for webhook in (store.webhooks.all(scope) if notices else []) for type in webhook.events}
    letter = NoticeBatch(
        id=new_id(), notices=[one for one in notices if one.type in wanted], due_at=clock.now() + PATIENCE
    )
    if not letter.notices:
        return None
    store.webhooks.save_letter(change, scope, letter)
    return letter.id


@retried
def attend(store: Store, tenant_id: str, letter_id: str, _: Deadline) -> None:
    """A delivery's id follows from its webhook and its notice, so a second run makes no second delivery."""
    scope = callers.to_clear_up(tenant_id)
    letter = store.webhooks.letter(scope, letter_id)
    if letter is None:
        return
    wanted = [
        Delivery(
            id=str(uuid5(UUID(webhook.id), notice.id)),
            webhook_id=webhook.id,
            notice=notice,
            due_at=clock.now() + PATIENCE,
        )
        for webhook in store.webhooks.all(scope)
        for notice in letter.notices
        if webhook.is_active
        and notice.type in webhook.events
        and notice.timestamp >= clock.sortable(webhook.created_at)
    ]
    made = {one.id for one in store.webhooks.deliveries(scope, [one.id for one in wanted])}
    missing = [one for one in wanted if one.id not in made]
    for start in range(0, len(missing), AT_ONCE):
        change = Change()
        for delivery in missing[start : start + AT_ONCE]:
            store.webhooks.save_delivery(change, scope, delivery)
        store.commit_housekeeping(change)
        for delivery in missing[start : start + AT_ONCE]:
            store.queue.to_worker(scope, "delivery", delivery.id)
    change = Change()
    store.webhooks.delete_letter(change, scope, letter)
    store.commit_housekeeping(change)
