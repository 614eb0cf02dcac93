"""Validations that have been started: fetching, listing and deleting them."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from counterfoil.domain.access.actor import Actor
from counterfoil.domain.errors import CounterfoilError, OwnCode, not_found
from counterfoil.domain.names import squash
from counterfoil.domain.paging import Slice, Window
from counterfoil.domain.transfers.transfer import Validation
from counterfoil.services.retry import retried
from counterfoil.services.transfers import judging
from counterfoil.store.change import Change
from counterfoil.store.store import Store


@dataclass(frozen=True)
class Search:
    """Filters that need the whole record."""

    text: str = ""
    client_ref: str | None = None
    retry_state: str | None = None
    banks: list[set[str]] = field(default_factory=list)
    """The sender or the receiver must be in each set."""
    least: Decimal | None = None
    most: Decimal | None = None

    def matches(self, validation: Validation) -> bool:
        query = validation.queries[0] if validation.queries else None
        handles = (query.tracking_key, query.reference, query.account) if query else ()
        return (
            self.client_ref in (None, validation.client_ref)
            and self.retry_state in (None, validation.retries.state)
            and any(squash(self.text) in squash(one) for one in (*handles, validation.client_ref or ""))
            and all(query and banks & {query.sender, query.receiver} for banks in self.banks)
            and (self.least is None or (query is not None and query.amount >= self.least))
            and (self.most is None or (query is not None and query.amount <= self.most))
        )


def get(store: Store, actor: Actor, validation_id: str) -> Validation:
    validation = store.transfers.get(actor.scope, validation_id)
    if validation is None:
        raise not_found("validation")
    return validation


def page(
    store: Store,
    actor: Actor,
    window: Window,
    statuses: set[str],
    kind: str | None,
    days: tuple[date | None, date | None],
    search: Search,
) -> Slice[Validation]:
    matches = None if search == Search() else search.matches
    return store.transfers.page(actor.scope, window, statuses=statuses, kind=kind, days=days, matches=matches)


def image(store: Store, actor: Actor, validation: Validation) -> bytes:
    if not validation.image_type:
        raise CounterfoilError(
            OwnCode("image_not_available", 404), "This validation was made without a picture."
        )
    if not validation.keeps_image:
        raise CounterfoilError(
            OwnCode("image_not_retained", 410), "The picture was sent with retain_image false."
        )
    return store.objects.read(store.transfers.place(actor.scope, validation.id, "image"))


@retried
def delete(store: Store, actor: Actor, validation_id: str) -> None:
    validation, change = get(store, actor, validation_id), Change()
    remains = Validation(id=validation.id, rev=validation.rev, kind=validation.kind, is_deleted=True)
    store.transfers.save(change, actor.scope, remains, validation)
    store.commit(change, actor.scope, actor.did("transfer.deleted", validation.id, status=validation.status))
    judging.prompt(store, actor, remains)
