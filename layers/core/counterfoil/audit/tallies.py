"""Counts of entries, kept by day so that statistics need not read the log."""

from collections import Counter

from counterfoil.domain.audit.events import Entry, Tally

MAX_ACTORS_A_DAY = 300

_SUCCESSES = {"success", "succeeded", "successful", "ok", "accepted", "completed", "created", "done"}
_CLIENT_ERRORS = {"failed", "failure", "fail", "denied", "rejected", "invalid", "forbidden", "unauthorized"}
_SERVER_ERRORS = {"error", "timeout", "unavailable", "crashed"}


def count_in(tally: Tally, entry: Entry) -> None:
    at = entry["created_at"]
    tally.date, tally.first_at, tally.last_at = at[:10], min(at, tally.first_at or at), max(at, tally.last_at)
    tally.count += 1
    for counts, name in (
        (tally.severities, entry["severity"]),
        (tally.statuses, status_class(entry["status"])),
        (tally.actors, entry["actor"]),
    ):
        counts[name] = counts.get(name, 0) + 1


def trim(tally: Tally) -> None:
    """Keeps a day's tally small enough for one item."""
    if len(tally.actors) > MAX_ACTORS_A_DAY:
        tally.actors, tally.has_all_actors = dict(Counter(tally.actors).most_common(MAX_ACTORS_A_DAY)), False


def status_class(status: str) -> str:
    status = status.lower()
    code = status[0] if len(status) == 3 and status.isdigit() else ""
    if status in _SUCCESSES or code in ("1", "2", "3"):
        return "success"
    if status in _CLIENT_ERRORS or code == "4":
        return "client_error"
    return "server_error" if status in _SERVER_ERRORS or code == "5" else "other"
