"""The learned weights, as `make train` writes them to `weights.json`, and how they score signals.

The file holds numbers and the names of signals, and no word of any document.
"""

import json
from functools import cache
from pathlib import Path
from typing import Any, TypedDict

from counterfoil.extraction.weighing import Signals

MODEL_FILE = Path(__file__).with_name("weights.json")

Weights = dict[str, float]
Tree = Any
"""A leaf's score, or a list of a signal, a threshold, the tree for at most that, and the tree for more."""


class Table(TypedDict):
    """What ranks the options of one choice. The weights pick the finalists, and the trees refine them."""

    till: Weights
    sheet: Weights
    trees: list[Tree]


class Model(TypedDict):
    tables: dict[str, Table]
    calibration: dict[str, Weights]
    """For each field, the log-odds of its being right."""
    sure: float
    """The chance of being right from which a field counts as sure."""


@cache
def trained() -> Model:
    model: Model = json.loads(MODEL_FILE.read_text("utf-8"))
    return model


def weigh(weights: Weights, signals: Signals) -> float:
    return sum([weights[name] * degree for name, degree in signals.items() if degree and name in weights])


def refine(trees: list[Tree], signals: Signals) -> float:
    score, degree_of = 0.0, signals.get
    for node in trees:
        while type(node) is list:
            signal, threshold, at_most, more = node
            node = at_most if degree_of(signal, 0) <= threshold else more
        score += node
    return score
