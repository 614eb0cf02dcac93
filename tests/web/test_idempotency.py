import base64
import json
import zlib

import pytest

from counterfoil.blueprint.routes import gateway_routes
from counterfoil.services.documents import collections
from counterfoil.web import idempotency
from tests.harness.papers import invoice_pdf
from tests.harness.people import data, refusal

KEY = {"Idempotency-Key": "order-17"}


def create(caller, name="Once", headers=KEY):
    return caller.post("/api/v1/collections", json={"name": name}, headers=headers)


def count(caller):
    return len(data(caller.get("/api/v1/collections"))) - 1


def test_a_repeat_gets_the_same_bytes_and_makes_nothing(admin):
    body = {"name": "Once", "description": "é"}
    first = admin.post("/api/v1/collections", json=body, headers=KEY)
    respelled = json.dumps(body, indent=4, sort_keys=True)
    second = admin.post(
        "/api/v1/collections", content=respelled, headers={**KEY, "Content-Type": "application/json"}
    )
    assert (second.status_code, second.content) == (201, first.content)
    assert [reply.headers["idempotent-replayed"] for reply in (first, second)] == ["false", "true"]
    assert count(admin) == 1
    assert "idempotent-replayed" not in create(admin, headers={}).headers


def test_a_retried_upload_has_a_new_boundary_and_is_the_same_body(admin):
    def upload(content):
        return admin.post(
            "/api/v1/documents", files={"file": ("a.pdf", content)}, data={"name": "A"}, headers=KEY
        )

    first, second = upload(invoice_pdf()), upload(invoice_pdf())
    assert first.request.headers["content-type"] != second.request.headers["content-type"]
    assert first.content == second.content
    assert admin.when_read(data(first, 201)["id"])["parsing_status"] == "completed"
    assert refusal(upload(invoice_pdf(number="2"))) == (422, "IDEMPOTENCY_KEY_REUSED")


def test_a_key_belongs_to_one_user_and_one_route_for_a_day(service, admin, later):
    create(admin)
    create(admin.new_user("member"))
    assert (
        admin.post("/v1/keys", json={"name": "Once"}, headers=KEY).headers["idempotent-replayed"] == "false"
    )
    later(hours=25)
    admin = service.log_in("admin", "default")
    assert create(admin, "Another").status_code == 201
    assert count(admin) == 3


@pytest.mark.parametrize("key", ["", "has space", "x" * 256, "a/b"])
def test_a_malformed_key_is_refused(admin, key):
    assert refusal(create(admin, headers={"Idempotency-Key": key})) == (400, "INVALID_IDEMPOTENCY_KEY")


def test_a_refusal_is_replayed_and_a_server_error_is_not(admin, monkeypatch):
    bad = {"Idempotency-Key": "bad"}
    assert [create(admin, "", bad).headers["idempotent-replayed"] for _ in range(2)] == ["false", "true"]
    with monkeypatch.context() as patch:
        patch.setattr(collections, "create", lambda *_: 1 / 0)
        assert refusal(create(admin)) == (500, "INTERNAL_ERROR")
    assert create(admin).status_code == 201


def test_a_request_in_flight_blocks_its_key_until_it_is_taken_for_dead(service, admin, later, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(collections, "create", lambda *_: 1 / 0)
        patch.setattr(idempotency.KeyedRequest, "settle", lambda *_: None)
        create(admin)
    blocked = create(admin)
    assert (refusal(blocked), blocked.headers["retry-after"]) == ((409, "IDEMPOTENCY_KEY_IN_PROGRESS"), "1")
    later(minutes=2)
    assert create(admin).status_code == 201


def test_a_stored_reply_shows_no_secret(service, admin):
    first, second = (admin.post("/v1/keys", json={"name": "k"}, headers=KEY).json() for _ in range(2))
    assert first["key"] == second["key"]
    [stored] = [
        json.loads(item["body"]["S"]) for item in service.items() if item["pk"]["S"].endswith("#replies")
    ]
    sealed = base64.b64decode(stored["sealed"])
    assert first["key"][3:67].encode() not in sealed
    with pytest.raises(zlib.error):
        zlib.decompress(sealed[12:])


def test_a_replay_uses_no_rate_limit(service, admin):
    service.configure(rate_limits="api=1")
    assert [create(admin).status_code for _ in range(3)] == [201] * 3
    assert create(admin, headers={"Idempotency-Key": "new"}).status_code == 429


def test_every_post_that_answers_201_or_202_takes_a_key():
    creating = [route for route in gateway_routes() if route.served_by.status_code in (201, 202)]
    assert creating
    assert [route.key for route in creating if not route.served_by.policy.creates] == []
