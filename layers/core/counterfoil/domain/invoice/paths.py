"""Field paths, such as `totals.total`, `line_items[0].description` and `custom_fields.cost_centre`."""

import re
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from pydantic import BaseModel

from counterfoil.domain.invoice.kinds import Value
from counterfoil.domain.invoice.model import Invoice

CUSTOM = "custom_fields"

_ROW = re.compile(r"(\w+)\[(\d{1,6})\]", re.ASCII)


def split(path: str) -> tuple[str, int | None, str]:
    """The group, the row if it has one, and the name. An untyped custom field's name may hold dots."""
    group, dot, name = path.partition(".")
    if not (group and dot):
        return "", None, path
    row = _ROW.fullmatch(group) if group.endswith("]") else None
    return (row[1], int(row[2]), name) if row else (group, None, name)


def custom_path(name: str) -> str:
    return f"{CUSTOM}.{name}"


def without_custom_name(path: str) -> str:
    """For the audit log. A custom field's name is a user's own text, and so stays out of it."""
    return CUSTOM if split(path)[0] == CUSTOM else path


def leaves(model: BaseModel, prefix: str = "") -> Iterator[tuple[str, Value | None]]:
    """Every field of an invoice, with its path, in the invoice's own order."""
    for name, value in vars(model).items():
        if isinstance(value, list):
            for index, row in enumerate(value):
                yield from leaves(row, f"{prefix}{name}[{index}].")
        elif value is None or isinstance(value, Value):
            yield f"{prefix}{name}", value
        else:
            yield from leaves(value, f"{prefix}{name}.")


def mirror(model: BaseModel, leaf: Callable[[str], object], prefix: str = "") -> dict[str, Any]:
    """A tree in the invoice's shape, with `leaf(path)` in place of each value."""
    tree: dict[str, Any] = {}
    for name, value in model:
        if isinstance(value, BaseModel):
            tree[name] = mirror(value, leaf, f"{prefix}{name}.")
        elif isinstance(value, list):
            tree[name] = [mirror(row, leaf, f"{prefix}{name}[{i}].") for i, row in enumerate(value)]
        else:
            tree[name] = leaf(f"{prefix}{name}")
    return tree


def invoice_of(values: Mapping[str, Value]) -> Invoice:
    tree: dict[str, Any] = {}
    for path, value in values.items():
        group, row, name = split(path)
        if row is None:
            (tree.setdefault(group, {}) if group else tree)[name] = value
        else:
            rows = tree.setdefault(group, [])
            rows += [{} for _ in range(row + 1 - len(rows))]
            rows[row][name] = value
    return Invoice.model_validate(tree)
