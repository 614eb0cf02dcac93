"""The cross-validated figures. Of the held-out layouts, nothing but overall figures is shown."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from statistics import median
from typing import Any

from training import risk
from training.corpus import SETS
from training.folds import Judged, report

_BANDS = (0.6, 0.8, 0.9, 0.95)
_HEADINGS = (
    "set             documents  fields  accuracy  line F1  confident  wrong  passed  key wrong  any wrong"
)


def figures_of(group: Sequence[Judged]) -> dict[str, Any]:
    flawed = sum(bool(report([one]).misses) for one in group if not one.checks.needs_review)
    return report(group).figures() | {"wrong_in_any": flawed}


def by_set(group: Sequence[Judged]) -> dict[str, list[Judged]]:
    sets = {name: [one for one in group if one.example.set_name == name] for name in SETS}
    return {name: members for name, members in sets.items() if members}


def lines(judged: Sequence[Judged]) -> Iterator[str]:
    for title, is_held_out in (("Layouts whose misses were studied", False), ("Held-out layouts", True)):
        group = [one for one in judged if one.example.is_held_out == is_held_out]
        yield from ("", title, _HEADINGS)
        yield from (_row(name, members) for name, members in (*by_set(group).items(), ("all", group)))
        yield f"Right, by confidence: {_bands(group)}"
    for point in risk.curve(judged):
        yield f"Accepting {point.rate:.0%}: {point.passed} pass, {point.wrong} wrong in a key field"
    yield f"Extraction takes a median {1000 * median(one.seconds for one in judged):.0f} ms of CPU a document."


def _row(name: str, group: Sequence[Judged]) -> str:
    n = figures_of(group)
    line_f1 = "" if n["line_f1"] is None else f"{n['line_f1']:.3f}"
    return (
        f"{name:<15} {n['documents']:>9} {n['fields']:>7} {n['field_accuracy']:>9.3f} {line_f1:>8}"
        f" {n['confident']:>10} {n['confident_wrong']:>6}"
        f" {n['straight_through']:>7} {n['straight_through_wrong']:>10} {n['wrong_in_any']:>10}"
    )


def _bands(group: Sequence[Judged]) -> str:
    bands: list[list[bool]] = [[] for _ in range(len(_BANDS) + 1)]
    for mark in (mark for mark in report(group).marks if mark.confidence):
        bands[bisect_right(_BANDS, mark.confidence)].append(mark.right)
    return "  ".join(
        f"from {low}: {sum(band)}/{len(band)}" for low, band in zip((0, *_BANDS), bands, strict=True)
    )
