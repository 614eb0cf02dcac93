"""The CEPs that a tenant holds. Each validation has its own copy, so deleting one touches no other."""

import time

from counterfoil.domain.access.actor import Actor
from counterfoil.domain.errors import CounterfoilError, OwnCode
from counterfoil.domain.transfers.facts import Query
from counterfoil.domain.transfers.transfer import Validation, Verdict
from counterfoil.outbound.banxico import is_stand_in
from counterfoil.services.transfers import asking, pacing
from counterfoil.services.transfers.asking import LookUpResult
from counterfoil.store.change import Change
from counterfoil.store.store import Store
from counterfoil.transfers import cep

_FETCH_SECONDS = 22


def held(store: Store, actor: Actor, query: Query) -> LookUpResult | None:
    for holder in store.transfers.holders(actor.scope, query, is_stand_in(store.settings.banxico_url)):
        xml = store.objects.get(store.transfers.place(actor.scope, holder, "cep.xml"))
        if xml and (record := cep.read_xml(xml)) and not cep.differences(query, record):
            pdf = store.objects.get(store.transfers.place(actor.scope, holder, "cep.pdf"))
            return LookUpResult(Verdict("valid", None, "valid", record, query=query), xml, pdf)
    return None


def keep(store: Store, actor: Actor, validation_id: str, finding: LookUpResult) -> None:
    if finding.xml:
        store.objects.put(
            store.transfers.place(actor.scope, validation_id, "cep.xml"), finding.xml, "application/xml"
        )
    if finding.pdf:
        store.objects.put(
            store.transfers.place(actor.scope, validation_id, "cep.pdf"), finding.pdf, "application/pdf"
        )


def document(store: Store, actor: Actor, validation: Validation, form: str) -> bytes:
    if validation.status != "valid":
        raise CounterfoilError(
            OwnCode("cep_not_available", 404),
            f"Only a valid transfer has a CEP. This one is {validation.status}.",
        )
    if form == "xml":
        return store.objects.read(store.transfers.place(actor.scope, validation.id, "cep.xml"))
    pdf = store.objects.get(store.transfers.place(actor.scope, validation.id, "cep.pdf"))
    return pdf or _late_pdf(store, actor, validation)


def _late_pdf(store: Store, actor: Actor, validation: Validation) -> bytes:
    query = validation.queries[0]
    finding = held(store, actor, query)
    if not (finding and finding.pdf):
        try:
            finding = asking.ask(store, query, time.monotonic() + _FETCH_SECONDS)
        except pacing.NotNowError:
            finding = None
    same_source = validation.is_stand_in == is_stand_in(store.settings.banxico_url)
    if not (finding and finding.pdf and finding.verdict.cep == validation.cep and same_source):
        raise CounterfoilError(
            OwnCode("cep_pdf_unavailable", 503),
            "Banxico has not given the PDF yet. The XML is here; try the PDF again later.",
            {"Retry-After": "60"},
        )
    store.objects.put(
        store.transfers.place(actor.scope, validation.id, "cep.pdf"), finding.pdf, "application/pdf"
    )
    store.commit(Change(), actor.scope, actor.did("transfer.cep_fetched", validation.id))
    if store.transfers.get(actor.scope, validation.id) is None:
        store.transfers.clear_objects(actor.scope, validation.id)
    return finding.pdf
