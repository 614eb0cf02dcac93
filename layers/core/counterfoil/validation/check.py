"""Runs every rule on an extraction and decides whether a person must look."""

from collections.abc import Sequence
from datetime import date, datetime, timedelta, timezone

from counterfoil.domain.invoice.catalogue import STANDARD, Catalogue
from counterfoil.domain.invoice.checks import Checks, History, RuleResult, Status
from counterfoil.domain.invoice.extraction import Extraction
from counterfoil.validation import (
    cross_field,
    custom,
    formats,
    gst_taxes,
    line_sums,
    logical,
    required,
    total_sums,
)
from counterfoil.validation.facts import Facts
from counterfoil.validation.report import summarise
from counterfoil.validation.review import review_reasons

RULES = [
    *required.RULES,
    *formats.RULES,
    *line_sums.RULES,
    *total_sums.RULES,
    *cross_field.RULES,
    *gst_taxes.RULES,
    *logical.RULES,
]

_HOLDING = {rule.name for rule in RULES if rule.holds}
_NO_HISTORY = History()
# A date is in the future only when it has begun nowhere on Earth.
_EARLIEST_ZONE = timezone(timedelta(hours=14))


def check(
    extraction: Extraction,
    history: History = _NO_HISTORY,
    today: date | None = None,
    catalogue: Catalogue = STANDARD,
    accepted_error_rate: float | None = None,
) -> Checks:
    """With no accepted error rate, each key field must be sure."""
    facts = Facts(extraction, history, today or datetime.now(_EARLIEST_ZONE).date(), catalogue)
    results = [result for rule in (*RULES, *custom.rules(catalogue)) for result in rule.run(facts)]
    reasons = review_reasons(facts, [result for result in results if _holds(result)], accepted_error_rate)
    return Checks(
        results=results,
        validation_status=_status(results),
        reconciliation_status=_status([result for result in results if result.reconciliation_critical]),
        needs_review=bool(reasons),
        review_reasons=reasons,
    )


def _holds(result: RuleResult) -> bool:
    return not result.passed and (result.severity == "error" or result.rule_name in _HOLDING)


def _status(results: Sequence[RuleResult]) -> Status:
    summary = summarise(results)
    return "invalid" if summary.errors else "warning" if summary.warnings else "valid"
