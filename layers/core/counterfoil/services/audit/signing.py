"""Signs checkpoints, but only for a chain that still follows from the last one."""

from datetime import UTC, datetime

from counterfoil.audit.checkpoints import Checkpoint, Kind
from counterfoil.domain import clock
from counterfoil.domain.access.actor import Actor
from counterfoil.domain.access.tenant import TenantScope
from counterfoil.domain.audit.events import GENESIS, Entry
from counterfoil.domain.clock import Deadline
from counterfoil.domain.errors import Code, CounterfoilError, invalid
from counterfoil.services.audit import sealing
from counterfoil.services.audit.verifying import Inspection, just_after, just_before, trusted
from counterfoil.services.retry import retried
from counterfoil.store.change import Change
from counterfoil.store.store import Store
from counterfoil.store.table import busy

CATCH_UP_SECONDS = 3


def statement(
    store: Store,
    scope: TenantScope,
    kind: Kind,
    last: Entry | None,
    first: int | None = None,
    until: str | None = None,
) -> Checkpoint:
    return Checkpoint(
        kind=kind,
        tenant_id=scope.tenant_id,
        count=last["sequence"] if last else 0,
        hash=last["hash"] if last else GENESIS,
        last_at=last["created_at"] if last else "",
        signed_at=clock.sortable(clock.now()),
        first=first,
        until=until,
    ).signed(store.secrets.signer())


def sign_head(store: Store, scope: TenantScope, deadline: Deadline) -> Checkpoint:
    """A checkpoint as far on as there was time to verify. Raises `CHAIN_BROKEN` instead of signing over a break."""
    sealing.seal_waiting(store, scope, Deadline(CATCH_UP_SECONDS))
    earlier = trusted(store, scope, "heads")
    inspection, last = (
        Inspection(store, scope, just_after(earlier.last_at) if earlier and earlier.count else ""),
        None,
    )
    for last, _ in inspection.entries():  # noqa: B007
        if deadline.has_passed:
            break
    require_intact(inspection)
    signed = earlier
    if last or signed is None:
        signed = statement(store, scope, "head", last)
        store.checkpoints.add(scope, "heads", signed)
    _note_signed(store, scope, signed.count)
    return signed


def require_time_left(deadline: Deadline) -> None:
    """Call it after signing, before work that needs the whole chain signed. Signing's progress is kept."""
    if deadline.is_half_gone:
        raise CounterfoilError(
            Code.BUSY, "the log's newest entries are still being signed, so try again", {"Retry-After": "1"}
        )


def latest(store: Store, scope: TenantScope, deadline: Deadline) -> tuple[Checkpoint, bool]:
    """A fresh checkpoint. If the chain is broken, the last one from before that, and False."""
    try:
        return sign_head(store, scope, deadline), True
    except CounterfoilError as error:
        earlier = trusted(store, scope, "heads") if error.code is Code.CHAIN_BROKEN else None
        if earlier is None:
            raise
        return earlier, False


def sign_month(store: Store, actor: Actor, year: int, month: int, deadline: Deadline) -> Checkpoint:
    """The chain as it stood at the end of a month, or as it stands if the month is not over."""
    if datetime(year, month, 1, tzinfo=UTC) > clock.now():
        raise invalid("month", "has not begun")
    until = just_before(clock.sortable(datetime(year + month // 12, month % 12 + 1, 1, tzinfo=UTC)))
    head = sign_head(store, actor.scope, deadline)
    require_time_left(deadline)
    if until < store.audit_chain.head(actor.scope).pruned_at:
        raise invalid("month", "is past the log's retention")
    last = store.audit_chain.last_by(actor.scope, min(until, head.last_at)) if head.count else None
    if last:
        confirm(store, actor.scope, last, deadline)
    signed = statement(store, actor.scope, "month", last, until=until)
    store.checkpoints.add(actor.scope, "heads", signed)
    store.commit(
        Change(), actor.scope, actor.did("checkpoint.created", f"{year}-{month:02d}", count=signed.count)
    )
    return signed


def confirm(store: Store, scope: TenantScope, entry: Entry, deadline: Deadline) -> None:
    """Raises unless the chain leads unbroken from this entry to a checkpoint. Sign the head first."""
    inspection, found = Inspection(store, scope, entry["created_at"]), False
    for one, _ in inspection.entries():
        found = found or one == entry
        if inspection.is_anchored(entry["sequence"]) or deadline.has_passed:
            break
    if not found:
        inspection.walk.note(entry["sequence"], "missing", "it is not where its time puts it")
    require_intact(inspection)
    if inspection.walk.anchored < entry["sequence"]:
        raise busy()


def require_intact(inspection: Inspection) -> None:
    if inspection.walk.broken:
        raise CounterfoilError(Code.CHAIN_BROKEN, f"The audit chain is broken. {inspection.walk.breaks[0]}")


@retried
def _note_signed(store: Store, scope: TenantScope, count: int) -> None:
    head, change = store.audit_chain.head(scope), Change()
    if head.sign_at and (head.count == count or head.sign_at <= clock.now()):
        head.sign_at = None if head.count == count else clock.now() + sealing.SIGN_WITHIN
        store.audit_chain.save_head(change, scope, head)
        store.commit_housekeeping(change)
