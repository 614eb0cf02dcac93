"""From what spoke for a chosen value to the chance that it is right, as measured on labelled documents."""

import math
from dataclasses import replace

from counterfoil.domain.invoice.extraction import SURE
from counterfoil.extraction.model import Model, weigh
from counterfoil.extraction.signals import of_reading, scaled
from counterfoil.extraction.weighing import A_GUESS, CERTAIN, Fields, Found, Signals

_LEAST = 0.001
_LEGIBLE = 0.6


def log_odds(chance: float) -> float:
    chance = min(1 - _LEAST, max(_LEAST, chance))
    return math.log(chance / (1 - chance))


def stands_alone(found: Found) -> bool:
    """A misread letter matters only where nothing else gives the same value."""
    return not any(found.support.get(name) for name in ("repeated", "adds_up", "read_alike"))


def ceiling_of(found: Found) -> float:
    """Few labelled documents are barely legible, so that doubt is not left to what they teach."""
    words = [word.confidence for span in found.spans for word in span.words]
    is_illegible = bool(words) and max(words) < _LEGIBLE and stands_alone(found)
    return min(found.ceiling, A_GUESS if is_illegible else 1.0)


def grounds(found: Found, context: Signals) -> dict[str, float]:
    """What calibration goes by."""
    reading = of_reading(found.spans)
    alone = stands_alone(found)
    return {
        "base": 1,
        "odds": log_odds(found.confidence) / 4,
        "chance": found.confidence,
        "worked_out": not found.spans,
        "doubted": found.ceiling < 1,
        "letters": scaled(sum(len(span.text) for span in found.spans), 60),
        **context,
        **reading,
        **{f"{name}_and_alone": alone * degree for name, degree in reading.items()},
        **found.support,
    }


def confidence_of(odds: float, sure: float) -> float:
    """The chance, moved so that `SURE` stands where training found 99 in 100 of the values above it right."""
    shift = max(0.0, log_odds(sure) - log_odds(SURE)) * min(1.0, max(0.0, odds / log_odds(sure)))
    return min(CERTAIN, 1 / (1 + math.exp(min(20.0, shift - odds))))


def calibrated(fields: Fields, model: Model, context: Signals) -> Fields:
    """A field that no labelled document has, such as a line's, keeps its proposer's estimate."""
    result = dict(fields)
    for path, weights in model["calibration"].items():
        if found := fields.get(path):
            confidence = confidence_of(weigh(weights, grounds(found, context)), model["sure"])
            result[path] = replace(found, confidence=max(0.01, min(confidence, ceiling_of(found))))
    return result
