"""Which entries a search asks for."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from counterfoil.domain.audit.events import Entry
from counterfoil.domain.names import fold

SEARCHABLE = (
    *("id", "actor", "action", "level", "severity", "message", "target_type", "target_id", "status"),
    *("environment", "source", "source_ip", "user_agent", "device_type", "request_id", "tags", "hash"),
)
_LEVEL_OF_SEVERITY = {"info": "INFO", "warning": "WARN", "critical": "CRITICAL"}


@dataclass(frozen=True)
class LogFilter:
    """Times are in the form of `clock.sortable`. Both ends are included."""

    start: str = ""
    end: str = ""
    target_id: str = ""
    exact: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """For each member, the values of which it must have one."""
    partial: Mapping[str, str] = field(default_factory=dict)
    text: str = ""
    text_in: Sequence[str] = SEARCHABLE
    tags_contain: Mapping[str, Any] | None = None

    @property
    def needs_reading(self) -> bool:
        """Whether it asks for more than a time or a target can tell."""
        return bool(self.exact or self.partial or self.text or self.tags_contain)

    def is_in_time(self, moment: str) -> bool:
        return self.start <= moment and (not self.end or moment <= self.end)

    def matches(self, entry: Entry) -> bool:
        return (
            all(entry.get(name) in values for name, values in self.exact.items())
            and all(fold(part) in fold(_text(entry, name)) for name, part in self.partial.items())
            and (
                not self.text
                or fold(self.text) in fold("\0".join(_text(entry, name) for name in self.text_in))
            )
            and (not self.tags_contain or contains(entry.get("tags"), self.tags_contain))
        )


def contains(whole: Any, part: Any) -> bool:
    """JSON containment, as PostgreSQL's `@>` has it."""
    if isinstance(part, dict):
        return isinstance(whole, dict) and all(
            name in whole and contains(whole[name], part[name]) for name in part
        )
    if isinstance(part, list):
        return isinstance(whole, list) and all(any(contains(one, wanted) for one in whole) for wanted in part)
    return bool(whole == part) and isinstance(whole, bool) == isinstance(part, bool)


def _text(entry: Entry, name: str) -> str:
    value = entry.get(name)
    if name == "level" and value is None:
        return _LEVEL_OF_SEVERITY.get(entry.get("severity", ""), "")
    return json.dumps(value, ensure_ascii=False) if isinstance(value, dict) else str(value or "")
