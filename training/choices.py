"""Runs extraction on a labelled document, and notes each choice that it makes with the right answer."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from rapidfuzz import fuzz

from counterfoil.domain.invoice.kinds import Value
from counterfoil.evaluation.matching import field_is_right
from counterfoil.evaluation.truth import KINDS, Comparison, Label
from counterfoil.extraction.fields import first_invoice
from counterfoil.extraction.invoice import read_invoice
from counterfoil.extraction.model import Model
from counterfoil.extraction.ranking import Option, Ranker
from counterfoil.extraction.sources import coded_totals, find_codes
from counterfoil.extraction.text.document_text import DocumentText
from counterfoil.extraction.text.folding import squash
from counterfoil.extraction.weighing import Signals
from training.corpus import Example, Source

_MISREAD = 70
"""A name that is this like its label, out of 100, is the right one, badly read."""


@dataclass
class Choice:
    table: str
    context: Signals
    names: list[str]
    degrees: NDArray[np.float32]
    """A row for each option, and a column for each name."""
    right: NDArray[np.bool_]
    weight: float
    source: Source
    fold: int


class _Recorder(Ranker):
    def __init__(self, model: Model, document: DocumentText, example: Example) -> None:
        super().__init__(model, document)
        self.example = example
        self.choices: list[Choice] = []

    def chances(self, name: str, options: Sequence[Option]) -> list[float]:
        example = self.example
        right = right_options(options, example.labelled.fields)
        if 0 < len(right) < len(options):
            names = sorted({name for option in options for name, degree in option.signals.items() if degree})
            degrees = np.array(
                [[option.signals.get(name) or 0 for name in names] for option in options], np.float32
            )
            marks = np.isin(range(len(options)), right)
            self.choices.append(
                Choice(
                    name, self.context, names, degrees, marks, example.weight, example.source, example.fold
                )
            )
        return super().chances(name, options)


def record(example: Example, model: Model) -> list[Choice]:
    document, readings, _ = first_invoice(example.readings, model)
    recorder = _Recorder(model, document, example)
    read_invoice(document, recorder, coded_totals(find_codes([reading.page for reading in readings])))
    return recorder.choices


def right_options(options: Sequence[Option], labels: Mapping[str, Label]) -> list[int]:
    """The places of those that no label speaks against. A field with no label rules nothing out."""
    places = list(range(len(options)))
    for path in dict.fromkeys(path for option in options for path in option.claims if path in labels):
        label = labels[path]
        claims = {place: options[place].claims[path] for place in places if path in options[place].claims}
        fitting = [place for place, claim in claims.items() if _is_right(path, claim, label)]
        misread = [place for place, claim in claims.items() if _likeness(path, claim, label) >= _MISREAD]
        missed = [place for place in places if place not in claims]
        absent = [place for place, claim in claims.items() if claim is None]
        if path == "invoice.invoice_type" and not fitting:
            # A page may have no title, and a till may call its receipt an invoice.
            places = places if label == ("receipt",) else absent
        else:
            places = fitting or misread or missed or absent or places
    return places


def _likeness(path: str, claim: Value | None, label: Label) -> float:
    if not (claim and isinstance(label, tuple) and KINDS[path] is Comparison.NAME):
        return 0
    return max(fuzz.ratio(squash(str(claim)), squash(spelling)) for spelling in label)


def _is_right(path: str, claim: Value | None, label: Label) -> bool:
    if claim and label and KINDS[path] is Comparison.NAME and _likeness(path, claim, label) < _MISREAD:
        return False  # the scorer's own comparison is slow
    return field_is_right(path, claim, label)
