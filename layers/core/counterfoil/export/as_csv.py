"""CSV for a ledger or a spreadsheet: a row for each line item, with the invoice's own fields repeated."""

import csv
import io
import re
from collections.abc import Iterable, Iterator

from counterfoil.domain.invoice.paths import Value
from counterfoil.domain.invoice.spelled import in_figures
from counterfoil.export import ledger
from counterfoil.export.plain import one_line
from counterfoil.export.record import ExportRecord

COLUMNS = [*ledger.DOCUMENT_COLUMNS, *ledger.LINE_COLUMNS]

# Excel takes a file without this mark to be in the system's code page.
_BYTE_ORDER_MARK = "\ufeff"
# Where the list separator is a semicolon, Excel starts a new cell after one, even inside quotes.
_FORMULA_START = re.compile(r"(?:^|(?<=;))(?=[=+\-@＝＋－＠])")


def write(record: ExportRecord) -> bytes:
    return header() + rows(record)


def write_many(records: Iterable[ExportRecord]) -> Iterator[bytes]:
    """One table for many documents, a piece as each arrives."""
    yield header()
    yield from map(rows, records)


def header(columns: list[str] = COLUMNS) -> bytes:
    return _BYTE_ORDER_MARK.encode() + encode([columns])


def rows(record: ExportRecord) -> bytes:
    shared = _cells(ledger.document_row(record))
    lines = [_cells(line) for line in ledger.line_rows(record)]
    return encode(shared + line for line in lines or [[""] * len(ledger.LINE_COLUMNS)])


def text_cell(text: str) -> str:
    """On one line, with an apostrophe wherever a spreadsheet would see a formula begin."""
    return _FORMULA_START.sub("'", one_line(text))


def encode(table: Iterable[list[str]]) -> bytes:
    buffer = io.StringIO()
    csv.writer(buffer).writerows(table)
    return buffer.getvalue().encode()


def _cells(row: ledger.Row) -> list[str]:
    return [_cell(column, value) for column, value in row.items()]


def _cell(column: str, value: Value) -> str:
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, str):
        return text_cell(value)
    return in_figures(value) if ledger.is_money(column) else in_figures(value).rstrip("0").rstrip(".")
