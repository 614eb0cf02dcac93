"""Field paths, such as `totals.total` and `line_items[0].description`."""

from collections.abc import Callable, Iterator
from decimal import Decimal
from typing import Any

from pydantic import BaseModel

Value = str | Decimal | bool


def leaves(model: BaseModel, prefix: str = "") -> Iterator[tuple[str, Value]]:
    """Every field of an invoice, with its path, in the invoice's own order."""
    for name, value in model:
        if isinstance(value, BaseModel):
            yield from leaves(value, f"{prefix}{name}.")
        elif isinstance(value, list):
            for index, row in enumerate(value):
                yield from leaves(row, f"{prefix}{name}[{index}].")
        else:
            yield f"{prefix}{name}", value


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
