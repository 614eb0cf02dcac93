"""An Excel workbook: a sheet of documents and a sheet of lines. Rows wait on disk, not in memory."""

import tempfile
from collections.abc import Iterable
from decimal import Decimal
from typing import IO, Any

import xlsxwriter

from counterfoil.domain.invoice.catalogue import Catalogue, Field
from counterfoil.domain.invoice.kinds import Kind, Value
from counterfoil.export.ledger import Ledger, Row
from counterfoil.export.plain import iso_date, printable
from counterfoil.export.record import ExportRecord

MOST_ROWS = 1_048_576
"""Excel's limit. Further rows go on in a new sheet."""

_LINE_KEYS = ["document_id", "invoice_number", "invoice_date", "seller_name", "currency"]
_FIRST_EXCEL_YEAR = 1900


def write_many(records: Iterable[ExportRecord], stream: IO[bytes], catalogue: Catalogue) -> None:
    ledger = Ledger(catalogue)
    by_name = {field.column: field for field in ledger.document_columns}
    with tempfile.TemporaryDirectory() as folder:
        book = xlsxwriter.Workbook(stream, {"constant_memory": True, "tmpdir": folder, "use_zip64": True})
        documents = _Table(book, "Documents", ledger.document_columns)
        lines = _Table(book, "Lines", [*(by_name[key] for key in _LINE_KEYS), *ledger.line_columns])
        for record in records:
            document = ledger.document_row(record)
            documents.add(document)
            for line in ledger.line_rows(record):
                lines.add({key: document[key] for key in _LINE_KEYS} | line)
        book.close()


class _Table:
    def __init__(self, book: Any, title: str, columns: list[Field]) -> None:
        self._book, self._title, self._columns = book, title, columns
        self._bold = book.add_format({"bold": True})
        self._date = book.add_format({"num_format": "yyyy-mm-dd"})
        self._money = book.add_format({"num_format": "#,##0.00##"})
        self._sheets = 0
        self._start_sheet()

    def add(self, row: Row) -> None:
        if self._row == MOST_ROWS - 1:
            self._start_sheet()
        self._row += 1
        for place, field in enumerate(self._columns):
            self._write(place, field.kind, row[field.column])

    def _start_sheet(self) -> None:
        self._sheets += 1
        self._row = 0
        self._sheet = self._book.add_worksheet(
            f"{self._title} {self._sheets}" if self._sheets > 1 else self._title
        )
        self._sheet.freeze_panes(1, 0)
        for place, field in enumerate(self._columns):
            self._sheet.set_column(
                place, place, max(len(field.column) + 2, 14 if field.size == "short" else 32)
            )
            self._sheet.write_string(0, place, field.column, self._bold)

    def _write(self, place: int, kind: Kind, value: Value) -> None:
        sheet, row = self._sheet, self._row
        if isinstance(value, bool):
            sheet.write_boolean(row, place, value)
        elif isinstance(value, Decimal):
            sheet.write_number(row, place, float(value), self._money if kind is Kind.AMOUNT else None)
        elif kind is Kind.DATE and (day := iso_date(value)) and day.year >= _FIRST_EXCEL_YEAR:
            sheet.write_datetime(row, place, day, self._date)
        elif (text := printable(value).strip()).startswith("<r>"):
            # XlsxWriter would take this for markup of its own, and copy it into the file unescaped.
            sheet.write_rich_string(row, place, text[0], text[1], text[2:32767])
        elif text:
            sheet.write_string(row, place, text)
