"""A backfill starts by itself after an upgrade, and can stop anywhere. Its calls are held to the worker's role."""

import pytest
from botocore.exceptions import EndpointConnectionError

from counterfoil.domain.clock import Deadline
from counterfoil.services import backfills
from counterfoil.store.change import Change
from tests.harness.papers import invoice_pdf
from tests.harness.people import data

NAME = "custom_field_list"
URL = "/api/v1/admin/backfills"


def unlisted(service, caller, number):
    """A document with an untyped field, and no list entry for it, as format 1 left them."""
    id = caller.read(invoice_pdf(number))["id"]
    caller.post(f"/documents/{id}/fields", json={"structured_fields": {"project": "Roof"}})
    store, scope, change = service.store, service.scope(caller.tenant_id), Change()
    document = store.documents.get(scope, id)
    store.documents.save(change, scope, document.model_copy(update={"custom_index": {}}), document)
    store.commit_housekeeping(change)
    return id


def found(*callers):
    return sum(len(caller.documents(custom_field="project:Roof")) for caller in callers)


def state(admin):
    [backfill] = data(admin.get(URL))
    return backfill


@pytest.fixture
def upgraded(service, admin):
    """Two tenants with two such documents each, in an installation from before the backfill."""
    other = admin.new_tenant()
    ids = [unlisted(service, caller, f"INV-{n}") for caller in (admin, other) for n in (1, 2)]
    store, change = service.store, Change()
    store.directory.install(
        change, store.directory.installation().model_copy(update={"needless_backfills": []})
    )
    store.commit_housekeeping(change)
    assert found(admin, other) == 0
    return other, ids


def test_a_new_installation_needs_none(service, admin):
    service.sweep()
    assert data(admin.get(URL)) == []


def test_the_sweep_fills_every_tenant_and_looks_again_for_what_old_functions_wrote_meanwhile(
    service, admin, upgraded, later
):
    other, ids = upgraded
    before = admin.document(ids[0])
    service.sweep()
    assert (found(admin, other), state(admin)["status"], admin.document(ids[0])) == (4, "settling", before)

    unlisted(service, admin, "INV-3")
    service.sweep()
    assert found(admin, other) == 4
    later(minutes=61)
    service.sweep()
    admin = service.log_in(admin.email, admin.slug)
    assert found(admin) == 3
    assert [state(admin)[name] for name in ("status", "documents_seen", "documents_changed")] == [
        "completed",
        5,
        5,
    ]


def test_it_goes_on_where_it_stopped_and_does_each_document_once(service, admin, upgraded):
    other, _ = upgraded
    backfills.start_missing(service.store)
    progress = []
    while state(admin)["status"] == "running":
        backfills.attend(service.store, admin.tenant_id, NAME, Deadline(0))
        progress.append(found(admin, other))
    assert progress == [0, 1, 2, 2, 3, 4, 4]
    assert state(admin)["documents_seen"] == 4


def test_after_a_worker_dies_another_takes_over_once_its_lease_is_up(
    service, admin, upgraded, later, monkeypatch
):
    other, ids = upgraded
    step = backfills.STEPS[NAME]

    def cut_off(store, scope, id):
        if id == ids[1]:
            raise EndpointConnectionError(endpoint_url="table")
        return step(store, scope, id)

    backfills.start_missing(service.store)
    with monkeypatch.context() as patch, pytest.raises(EndpointConnectionError):
        patch.setitem(backfills.STEPS, NAME, cut_off)
        backfills.attend(service.store, admin.tenant_id, NAME, Deadline(60))
    service.sweep()
    assert found(admin, other) == 2
    later(minutes=3)
    service.sweep()
    assert (found(admin, other), state(admin)["documents_failed"]) == (4, 0)


def test_one_bad_document_is_named_and_holds_up_no_other(service, admin, upgraded, later, monkeypatch):
    other, ids = upgraded
    step = backfills.STEPS[NAME]
    with monkeypatch.context() as patch:
        patch.setitem(
            backfills.STEPS, NAME, lambda store, scope, id: 1 / (id != ids[3]) and step(store, scope, id)
        )
        service.sweep()
        assert found(admin, other) == 3
        later(minutes=61)
        service.sweep()
    admin, other = (service.log_in(one.email, one.slug) for one in (admin, other))
    assert (state(admin)["status"], state(admin)["failed_ids"]) == ("failed", [ids[3]])
    data(admin.post(f"{URL}/{NAME}/restart"), 202)
    service.work()
    assert (state(admin)["status"], found(admin, other)) == ("completed", 4)
