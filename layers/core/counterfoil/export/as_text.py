"""Plain text: the reviewed words, or the fields where there are none."""

from decimal import Decimal

from counterfoil.domain.invoice.paths import leaves
from counterfoil.domain.invoice.spelled import in_figures
from counterfoil.export.plain import one_line, printable
from counterfoil.export.record import ExportRecord


def write(record: ExportRecord) -> bytes:
    text = printable(record.text).strip()
    # A blank page stays blank: the fields come from the other pages.
    if not text and record.page is None:
        text = "\n".join(
            f"{path}: {in_figures(value) if isinstance(value, Decimal) else one_line(str(value))}"
            for path, value in (*leaves(record.invoice), *record.defined_values.items())
            if value
        )
    return f"{text}\n".encode()
