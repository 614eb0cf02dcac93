"""A document: one file's way from upload through reading and review."""

from datetime import datetime, timedelta
from decimal import Decimal
from typing import Literal
from uuid import UUID, uuid5

from pydantic import BaseModel, Field

from counterfoil.domain import clock
from counterfoil.domain.documents.page import ParseMode
from counterfoil.domain.errors import Code, CounterfoilError, invalid
from counterfoil.domain.invoice.checks import Checks, Status
from counterfoil.domain.invoice.model import Amount, Invoice
from counterfoil.domain.record import Entity, new_id
from counterfoil.domain.suppliers.lessons import LessonsUsed

ParsingStatus = Literal["pending", "processing", "completed", "failed"]
Decision = Literal["approved", "rejected"]
ReviewStatus = Literal["pending", "approved", "rejected"]
Stage = Literal["reading", "failed", "held", "clear", "approved", "rejected"]
"""Where a document stands, in one word. Lists are kept by it."""

MAX_USER_TAGS = 40
MAX_TAG_VALUE = 255
MAX_REVIEW_REASONS = 20
MAX_INDEXED_VALUE = 100
QUEUE_PATIENCE = timedelta(minutes=10)
"""How long a document may wait before its queue message is taken for lost."""
LEASE = timedelta(minutes=5)
"""How long a reader may go without finishing a page before another takes over."""


class Tag(BaseModel):
    id: str = Field(default_factory=new_id)
    key: str
    value: str
    source: Literal["user", "auto"]
    created_at: datetime = Field(default_factory=lambda: clock.now())


class InvoiceSummary(BaseModel):
    """What a list shows of the invoice."""

    seller: str = ""
    invoice_number: str = ""
    invoice_date: str = ""
    invoice_type: str = ""
    currency: str = ""
    total: Amount = Decimal(0)

    @classmethod
    def of(cls, invoice: Invoice) -> "InvoiceSummary":
        return cls(
            seller=invoice.seller.name[:MAX_TAG_VALUE],
            invoice_number=invoice.invoice.invoice_number[:MAX_TAG_VALUE],
            invoice_date=invoice.invoice.invoice_date[:10],
            invoice_type=invoice.invoice.invoice_type[:20],
            currency=invoice.invoice.currency[:10],
            total=invoice.totals.total or Decimal(0),
        )


class Related(BaseModel):
    """The earlier document behind a warning."""

    reason: Literal["same_file", "same_number", "other_account"]
    document_id: str


class Part(BaseModel):
    """Pages, counted from 1, that were split off as a document of their own."""

    first_page: int
    last_page: int
    document_id: str = Field(default_factory=new_id)


class Document(Entity):
    tenant_id: str
    collection_id: str
    file_id: str
    file_sha256: str = ""
    file_type: str = ""
    name: str
    document_type: str = "invoice"
    parse_mode: ParseMode = "single"
    created_by: str
    tags: list[Tag] = []

    parsing_status: ParsingStatus = "pending"
    parsing_error: str = ""
    parsed_at: datetime | None = None
    parser_model: str = ""
    notices: list[str] = []
    page_count: int = 0
    pages_read: int = 0
    page_sizes: list[tuple[int, int]] = []
    is_canceled: bool = False
    attempts: int = 0
    """Readings begun since a page was last finished."""
    lease_id: str = ""
    """Names the reading in progress. A reader that finds another name here has been overtaken."""
    leased_until: datetime | None = None
    due_at: datetime | None = None
    """When the sweep should queue the document again, if it is still unread."""

    version: int = 0
    text_sha256: str = ""
    summary: InvoiceSummary = Field(default_factory=InvoiceSummary)
    custom_index: dict[str, str] = {}
    """The beginning of each custom field's value, for filters."""
    validation_status: Status = "pending"
    reconciliation_status: Status = "pending"
    needs_review: bool = True
    review_reasons: list[str] = []
    doubt: int = 0
    lessons_used: LessonsUsed | None = None
    related: list[Related] = []
    marks: list[str] = []
    """The keys under which the tenant's history remembers this document."""

    review_status: ReviewStatus = "pending"
    reviewed_by: str | None = None
    reviewed_at: datetime | None = None
    reviewer_notes: str = ""
    approved_version: int | None = None
    last_use: Literal["summarized", "exported"] | None = None
    """What has been done with it since it was approved."""
    is_edited: bool = False
    reviewed_pages: list[int] = []
    page_saves: dict[int, int] = {}
    """How many versions were saves of each page alone."""
    parts: list[Part] = []
    split_from: str | None = None

    @property
    def is_unread(self) -> bool:
        return self.parsing_status in ("pending", "processing")

    @property
    def stage(self) -> Stage:
        if self.is_unread:
            return "reading"
        if self.parsing_status == "failed":
            return "failed"
        if self.review_status != "pending":
            return self.review_status
        return "held" if self.needs_review else "clear"

    @property
    def is_leased(self) -> bool:
        return self.leased_until is not None and self.leased_until > clock.now()

    def queue(self) -> None:
        self.parsing_status, self.parsing_error, self.is_canceled = "pending", "", False
        self.pages_read = self.attempts = 0
        self.release(QUEUE_PATIENCE)

    def lease(self, lease_id: str) -> None:
        self.parsing_status, self.lease_id = "processing", lease_id
        self.leased_until = self.due_at = clock.now() + LEASE

    def release(self, look_again_in: timedelta) -> None:
        self.lease_id, self.leased_until, self.due_at = "", None, clock.now() + look_again_in

    def fail(self, reason: str) -> None:
        self.parsing_status, self.parsing_error = "failed", reason
        self.leased_until = self.due_at = None

    def cancel(self) -> None:
        if not self.is_unread:
            raise CounterfoilError(
                Code.WRONG_STATE,
                f"only a document that is being read can be canceled; this one is {self.parsing_status}",
            )
        self.fail("Reading was canceled.")
        self.is_canceled = True

    def complete(self) -> None:
        self.parsing_status, self.parsed_at = "completed", clock.now()
        self.pages_read = self.page_count
        self.leased_until = self.due_at = None
        self.review_status, self.reviewed_by, self.reviewed_at = "pending", None, None

    def decide(self, decision: Decision, user_id: str, notes: str) -> None:
        """Record a decision. It belongs to the version that the caller is about to add."""
        self.require_unsplit()
        self.review_status, self.reviewer_notes, self.last_use = decision, notes, None
        if decision == "rejected":
            self.reviewed_pages = []
        self.reviewed_by, self.reviewed_at = user_id, clock.now()
        self.approved_version = self.version + 1 if decision == "approved" else None

    def reopen(self) -> None:
        if self.review_status != "approved":
            raise CounterfoilError(Code.WRONG_STATE, "only an approved document can be reopened")
        self.review_status, self.reviewed_by, self.reviewed_at, self.reviewer_notes = (
            "pending",
            None,
            None,
            "",
        )
        self.approved_version, self.last_use, self.reviewed_pages = None, None, []

    def page_version(self, index: int) -> int:
        """Rises with each version but those that saved another page, so two people can review different pages."""
        return max(1, self.version - sum(self.page_saves.values()) + self.page_saves.get(index, 0))

    def note_page_saved(self, index: int) -> None:
        self.page_saves[index] = self.page_saves.get(index, 0) + 1

    def show(self, checks: Checks) -> None:
        self.validation_status = checks.validation_status
        self.reconciliation_status = checks.reconciliation_status
        self.needs_review = checks.needs_review
        self.review_reasons = [reason[:500] for reason in checks.review_reasons[:MAX_REVIEW_REASONS]]

    def index_custom_fields(self, values: dict[str, str]) -> None:
        self.custom_index = {name: text[:MAX_INDEXED_VALUE] for name, text in values.items()}

    def add_tags(self, tags: dict[str, str]) -> list[Tag]:
        """Add a user's tags, and give them back. One that the document already has is not added twice."""
        own = {(tag.key, tag.value): tag for tag in self.tags if tag.source == "user"}
        new = [
            Tag(key=key, value=value, source="user") for key, value in tags.items() if (key, value) not in own
        ]
        if len(own) + len(new) > MAX_USER_TAGS:
            raise invalid("tags", f"a document may have at most {MAX_USER_TAGS}")
        self.tags = [*self.tags, *new]
        return [tag for tag in self.tags if tag.source == "user" and tags.get(tag.key) == tag.value]

    def set_automatic_tags(self, tags: dict[str, str]) -> None:
        wanted = {key: value[:MAX_TAG_VALUE] for key, value in tags.items()}
        kept = [tag for tag in self.tags if tag.source == "user" or wanted.get(tag.key) == tag.value]
        known = {tag.key for tag in kept if tag.source == "auto"}
        self.tags = kept + [
            Tag(id=str(uuid5(UUID(self.id), key)), key=key, value=value, source="auto")
            for key, value in wanted.items()
            if key not in known
        ]

    def require_parsed(self) -> None:
        if self.parsing_status != "completed":
            raise CounterfoilError(
                Code.DOCUMENT_NOT_PARSED,
                f"the document has not been read: its parsing_status is {self.parsing_status}",
            )

    def require_approved(self) -> int:
        """Gives the version that was approved."""
        if self.review_status != "approved" or self.approved_version is None:
            raise CounterfoilError(Code.DOCUMENT_NOT_APPROVED, "the document has not been approved")
        return self.approved_version

    def require_unsplit(self) -> None:
        if self.parts:
            raise CounterfoilError(Code.WRONG_STATE, "the document has been split; its parts stand for it")

    def require_version(self, version: int | None) -> None:
        _require_current("document", self.version, version)

    def require_page_version(self, index: int, version: int | None) -> None:
        _require_current("page", self.page_version(index), version)


def _require_current(thing: str, current: int, sent: int | None) -> None:
    if sent is not None and sent != current:
        message = f"Version conflict: the {thing} is at version {current}, not {sent}. Fetch it again."
        raise CounterfoilError(Code.VERSION_CONFLICT, message)
