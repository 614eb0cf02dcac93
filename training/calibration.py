"""Fits the chance that a chosen value is right, on documents that the ranker which chose it had not seen."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import expit

from counterfoil.domain.invoice.extraction import SURE
from counterfoil.evaluation.matching import field_is_right
from counterfoil.extraction.calibration import ceiling_of, grounds
from counterfoil.extraction.fields import first_invoice
from counterfoil.extraction.invoice import read_invoice
from counterfoil.extraction.model import Model, Weights, weigh
from counterfoil.extraction.ranking import Ranker
from counterfoil.extraction.second_look import with_a_second_look
from counterfoil.extraction.sources import coded_totals, find_codes
from counterfoil.extraction.weighing import Signals
from training.corpus import Example, Source
from training.directions import signs_of
from training.ranking import Floats, lowest, wrong_way

FIELDS = (
    *(
        f"invoice.{name}"
        for name in ("invoice_number", "invoice_date", "due_date", "currency", "purchase_order")
    ),
    *(f"{party}.{name}" for party in ("seller", "buyer") for name in ("name", "address")),
    *(f"totals.{name}" for name in ("total", "tax", "taxable_amount", "cgst", "sgst", "igst")),
)
WRONG_AMONG_SURE = 0.008
"""Under the 1 in 100 that is meant, as new documents are wrong a little more often than is expected."""
# Wrong values are few, so fields share their weights, and each departs only as far as its own demand.
SPREADS = {"shared": 1.5, "field": 0.25, "source": 0.15}
_HELD_OUT = "held out"


@dataclass
class Verdict:
    path: str
    grounds: Signals
    right: bool
    is_capped: bool
    weight: float
    source: Source
    is_held_out: bool
    fold: int


def judge(example: Example, model: Model) -> list[Verdict]:
    document, readings, _ = first_invoice(example.readings, model)
    ranker, coded = Ranker(model, document), coded_totals(find_codes([each.page for each in readings]))
    fields, _ = read_invoice(document, ranker, coded)
    fields = with_a_second_look(fields, example.look_again)
    labels = example.labelled.fields
    return [
        Verdict(
            path,
            grounds(found, ranker.context),
            field_is_right(path, found.value, labels[path]),
            ceiling_of(found) < SURE,
            example.weight,
            example.source,
            example.is_held_out,
            example.fold,
        )
        for path, found in fields.items()
        if path in FIELDS and path in labels and found.value
        # A typed page only claims to be smudged, and is never misread.
        if example.source is not Source.TYPED or ceiling_of(found) >= SURE
    ]


def fit_calibration(verdicts: Sequence[Verdict]) -> dict[str, Weights]:
    names = sorted({name for verdict in verdicts for name in verdict.grounds})
    degrees = np.array([[verdict.grounds.get(name, 0) for name in names] for verdict in verdicts], float)
    right, weights = np.array([(verdict.right, verdict.weight) for verdict in verdicts], float).T
    cases = sorted({_case(verdict) for verdict in verdicts} | {(path, _HELD_OUT) for path in FIELDS})
    case = np.array([cases.index(_case(verdict)) for verdict in verdicts])
    groups = sorted({group for _, group in cases})
    # For each case, how much of each part of a weight counts.
    mix = np.array(
        [
            [SPREADS["shared"], *(SPREADS["field"] * (path == each) for each in FIELDS)]
            + [SPREADS["source"] * (group == each) for each in groups]
            for path, group in cases
        ]
    )
    members, signs = np.eye(len(cases))[case].T, signs_of("calibration", names)

    def cost(flat: Floats) -> tuple[float, Floats]:
        own = mix @ flat.reshape(-1, len(names))
        odds = (own[case] * degrees).sum(axis=1)
        penalty, slopes = wrong_way(own, signs)
        slopes += members @ (degrees * (weights * (expit(odds) - right))[:, None])
        loss = weights @ (np.logaddexp(0, odds) - right * odds)
        return loss + penalty + flat @ flat / 2, (mix.T @ slopes).ravel() + flat

    fitted = (mix @ lowest(cost, mix.shape[1] * len(names)).reshape(-1, len(names))).round(2)
    return {
        path: dict(zip(names, fitted[cases.index((path, _HELD_OUT))].tolist(), strict=True))
        for path in FIELDS
    }


def _case(verdict: Verdict) -> tuple[str, str]:
    """Documents whose misses were mended are right more often than a new one, so it is the others that count."""
    is_held_out = verdict.is_held_out and verdict.source is Source.REAL
    return verdict.path, _HELD_OUT if is_held_out else verdict.source.name


def sure_from(verdicts: Sequence[Verdict], calibration: dict[str, Weights]) -> float:
    """The lowest chance above which few enough of the real documents' values are wrong."""
    free = [verdict for verdict in verdicts if verdict.source is Source.REAL and not verdict.is_capped]
    chances = np.sort(expit([weigh(calibration[verdict.path], verdict.grounds) for verdict in free]))[::-1]
    # Counting the wrong ones would move the line with each of a dozen documents, so their chances are added.
    expected = np.cumsum(1 - chances) / np.arange(1, len(chances) + 1)
    return round(max(SURE, float(chances[expected <= WRONG_AMONG_SURE].min(initial=0.99))), 3)
