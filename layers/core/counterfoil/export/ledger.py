"""An invoice as rows of a ledger, for CSV and XLSX alike. A credit note is negative here."""

import json
from dataclasses import dataclass
from decimal import Decimal

from counterfoil.domain.invoice.catalogue import GROUPS, OWN_FIELDS, Catalogue, Field
from counterfoil.domain.invoice.kinds import Kind, Size, Value
from counterfoil.domain.invoice.paths import leaves
from counterfoil.export.record import ExportRecord

Row = dict[str, Value]
"""By column. A custom field with no value is empty text, whatever its kind."""


def _extra(name: str, kind: Kind, added: int = 0) -> Field:
    """A column that is no field of the invoice."""
    size: Size = "short" if kind.is_figure else "long"
    return Field(group=GROUPS[""], name=name, kind=kind, label=name, title=name, size=size, added=added)


_DOCUMENT = [
    _extra("document_id", Kind.TEXT),
    _extra("document_name", Kind.TEXT),
    *(field for field in OWN_FIELDS.values() if not field.group.row),
    _extra("other_fields", Kind.TEXT, added=2),
]
_LINE = [
    _extra("line_number", Kind.NUMBER),
    *(field for field in OWN_FIELDS.values() if field.group.key == "line_items"),
]


@dataclass(frozen=True)
class Ledger:
    """Later columns follow the earlier ones, and a tenant's come last, so that none moves when one is added."""

    catalogue: Catalogue

    @property
    def document_columns(self) -> list[Field]:
        return self._in_order(_DOCUMENT)

    @property
    def line_columns(self) -> list[Field]:
        return sorted(_LINE, key=lambda field: field.added)

    @property
    def all_columns(self) -> list[Field]:
        return self._in_order([*_DOCUMENT, *_LINE])

    def document_row(self, record: ExportRecord) -> Row:
        values = dict(leaves(record.invoice))
        row = {
            field.column: _cell(record, field, values[field.path])
            for field in _DOCUMENT
            if field.path in values
        }
        others = dict(record.custom_fields)
        for name, field in self.catalogue.custom.items():
            text = others.pop(name, "")
            value = field.read(text) if text else None
            row[field.column] = text if value is None else value
        other_fields = json.dumps(others, ensure_ascii=False) if others else ""
        return row | {
            "document_id": record.document_id,
            "document_name": record.name,
            "other_fields": other_fields,
        }

    def line_rows(self, record: ExportRecord) -> list[Row]:
        return [
            {"line_number": Decimal(number)}
            | {field.column: _cell(record, field, item[field.name]) for field in _LINE[1:]}
            for number, item in enumerate(record.invoice.line_items, 1)
        ]

    def _in_order(self, fields: list[Field]) -> list[Field]:
        return [*sorted(fields, key=lambda field: field.added), *self.catalogue.custom.values()]


def _cell(record: ExportRecord, field: Field, value: Value | None) -> Value:
    """A credit takes back a quantity, at the same price and rate."""
    if value is None:
        return field.kind.blank
    is_reversed = field.reverses and record.invoice.invoice.invoice_type == "credit_note"
    return value.copy_negate() if is_reversed and isinstance(value, Decimal) and value else value
