"""The chance that a document which breaks no rule has a wrong number, date, seller or total.

`make train` fits `risk.json` to labelled documents. It holds a line for each key field, from the log-odds of
the field's confidence to those of its being right.
"""

import json
import math
from collections.abc import Mapping
from functools import cache
from pathlib import Path

from counterfoil.domain.invoice.catalogue import KEY_FIELDS
from counterfoil.domain.invoice.extraction import Extraction

MODEL_FILE = Path(__file__).with_name("risk.json")
_LEAST, _MOST = 0.02, 0.995

Model = Mapping[str, Mapping[str, float]]
"""For each key field, an `intercept` and a `slope`."""


@cache
def _trained() -> Model:
    model: Model = json.loads(MODEL_FILE.read_text("utf-8"))
    return model


def log_odds(confidence: float) -> float:
    confidence = min(_MOST, max(_LEAST, confidence))
    return math.log(confidence / (1 - confidence))


def read_key_fields(extraction: Extraction) -> dict[str, float]:
    """The confidence of each key field that could be misread: not typed by a person, nor taken from XML."""
    return {
        path: extraction.confidence[path]
        for path in KEY_FIELDS
        if path in extraction.confidence
        and extraction.provenance.get(path) != "manual_edit"
        and not (path in extraction.evidence and extraction.evidence[path].element)
    }


def chances_of_error(extraction: Extraction, model: Model | None = None) -> dict[str, float]:
    lines = model or _trained()
    return {
        path: 1 / (1 + math.exp(lines[path]["intercept"] + lines[path]["slope"] * log_odds(confidence)))
        for path, confidence in read_key_fields(extraction).items()
    }


def chance_of_error(extraction: Extraction, model: Model | None = None) -> float:
    return round(1 - math.prod(1 - chance for chance in chances_of_error(extraction, model).values()), 3)
