"""Reads the log: pages of entries, statistics, and one target's trail."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import islice, takewhile

from counterfoil.audit import tallies
from counterfoil.audit.search import LogFilter
from counterfoil.domain.access.tenant import TenantScope
from counterfoil.domain.audit.events import OWN_SOURCE, Entry, Head, Tally
from counterfoil.domain.clock import Deadline
from counterfoil.domain.paging import Slice, Window
from counterfoil.services.audit.verifying import just_after, just_before
from counterfoil.store.audit.chain import Block
from counterfoil.store.store import Store

MAX_READ = 50_000
NEAR = 500
"""Skipping this many entries costs less than finding an entry by its number."""
TOP_ACTORS = 10


@dataclass(frozen=True)
class Statistics:
    days: list[Tally]
    is_exact: bool

    def summed(self, name: str) -> Counter[str]:
        return sum((Counter(getattr(day, name)) for day in self.days), Counter())


def page(
    store: Store, scope: TenantScope, wanted: LogFilter, window: Window, deadline: Deadline
) -> Slice[Entry]:
    """Newest first. A cursor is the time of the last entry seen, and the total then counts from there."""
    head = store.audit_chain.head(scope)
    ends = [
        wanted.end or head.last_at,
        head.last_at,
        just_before(window.cursor) if window.cursor else head.last_at,
    ]
    wanted = replace(wanted, start=max(wanted.start, _floor(head)), end=min(ends))
    if not head.count or wanted.start > wanted.end:
        return Slice([], 0)
    if wanted.target_id:
        slots = islice(store.audit_intake.about(scope, wanted.target_id), MAX_READ + 1)
        times = sorted(
            (one.created_at for one in slots if one.sequence and wanted.is_in_time(one.created_at)),
            reverse=True,
        )
        if wanted.needs_reading or len(times) > MAX_READ:
            return _filtered(_at_times(store, scope, times), wanted, window, deadline)
        shown = times[window.offset : window.offset + window.limit]
        return _slice(list(_at_times(store, scope, shown)), len(times), window)
    if wanted.needs_reading:
        return _filtered(_newest_first(store, scope, wanted.start, wanted.end), wanted, window, deadline)
    return _counted(store, scope, head, wanted, window)


def statistics(store: Store, scope: TenantScope, start: str, end: str, deadline: Deadline) -> Statistics:
    """A day that lies wholly in the range has its tally. Only a day that the range cuts is read."""
    head = store.audit_chain.head(scope)
    span, days, is_exact = LogFilter(max(start, _floor(head)), end), [], True
    finished = store.audit_chain.days(scope, span.start[:10], end[:10])
    for day in {day.date: day for day in (head.today, *finished) if day.count}.values():
        if not (span.is_in_time(day.first_at) and span.is_in_time(day.last_at)):
            cut = _newest_first(
                store, scope, max(span.start, day.first_at), min(end or day.last_at, day.last_at)
            )
            day = Tally()
            for entry in cut:
                tallies.count_in(day, entry)
                if deadline.has_passed:
                    is_exact = False
                    break
        if day.count:
            days.append(day)
    return Statistics(sorted(days, key=lambda day: day.date), is_exact)


def trail(store: Store, scope: TenantScope, target_id: str) -> list[Entry]:
    """The service's own events about one thing, oldest first, with those that are not sealed yet."""
    slots = list(store.audit_intake.about(scope, target_id))
    sealed = _at_times(store, scope, (slot.created_at for slot in slots if slot.sequence))
    waiting = [{**vars(event), "created_at": event.received_at} for slot in slots if (event := slot.pending)]
    own = [
        entry
        for entry in (*sealed, *waiting)
        if entry["source"] == OWN_SOURCE and entry["target_id"] == target_id
    ]
    return sorted(own, key=lambda entry: (entry["received_at"], entry["tags"].get("version", 0)))


def _floor(head: Head) -> str:
    return just_after(head.pruned_at) if head.pruned else ""


def _counted(store: Store, scope: TenantScope, head: Head, wanted: LogFilter, window: Window) -> Slice[Entry]:
    """Entries are numbered without gaps, so the ends of a range of time give its total."""

    def count_by(moment: str) -> int:
        last = store.audit_chain.last_by(scope, moment)
        return max(head.pruned, last["sequence"] if last else 0)

    newest = head.count if wanted.end == head.last_at else count_by(wanted.end)
    total = newest - (head.pruned if wanted.start == _floor(head) else count_by(just_before(wanted.start)))
    end, skip = wanted.end, window.offset
    if skip >= total:
        return Slice([], max(0, total))
    if skip > NEAR and (first := store.audit_chain.numbered(scope, newest - skip, head)):
        end, skip = first["created_at"], 0
    found = _newest_first(store, scope, wanted.start, end, batch=max(3, (skip + window.limit) // 8))
    return _slice(list(islice(found, skip, skip + window.limit)), total, window)


def _slice(shown: list[Entry], total: int, window: Window) -> Slice[Entry]:
    return Slice(
        shown, total, shown[-1]["created_at"] if shown and total > window.offset + len(shown) else None
    )


def _filtered(
    candidates: Iterator[Entry], wanted: LogFilter, window: Window, deadline: Deadline
) -> Slice[Entry]:
    shown, total = [], 0
    for read, entry in enumerate(candidates, 1):
        if wanted.matches(entry):
            if window.offset <= total < window.offset + window.limit:
                shown.append(entry)
            total += 1
        if read >= MAX_READ or deadline.has_passed:
            return Slice(
                shown, total, _slice(shown, total, window).cursor or entry["created_at"], total_is_exact=False
            )
    return _slice(shown, total, window)


def _newest_first(
    store: Store, scope: TenantScope, start: str, end: str, batch: int | None = None
) -> Iterator[Entry]:
    if start > end:
        return iter(())
    blocks = store.audit_chain.backwards(scope, end, batch)
    found = (entry for block in blocks for entry in reversed(block.entries) if entry["created_at"] <= end)
    return takewhile(lambda entry: entry["created_at"] >= start, found)


def _at_times(store: Store, scope: TenantScope, times: Iterable[str]) -> Iterator[Entry]:
    at_hand: dict[str, Entry] = {}
    for moment in times:
        if moment not in at_hand:
            block = next(store.audit_chain.onwards(scope, moment, batch=1), Block())
            at_hand = {entry["created_at"]: entry for entry in block.entries}
        if moment in at_hand:
            yield at_hand[moment]
