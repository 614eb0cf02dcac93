"""What the rules found, and whether a person must look."""

from dataclasses import dataclass
from typing import Literal

from pydantic import BaseModel

RuleType = Literal["required_field", "regex", "sum_check", "cross_field", "custom"]
Severity = Literal["error", "warning"]
Status = Literal["pending", "valid", "warning", "invalid"]


class RuleResult(BaseModel):
    rule_name: str
    rule_type: RuleType
    severity: Severity
    passed: bool
    field_path: str
    expected_value: str
    actual_value: str
    message: str
    reconciliation_critical: bool


class Checks(BaseModel):
    results: list[RuleResult]
    validation_status: Status
    reconciliation_status: Status
    needs_review: bool
    review_reasons: list[str]


@dataclass(frozen=True)
class History:
    """What the tenant's earlier documents say about this one.

    It names no document, because a rule's message is shown to everyone who may see this one.
    """

    same_file: bool = False
    same_number: bool = False
    """An earlier document has this seller and this number."""
    earlier_account: str = ""
    """The bank account that this seller gave before, or empty if none is known."""
