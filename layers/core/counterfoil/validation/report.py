"""Rule results summed up, and gathered by field."""

from collections.abc import Iterable
from typing import Literal

from pydantic import BaseModel

from counterfoil.domain.invoice.catalogue import STANDARD, Catalogue
from counterfoil.domain.invoice.checks import RuleResult
from counterfoil.domain.invoice.extraction import Extraction
from counterfoil.validation.facts import is_present
from counterfoil.validation.rule import WHOLE_DOCUMENT, fault_of

UNSURE = 0.5
"""A value read with this confidence or less is `unsure`, whatever the rules say."""


class RuleCounts(BaseModel):
    total: int
    passed: int
    errors: int
    warnings: int


class FieldStatus(BaseModel):
    status: Literal["valid", "invalid", "unsure"] = "valid"
    messages: list[str] = []


def summarise(results: Iterable[RuleResult]) -> RuleCounts:
    outcomes = ["passed" if result.passed else result.severity for result in results]
    return RuleCounts(
        total=len(outcomes),
        passed=outcomes.count("passed"),
        errors=outcomes.count("error"),
        warnings=outcomes.count("warning"),
    )


def field_statuses(
    extraction: Extraction, results: Iterable[RuleResult], catalogue: Catalogue = STANDARD
) -> dict[str, FieldStatus]:
    """A status for every field that has a value or that a rule looked at."""
    statuses: dict[str, FieldStatus] = {}
    for path, value in extraction.values(catalogue).items():
        if is_present(value):
            doubtful = extraction.confidence.get(path, 0) <= UNSURE
            statuses[path] = FieldStatus(status="unsure" if doubtful else "valid")
    for result in results:
        if result.field_path == WHOLE_DOCUMENT:
            continue
        field = statuses.setdefault(result.field_path, FieldStatus())
        if not result.passed:
            field.messages.append(f"{result.rule_name}: {fault_of(result).removeprefix('has ')}")
            if field.status != "invalid":
                field.status = "invalid" if result.severity == "error" else "unsure"
    return statuses
