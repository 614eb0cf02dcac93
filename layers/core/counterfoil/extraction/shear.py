"""A curled till roll sets each amount beside the label above or below its own. Its sums show which."""

from collections.abc import Sequence
from decimal import Decimal

from counterfoil.extraction.amounts import read_amounts
from counterfoil.extraction.model import Model
from counterfoil.extraction.ranking import Ranker
from counterfoil.extraction.text.document_text import DocumentText
from counterfoil.extraction.text.layout import Row
from counterfoil.extraction.weighing import UNSURE, Fields

_SUMS = ("totals.total", "totals.tax")
_ROWS_ASKEW = (0.8, -0.8)
_NOTE = "The sums work out only if labels and amounts are paired a row apart."


def _is_proved(fields: Fields) -> bool:
    return all(path in fields and fields[path].support.get("adds_up") for path in _SUMS)


def _chance(fields: Fields) -> float:
    return min(fields[path].confidence if path in fields else 0.0 for path in _SUMS)


def _lacks_its_partner(row: Row) -> bool:
    """A label with no amount, or an amount with no label."""
    if any(token.is_money for token in row.tokens):
        return not any(token.kind == "word" for token in row.tokens)
    return bool(row.senses & {"tax", "total"}) and "tax_id" not in row.senses


def _may_be_askew(document: DocumentText, fields: Fields) -> bool:
    if (
        _is_proved(fields)
        or not (document.scanned and document.is_narrow)
        or len(document.first_page) < len(document.rows)
    ):
        return False
    return any("tax" in row.senses for row in document.rows) and any(map(_lacks_its_partner, document.rows))


def with_rows_straightened(
    document: DocumentText, model: Model, amounts: Fields, coded: Sequence[Decimal], is_receipt: bool
) -> Fields:
    """The amounts, or those of another pairing of rows if only that one adds up."""
    if not _may_be_askew(document, amounts):
        return amounts
    width = max(cell.right for cell in document.cells) - min(cell.left for cell in document.cells)
    for rows in _ROWS_ASKEW:
        sheared = DocumentText.read([document.rows[0].page], rows * document.text_height / width)
        others = read_amounts(sheared, Ranker(model, sheared), coded, is_receipt).fields
        if _is_proved(others) and _chance(others) > max(UNSURE, _chance(amounts)):
            total, before = others["totals.total"], amounts.get("totals.total")
            return (
                others
                if before and before.value == total.value
                else others | {"totals.total": total.doubted(_NOTE)}
            )
    return amounts
