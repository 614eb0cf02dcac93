"""The flat view of an invoice: nine fields, as strings."""

from decimal import Decimal

from counterfoil.domain.invoice.catalogue import FLAT_PATHS, KEY_FIELDS
from counterfoil.domain.invoice.model import Invoice
from counterfoil.domain.invoice.spelled import in_figures


def structured_fields(invoice: Invoice) -> dict[str, str]:
    """The flat fields that have a value."""
    fields = {}
    for name, path in FLAT_PATHS.items():
        section, field = path.split(".")
        if value := getattr(getattr(invoice, section), field):
            fields[name] = in_figures(value) if isinstance(value, Decimal) else value
    return fields


def missing_key_fields(invoice: Invoice) -> list[str]:
    present = set(structured_fields(invoice))
    if invoice.invoice.invoice_type == "receipt":
        present.add("invoice_number")
    return [name for name, path in FLAT_PATHS.items() if path in KEY_FIELDS and name not in present]
