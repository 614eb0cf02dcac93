"""Seals waiting events into the chain. Each batch is one transaction, conditional on the head."""

from datetime import timedelta

from counterfoil.audit import entries, tallies
from counterfoil.domain import clock
from counterfoil.domain.access.tenant import TenantScope
from counterfoil.domain.audit.events import Entry, Head, Tally
from counterfoil.domain.clock import Deadline
from counterfoil.services.access import callers
from counterfoil.services.webhooks import outbox
from counterfoil.store.audit.chain import Block
from counterfoil.store.audit.intake import Pending
from counterfoil.store.change import Change
from counterfoil.store.store import Store
from counterfoil.store.table import StaleError

MAX_ITEMS = 100
BATCH = 90
BATCH_BYTES = 1_200_000
BLOCK_ENTRIES = 24
BLOCK_BYTES = 200_000
SIGN_WITHIN = timedelta(minutes=5)
MAX_ENVIRONMENTS = 100


def attend(store: Store, tenant_id: str, _: str, deadline: Deadline) -> None:
    scope = callers.to_clear_up(tenant_id)
    if not seal_waiting(store, scope, deadline):
        store.queue.to_worker(scope, "seal", "log", delay_seconds=1)


def seal_waiting(store: Store, scope: TenantScope, deadline: Deadline) -> bool:
    """False if it left some, because time ran out or another sealer is at work."""
    while waiting := store.audit_intake.oldest(scope, BATCH):
        try:
            _seal_batch(store, scope, waiting)
        except StaleError:
            return False
        if deadline.has_passed:
            return False
    return True


def _seal_batch(store: Store, scope: TenantScope, waiting: list[Pending]) -> None:
    head, change, block = store.audit_chain.head(scope), Change(), Block()
    sealed: list[Entry] = []
    batch_bytes = block_bytes = 0
    for pending in waiting:
        entry = entries.seal(pending.event, scope.tenant_id, head)
        # A block holds one day's entries, so that retention can remove whole blocks.
        is_new_day = entry["created_at"][:10] != head.today.date
        if block.lines and (is_new_day or len(block.lines) == BLOCK_ENTRIES or block_bytes > BLOCK_BYTES):
            store.audit_chain.add_block(change, scope, block)
            block, block_bytes = Block(), 0
        if is_new_day and head.today.count:
            tallies.trim(head.today)
            store.audit_chain.add_day(change, scope, head.today)
            head.today = Tally()
        _add(head, block, entry, pending.event.sealed_metadata)
        store.audit_intake.settle(change, scope, pending, entry)
        sealed.append(entry)
        block_bytes, batch_bytes = (
            block_bytes + len(pending.slot.event),
            batch_bytes + len(pending.slot.event),
        )
        # The next entry may add three items, and the batch's end adds three more.
        if len(change) > MAX_ITEMS - 6 or batch_bytes > BATCH_BYTES:
            break
    tallies.trim(head.today)
    head.sign_at = head.sign_at or clock.now() + SIGN_WITHIN
    store.audit_chain.add_block(change, scope, block)
    store.audit_chain.save_head(change, scope, head)
    letter_id = outbox.post(store, change, scope, sealed)
    store.commit_housekeeping(change)
    if letter_id:
        store.queue.to_worker(scope, "outbox", letter_id)


def _add(head: Head, block: Block, entry: Entry, metadata: str | None) -> None:
    block.lines.append(entries.as_line(entry))
    block.last_at = entry["created_at"]
    if metadata:
        block.metadata[entry["id"]] = metadata
    tallies.count_in(head.today, entry)
    if entry["environment"] not in head.environments and len(head.environments) < MAX_ENVIRONMENTS:
        head.environments.append(entry["environment"])
