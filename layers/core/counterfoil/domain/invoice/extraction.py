"""An invoice as it was read: the values, how sure each is, and where each came from."""

from typing import Any, Literal

from pydantic import BaseModel, Field

from counterfoil.domain.documents.page import Box
from counterfoil.domain.invoice.catalogue import STANDARD, Catalogue
from counterfoil.domain.invoice.kinds import Value
from counterfoil.domain.invoice.model import Invoice
from counterfoil.domain.invoice.paths import CUSTOM, custom_path, leaves, mirror, split

SURE = 0.9
"""A confidence of this or more is meant to be right 99 times in 100."""

Provenance = Literal[
    "agree", "primary", "secondary", "primary_format", "secondary_format", "disagreement", "manual_edit"
]


class Rival(BaseModel):
    """Another value that the page could mean. It can be sent as a correction just as it is."""

    value: str
    page: int | None = None
    box: Box | None = None
    token_ids: list[str] = []
    text: str = ""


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
    rivals: list[Rival] = Field([], exclude_if=lambda rivals: not rivals)
    """For a doubtful field, the next likeliest values, best first. Left out when there are none."""

    def as_rival(self, value: Value) -> Rival:
        return Rival(value=str(value), page=self.page, box=self.box, token_ids=self.token_ids, text=self.text)


class Disagreement(BaseModel):
    """The page says one thing and its XML or QR code says another."""

    path: str
    source: Literal["xml", "qr"]
    on_page: str
    in_source: str


class Extraction(BaseModel):
    """Maps are keyed by field path. A field that was read, or typed, has a confidence."""

    invoice: Invoice = Field(default_factory=Invoice)
    custom_fields: dict[str, str] = {}
    """By name, each as its field spells it. One that was never defined has no confidence."""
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

    def values(self, catalogue: Catalogue = STANDARD) -> dict[str, Value | None]:
        """Every field of the catalogue, in every row. What was not read is None."""
        found = {
            # An invoice that has been filled has zeros that nobody read.
            path: value if value or (value != "" and path in self.confidence) else None
            for path, value in leaves(self.invoice)
        }
        for name, field in catalogue.custom.items():
            spelled = self.custom_fields.get(name)
            value = field.read(spelled) if spelled else None
            found[field.path] = spelled if value is None else value
        return found

    def assign(self, path: str, value: Value | None, catalogue: Catalogue = STANDARD) -> None:
        """The path must be a field's, in a row that exists."""
        key, row, name = split(path)
        if key != CUSTOM:
            section: Any = self.invoice[key] if key else self.invoice
            setattr(section if row is None else section[row], name, value)
        elif value is None or value == "":
            self.custom_fields.pop(name, None)
        else:
            self.custom_fields[name] = catalogue[path].spell(value)

    def confidence_scores(self) -> dict[str, Any]:
        """Confidences in the shape of the invoice, with those of custom fields beside its groups."""
        scores = mirror(self.invoice, lambda path: self.confidence.get(path, 0.0))
        custom = {name: self.confidence.get(custom_path(name)) for name in self.custom_fields}
        if known := {name: score for name, score in custom.items() if score is not None}:
            scores[CUSTOM] = known
        return scores
