"""Reads the lines and the totals, which check each other."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from counterfoil.extraction.finders.spelled import find_spelled
from counterfoil.extraction.lines.fields import line_fields
from counterfoil.extraction.lines.headings import find_headers
from counterfoil.extraction.lines.tables import Table, find_table
from counterfoil.extraction.ranking import Ranker
from counterfoil.extraction.sums.calculations import CrossChecks
from counterfoil.extraction.sums.figures import find_figures
from counterfoil.extraction.sums.totals import read_totals
from counterfoil.extraction.text.document_text import DocumentText
from counterfoil.extraction.weighing import Fields, plainly


class Amounts(NamedTuple):
    fields: Fields
    table: Table
    is_negative: bool
    """The total is printed as negative."""


def read_amounts(
    document: DocumentText, ranker: Ranker, coded: Sequence[Decimal], is_receipt: bool
) -> Amounts:
    """`coded` are the totals that the page's QR codes give."""
    headers = find_headers(document)
    figures = find_figures(document, headers)
    table, spelled = find_table(document, headers, figures), find_spelled(document)
    rates = [token for token in document.tokens() if token.kind == "percent" and "tax" in token.row.senses]
    cross_checks = CrossChecks(table.sums, [amount for amount, _ in spelled], coded, table.taxes, rates)
    below = [figure for figure in figures if not (table.is_trusted and figure.row in table.anchors)]
    fields, is_negative = read_totals(document, ranker, below, cross_checks, is_receipt)
    total, tax = (
        Decimal(fields[path].value if path in fields else 0) for path in ("totals.total", "totals.tax")
    )
    if spelled:
        _, spans = min(spelled, key=lambda entry: abs(entry[0] - total))
        fields["totals.amount_in_words"] = plainly(" ".join(span.text for span in spans), spans)
    fields |= line_fields(table, total, tax, rough=is_receipt and document.scanned)
    return Amounts(fields, table, is_negative)
