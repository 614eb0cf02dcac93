"""The whole training, and its cross-validation: each real document is judged by a model that left its layout out."""

import time
from collections.abc import Sequence
from dataclasses import dataclass

from counterfoil.domain.invoice.checks import Checks
from counterfoil.domain.invoice.extraction import SURE, Extraction
from counterfoil.evaluation.report import Report, score
from counterfoil.evaluation.results import Result
from counterfoil.extraction.fields import find_fields
from counterfoil.extraction.model import Model, Table
from counterfoil.validation.check import check
from training.calibration import Verdict, fit_calibration, judge, sure_from
from training.choices import Choice, record
from training.corpus import FOLDS, Example, real_examples
from training.disguises import disguised
from training.invented import drill_examples, generated_examples
from training.parallel import in_parallel
from training.ranking import fit_table

_WARM_UP_ROUNDS = 3
_ONLY_PRUNE = ("totals.total", "totals.tax")
"""These pick the finalists for `sums`, which has the trees."""


@dataclass
class Judged:
    example: Example
    extraction: Extraction
    checks: Checks
    seconds: float
    """Of CPU, to extract it after reading."""


def report(judged: Sequence[Judged]) -> Report:
    names = [f"{one.example.set_name}/{one.example.labelled.file}" for one in judged]
    pairs = list(zip(names, judged, strict=True))
    labelled = [one.example.labelled.model_copy(update={"file": name}) for name, one in pairs]
    return score(labelled, [Result.of(name, one.extraction, one.checks) for name, one in pairs])


def all_examples() -> list[Example]:
    real = real_examples()
    return [*real, *in_parallel(disguised, real), *generated_examples(), *drill_examples()]


def uncalibrated(tables: dict[str, Table]) -> Model:
    return Model(tables=tables, calibration={}, sure=SURE)


def record_all(examples: Sequence[Example], model: Model) -> list[Choice]:
    return [choice for own in in_parallel(lambda example: record(example, model), examples) for choice in own]


def fit_tables(
    choices: Sequence[Choice], left_out: int | None = None, with_trees: bool = True
) -> dict[str, Table]:
    kept = [choice for choice in choices if choice.fold != left_out]
    names = sorted({choice.table for choice in kept})

    def fit(name: str) -> Table:
        return fit_table([c for c in kept if c.table == name], with_trees and name not in _ONLY_PRUNE)

    return dict(zip(names, in_parallel(fit, names), strict=True))


def warmed_up(examples: Sequence[Example]) -> Model:
    """Later choices rest on earlier ones, as the currency does on the total, so rough weights come first."""
    model = uncalibrated({})
    for turn in range(_WARM_UP_ROUNDS):
        choices = record_all(examples[turn::_WARM_UP_ROUNDS], model)
        model = uncalibrated(fit_tables(choices, with_trees=False))
    return model


def with_calibration(
    tables: dict[str, Table], verdicts: Sequence[Verdict], left_out: int | None = None
) -> Model:
    kept = [verdict for verdict in verdicts if verdict.fold != left_out]
    calibration = fit_calibration(kept)
    return Model(tables=tables, calibration=calibration, sure=sure_from(kept, calibration))


def judge_all(examples: Sequence[Example], folds: Sequence[dict[str, Table]]) -> list[Verdict]:
    verdicts = in_parallel(lambda example: judge(example, uncalibrated(folds[example.fold])), examples)
    return [verdict for own in verdicts for verdict in own]


def extracted(example: Example, model: Model) -> Judged:
    start = time.process_time()
    extraction = find_fields(example.readings, example.embedded, look_again=example.look_again, model=model)
    return Judged(example, extraction, check(extraction), time.process_time() - start)


def train(examples: Sequence[Example]) -> tuple[Model, list[Judged]]:
    """The model that has learned from all the examples, and the cross-validated result of each real one."""
    choices = record_all(examples, warmed_up(examples))
    folds = [fit_tables(choices, fold) for fold in range(FOLDS)]
    verdicts = judge_all(examples, folds)
    models = in_parallel(lambda fold: with_calibration(folds[fold], verdicts, fold), range(FOLDS))
    real = [example for example in examples if example.is_real]
    judged = in_parallel(lambda example: extracted(example, models[example.fold]), real)
    return with_calibration(fit_tables(choices), verdicts), judged
