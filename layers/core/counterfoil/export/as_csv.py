"""CSV for a ledger or a spreadsheet: a row for each line item, with the invoice's own fields repeated."""

import csv
import io
import re
from collections.abc import Iterable, Iterator

from counterfoil.domain.invoice.catalogue import Catalogue, Field
from counterfoil.export.ledger import Ledger, Row
from counterfoil.export.plain import one_line
from counterfoil.export.record import ExportRecord

# Excel takes a file without this mark to be in the system's code page.
_BYTE_ORDER_MARK = "\ufeff"
# Where the list separator is a semicolon, Excel starts a new cell after one, even inside quotes.
_FORMULA_START = re.compile(r"(?:^|(?<=;))(?=[=+\-@＝＋－＠])")


def write(record: ExportRecord) -> bytes:
    return b"".join(write_many([record], record.catalogue))


def write_many(records: Iterable[ExportRecord], catalogue: Catalogue) -> Iterator[bytes]:
    """One table for many documents, a piece as each arrives. All of them have this catalogue."""
    yield header([field.column for field in Ledger(catalogue).all_columns])
    yield from map(rows, records)


def header(columns: list[str]) -> bytes:
    return _BYTE_ORDER_MARK.encode() + encode([columns])


def rows(record: ExportRecord) -> bytes:
    ledger = Ledger(record.catalogue)
    columns = {field.column: field for field in ledger.all_columns}
    shared = dict.fromkeys(columns, "") | _cells(ledger.document_row(record), columns)
    return encode([*(shared | _cells(line, columns)).values()] for line in ledger.line_rows(record) or [{}])


def text_cell(text: str) -> str:
    """On one line, with an apostrophe wherever a spreadsheet would see a formula begin."""
    return _FORMULA_START.sub("'", one_line(text))


def encode(table: Iterable[list[str]]) -> bytes:
    buffer = io.StringIO()
    csv.writer(buffer).writerows(table)
    return buffer.getvalue().encode()


def _cells(row: Row, columns: dict[str, Field]) -> dict[str, str]:
    return {
        column: text_cell(value) if isinstance(value, str) else columns[column].spell(value)
        for column, value in row.items()
    }
