"""What the service answers. Fields and statuses that a later service adds do no harm."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path
from typing import Annotated, Any, Self

import httpx
from pydantic import AfterValidator, BaseModel, BeforeValidator, Field

from counterfoil.client.errors import not_understood
from counterfoil.domain.documents.document import InvoiceSummary
from counterfoil.domain.invoice.model import Amount, FilledInvoice
from counterfoil.domain.transfers.facts import Cep


@contextmanager
def body_of(response: httpx.Response) -> Iterator[Any]:
    """A reply's JSON. If it proves to have another shape, the error says so."""
    try:
        yield response.json()
    except (ValueError, LookupError, TypeError, AttributeError) as error:
        raise not_understood(response.url.copy_with(query=None)) from error


class Answer(BaseModel):
    raw: dict[str, Any] = Field({}, repr=False, exclude=True)
    """The JSON as it came, with the fields that are not named here."""

    @classmethod
    def of(cls, raw: dict[str, Any]) -> Self:
        # The invoice's own sections refuse unknown fields, which is right only for what the service takes in.
        return cls.model_validate({**raw, "raw": raw}, extra="ignore")

    @classmethod
    def inside(cls, response: httpx.Response) -> Self:
        with body_of(response) as body:
            return cls.of(body["data"])


class Collection(Answer):
    id: str
    name: str


class CustomField(Answer):
    id: str
    name: str
    kind: str
    labels: list[str] = []
    required: bool = False


class Document(Answer):
    id: str
    name: str
    collection_id: str
    created_at: datetime
    file_sha256: str = ""
    split_from: str | None = None
    parsing_status: str
    parsing_error: str = ""
    page_count: int = 0
    pages_read: int = 0
    version: int = 0
    review_status: str
    needs_review: bool
    review_reasons: list[str] = []
    notices: list[str] = []
    summary: InvoiceSummary = Field(default_factory=InvoiceSummary)
    structured_data: Annotated[
        FilledInvoice | None,
        BeforeValidator(lambda sent: sent or None),
        AfterValidator(lambda invoice: invoice and invoice.filled()),
    ] = None
    """None in a list, and until the document has been read."""
    custom_fields: dict[str, str] = {}
    confidence_scores: dict[str, Any] = {}

    @property
    def stage(self) -> str:
        """`reading`, `failed`, `held`, `clear`, `approved` or `rejected`."""
        if self.parsing_status != "completed":
            return "reading" if self.parsing_status in ("pending", "processing") else self.parsing_status
        if self.review_status != "pending":
            return self.review_status
        return "held" if self.needs_review else "clear"


class TransferCheck(Answer):
    id: str = Field(validation_alias="validation_id")
    status: str
    is_stand_in: bool = False
    notice: str | None = None
    duplicate_of: dict[str, Any] | None = None
    error_code: str | None = None
    error_message: str | None = None
    normalization_warnings: list[str] = []
    amount: Amount | None = None
    tracking_key: str | None = None
    beneficiary_account: str | None = None
    bank_name: str | None = None
    banxico_result: Annotated[Cep | dict[str, Any] | None, Field(union_mode="left_to_right")] = None

    @property
    def is_confirmed(self) -> bool:
        """Credited, shown for the first time, and to one of the tenant's accounts if it has registered any."""
        is_to_another = any(one.startswith("account_not_registered") for one in self.normalization_warnings)
        return self.status == "valid" and self.duplicate_of is None and not is_to_another


@dataclass(frozen=True)
class Upload:
    document: Document
    is_new: bool
    """False if an earlier upload of these bytes made the document."""
    is_checked: bool = True
    """False if the key may not read, so that earlier uploads could not be looked for."""


@dataclass(frozen=True)
class Export:
    path: Path | None
    """None if it was written to a stream."""
    size: int
    documents: int
    warnings: dict[str, list[str]] = field(default_factory=dict)
    """The gaps in each exported file that has any, by its name."""
    has_later_edits: bool = False
    """The document was edited after it was approved, and the export is without those edits."""
