"""A curled till roll sets each amount beside the label above or below its own. Its sums show which."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from counterfoil.domain.invoice.extraction import SURE
from counterfoil.extraction.invoice import read_invoice
from counterfoil.extraction.text.document_text import DocumentText
from counterfoil.extraction.text.layout import Row
from counterfoil.extraction.weighing import UNSURE, Fields

_SUMS = ("totals.total", "totals.tax", "totals.taxable_amount")
_AMOUNTS = ("totals.", "line_items[", "tax_breakdown[")
_ROWS_ASKEW = (0.8, -0.8)
_NOTE = "The sums work out only if labels and amounts are paired a row apart."


def _adds_up(fields: Fields) -> bool:
    return all(path in fields and fields[path].spans and fields[path].confidence >= SURE for path in _SUMS)


def _lacks_its_partner(row: Row) -> bool:
    """A label with no amount, or an amount with no label."""
    if any(token.is_money for token in row.tokens):
        return not any(token.kind == "word" for token in row.tokens)
    return bool(row.senses & {"tax", "total"}) and "tax_id" not in row.senses


def _may_be_askew(document: DocumentText, fields: Fields) -> bool:
    proved = all(path in fields and fields[path].confidence >= SURE for path in _SUMS)
    if (
        proved
        or not (document.scanned and document.is_narrow)
        or len(document.first_page) < len(document.rows)
    ):
        return False
    return any("tax" in row.senses for row in document.rows) and any(map(_lacks_its_partner, document.rows))


def with_rows_straightened(document: DocumentText, fields: Fields, coded: Sequence[Decimal]) -> Fields:
    """The fields, with the amounts of another pairing of rows if only that one adds up."""
    if not _may_be_askew(document, fields):
        return fields
    width = max(cell.right for cell in document.cells) - min(cell.left for cell in document.cells)
    for rows in _ROWS_ASKEW:
        sheared = DocumentText.read([document.rows[0].page], rows * document.text_height / width)
        others, _ = read_invoice(sheared, coded)
        if _adds_up(others):
            amounts = {path: found for path, found in others.items() if path.startswith(_AMOUNTS)}
            total, before = amounts["totals.total"], fields.get("totals.total")
            if before is None or before.value != total.value:
                amounts["totals.total"] = replace(total, confidence=UNSURE, note=_NOTE)
            return {path: found for path, found in fields.items() if not path.startswith(_AMOUNTS)} | amounts
    return fields
