"""The optional language model: summaries in its words, and pulling models in the background."""

import time
from contextlib import suppress
from dataclasses import dataclass

from counterfoil.domain.access.actor import Actor
from counterfoil.domain.access.tenant import TenantScope
from counterfoil.domain.bookkeeping.jobs import MAX_ATTEMPTS, Pull
from counterfoil.domain.clock import Deadline
from counterfoil.domain.errors import Code, CounterfoilError, not_found
from counterfoil.export.grounding import grounded
from counterfoil.export.plain import one_line
from counterfoil.export.record import ExportRecord
from counterfoil.services.access import callers
from counterfoil.services.retry import retried
from counterfoil.store.bookkeeping.pulls import pull_id
from counterfoil.store.change import Change
from counterfoil.store.store import Store
from counterfoil.store.table import StaleError

MAX_TEXT = 6000
MAX_BULLETS = 8
MAX_STEPS = 100
WAIT_SECONDS = 22.0
"""How long a request follows a pull before it answers with how far it has got."""


@dataclass(frozen=True)
class Bullets:
    bullets: list[str]
    source: str = "fields"
    notice: str | None = None


def rewrite(store: Store, model: str | None, facts: list[str], record: ExportRecord) -> Bullets:
    """The model's bullets. Without a model, or if it fails, the facts themselves."""
    if not store.settings.ollama_url:
        return Bullets(facts, notice="No language model is configured." if model else None)
    from counterfoil.outbound import ollama

    model = model or store.settings.ollama_model
    try:
        bullets = ollama.write_bullets(store.settings.ollama_url, model, facts, record.text[:MAX_TEXT])
    except ollama.OllamaError as error:
        return Bullets(facts, notice=f"{error} These bullets come from the checked fields.")
    offered = [line[:500] for line in map(one_line, bullets) if line][:MAX_BULLETS]
    kept = grounded(offered, record.invoice, record.text)
    if not kept:
        return Bullets(
            facts, notice="The model wrote nothing usable. These bullets come from the checked fields."
        )
    dropped = len(offered) - len(kept)
    notice = (
        f"Dropped {dropped} of the model's bullets, for a figure that is not in the document."
        if dropped
        else None
    )
    return Bullets(kept, f"ollama:{model}", notice)


def models(store: Store) -> list[str]:
    from counterfoil.outbound import ollama

    try:
        return ollama.models(_url(store))
    except ollama.OllamaError as error:
        raise CounterfoilError(Code.LLM_UNAVAILABLE, str(error)) from None


def pull(store: Store, actor: Actor, model: str) -> Pull:
    """Starts a pull, or joins the one that is running, and follows it for as long as a request may."""
    _url(store)
    found, deadline = _begin(store, callers.at_home(store, actor), model), Deadline(WAIT_SECONDS)
    while not found.is_over and not deadline.has_passed:
        time.sleep(0.25)
        found = store.pulls.get(found.id) or found
    return found


def last_pull(store: Store, model: str) -> Pull:
    found = store.pulls.get(pull_id(model))
    if found is None:
        raise not_found("pull")
    return found


def attend(store: Store, tenant_id: str, id: str, deadline: Deadline) -> None:
    from counterfoil.outbound import ollama

    scope, found = callers.to_clear_up(tenant_id), store.pulls.get(id)
    if found is None or not found.is_free:
        return
    with suppress(StaleError):
        found.take()
        _save(store, scope, found)
        try:
            if found.attempts > MAX_ATTEMPTS:
                raise ollama.OllamaError(f"The pull was interrupted {MAX_ATTEMPTS} times.")
            _follow(store, scope, found, deadline)
        except ollama.OllamaError as error:
            found.end(str(error))
        _save(store, scope, found)
        if not found.is_over:
            store.queue.to_worker(scope, "pull", found.id)


def _follow(store: Store, scope: TenantScope, found: Pull, deadline: Deadline) -> None:
    from counterfoil.outbound import ollama

    next_report, status = Deadline(0), None
    for step in ollama.pull(_url(store), found.model):
        status = step.get("status")
        found.progress = [*(one for one in found.progress if one.get("status") != status), step][-MAX_STEPS:]
        if deadline.has_passed and status != "success":
            # Ollama keeps what it has fetched, so the next invocation goes on from there.
            found.attempts = 0
            found.wait()
            return
        if next_report.has_passed:
            found.renew()
            _save(store, scope, found)
            next_report = Deadline(1)
    found.end("" if status == "success" else "Ollama stopped before the pull was finished.")


@retried
def _begin(store: Store, actor: Actor, model: str) -> Pull:
    earlier, change = store.pulls.get(pull_id(model)), Change()
    if earlier and not earlier.is_over:
        return earlier
    fresh = Pull(id=pull_id(model), model=model, rev=earlier.rev if earlier else "")
    fresh.wait()
    store.pulls.save(change, actor.scope, fresh)
    store.commit(change, actor.scope, actor.did("model.pulled", model))
    store.queue.to_worker(actor.scope, "pull", fresh.id)
    return fresh


def _url(store: Store) -> str:
    if not store.settings.ollama_url:
        raise CounterfoilError(
            Code.LLM_UNAVAILABLE, "No language model is configured: COUNTERFOIL_OLLAMA_URL is not set."
        )
    return store.settings.ollama_url


def _save(store: Store, scope: TenantScope, found: Pull) -> None:
    change = Change()
    store.pulls.save(change, scope, found)
    store.commit_housekeeping(change)
