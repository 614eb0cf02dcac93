"""The one place that weighs candidates against each other, and against there being no such field."""

import math
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Generic, NamedTuple, TypeVar

from counterfoil.domain.invoice.kinds import Value
from counterfoil.extraction.model import Model, Table, refine, weigh
from counterfoil.extraction.signals import of_document
from counterfoil.extraction.text.document_text import DocumentText
from counterfoil.extraction.weighing import Candidate, Contender, Found, Signals

FINALISTS = 10
_FAR_BEHIND = 7.0
"""In log-odds. The trees would not make up this much, so their time is saved."""
EMPTY = frozenset({"absent", "missed"})
"""The signals of options that offer no value. They take no finalist's place."""

_UNTRAINED = Table(till={}, sheet={}, trees=[])
Proposed = TypeVar("Proposed", bound=Candidate)


class Option(NamedTuple):
    claims: Mapping[str, Value | None]
    """By field. None claims that the page has no such field, and no claim that it was not proposed."""
    signals: Signals


@dataclass
class Ranking(Generic[Proposed]):
    candidates: list[tuple[Proposed, float]]
    """The finalists with their chances, best first."""
    absent: float
    """The chance that the page has no such field."""

    def by_value(self, key: Callable[[str], Hashable] = str) -> list[tuple[Proposed, float]]:
        """The best candidate for each value, with the chances of all that give it."""
        groups: dict[Hashable, tuple[Proposed, float]] = {}
        for candidate, chance in self.candidates:
            same = key(candidate.value) if isinstance(candidate.value, str) else candidate.value
            best, so_far = groups.get(same, (candidate, 0.0))
            groups[same] = best, so_far + chance
        return sorted(groups.values(), key=lambda entry: -entry[1])

    def best(self, key: Callable[[str], Hashable] = str) -> Found | None:
        """The likeliest value, if it is likelier than none."""
        ranked = self.by_value(key)
        if not ranked or ranked[0][1] <= self.absent:
            return None
        best, chance = ranked[0]
        contenders = [Contender(each.value, each.spans, its) for each, its in ranked]
        support = {name: best.signals.get(name, 0) for name in ("repeated", "named")}
        found = Found(best.value, chance, best.spans, contenders=contenders, support=support)
        return found.doubted(best.note, best.ceiling)


class Ranker:
    """Makes the choices of one document."""

    def __init__(self, model: Model, document: DocumentText) -> None:
        self.model = model
        self.context = of_document(document)

    def rank(self, path: str, candidates: Iterable[Proposed], table: str = "") -> Ranking[Proposed]:
        """`table` names the weights, where several fields share them."""
        proposed = list(candidates)
        if not proposed:
            return Ranking([], 1.0)
        options = [Option({path: candidate.value}, candidate.signals) for candidate in proposed]
        *chances, absent, _ = self.chances(table or path, [*options, *self.neither(path)])
        ranked = [entry for entry in zip(proposed, chances, strict=True) if entry[1]]
        return Ranking(sorted(ranked, key=lambda entry: -entry[1]), absent)

    def neither(self, path: str) -> list[Option]:
        """That the page has no such field, and that it has one which was not proposed."""
        return [
            Option(claims, {case: 1, **{f"{case}:{name}": degree for name, degree in self.context.items()}})
            for case, claims in (("absent", {path: None}), ("missed", {}))
        ]

    def chances(self, name: str, options: Sequence[Option]) -> list[float]:
        """They add up to 1. An option that is no finalist has none."""
        table = self.model["tables"].get(name, _UNTRAINED)
        weights = table["till"] if self.context["till"] else table["sheet"]
        scores = [weigh(weights, option.signals) for option in options]
        refined = {place: scores[place] for place in _finalists(scores, options)}
        for place in refined if len(refined) > 1 else ():
            refined[place] += refine(table["trees"], {**self.context, **options[place].signals})
        best = max(refined.values())
        odds = {place: math.exp(score - best) for place, score in refined.items()}
        whole = sum(odds.values())
        return [odds.get(place, 0.0) / whole for place in range(len(options))]


def _finalists(scores: Sequence[float], options: Sequence[Option]) -> list[int]:
    order = sorted(range(len(scores)), key=lambda place: -scores[place])
    close = [place for place in order if scores[place] > scores[order[0]] - _FAR_BEHIND]
    return close[:FINALISTS] + [at for at in close[FINALISTS:] if not EMPTY.isdisjoint(options[at].signals)]
