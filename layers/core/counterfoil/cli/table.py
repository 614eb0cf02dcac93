"""An extracted invoice, laid out for a person at a terminal."""

from decimal import Decimal
from typing import TYPE_CHECKING

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from counterfoil.cli.terminal import printable, remark
from counterfoil.domain.errors import CounterfoilError
from counterfoil.domain.invoice.catalogue import KEY_FIELDS
from counterfoil.domain.invoice.extraction import SURE, Extraction
from counterfoil.domain.invoice.kinds import Value
from counterfoil.domain.invoice.paths import custom_path, leaves

if TYPE_CHECKING:
    from counterfoil.pipeline import Outcome

_LINE_COLUMNS = {
    "description": "Description",
    "hsn_sac_code": "HSN/SAC",
    "quantity": "Quantity",
    "unit_price": "Unit price",
    "discount": "Discount",
    "taxable_amount": "Net",
    "tax_rate": "Tax %",
    "total": "Total",
}


class TablePrinter:
    def __init__(self) -> None:
        self._console = Console(highlight=False)

    def success(self, file: str, outcome: "Outcome") -> None:
        show, checks = self._console.print, outcome.checks
        show(Text(printable(file), "bold"), soft_wrap=True)
        show(fields_table(outcome.extraction))
        if outcome.extraction.invoice.line_items:
            show(lines_table(outcome.extraction))
        for notice in outcome.notices:
            show(Text(printable(notice), "dim"))
        for result in checks.results:
            if not result.passed and result.severity == "warning":
                show(Text(printable(f"Warning: {result.message}"), "yellow"))
        show(Text("Needs review:", "bold yellow") if checks.needs_review else Text("Passed.", "bold green"))
        for reason in checks.review_reasons:
            show(Text(printable(f"  - {reason}")))
        show()

    def failure(self, file: str, error: CounterfoilError) -> None:
        remark(file, error.message)


def fields_table(extraction: Extraction) -> Table:
    table = Table("Field", box=box.SIMPLE_HEAD)
    table.add_column("Value", overflow="fold")
    table.add_column("Confidence", justify="right")
    custom = ((custom_path(name), text) for name, text in extraction.custom_fields.items())
    for path, value in (*leaves(extraction.invoice), *custom):
        if path.startswith("line_items") or not (value or path in KEY_FIELDS):
            continue
        confidence = extraction.confidence.get(path, 0.0)
        shown = _cell(value) if value is not None and (value or confidence) else Text("not found", "dim")
        table.add_row(
            Text(printable(path)), shown, Text(f"{confidence:.2f}", "" if confidence >= SURE else "yellow")
        )
    return table


def lines_table(extraction: Extraction) -> Table:
    items = extraction.invoice.line_items
    fields = [field for field in _LINE_COLUMNS if any(getattr(item, field) for item in items)]
    table = Table(box=box.SIMPLE_HEAD)
    for field in fields:
        table.add_column(
            _LINE_COLUMNS[field], justify="left" if field == "description" else "right", overflow="fold"
        )
    for item in items:
        table.add_row(*(_cell(getattr(item, field) or "") for field in fields))
    return table


def _cell(value: Value) -> Text:
    if isinstance(value, bool):
        return Text("yes" if value else "no")
    return Text(format(value, "f") if isinstance(value, Decimal) else printable(value))
