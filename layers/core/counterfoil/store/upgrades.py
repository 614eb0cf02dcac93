"""Brings what an earlier release stored up to today's format, as it is read. Nothing is written back for that.

A step takes a record's JSON from the format before its own. A new field with a default needs none.
"""

from collections.abc import Callable
from decimal import Decimal
from typing import Any, TypeVar

from pydantic import BaseModel

from counterfoil.domain.approval.version import VersionData

FORMAT = 2

M = TypeVar("M", bound=BaseModel)
Tree = dict[str, Any]


class NewerFormatError(RuntimeError):
    """Something was written by a later release. Reading it here could drop what that release added."""


def require_known(found: int) -> None:
    if found > FORMAT:
        raise NewerFormatError(f"an item has format {found}; this release reads up to {FORMAT}")


def is_as_today(kind: type[BaseModel], found: int) -> bool:
    require_known(found)
    return not any(number > found for number in STEPS.get(kind, ()))


def upgraded(tree: Tree, kind: type[M], found: int) -> M:
    """The steps change `tree` in place."""
    require_known(found)
    for number, step in sorted(STEPS.get(kind, {}).items()):
        if number > found:
            step(tree)
    return kind.model_validate(tree)


# A step names what its format had, and never asks today's model.
_FIGURES_OF_FORMAT_1 = {
    "totals": "subtotal total_discount charges taxable_amount cgst sgst igst cess tax round_off total prepaid "
    "amount_due",
    "line_items": "quantity unit_price discount taxable_amount cgst_rate cgst_amount sgst_rate sgst_amount "
    "igst_rate igst_amount tax_rate tax_amount total",
    "tax_breakdown": "rate taxable_amount tax_amount",
}


def _version_data_to_2(tree: Tree) -> None:
    """Format 1 held 0 for an unread figure, told apart by having no confidence, and custom fields in the markup."""
    extraction = tree["extraction"]
    invoice, read = extraction["invoice"], extraction["confidence"]
    for group, names in _FIGURES_OF_FORMAT_1.items():
        held = invoice[group]
        rows = (
            {group: held} if isinstance(held, dict) else {f"{group}[{n}]": row for n, row in enumerate(held)}
        )
        for prefix, row in rows.items():
            for name in names.split():
                if not (Decimal(row[name]) or f"{prefix}.{name}" in read):
                    del row[name]
    if not (invoice["invoice"]["reverse_charge"] or "invoice.reverse_charge" in read):
        del invoice["invoice"]["reverse_charge"]
    extraction["custom_fields"] = tree["markup"].pop("custom_fields")


STEPS: dict[type[BaseModel], dict[int, Callable[[Tree], None]]] = {VersionData: {2: _version_data_to_2}}
"""For each kind of record, the step to each format that changed it."""
