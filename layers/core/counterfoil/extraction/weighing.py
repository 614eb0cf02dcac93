"""What proposers offer, and what is found once their candidates have been weighed."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from statistics import fmean

from counterfoil.domain.invoice.kinds import Value
from counterfoil.extraction.text.layout import Span

CERTAIN = 0.99
UNSURE = 0.8
"""The most that a value gets when something about it is in doubt."""

UNCHECKED = 0.7
"""For a figure that is plainly labelled, but that no sum bears out."""

A_GUESS = 0.6
"""The most that a value gets when the page leaves it open. No accepted error rate lets it pass."""

_CLEARLY_READ = 0.85
_LENIENCE = 0.03

Signals = Mapping[str, float]
"""What a proposer saw, by name, and how far each holds: mostly 0 or 1. Training says what each is worth."""


@dataclass(eq=False)
class Candidate:
    """A value that is proposed for a field."""

    value: Value
    spans: Sequence[Span]
    signals: Signals
    note: str = ""
    ceiling: float = 1.0


@dataclass(frozen=True)
class Contender:
    """A value that was weighed for a field, with its chance among the others."""

    value: Value
    spans: Sequence[Span]
    chance: float


@dataclass
class Found:
    """A chosen value."""

    value: Value
    confidence: float
    """The ranker's chance or a proposer's own estimate, until calibration replaces it."""
    spans: Sequence[Span] = ()
    note: str = ""
    contenders: Sequence[Contender] = field(default=(), compare=False)
    """The best of the values that were weighed, in order."""
    support: Signals = field(default_factory=dict, compare=False)
    """What else bears on its being right, for calibration."""
    ceiling: float = 1.0
    """The most that calibration may give it."""

    def doubted(self, note: str, ceiling: float = UNSURE) -> "Found":
        ceiling = min(ceiling, self.ceiling)
        return replace(
            self, confidence=min(self.confidence, ceiling), note=note or self.note, ceiling=ceiling
        )


Fields = dict[str, Found]


def legibility(spans: Iterable[Span]) -> float:
    """How sure the reader was of the worst of these words."""
    return min((word.confidence for span in spans for word in span.words), default=1.0)


def as_read(confidence: float, spans: Sequence[Span]) -> float:
    """For a field that has no calibration: its confidence, given how well it was read."""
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
