"""Takes in a tenant's own events."""

from collections.abc import Mapping, Sequence
from datetime import timedelta
from typing import Any

from counterfoil.domain import clock
from counterfoil.domain.access.actor import Actor
from counterfoil.domain.audit.canonical import canonical
from counterfoil.domain.audit.events import AuditEvent
from counterfoil.services import ciphers
from counterfoil.services.retry import retried
from counterfoil.store.audit.intake import Seen
from counterfoil.store.change import Change
from counterfoil.store.store import Store

REPEAT_WINDOW = timedelta(minutes=10)
CHUNK = 40
"""With a request id each, and at their largest, this many fit one transaction."""


def accept(store: Store, actor: Actor, sent: Sequence[Mapping[str, Any]]) -> int:
    """Gives how many events were stored. The others were repeats."""
    now = clock.now()
    events = [
        _event(store, actor, one, clock.sortable(now + timedelta(microseconds=i)))
        for i, one in enumerate(sent)
    ]
    return sum(_store(store, actor, events[start : start + CHUNK]) for start in range(0, len(events), CHUNK))


def _event(store: Store, actor: Actor, sent: Mapping[str, Any], received_at: str) -> AuditEvent:
    seen: dict[str, Any] = {
        "source_ip": actor.origin.source_ip,
        "user_agent": actor.origin.user_agent or None,
    }
    fields = {"status": "200", **seen, **sent}
    metadata = fields.pop("metadata", None)
    event = AuditEvent(**fields, source="api", received_at=received_at)
    if metadata is not None:
        key = store.secrets.tenant_key(actor.scope, "metadata")
        event.sealed_metadata = ciphers.encrypt(key, canonical(metadata).encode(), event.id)
    return event


@retried
def _store(store: Store, actor: Actor, events: list[AuditEvent]) -> int:
    # One request id may rightly cover several actions, so only all three together make a repeat.
    names = {
        event.id: canonical([event.request_id, event.actor, event.action])
        for event in events
        if event.request_id
    }
    seen, now, change = store.audit_intake.seen(actor.scope, list(names.values())), clock.now(), Change()
    fresh = []
    for event in events:
        if name := names.get(event.id):
            earlier = seen.get(name)
            if earlier and earlier.until > now:
                continue
            seen[name] = Seen(until=now + REPEAT_WINDOW, rev=earlier.rev if earlier else "")
            store.audit_intake.mark_seen(change, actor.scope, name, seen[name])
        fresh.append(event)
    if fresh:
        store.commit(change, actor.scope, *fresh)
    return len(fresh)
