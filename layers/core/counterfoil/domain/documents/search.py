"""Which documents a list asks for."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Literal, get_args

from counterfoil.domain.documents.custom_filter import CustomFilter
from counterfoil.domain.documents.document import Document, ParsingStatus, ReviewStatus, Stage
from counterfoil.domain.invoice.checks import Status
from counterfoil.domain.names import squash, words

MAX_TERM = 40
MAX_TERMS = 6

AnyStatus = Literal["pending", "processing", "completed", "failed", "approved", "rejected"]

_PARSING_STAGES: dict[str, set[Stage]] = {
    "pending": {"reading"},
    "processing": {"reading"},
    "failed": {"failed"},
    "completed": {"held", "clear", "approved", "rejected"},
}
_REVIEW_STAGES: dict[str, set[Stage]] = {
    "pending": {"reading", "failed", "held", "clear"},
    "approved": {"approved"},
    "rejected": {"rejected"},
}
ALL_STAGES: frozenset[Stage] = frozenset(get_args(Stage))


def terms(text: str) -> list[str]:
    return list(dict.fromkeys(word[:MAX_TERM] for word in words(text)))[:MAX_TERMS]


def number_terms(number: str) -> list[str]:
    """`INV-2024/0012` is found by its parts, by `inv20240012` and by `12`."""
    parts = terms(number)
    whole = squash(number)[:MAX_TERM]
    serial = whole[len(whole.rstrip("0123456789")) :] if len(parts) == 1 else "".join(parts[-1:])
    return [term for term in dict.fromkeys([whole, *parts, serial, serial.lstrip("0")]) if term]


def finds(query: str, known: Sequence[str]) -> bool:
    """Whether each word of the query begins one of the known terms."""
    wanted = terms(query)
    return bool(wanted) and all(any(term.startswith(word) for term in known) for word in wanted)


@dataclass(frozen=True)
class DocumentFilter:
    collection_id: str | None = None
    status: AnyStatus | None = None
    """A review status, or else a parsing status."""
    parsing_status: ParsingStatus | None = None
    review_status: ReviewStatus | None = None
    validation_status: Status | None = None
    needs_review: bool | None = None
    """Among documents that are read and undecided, the held ones or the clear ones."""
    seller: str | None = None
    text: str | None = None
    date_from: date | None = None
    date_to: date | None = None
    tag: tuple[str, str] | None = None
    custom: tuple[CustomFilter, ...] = ()
    by_doubt: bool = False
    """The least certain first, instead of the newest."""

    @property
    def stages(self) -> set[Stage]:
        stages = set(ALL_STAGES)
        if self.status:
            stages &= _REVIEW_STAGES.get(self.status) or _PARSING_STAGES[self.status]
        if self.parsing_status:
            stages &= _PARSING_STAGES[self.parsing_status]
        if self.review_status:
            stages &= _REVIEW_STAGES[self.review_status]
        if self.needs_review is not None:
            stages &= {"held" if self.needs_review else "clear"}
        if self.by_doubt:
            stages &= _PARSING_STAGES["completed"]
        return stages

    @property
    def is_finer_than_stages(self) -> bool:
        """Whether the statuses asked for need more than a document's stage to tell."""
        within_reading = self.parsing_status in ("pending", "processing") or self.status == "processing"
        return within_reading or self.validation_status is not None

    def matches(self, document: Document) -> bool:
        summary = document.summary
        day = summary.invoice_date
        return (
            document.stage in self.stages
            and self.parsing_status in (None, document.parsing_status)
            and (self.status != "processing" or document.parsing_status == "processing")
            and self.validation_status in (None, document.validation_status)
            and self.matches_terms(terms(summary.seller), number_terms(summary.invoice_number))
            and (self.date_from is None or day >= self.date_from.isoformat())
            and (self.date_to is None or "" < day <= self.date_to.isoformat())
            and (self.tag is None or self.tag in {(tag.key, tag.value) for tag in document.tags})
            and all(one.matches(document.custom_index) for one in self.custom)
        )

    def matches_terms(self, seller: Sequence[str], number: Sequence[str]) -> bool:
        by_seller = not self.seller or finds(self.seller, seller)
        return by_seller and (not self.text or finds(self.text, [*seller, *number]))
