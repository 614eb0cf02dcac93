"""Why a person must look at a document, in a few plain sentences."""

import re
from collections.abc import Iterator, Sequence

from counterfoil.domain.invoice.checks import RuleResult
from counterfoil.domain.invoice.extraction import KEY_FIELDS, SURE
from counterfoil.domain.invoice.labels import field_name
from counterfoil.validation.facts import Facts
from counterfoil.validation.rule import fault_of

_MOST_FAULTS = 6


def review_reasons(facts: Facts, faults: Sequence[RuleResult]) -> list[str]:
    """Empty when the document may pass. `faults` are the failed results that hold a document."""
    by_rule: dict[str, list[RuleResult]] = {}
    # Warnings that hold are rare and grave, so a long list must not crowd them out.
    for fault in sorted(faults, key=lambda fault: fault.severity == "error"):
        by_rule.setdefault(fault.rule_name, []).append(fault)
    sentences = [_sentence(results) for results in by_rule.values()]
    if (more := len(sentences) - _MOST_FAULTS) > 1:
        sentences[_MOST_FAULTS:] = [f"{more} more rules failed."]
    return list(dict.fromkeys([*facts.extraction.holds, *sentences, *_doubts(facts)]))


def _doubts(facts: Facts) -> Iterator[str]:
    """An absent key field is left to the rule that requires it."""
    extraction = facts.extraction
    for path in KEY_FIELDS:
        if not facts.has(path) or facts.set_by_person(path):
            continue
        if extraction.provenance.get(path) == "disagreement":
            yield f"The two readings of the {_label(path)} disagree."
        elif extraction.confidence.get(path, 0) < SURE:
            yield f"The {_label(path)} is not certain."


def _sentence(results: list[RuleResult]) -> str:
    first, *others = results
    more = f" (and {len(others)} more like it)" if others else ""
    return f"The {_label(first.field_path)} {fault_of(first)}{more}."


def _label(path: str) -> str:
    """A field path in words: `seller's GSTIN`, `total of line 3`."""
    section, name = path.rpartition(".")[0], field_name(path)
    if row := re.fullmatch(r"(\w+)\[(\d+)\]", section):
        return f"{name} of {'line' if row[1] == 'line_items' else 'tax row'} {int(row[2]) + 1}"
    return f"{section}'s {name}" if section in ("seller", "buyer") else name
