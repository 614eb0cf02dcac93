"""Documents, laid out for a person. All that came from the service is `Text`, so none of it is markup."""

from collections.abc import Sequence
from decimal import Decimal

from rich import box
from rich.console import Console
from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn
from rich.table import Table
from rich.text import Text

from counterfoil.cli.table import fields_table, lines_table
from counterfoil.cli.terminal import printable
from counterfoil.client import Document
from counterfoil.domain.invoice.catalogue import STANDARD
from counterfoil.domain.invoice.extraction import Extraction
from counterfoil.domain.invoice.kinds import Value
from counterfoil.domain.invoice.model import Invoice
from counterfoil.domain.invoice.paths import CUSTOM, custom_path, leaves, mirror

_STAGE_STYLES = {"failed": "red", "held": "yellow", "clear": "green", "approved": "green", "rejected": "dim"}
_ONE_LINE_WIDTH = 140
_UNLIMITED_WIDTH = 10_000


def progress_bar() -> Progress:
    """It shows only on a terminal, and leaves nothing behind."""
    console = Console(stderr=True)
    return Progress(
        TextColumn("{task.description}", markup=False),
        BarColumn(),
        TimeElapsedColumn(),
        console=console,
        transient=True,
        redirect_stdout=False,
        disable=not console.is_terminal,
    )


def money(amount: Decimal, currency: str) -> str:
    return f"{_with_cents(amount):,f} {currency}".strip()


def total_of(document: Document) -> str:
    summary = document.summary
    return money(summary.total, summary.currency) if summary.total else ""


def print_list(documents: Sequence[Document]) -> None:
    console = Console(highlight=False)
    if not console.is_terminal:
        console.width = _UNLIMITED_WIDTH
    rows = [_cells(document) for document in documents]
    columns = [["ID"], ["Status"], ["Seller"], ["Number"], ["Date"], ["Total"], ["File"]]
    if console.width < _ONE_LINE_WIDTH:
        columns = [["ID", "File"], ["Seller", "Number"], ["Total", "Status"]]
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, leading=len(columns[0]) > 1)
    for names in columns:
        # An id is copied and an amount is believed, so neither may be cut short.
        is_whole = names[0] in ("ID", "Status", "Date", "Total")
        table.add_column(
            ", ".join(names),
            justify="right" if names[0] == "Total" else "left",
            no_wrap=is_whole,
            overflow="ellipsis" if is_whole else "fold",
            max_width=36 if names[0] == "ID" else None,
        )
    for row in rows:
        table.add_row(*(Text("\n").join(row[name] for name in names) for names in columns))
    console.print(table)


def print_document(document: Document) -> None:
    show = Console(highlight=False).print
    show(_text(document.name, "bold"), soft_wrap=True)
    show(_text(f"{document.id}  ").append(_stage(document)), soft_wrap=True)
    if invoice := document.structured_data:
        confidence = {path: _confidence(document, path) for path, _ in leaves(invoice)}
        tidy = {path: _tidy(path, value) for path, value in leaves(invoice)}
        # A value that has no confidence was typed, under a name that no field has.
        scores = document.confidence_scores.get(CUSTOM, {})
        confidence |= {custom_path(name): scores.get(name, 1.0) for name in document.custom_fields}
        extraction = Extraction(
            invoice=Invoice.model_validate(mirror(invoice, tidy.get)),
            custom_fields=document.custom_fields,
            confidence=confidence,
        )
        show(fields_table(extraction))
        if invoice.line_items:
            show(lines_table(extraction))
    for notice in document.notices:
        show(_text(notice, "dim"))
    if document.stage == "reading":
        show(
            Text(
                f"{document.pages_read} of {document.page_count or '?'} pages are read. --wait waits for the rest."
            )
        )
    elif document.stage == "failed":
        show(_text(document.parsing_error))
    elif document.stage == "held":
        show(Text("Needs review:", "bold yellow"))
        for reason in document.review_reasons:
            show(_text(f"  - {reason}"))


def _cells(document: Document) -> dict[str, Text]:
    summary = document.summary
    return {
        "ID": _text(document.id),
        "Status": _stage(document),
        "Seller": _text(summary.seller),
        "Number": _text(summary.invoice_number),
        "Date": _text(summary.invoice_date),
        "Total": _text(total_of(document)),
        "File": _text(document.name, "dim"),
    }


def _tidy(path: str, value: Value | None) -> Value | None:
    if not isinstance(value, Decimal):
        return value
    return Decimal(STANDARD[path].spell(value))


def _with_cents(amount: Decimal) -> Decimal:
    """JSON numbers lose their trailing zeros. A third decimal is kept."""
    decimals = max(2, -int(amount.normalize().as_tuple().exponent))
    return Decimal(f"{amount:.{decimals}f}")


def _confidence(document: Document, path: str) -> float:
    found: object = document.confidence_scores
    for step in path.replace("]", "").replace("[", ".").split("."):
        if isinstance(found, list):
            found = {str(index): row for index, row in enumerate(found)}
        found = found.get(step) if isinstance(found, dict) else None
    return found if isinstance(found, int | float) else 0


def _stage(document: Document) -> Text:
    return _text(document.stage, _STAGE_STYLES.get(document.stage, ""))


def _text(text: str, style: str = "") -> Text:
    return Text(printable(text), style)
