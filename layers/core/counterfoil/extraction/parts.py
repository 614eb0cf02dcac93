"""Tells the invoices in one file apart, and drops the copies of each."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from counterfoil.extraction.finders.dates import find_dates
from counterfoil.extraction.finders.kind import find_kind
from counterfoil.extraction.finders.references import find_references
from counterfoil.extraction.mending import shape_of
from counterfoil.extraction.model import Model
from counterfoil.extraction.parties.zones import heading_in
from counterfoil.extraction.ranking import Ranker
from counterfoil.extraction.sums.figures import find_figures
from counterfoil.extraction.sums.roles import TOTAL_ROLES
from counterfoil.extraction.text.document_text import DocumentText
from counterfoil.extraction.text.layout import Row, Token
from counterfoil.extraction.weighing import Found

_LIKELY = 0.65
_MOST_DATES_ON_A_RECEIPT = 4
_PAGE_NUMBER = re.compile(r"\W*(\d{1,3})\b")


@dataclass(frozen=True)
class PageIdentity:
    """What identifies the invoice that one page belongs to."""

    index: int
    number: str
    day: str
    totals: frozenset[Decimal]
    opens: bool
    """It looks like a first page."""
    continues: bool
    """It says that it is page 2 or later."""
    numbered: bool
    addressed: bool
    """It has a heading for the buyer."""
    values: Counter[str]
    words: Counter[str]
    scanned: bool


@dataclass
class InvoicePages:
    identities: list[PageIdentity]
    last_page: int

    @property
    def pages(self) -> list[int]:
        """Without the copies."""
        return [identity.index for identity in self.identities]


def _likely(found: Found | None) -> str:
    return str(found.value) if found and found.confidence >= _LIKELY else ""


def _page_number(token: Token) -> int:
    match = _PAGE_NUMBER.match(token.cell.text, token.end) if "page" in token.senses else None
    return int(match[1]) if match else 0


def _identify(page: DocumentText, model: Model) -> PageIdentity:
    ranker = Ranker(model, page)
    kind = find_kind(page, ranker)
    priced = {row for row in page.rows if any(token.is_money for token in row.tokens)}
    number, _ = find_references(
        page, ranker, str(kind.value) if kind else "", kind.spans[0] if kind else None, priced
    )
    day = find_dates(page, ranker, number.spans[0] if number else None, None, "", priced).get(
        "invoice.invoice_date"
    )
    figures = [f for f in find_figures(page, []) if f.roles & TOTAL_ROLES and f.caption.strangers < 3]
    few = sum(token.kind == "date" for token in page.tokens()) <= _MOST_DATES_ON_A_RECEIPT
    labelled = day and ((page.is_narrow and few) or "date" in day.spans[0].row.senses)
    return PageIdentity(
        index=page.rows[0].page.index,
        number=shape_of(_likely(number)),
        day=str(day.value) if day and labelled else "",
        totals=frozenset(figure.value for figure in figures if figure.value),
        opens=bool(kind and kind.value != "other_document") or page.is_narrow,
        continues=any(_page_number(token) > 1 for token in page.tokens()),
        numbered=any(map(_page_number, page.tokens())),
        addressed=any(heading[0] == "buyer" for cell in page.cells if (heading := heading_in(cell))),
        values=Counter(t.text for t in page.tokens() if t.is_money or t.kind == "date"),
        words=Counter(word for cell in page.cells for word in cell.folded.split()),
        scanned=page.scanned,
    )


def _shared(one: Counter[str], other: Counter[str]) -> float:
    return (one & other).total() / max(1, one.total(), other.total())


def _is_copy(identity: PageIdentity, original: PageIdentity) -> bool:
    if identity.number and original.number and identity.number != original.number:
        return False
    slack = 0.2 if identity.scanned or original.scanned else 0.0
    same_values = identity.values == original.values or _shared(identity.values, original.values) >= 1 - slack
    same_total = bool(identity.totals & original.totals) or not (identity.totals and original.totals)
    return same_values and same_total and _shared(identity.words, original.words) >= 0.85 - slack


def _is_another(identity: PageIdentity, part: InvoicePages, later: Sequence[PageIdentity]) -> bool:
    totals = frozenset().union(*(earlier.totals for earlier in part.identities))
    if not totals or not any(other.totals for other in later):
        return False
    number = next((earlier.number for earlier in part.identities if earlier.number), "")
    new_total = bool(identity.totals) and not identity.totals & totals
    if (
        number
        and identity.number
        and number != identity.number
        and (identity.opens or not identity.continues)
    ):
        # A card slip has a number of its own, but repeats the bill's total.
        return new_total or not (identity.scanned and _shared(identity.words, part.identities[0].words) < 0.5)
    starts_anew = identity.opens and not identity.continues and new_total and bool(identity.day)
    if number and identity.number:
        return starts_anew and (
            identity.day != part.identities[0].day or (identity.addressed and not identity.numbered)
        )
    return starts_anew


def _is_a_mail(page: Sequence[Row]) -> bool:
    """The e-mail that passed an invoice on may be printed before it. One with its own sums is the invoice."""
    headers = [row for row in page[:8] if row.tokens and row.text[row.tokens[0].end :].startswith(":")]
    is_sent = any("from" in row.tokens[0].senses and "@" in row.text for row in headers)
    has_sums = sum(token.is_money for row in page for token in row.tokens) > 1
    return is_sent and any("subject" in row.tokens[0].senses for row in headers) and not has_sums


def find_parts(document: DocumentText, model: Model) -> list[InvoicePages]:
    """The invoices in a file of several pages. Afterwards, use the document only through `of_pages`."""
    indexes = list(dict.fromkeys(row.page.index for row in document.rows))
    if len(indexes) < 2:
        return []
    if _is_a_mail(document.first_page):
        indexes.pop(0)
    identities = [_identify(document.of_pages([index]), model) for index in indexes]
    parts = [InvoicePages([identities[0]], identities[0].index)]
    copying = False
    for place, identity in enumerate(identities[1:], 1):
        part = parts[-1]
        # Only a copy of the first page starts a copy: a long table may well have two pages alike.
        originals = part.identities if copying else part.identities[:1]
        copying = any(_is_copy(identity, original) for original in originals)
        if not copying and _is_another(identity, part, identities[place:]):
            parts.append(InvoicePages([identity], identity.index))
            continue
        part.last_page = identity.index
        if not copying:
            part.identities.append(identity)
    return parts
