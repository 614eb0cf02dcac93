"""How much a reviewer's attention is needed: for a whole document, and word by word."""

from collections.abc import Sequence
from typing import Literal

from counterfoil.domain.documents.page import Page, Word
from counterfoil.domain.invoice.catalogue import KEY_FIELDS
from counterfoil.domain.invoice.checks import Checks
from counterfoil.domain.invoice.extraction import SURE, Extraction

TRUSTED = 0.92
MEDIUM = 0.80


def label(word: Word) -> Literal["trusted", "medium", "low"]:
    return "trusted" if word.confidence >= TRUSTED else "medium" if word.confidence >= MEDIUM else "low"


def doubt(extraction: Extraction, checks: Checks) -> int:
    """Held documents come above clear ones, and then the least certain key field decides."""
    is_receipt = extraction.invoice.invoice.invoice_type == "receipt"
    paths = [
        path
        for path in KEY_FIELDS
        if not is_receipt or path != "invoice.invoice_number" or path in extraction.confidence
    ]
    return 1000 * checks.needs_review + round(
        999 * (1 - min(extraction.confidence.get(path, 0) for path in paths))
    )


def doubtful_paths(extraction: Extraction, checks: Checks) -> set[str]:
    """Fields that are less than sure or that failed a rule, unless a person has typed them."""
    unsure = {path for path, confidence in extraction.confidence.items() if confidence < SURE}
    faulted = {result.field_path for result in checks.results if not result.passed}
    return {path for path in unsure | faulted if extraction.provenance.get(path) != "manual_edit"}


def forced_words(pages: Sequence[Page], extraction: Extraction, checks: Checks) -> dict[str, list[str]]:
    """The words that must be reviewed, each with the reasons why."""
    behind = {
        id
        for path in doubtful_paths(extraction, checks) & extraction.evidence.keys()
        for id in extraction.evidence[path].token_ids
    }
    flags = {
        word.id: ["low_confidence"] * (label(word) == "low") + ["doubtful_field"] * (word.id in behind)
        for page in pages
        for word in page.words
    }
    return {id: reasons for id, reasons in flags.items() if reasons}
