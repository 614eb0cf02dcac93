"""Reviewing a document word by word, whole or a page at a time."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from counterfoil.domain.access.actor import Actor
from counterfoil.domain.documents.page import Page
from counterfoil.domain.errors import Code, CounterfoilError, not_found
from counterfoil.services.approval.drafts import Draft
from counterfoil.services.retry import retried
from counterfoil.store.documents.records import Contents
from counterfoil.store.store import Store
from counterfoil.validation.doubts import forced_words

IDS_NAMED = 10


@dataclass(frozen=True)
class Save:
    """What a reviewer sends. It adds to what earlier saves sent."""

    corrections: Mapping[str, str]
    reviewed: Sequence[str]
    is_complete: bool
    flat: Mapping[str, str | None]
    version: int | None = None
    page_index: int | None = None
    page_version: int | None = None


@dataclass(frozen=True)
class ReviewPage:
    """A page as a reviewer sees it."""

    as_read: Page
    corrected: Mapping[str, str]
    forced: Mapping[str, list[str]]
    reviewed: set[str]


@retried
def save(store: Store, actor: Actor, document_id: str, sent: Save) -> tuple[Contents, str]:
    """Gives the new state, and the text of what was reviewed. Completing the last page approves the document."""
    draft, index = Draft(store, actor, document_id, sent.version), sent.page_index
    document = draft.document
    if index is not None and index >= document.page_count:
        raise not_found("page")
    document.require_page_version(index or 0, sent.page_version)
    pages = draft.pages if index is None else [draft.pages[index]]
    seen = [draft.word("reviewed_token_ids", word_id, index).id for word_id in sent.reviewed]
    draft.correct_words(sent.corrections, index)
    draft.correct_flat(sent.flat)
    draft.markup.reviewed = list(dict.fromkeys([*draft.markup.reviewed, *seen, *sent.corrections]))
    if index is not None:
        document.note_page_saved(index)
    if sent.is_complete:
        _require_reviewed(draft, pages)
        document.reviewed_pages = sorted({*document.reviewed_pages, *(page.index for page in pages)})
        if len(document.reviewed_pages) == document.page_count:
            draft.decide("approved", "")
    return draft.commit(), draft.markup.text(pages, whole=index is None)


def review_pages(store: Store, actor: Actor, contents: Contents, indexes: Sequence[int]) -> list[ReviewPage]:
    """None until the document has been read."""
    if contents.document.parsing_status != "completed":
        return []
    revision, checks = contents.parsed()
    markup, reviewed = revision.markup, set(revision.markup.reviewed)
    pages = [one.page for one in store.pages.some(actor.scope, contents.document.id, indexes)]
    return [
        ReviewPage(
            page, markup.words, forced_words([markup.applied_to(page)], revision.extraction, checks), reviewed
        )
        for page in pages
    ]


def _require_reviewed(draft: Draft, pages: Sequence[Page]) -> None:
    """The gate is the words that were forced when the reviewer looked, not those that this save makes doubtful."""
    forced = forced_words(
        [draft.markup.applied_to(page) for page in pages], draft.was.extraction, draft.checks
    )
    reviewed = {*draft.markup.reviewed, *draft.markup.words}
    if missed := [word_id for word_id in forced if word_id not in reviewed]:
        named = ", ".join(missed[:IDS_NAMED]) + (", …" if len(missed) > IDS_NAMED else "")
        raise CounterfoilError(
            Code.REVIEW_INCOMPLETE,
            f"Review incomplete: {len(missed)} forced tokens are not reviewed: {named}",
        )
