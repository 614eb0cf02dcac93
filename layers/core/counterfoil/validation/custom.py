"""The rules that follow from a tenant's definitions of custom fields."""

from collections.abc import Iterator

from counterfoil.domain.invoice.catalogue import Catalogue, Field
from counterfoil.domain.invoice.kinds import Kind
from counterfoil.validation.facts import Facts
from counterfoil.validation.required import always
from counterfoil.validation.rule import Finding, Rule, Test


def rules(catalogue: Catalogue) -> Iterator[Rule]:
    for field in catalogue.custom.values():
        if field.is_required:
            yield Rule(f"Required: {field.heading}", "error", always(field.path))
        if field.kind is Kind.DATE or field.kind.is_figure:
            yield Rule(
                f"Format: {field.heading}", "error" if field.is_required else "warning", _of_its_kind(field)
            )


def _of_its_kind(field: Field) -> Test:
    """Only text that was entered before the field was defined can fail."""
    wanted = "a date, as YYYY-MM-DD" if field.kind is Kind.DATE else "a number"

    def test(facts: Facts) -> Iterator[Finding]:
        if text := facts.extraction.custom_fields.get(field.name):
            yield Finding(field.path, field.read(text) is not None, wanted, text, f"is not {wanted}")

    return test
