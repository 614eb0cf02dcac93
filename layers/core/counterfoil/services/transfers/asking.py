"""Puts one query to Banxico, and judges the answer. Nothing but a matching CEP is `valid`."""

import time
from contextlib import closing, suppress
from dataclasses import dataclass

from counterfoil.domain import clock
from counterfoil.domain.transfers.facts import Query, Remark
from counterfoil.domain.transfers.transfer import Verdict
from counterfoil.outbound.banxico import PUBLIC_URL, BanxicoReply, BanxicoSession, UnreachableError
from counterfoil.services.transfers import pacing
from counterfoil.store.store import Store
from counterfoil.transfers import cep

VISIT_SECONDS = 15.0
SHORTEST_VISIT = 6.0
"""With less time than this, a time-out would say nothing about Banxico."""
LONGEST_WAIT = 10.0

LIMITED = Verdict.because(
    "error", "banxico_rate_limit_exhausted", "Banxico is refusing look-ups for now. Try again later."
)
NOT_CONFIGURED = Verdict.because(
    "failed",
    "banxico_not_configured",
    f"Set COUNTERFOIL_BANXICO_URL to {PUBLIC_URL} to let this service ask Banxico.",
)
_UNREACHABLE = Verdict.because("cep_unavailable", "banxico_unreachable", "Banxico did not answer.")
_NOT_UNDERSTOOD = Verdict.because(
    "error", "banxico_unexpected_response", "Banxico's answer was not understood."
)


@dataclass(frozen=True)
class LookUpResult:
    verdict: Verdict
    xml: bytes | None = None
    pdf: bytes | None = None


class _NoRecordError(Exception):
    def __init__(self, verdict: Verdict) -> None:
        self.verdict = verdict


def ask(store: Store, query: Query, ends_at: float) -> LookUpResult:
    """`ends_at` is a time on the monotonic clock. Raises `pacing.NotNowError` instead of asking in haste."""
    if not store.settings.banxico_url:
        return LookUpResult(NOT_CONFIGURED)
    spare = ends_at - time.monotonic() - SHORTEST_VISIT
    if spare < 0:
        raise pacing.NotNowError(clock.now(), is_paused=False)
    pacing.wait_for_turn(store, min(spare, LONGEST_WAIT))
    with closing(
        BanxicoSession(store.settings.banxico_url, min(VISIT_SECONDS, ends_at - time.monotonic()))
    ) as visit:
        try:
            finding = _find(store, visit, query)
        except UnreachableError:
            return LookUpResult(_UNREACHABLE)
        except _NoRecordError as failure:
            return LookUpResult(failure.verdict)
    pacing.note_answer(store)
    return finding


def _find(store: Store, visit: BanxicoSession, query: Query) -> LookUpResult:
    page = cep.read_page(_body(store, visit.look_up(query)))
    if page.sign == "refused":
        raise _refusal(store)
    if page.sign == "not_found":
        return LookUpResult(Verdict("not_found", banxico_status="not_found"))
    if page.sign == "without_cep":
        message = (
            f"Banxico knows the payment, but has no CEP for it. Its state is: {page.state or 'not given'}."
        )
        problem = Remark(code="cep_not_issued", message=message)
        return LookUpResult(
            Verdict("cep_unavailable", problem, page.state, payment=page.payment, query=query)
        )
    xml = _download(store, visit, "XML") if page.sign == "found" else b""
    if (record := cep.read_xml(xml)) is None:
        raise _NoRecordError(_NOT_UNDERSTOOD)
    if differences := cep.differences(query, record):
        problem = Remark(
            code="cep_mismatch", message=f"Banxico's record has another {' and '.join(differences)}."
        )
        return LookUpResult(Verdict("invalid", problem, "mismatch", record, query=query))
    pdf = b""
    # The XML has settled the verdict. A PDF that fails now is fetched when someone asks for it.
    with suppress(UnreachableError, _NoRecordError):
        pdf = _download(store, visit, "PDF")
    verdict = Verdict("valid", None, "valid", record, query=query)
    return LookUpResult(verdict, xml, pdf if pdf.lstrip().startswith(b"%PDF-") else None)


def _download(store: Store, visit: BanxicoSession, form: str) -> bytes:
    body = _body(store, visit.download(form))
    if cep.is_web_page(body):
        raise _refusal(store)
    return body


def _body(store: Store, answer: BanxicoReply) -> bytes:
    if answer.status in (403, 429):
        raise _refusal(store, answer.retry_after)
    if answer.status != 200:
        raise _NoRecordError(
            Verdict.because("error", "banxico_error", f"Banxico answered HTTP {answer.status}.")
        )
    return answer.body


def _refusal(store: Store, asked_seconds: int = 0) -> _NoRecordError:
    pacing.note_refusal(store, asked_seconds)
    return _NoRecordError(LIMITED)
