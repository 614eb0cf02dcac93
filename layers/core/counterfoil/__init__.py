"""Counterfoil turns invoices and receipts into checked data."""

from importlib import import_module
from typing import TYPE_CHECKING

from counterfoil import moved

__all__ = ["CounterfoilError", "CustomField", "Result", "extract"]

moved.install()

if TYPE_CHECKING:
    from counterfoil.domain.errors import CounterfoilError
    from counterfoil.domain.invoice.custom import CustomField
    from counterfoil.library import Result, extract
else:

    def __getattr__(name: str) -> object:
        """Every Lambda imports this package, and few of them need the pipeline."""
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module("counterfoil.library"), name)
