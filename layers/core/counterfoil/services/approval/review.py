"""Correcting a document, deciding on it, and stepping through its versions."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal

from counterfoil.domain.access.actor import Actor
from counterfoil.domain.clock import Deadline
from counterfoil.domain.documents.collection import Permission
from counterfoil.domain.documents.document import Decision
from counterfoil.domain.errors import Code, CounterfoilError
from counterfoil.services.access import rights
from counterfoil.services.approval import versions
from counterfoil.services.approval.drafts import Draft
from counterfoil.services.retry import retried
from counterfoil.store.change import Change
from counterfoil.store.documents.records import Contents
from counterfoil.store.store import AWS_ERRORS, Store

BATCH_SECONDS = 22


@retried
def correct_fields(
    store: Store, actor: Actor, document_id: str, version: int | None, fields: Mapping[str, Any], notes: str
) -> Contents:
    draft = Draft(store, actor, document_id, version)
    draft.correct_fields(fields)
    return draft.commit(notes=notes)


@retried
def correct_flat(
    store: Store, actor: Actor, document_id: str, version: int | None, flat: Mapping[str, str | None]
) -> Contents:
    draft = Draft(store, actor, document_id, version)
    draft.correct_flat(flat)
    return draft.commit() if draft.changes else Contents(draft.document, draft.was, draft.checks)


@retried
def retype(store: Store, actor: Actor, document_id: str, version: int, text: str, notes: str) -> Contents:
    draft = Draft(store, actor, document_id, version)
    draft.retype(text)
    return draft.commit(notes=notes)


@retried
def decide(
    store: Store, actor: Actor, document_id: str, version: int | None, decision: Decision, notes: str
) -> Contents:
    draft = Draft(store, actor, document_id, version)
    draft.decide(decision, notes)
    return draft.commit(notes=notes)


def decide_many(
    store: Store, actor: Actor, ids: Sequence[str], decision: Decision, notes: str
) -> dict[str, str]:
    """Each document is decided on its own. Gives the reason for each that was not."""
    deadline, failures = Deadline(BATCH_SECONDS), {}
    for document_id in ids:
        try:
            if deadline.has_passed:
                raise CounterfoilError(Code.BUSY, "there was no time left for it; send it again")
            decide(store, actor, document_id, None, decision, notes)
        except CounterfoilError as error:
            failures[document_id] = error.message
        except AWS_ERRORS:
            failures[document_id] = "storage is not answering; send it again"
    return failures


@retried
def reopen(store: Store, actor: Actor, document_id: str) -> Contents:
    draft = Draft(store, actor, document_id, None)
    draft.document.reopen()
    draft.markup.reviewed = []
    return draft.commit("reopened")


@retried
def step(
    store: Store,
    actor: Actor,
    document_id: str,
    version: int | None,
    way: Literal["undo", "redo"],
    notes: str,
) -> Contents:
    """Undoes or redoes one edit, as a new version. Decisions are not edits."""
    draft = Draft(store, actor, document_id, version)
    here = draft.was.version
    number = here.undo_to if way == "undo" else here.redo_to
    if number is None:
        raise CounterfoilError(Code.NOT_ALLOWED, f"there is nothing to {way}")
    there = draft.go_back_to(number).version
    if way == "undo":
        return draft.commit("undone", notes, (there.undo_to, here.version))
    return draft.commit("redone", notes, (here.version, there.redo_to))


@retried
def restore(store: Store, actor: Actor, document_id: str, version: int | None, number: int) -> Contents:
    draft = Draft(store, actor, document_id, version)
    draft.go_back_to(number)
    return draft.commit("restored", f"Restored version {number}.")


@retried
def validate(store: Store, actor: Actor, document_id: str) -> None:
    """Run the rules again. The data is unchanged, so there is no new version."""
    contents, change = rights.contents(store, actor, document_id, Permission.EDITOR), Change()
    document, (revision, _) = contents.document, contents.parsed()
    checks = versions.recheck(store, actor, change, document, document.snapshot(), revision.extraction)
    store.commit(
        change, actor.scope, actor.did("document.validated", document.id, result=checks.validation_status)
    )
