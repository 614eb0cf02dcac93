"""How an event becomes an entry of the chain, and an entry a line of text."""

import hashlib
import json
import re
from datetime import datetime, timedelta
from typing import Any

from counterfoil.domain import clock
from counterfoil.domain.audit.canonical import canonical
from counterfoil.domain.audit.events import AuditEvent, Entry, Head

FORMAT = 1
SEAL = "checkpoint"
"""The member that carries an export's signature, on its last line."""

_SEVERITY_OF_LEVEL = {
    "DEBUG": "info",
    "INFO": "info",
    "WARN": "warning",
    "ERROR": "critical",
    "CRITICAL": "critical",
}
_SEVERITY_OF_ACTION = {
    "critical": re.compile("delete|destroy|revoke|drop|purge|wipe", re.IGNORECASE),
    "warning": re.compile("update|edit|modify|change|patch|rename", re.IGNORECASE),
}
_DEVICES = {
    "bot": re.compile(
        r"bot\b|crawl|spider|curl|wget|python|httpx|okhttp|go-http|java/|node|axios", re.IGNORECASE
    ),
    "tablet": re.compile(r"ipad|tablet|android(?!.*mobi)", re.IGNORECASE),
    "mobile": re.compile("mobi|iphone", re.IGNORECASE),
    "desktop": re.compile("windows|macintosh|x11|cros|linux", re.IGNORECASE),
}
_HASH_MEMBER = len(',"hash":""}') + 64
_TICK = timedelta(microseconds=1)


def seal(event: AuditEvent, tenant_id: str, head: Head) -> Entry:
    """The entry that follows the head, which is moved on to it."""
    entry = vars(event).copy()
    entry |= {
        "format": FORMAT,
        "tenant_id": tenant_id,
        "sequence": head.count + 1,
        "prev_hash": head.hash,
        "created_at": _after(head.last_at, event.received_at),
        "severity": _SEVERITY_OF_LEVEL.get(event.level or "")
        or _first_match(_SEVERITY_OF_ACTION, event.action)
        or "info",
        "device_type": _first_match(_DEVICES, event.user_agent or ""),
        "metadata_sha256": metadata_digest(entry.pop("sealed_metadata")),
    }
    entry["hash"] = hash_of(entry)
    head.count, head.hash, head.last_at = entry["sequence"], entry["hash"], entry["created_at"]
    return entry


def metadata_digest(sealed: str | None) -> str | None:
    """Of the ciphertext: a digest of the plain text would let anyone who reads the log test guesses."""
    return hashlib.sha256(sealed.encode()).hexdigest() if sealed else None


def hash_of(entry: Entry) -> str:
    return hashlib.sha256(_hashed_part(entry).encode()).hexdigest()


def as_line(entry: Entry, **more: Any) -> str:
    """The hashed text itself, with `hash` added as its last member."""
    return f"{_hashed_part(entry)[:-1]},{canonical({'hash': entry['hash'], **more})[1:]}"


def from_line(line: bytes) -> tuple[Entry, bool]:
    """The entry, and whether it matches its own hash. Raises `ValueError` for what is no entry."""
    try:
        entry = json.loads(line)
        if type(entry["sequence"]) is not int or not all(
            isinstance(entry[name], str) for name in ("hash", "prev_hash", "created_at", "tenant_id")
        ):
            raise TypeError
        # A line that is as it was written need not be put in canonical form again.
        if line.endswith(f',"hash":"{entry["hash"]}"}}'.encode()) and (
            hashlib.sha256(line[:-_HASH_MEMBER] + b"}").hexdigest() == entry["hash"]
        ):
            return entry, True
        return entry, hash_of(json.loads(line, object_pairs_hook=_without_repeats)) == entry["hash"]
    except (KeyError, TypeError, RecursionError):
        raise ValueError("it lacks the members of an entry") from None


def _hashed_part(entry: Entry) -> str:
    return canonical({name: value for name, value in entry.items() if name not in ("hash", SEAL)})


def _without_repeats(members: list[tuple[str, Any]]) -> dict[str, Any]:
    # Parsers differ on which of two members wins, so a repeat could show a reader what was not hashed.
    found = dict(members)
    if len(found) != len(members):
        raise ValueError("it has a member twice")
    return found


def _after(previous: str, wanted: str) -> str:
    return wanted if wanted > previous else clock.sortable(datetime.fromisoformat(previous) + _TICK)


def _first_match(patterns: dict[str, re.Pattern[str]], text: str) -> str | None:
    return next((name for name, pattern in patterns.items() if pattern.search(text)), None)
