"""Why a person must look at a document, in a few plain sentences."""

from collections.abc import Iterator, Sequence

from counterfoil.domain.invoice.catalogue import KEY_FIELDS
from counterfoil.domain.invoice.checks import RuleResult
from counterfoil.domain.invoice.extraction import SURE
from counterfoil.validation.facts import Facts
from counterfoil.validation.risk import chance_of_error, chances_of_error
from counterfoil.validation.rule import fault_of

_MOST_FAULTS = 6
_A_GUESS = 0.65
"""Held at any accepted error rate. It covers a date that could be read either way round."""


def review_reasons(
    facts: Facts, faults: Sequence[RuleResult], accepted_error_rate: float | None
) -> list[str]:
    """Empty when the document may pass. `faults` are the failed results that hold a document."""
    by_rule: dict[str, list[RuleResult]] = {}
    # Warnings that hold are rare and grave, so a long list must not crowd them out.
    for fault in sorted(faults, key=lambda fault: fault.severity == "error"):
        by_rule.setdefault(fault.rule_name, []).append(fault)
    sentences = [_sentence(facts, results) for results in by_rule.values()]
    if (more := len(sentences) - _MOST_FAULTS) > 1:
        sentences[_MOST_FAULTS:] = [f"{more} more rules failed."]
    reasons = [*facts.extraction.holds, *sentences, *_doubts(facts, by_risk=accepted_error_rate is not None)]
    if accepted_error_rate is not None:
        reasons += _too_risky(facts, accepted_error_rate)
    return list(dict.fromkeys(reasons))


def _doubts(facts: Facts, by_risk: bool) -> Iterator[str]:
    """An absent key field is left to the rule that requires it."""
    extraction = facts.extraction
    required = [field.path for field in facts.catalogue.custom.values() if field.is_required]
    for path in (*KEY_FIELDS, *(path for path in required if path in extraction.confidence)):
        if not facts.has(path) or facts.set_by_person(path):
            continue
        if extraction.provenance.get(path) == "disagreement":
            yield f"The two readings of the {facts.catalogue.in_words(path)} disagree."
        elif extraction.confidence.get(path, 0) < (_A_GUESS if by_risk and path in KEY_FIELDS else SURE):
            yield f"The {facts.catalogue.in_words(path)} is not certain."


def _too_risky(facts: Facts, accepted: float) -> Iterator[str]:
    if (chance := chance_of_error(facts.extraction)) > accepted:
        chances = chances_of_error(facts.extraction)
        weakest = facts.catalogue.in_words(max(chances, key=chances.__getitem__))
        yield (
            f"The chance of a wrong key field is about {100 * chance:g}%, and you accept {100 * accepted:g}%. "
            f"The {weakest} is the least certain."
        )


def _sentence(facts: Facts, results: list[RuleResult]) -> str:
    first, *others = results
    more = f" (and {len(others)} more like it)" if others else ""
    return f"The {facts.catalogue.in_words(first.field_path)} {fault_of(first)}{more}."
