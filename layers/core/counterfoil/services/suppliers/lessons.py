"""Learning from approved corrections, and forgetting. The pipeline uses what was learned."""

import logging
from itertools import takewhile

from counterfoil.domain.access.actor import Actor
from counterfoil.domain.clock import Deadline
from counterfoil.domain.errors import CounterfoilError, not_found
from counterfoil.domain.invoice.paths import without_custom_name
from counterfoil.domain.paging import Window
from counterfoil.domain.suppliers.lessons import LearnedSeller
from counterfoil.services.retry import retried
from counterfoil.store.change import Change
from counterfoil.store.documents.records import Revision
from counterfoil.store.store import AWS_ERRORS, Store

logger = logging.getLogger(__name__)

MOST_FORGOTTEN = 500


def learn(store: Store, actor: Actor, approved: Revision) -> None:
    """Call after a person's approval is committed. It stands even if nothing can be learned just now."""
    if approved.document.lessons_used or "manual_edit" in approved.extraction.provenance.values():
        try:
            _learn(store, actor, approved)
        except (CounterfoilError, *AWS_ERRORS):
            logger.exception("nothing was learned from document %s", approved.document.id)


@retried
def forget(store: Store, actor: Actor, seller_id: str) -> None:
    found, change = store.lessons.get_many(actor.scope, [seller_id]), Change()
    if not found:
        raise not_found("learned seller")
    store.lessons.delete(change, actor.scope, found[0])
    store.commit(change, actor.scope, actor.did("lessons.deleted", seller_id))


def forget_all(store: Store, actor: Actor, deadline: Deadline) -> tuple[int, int]:
    """Gives how many sellers were forgotten, and how many there was no time for."""
    everyone = store.lessons.page(actor.scope, Window(limit=MOST_FORGOTTEN))
    forgotten = 0
    for seller in takewhile(lambda _: not deadline.has_passed, everyone.items):
        forget(store, actor, seller.id)
        forgotten += 1
    return forgotten, everyone.total - forgotten


@retried
def _learn(store: Store, actor: Actor, approved: Revision) -> None:
    from counterfoil.learning import lessons, sellers

    document, final, change = approved.document, approved.extraction, Change()
    read = store.documents.at(actor.scope, document, 1).extraction
    indexes = sellers.telling_pages(range(document.page_count))
    pages = [one.page for one in store.pages.some(actor.scope, document.id, indexes)]
    text = sellers.text_of([approved.markup.applied_to(page) for page in pages], final)
    # The next invoice will be read as this one was, so the misreading is a clue too.
    clues = [
        *sellers.clues(text, final.invoice),
        *sellers.clues(sellers.text_of(pages, read), read.invoice),
    ]
    seller = sellers.recognise(text, final.invoice, store.lessons.candidates(actor.scope, clues))
    seller = seller or LearnedSeller(name="")
    lessons.teach(seller, text, read, final, document.lessons_used, document.id, actor.tenant.catalogue)
    if seller.lessons:
        sellers.note_appearance(seller, text, read.invoice, final.invoice)
        store.lessons.save(change, actor.scope, seller, clues)
    elif seller.rev:
        store.lessons.delete(change, actor.scope, seller)
    else:
        return
    paths = dict.fromkeys(map(without_custom_name, seller.lessons))
    store.commit(change, actor.scope, actor.did("lessons.learned", seller.id, fields=[*paths]))
