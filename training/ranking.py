"""Fits the table of one choice: weights first, and then small trees on what the weights leave wrong.

Both raise the chance of the right options among those of the same document.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any

import lightgbm
import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.optimize import minimize

from counterfoil.extraction.model import Table, Tree
from counterfoil.extraction.ranking import EMPTY, FINALISTS
from training.choices import Choice
from training.corpus import Source
from training.directions import directions, signs_of

Floats = NDArray[np.float64]

# How far a weight is expected to stray: from 0, between tills and sheets, and between real and generated pages.
SPREADS = {"shared": 0.9, "form": 0.6, "source": 0.5}
LEANING = 1.0
"""What a signal with a direction is taken to be worth until documents show otherwise."""
TREES = 50
BOOSTING = {
    "learning_rate": 0.13,
    "num_leaves": 6,
    "min_data_in_leaf": 20,
    "min_sum_hessian_in_leaf": 0.3,
    "lambda_l2": 3.0,
    "feature_fraction": 0.4,
    "max_bin": 31,
    "seed": 0,
    "deterministic": True,
    "force_row_wise": True,
    "num_threads": 1,
    "use_missing": False,
    "verbose": -1,
}
_LEAST_DOCUMENTS, _LEAST_WEIGHT, _STIFFNESS = 3, 0.01, 20.0


class Options:
    """The options of many choices, as the rows of one matrix."""

    def __init__(self, choices: Sequence[Choice]) -> None:
        seen = Counter(name for choice in choices for name in choice.names)
        self.names = sorted(
            name
            for name, count in seen.items()
            if count >= _LEAST_DOCUMENTS or name in directions(choices[0].table)
        )
        columns = {name: column for column, name in enumerate(self.names)}
        self.sizes = np.array([len(choice.right) for choice in choices])
        rows, places, degrees = [], [], []
        for start, choice in zip(np.cumsum(self.sizes) - self.sizes, choices, strict=True):
            own = np.array([columns.get(name, -1) for name in choice.names])
            row, column = np.nonzero(choice.degrees * (own >= 0))
            rows.append(row + start)
            places.append(own[column])
            degrees.append(choice.degrees[row, column])
        cells = np.concatenate(degrees).astype(float), (np.concatenate(rows), np.concatenate(places))
        self.degrees = sparse.csr_matrix(cells, shape=(self.sizes.sum(), len(self.names)))
        self.right = np.concatenate([choice.right for choice in choices])
        self.weights = np.array([choice.weight for choice in choices])
        self.context_names = sorted(choices[0].context)
        context = [[choice.context[name] for name in self.context_names] for choice in choices]
        self.context = np.repeat(np.array(context, float), self.sizes, axis=0)
        self.till = self.context[:, self.context_names.index("till")].astype(int)
        self.generated = np.repeat([choice.source is Source.GENERATED for choice in choices], self.sizes)
        self.signs = signs_of(choices[0].table, self.names)


def _shares(scores: Floats, sizes: NDArray[Any]) -> tuple[Floats, Floats]:
    """Each option's chance within its choice, and each choice's log of the sum of its odds."""
    starts = np.cumsum(sizes) - sizes
    best = np.maximum.reduceat(scores, starts)
    odds = np.exp(scores - np.repeat(best, sizes))
    whole = np.add.reduceat(odds, starts)
    return odds / np.repeat(whole, sizes), np.log(whole) + best


def _loss(
    scores: Floats, right: NDArray[Any], sizes: NDArray[Any], weights: Floats
) -> tuple[float, Floats, Floats]:
    """The loss, its slope in each score, and its curvature."""
    chances, everything = _shares(scores, sizes)
    among_right, of_right = _shares(np.where(right, scores, -1e9), sizes)
    each = np.repeat(weights, sizes)
    return (
        float(weights @ (everything - of_right)),
        each * (chances - among_right),
        each * chances * (1 - chances),
    )


def _weights(options: Options) -> tuple[Floats, Floats]:
    """The weights for real sheets and for real tills, and each option's score as it was fitted."""
    spreads = np.array([SPREADS["shared"], *[SPREADS["form"]] * 2, *[SPREADS["source"]] * 2])
    # For each pair of form and source, which of the five parts of a weight count.
    mix = np.array([[1, 1 - till, till, 1 - made, made] for till in (0, 1) for made in (0, 1)]) * spreads
    case = 2 * options.till + options.generated
    rows = [np.flatnonzero(case == each) for each in range(4)]
    blocks = [options.degrees[own] for own in rows]

    def by_case(flat: Floats) -> Floats:
        weights: Floats = mix @ flat.reshape(5, -1) + LEANING * options.signs
        return weights

    def scored(weights: Floats) -> Floats:
        scores = np.zeros(len(case))
        for own, block, each in zip(rows, blocks, weights, strict=True):
            scores[own] = block @ each
        return scores

    def cost(flat: Floats) -> tuple[float, Floats]:
        weights = by_case(flat)
        loss, slope, _ = _loss(scored(weights), options.right, options.sizes, options.weights)
        penalty, slopes = wrong_way(weights, options.signs)
        slopes += np.array([block.T @ slope[own] for own, block in zip(rows, blocks, strict=True)])
        return loss + penalty + float(flat @ flat) / 2, (mix.T @ slopes).ravel() + flat

    best = by_case(lowest(cost, 5 * len(options.names)))
    return best[::2], scored(best)


def lowest(cost: Callable[[Floats], tuple[float, Floats]], size: int) -> Floats:
    """The weights at which a cost, which also gives its slopes, is lowest."""
    limits = {"maxiter": 300, "ftol": 1e-7}
    best: Floats = minimize(cost, np.zeros(size), jac=True, method="L-BFGS-B", options=limits).x
    return best


def wrong_way(weights: Floats, signs: NDArray[np.int_]) -> tuple[float, Floats]:
    """The penalty for weights that point against their signals' directions, and its slopes."""
    wrong = np.where(weights * signs < 0, weights, 0)
    return float(_STIFFNESS * (wrong**2).sum() / 2), _STIFFNESS * wrong


def _trees(options: Options, scores: Floats) -> list[Tree]:
    """Fitted to the finalists of each choice, as they are used."""
    choice = np.repeat(np.arange(len(options.sizes)), options.sizes)
    place = np.empty(len(scores), int)
    starts = np.cumsum(options.sizes) - options.sizes
    place[np.lexsort((-scores, choice))] = np.arange(len(scores)) - starts[choice]
    empty = options.degrees[:, [at for at, name in enumerate(options.names) if name in EMPTY]]
    kept = (place < FINALISTS) | (empty.getnnz(axis=1) > 0)
    winnable = np.bincount(choice, kept & options.right) > 0
    kept &= winnable[choice]
    sizes, weights = np.bincount(choice[kept], minlength=len(winnable))[winnable], options.weights[winnable]
    columns = np.hstack([options.degrees[kept].toarray(), options.context[kept]])

    def objective(added: Floats, _: object) -> tuple[Floats, Floats]:
        _, slope, curvature = _loss(scores[kept] + added, options.right[kept], sizes, weights)
        return slope, curvature

    signs = [*options.signs.tolist(), *[0] * len(options.context_names)]
    booster = lightgbm.train(
        {**BOOSTING, "objective": objective, "monotone_constraints": signs}, lightgbm.Dataset(columns), TREES
    )
    names = [*options.names, *options.context_names]

    def plain(node: dict[str, Any]) -> Tree:
        if "leaf_value" in node:
            return round(node["leaf_value"], 3)
        branches = plain(node["left_child"]), plain(node["right_child"])
        return [names[node["split_feature"]], round(node["threshold"], 3), *branches]

    trees = (plain(tree["tree_structure"]) for tree in booster.dump_model()["tree_info"])
    return [tree for tree in trees if isinstance(tree, list)]


def fit_table(choices: Sequence[Choice], with_trees: bool = True) -> Table:
    options = Options(choices)
    weights, scores = _weights(options)
    sheet, till = (
        {
            name: round(float(w), 2)
            for name, w in zip(options.names, own, strict=True)
            if abs(w) >= _LEAST_WEIGHT
        }
        for own in weights
    )
    return Table(till=till, sheet=sheet, trees=_trees(options, scores) if with_trees else [])
