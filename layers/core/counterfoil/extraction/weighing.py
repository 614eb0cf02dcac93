"""The one place that weighs candidates against each other and says how sure the winner is.

Finders name the signals that they see. `weights.toml` says what each is worth. A candidate is as sure as
its lead over its best rival, and over there being no such field at all, which scores 0.
"""

import math
import tomllib
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from statistics import fmean

from counterfoil.domain.invoice.extraction import SURE
from counterfoil.domain.invoice.kinds import Value
from counterfoil.extraction.text.layout import Span

SURE_LEAD = 4.0
CERTAIN = 0.99
UNSURE = 0.8
"""The most that a value gets when something about it is in doubt."""

UNCHECKED = 0.7
"""For a figure that is plainly labelled, but that no sum bears out."""

_CLEARLY_READ = 0.85
_LENIENCE = 0.03
MOST_CONTENDERS = 8

Signals = Mapping[str, float]
"""How far each signal holds: mostly 0 or 1."""


@dataclass(frozen=True)
class Contender:
    """A value that was weighed for a field."""

    value: Value
    spans: Sequence[Span]
    score: float


@dataclass
class Found:
    """A chosen value."""

    value: Value
    confidence: float
    spans: Sequence[Span] = ()
    note: str = ""
    contenders: Sequence[Contender] = field(default=(), compare=False)
    """The best of the values that were weighed, this one among them, in order."""


Fields = dict[str, Found]


@dataclass(eq=False)
class Candidate:
    value: str
    spans: Sequence[Span]
    signals: Signals
    note: str = ""


@cache
def _weights() -> dict[str, dict[str, float]]:
    return tomllib.loads(Path(__file__).with_name("weights.toml").read_text("utf-8"))


def weigh(table: str, signals: Signals) -> float:
    weights = _weights()[table]
    return weights.get("base", 0.0) + sum(
        weights[name] * degree for name, degree in signals.items() if degree
    )


def weigh_best(table: str, alternatives: Iterable[str]) -> float:
    """The score of the weightiest of several readings. One that the table leaves out is worth nothing."""
    weights = _weights()[table]
    return weights["base"] + max((weights.get(name, 0.0) for name in alternatives), default=0.0)


def confidence_of(lead: float) -> float:
    odds = math.log(SURE / (1 - SURE)) * lead / SURE_LEAD
    return min(CERTAIN, 1 / (1 + math.exp(-max(odds, -20))))


def legibility(spans: Iterable[Span]) -> float:
    """How sure the reader was of the worst of these words."""
    return min((word.confidence for span in spans for word in span.words), default=1.0)


def as_read(confidence: float, spans: Sequence[Span]) -> float:
    """The confidence of a value that nothing else on the page confirms, given how well it was read."""
    if not any(span.cell.scanned for span in spans):
        return confidence
    # In a run of words one smudged letter matters less than in a number.
    words = [word.confidence for span in spans for word in span.words]
    clarity = fmean(words) + _LENIENCE if len(words) > 1 and is_prose(spans) else min(words, default=1.0)
    return min(confidence, 0.96 if clarity >= _CLEARLY_READ else UNSURE * (0.5 + clarity / 2))


def is_prose(spans: Sequence[Span]) -> bool:
    text = "".join(span.text for span in spans)
    return sum(map(str.isalpha, text)) > 0.5 * len(text)


def plainly(value: Value, spans: Sequence[Span], confidence: float = 0.93, note: str = "") -> Found:
    """A value that has no rival."""
    return Found(value, as_read(confidence, spans), spans, note)


def choose(table: str, candidates: Iterable[Candidate], key: Callable[[str], Hashable] = str) -> Found | None:
    """The best candidate, if it beats having none. Candidates with one `key` back each other."""
    groups: dict[Hashable, list[tuple[float, Candidate]]] = {}
    for candidate in candidates:
        groups.setdefault(key(candidate.value), []).append((weigh(table, candidate.signals), candidate))
    ranked = []
    for group in groups.values():
        score, best = max(group, key=lambda scored: scored[0])
        repeated = len({candidate.spans[0].cell for _, candidate in group}) > 1
        ranked.append((score + repeated * _weights()[table].get("repeated", 0.0), best, repeated))
    ranked.sort(key=lambda entry: -entry[0])
    if not ranked or ranked[0][0] <= 0:
        return None
    score, best, repeated = ranked[0]
    confidence = confidence_of(score - max([0.0, *(rival for rival, _, _ in ranked[1:2])]))
    contenders = [Contender(each.value, each.spans, points) for points, each, _ in ranked[:MOST_CONTENDERS]]
    confidence = confidence if repeated else as_read(confidence, best.spans)
    return Found(best.value, confidence, best.spans, best.note, contenders)
