"""An invoice as it was read: the values, how sure each is, and where each came from."""

from typing import Any, Literal

from pydantic import BaseModel, Field

from counterfoil.domain.documents.page import Box
from counterfoil.domain.invoice.model import Invoice
from counterfoil.domain.invoice.paths import mirror

SURE = 0.9
"""A confidence of this or more is meant to be right 99 times in 100."""

KEY_FIELDS = ("invoice.invoice_number", "invoice.invoice_date", "seller.name", "totals.total")

Provenance = Literal[
    "agree", "primary", "secondary", "primary_format", "secondary_format", "disagreement", "manual_edit"
]


class Evidence(BaseModel):
    page: int | None = None
    """The page's index, counted from 0."""
    box: Box | None = None
    token_ids: list[str] = []
    text: str = ""
    """The words as they were read."""
    element: str = ""
    """The path of the XML element, for a value from an e-invoice."""
    note: str = ""
    """How the value differs from the words: a mended OCR slip, or what it was worked out from."""


class Disagreement(BaseModel):
    """The page says one thing and its XML or QR code says another."""

    path: str
    source: Literal["xml", "qr"]
    on_page: str
    in_source: str


class Extraction(BaseModel):
    """Maps are keyed by field path. A field with no confidence entry was not read."""

    invoice: Invoice = Field(default_factory=Invoice)
    confidence: dict[str, float] = {}
    evidence: dict[str, Evidence] = {}
    provenance: dict[str, Provenance] = {}
    compared: list[Literal["xml", "qr"]] = []
    """The sources that the page was compared with."""
    disagreements: list[Disagreement] = []
    holds: list[str] = []
    """Reasons, in plain words, that the document as a whole needs a person."""
    parts: list[tuple[int, int]] = []
    """First and last page index of each invoice, when the file holds more than one."""

    def confidence_scores(self) -> dict[str, Any]:
        """Confidences in the shape of the invoice."""
        return mirror(self.invoice, lambda path: self.confidence.get(path, 0.0))
