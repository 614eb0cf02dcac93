"""An invoice as rows of a ledger, for CSV and XLSX alike. A credit note is negative here."""

from decimal import Decimal

from counterfoil.domain.invoice.model import Invoice, LineItem
from counterfoil.domain.invoice.paths import Value, leaves
from counterfoil.export.record import ExportRecord


def _column(path: str) -> str:
    section, _, field = path.rpartition(".")
    return f"{section}_{field}" if section in ("seller", "buyer") else field


_COLUMN_OF = {path: _column(path) for path, _ in leaves(Invoice())}
DOCUMENT_COLUMNS = ["document_id", "document_name", *_COLUMN_OF.values()]
LINE_COLUMNS = ["line_number", *(f"line_{field}" for field in LineItem.model_fields)]

Row = dict[str, Value]


def document_row(record: ExportRecord) -> Row:
    fields = {_COLUMN_OF[path]: value for path, value in leaves(record.invoice) if path in _COLUMN_OF}
    return {"document_id": record.document_id, "document_name": record.name, **_signed(record, fields)}


def line_rows(record: ExportRecord) -> list[Row]:
    return [
        {"line_number": Decimal(number), **_signed(record, {f"line_{field}": value for field, value in item})}
        for number, item in enumerate(record.invoice.line_items, 1)
    ]


def is_money(column: str) -> bool:
    """Of a column of numbers."""
    return not column.endswith(("_rate", "_quantity", "_number"))


def _signed(record: ExportRecord, row: Row) -> Row:
    """A credit takes back a quantity, at the same price and rate."""
    if record.invoice.invoice.invoice_type == "credit_note":
        for column, value in row.items():
            if isinstance(value, Decimal) and value and not column.endswith(("_rate", "unit_price")):
                row[column] = value.copy_negate()
    return row
