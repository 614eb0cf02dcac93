"""Tells whether a page is from a seller that has been learned, even when its name was misread."""

import hashlib
import math
from collections.abc import Iterator, Sequence
from typing import TypeVar

from counterfoil.domain.documents.page import Page
from counterfoil.domain.invoice.extraction import Extraction
from counterfoil.domain.invoice.model import Invoice
from counterfoil.domain.names import squash, words
from counterfoil.domain.suppliers.lessons import Landmark, LearnedSeller
from counterfoil.extraction.text.document_text import DocumentText
from counterfoil.learning.places import likeness, text_spans

T = TypeVar("T")

_END_PAGES = 3
_TOP_CELLS = 8
_VOCABULARY = 150
_NEAR = 0.1
_SAME_PLACE = 0.02
_SAME_TEXT = 0.95
_MISREAD = 0.9
_MISREADINGS = 5
_SAME_TEMPLATE = 0.75


def telling_pages(pages: Sequence[T]) -> list[T]:
    """Header fields and totals are on a document's first or last few pages."""
    return [*pages[:_END_PAGES], *pages[_END_PAGES:][-_END_PAGES:]]


def text_of(pages: Sequence[Page], extraction: Extraction) -> DocumentText:
    """The pages that lessons look at. Of several invoices in a file, only the first was extracted."""
    return DocumentText.read(
        telling_pages(
            [page for page in pages if not extraction.parts or page.index <= extraction.parts[0][1]]
        )
    )


def clues(document: DocumentText, invoice: Invoice) -> list[str]:
    """Keys to look a seller up by. They only give candidates: `recognise` decides."""
    seller = invoice.seller
    top = [cell.text for row in document.first_page for cell in row.cells if len(squash(cell.text)) >= 6]
    texts = [seller.name, seller.gstin, seller.tax_id, invoice.payment.iban, *top[:_TOP_CELLS]]
    return [hashlib.sha256(key.encode()).hexdigest()[:32] for key in dict.fromkeys(map(squash, texts)) if key]


def note_appearance(seller: LearnedSeller, document: DocumentText, read: Invoice, approved: Invoice) -> None:
    """Takes the seller's looks from an approved invoice."""
    seller.name = approved.seller.name[:255] or seller.name
    seller.tax_id = _tax_id(approved)[:64]
    if not _is_same(read.seller.name, seller.name):
        seller.misread_as = list(dict.fromkeys([*seller.misread_as, read.seller.name[:255]]))[-_MISREADINGS:]
    seller.landmarks = [
        one for text in (seller.name, seller.tax_id) for one in list(_landmarks(document, text))[:3]
    ]
    seller.vocabulary = _vocabulary(document)


def recognise(
    document: DocumentText, invoice: Invoice, candidates: Sequence[LearnedSeller]
) -> LearnedSeller | None:
    """A name on the page is not enough, since it may be the buyer's."""
    vocabulary, tax_id = set(_vocabulary(document)), _tax_id(invoice)

    def fit(seller: LearnedSeller) -> float:
        shared = len(vocabulary.intersection(seller.vocabulary)) / max(
            1, min(len(vocabulary), len(seller.vocabulary))
        )
        if (seller.name and _is_same(invoice.seller.name, seller.name)) or (
            tax_id and squash(tax_id) == squash(seller.tax_id)
        ):
            return 2 + shared
        # The page was read as another seller's. Only a known misreading earns any slack in position.
        is_known_slip = any(_is_same(invoice.seller.name, name) for name in seller.misread_as)
        if any(_stands(document, one, _NEAR if is_known_slip else _SAME_PLACE) for one in seller.landmarks):
            return 1 + shared
        # Where the name is only a picture, all the wording must agree, the letterhead's included.
        letterhead = seller.vocabulary[:12]
        is_alike = shared >= _SAME_TEMPLATE and len(vocabulary.intersection(letterhead)) >= 0.9 * len(
            letterhead
        )
        return shared if is_alike and is_known_slip and not seller.landmarks else 0

    score, best = max(
        ((fit(seller), seller) for seller in candidates), key=lambda one: one[0], default=(0, None)
    )
    return best if score else None


def _tax_id(invoice: Invoice) -> str:
    return invoice.seller.gstin or invoice.seller.tax_id


def _is_same(one: str, other: str) -> bool:
    """But for a letter in twenty. Sister companies differ by little more."""
    return likeness(squash(one), squash(other)) >= _SAME_TEXT


def _landmarks(document: DocumentText, text: str) -> Iterator[Landmark]:
    """The text itself, or else the greater part of a name that is printed shorter, or over two lines."""
    wanted, first = squash(text), document.first_page
    whole = [(span.cell, wanted) for span in text_spans(document, text) if span.row in first]
    cells = [(cell, squash(cell.text)) for row in first for cell in row.cells]
    partly = [
        (cell, printed)
        for cell, printed in cells
        if (printed in wanted and len(printed) >= max(6, len(wanted) / 2))
        or likeness(wanted, printed) >= _MISREAD
    ]
    for cell, printed in (whole or partly) if len(wanted) >= 3 else ():
        yield Landmark(text=printed, left=cell.left / cell.row.page.width, top=cell.y / cell.row.page.width)


def _stands(document: DocumentText, landmark: Landmark, within: float) -> bool:
    exact = [span.cell for span in text_spans(document, landmark.text)]
    return any(
        math.hypot(cell.left / row.page.width - landmark.left, cell.y / row.page.width - landmark.top)
        < within
        and (cell in exact or likeness(landmark.text, squash(cell.text)) >= _MISREAD)
        for row in document.first_page
        for cell in row.cells
    )


def _vocabulary(document: DocumentText) -> list[str]:
    found = (
        word for row in document.first_page for word in words(row.text) if word.isalpha() and len(word) > 2
    )
    return [word[:30] for word in dict.fromkeys(found)][:_VOCABULARY]
