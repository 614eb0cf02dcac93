"""Fits the chance that a document has a wrong key field, to cross-validated results."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from counterfoil.domain.invoice.catalogue import KEY_FIELDS
from counterfoil.validation.check import check
from counterfoil.validation.risk import Model, chance_of_error, log_odds, read_key_fields
from training.corpus import FOLDS
from training.folds import Judged, report

RATES = (0.02, 0.03, 0.05, 0.1, 0.15, 0.25)
_STEPS = 30
# Wrong fields are few, so the fields share one line, and each departs from it only as far as its own demand.
_SHARED_PENALTY, _OWN_PENALTY = 0.01, 2.0


@dataclass(frozen=True)
class Point:
    """What passes at one accepted error rate."""

    rate: float
    passed: int
    wrong: int


def _may_pass(sample: Judged) -> bool:
    """A chance matters only where nothing else holds the document."""
    return not check(sample.extraction, accepted_error_rate=1).needs_review


def _verdicts(sample: Judged) -> dict[str, bool]:
    return {mark.path: mark.right for mark in report([sample]).marks if mark.path in KEY_FIELDS}


def fit(observed: Sequence[tuple[str, float, bool]]) -> Model:
    """Logistic regression by Newton's method, on each field's path, its confidence and whether it was right."""
    own = np.array([[path == key for key in KEY_FIELDS] for path, _, _ in observed], dtype=float)
    # Measured from a confidence of 0.9, so that a field's intercept and slope are held in check apart.
    centre = log_odds(0.9)
    odds = np.array([[log_odds(confidence) - centre] for _, confidence, _ in observed])
    features = np.hstack([np.ones_like(odds), odds, own, own * odds])
    right = np.array([is_right for _, _, is_right in observed], dtype=float)
    count = len(KEY_FIELDS)
    penalty = np.array([_SHARED_PENALTY] * 2 + [_OWN_PENALTY] * count + [10 * _OWN_PENALTY] * count)
    weights = np.zeros(len(penalty))
    for _ in range(_STEPS):
        chance = 1 / (1 + np.exp(-features @ weights))
        curvature = (features.T * chance * (1 - chance)) @ features + np.diag(penalty)
        weights -= np.linalg.solve(curvature, features.T @ (chance - right) + penalty * weights)
    slopes = weights[1] + weights[2 + count :]
    intercepts = weights[0] + weights[2 : 2 + count] - slopes * centre
    return {
        path: {"intercept": round(float(intercept), 3), "slope": round(float(slope), 3)}
        for path, intercept, slope in zip(KEY_FIELDS, intercepts, slopes, strict=True)
    }


def train(corpus: Sequence[Judged]) -> Model:
    observed = []
    for sample in filter(_may_pass, corpus):
        verdicts, read = _verdicts(sample), read_key_fields(sample.extraction)
        observed += [(path, read[path], right) for path, right in verdicts.items() if path in read]
    return fit(observed)


def curve(corpus: Sequence[Judged]) -> list[Point]:
    """For the held-out layouts, each judged by a model that was fitted without it."""
    judged = []
    for fold in range(FOLDS):
        model = train([sample for sample in corpus if sample.example.fold != fold])
        judged += [
            (chance_of_error(sample.extraction, model), not all(_verdicts(sample).values()))
            for sample in corpus
            if sample.example.fold == fold and sample.example.is_held_out and _may_pass(sample)
        ]
    passing = {rate: [is_wrong for chance, is_wrong in judged if chance <= rate] for rate in RATES}
    return [Point(rate, len(passed), sum(passed)) for rate, passed in passing.items()]
