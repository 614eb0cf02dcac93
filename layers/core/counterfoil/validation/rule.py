"""The one shape of a rule: a name, a level, and a test that yields a finding for each place it looks."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from decimal import Decimal

from counterfoil.domain.invoice.checks import RuleResult, RuleType, Severity
from counterfoil.validation.facts import Facts

WHOLE_DOCUMENT = "document"
"""The field path of a finding that is about no one field."""

_TYPES: dict[str, RuleType] = {
    "Required": "required_field",
    "Format": "regex",
    "Math": "sum_check",
    "Cross-field": "cross_field",
    "Logical": "custom",
}


@dataclass(frozen=True)
class Finding:
    path: str
    passed: bool
    expected: str
    actual: str
    fault: str
    """What is wrong if it did not pass, worded to follow the field's name: `is missing`."""
    excused: bool = False
    """An ordinary cause would explain the fault, so it only warns."""

    def excuse(self, cause: str) -> "Finding":
        return replace(self, fault=f"{self.fault}; {cause}", excused=True)


Test = Callable[[Facts], Iterable[Finding]]


@dataclass(frozen=True)
class Rule:
    name: str
    """Starts with its kind, such as `Math: `."""
    severity: Severity
    test: Test
    """Yields nothing where its inputs are absent."""
    reconciles: bool = False
    gst: bool = False
    holds: bool = False
    """Though it only warns, a person must look."""

    def run(self, facts: Facts) -> Iterator[RuleResult]:
        if self.gst and not facts.is_gst:
            return
        kind = self.name.partition(":")[0]
        success = {"Required": "is present", "Format": "has valid format"}.get(kind, "passes")
        for finding in self.test(facts):
            yield RuleResult(
                rule_name=self.name,
                rule_type=_TYPES[kind],
                severity="warning" if finding.excused else self.severity,
                passed=finding.passed,
                field_path=finding.path,
                expected_value=finding.expected,
                actual_value=finding.actual,
                message=f"{self.name}: {finding.path} {success if finding.passed else finding.fault}",
                reconciliation_critical=self.reconciles,
            )


def fault_of(result: RuleResult) -> str:
    """A failed result's message without its rule and field."""
    return result.message.removeprefix(f"{result.rule_name}: {result.field_path} ")


def sum_finding(
    facts: Facts, path: str, sums: list[Decimal], source: str, roundings: int | None = None
) -> Finding:
    """Compares a field with each accepted way to work it out. A failure quotes the first, the usual way."""
    actual = facts.amount(path)
    fitting = [amount for amount in sums if facts.near(amount, actual, roundings)]
    expected, shown = facts.money((fitting or sums)[0]), facts.money(actual)
    return Finding(path, bool(fitting), expected, shown, f"is {shown}, but {source} gives {expected}")
