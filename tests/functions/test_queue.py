"""The reviewers' queue, versions, straight-through approval and splitting."""

import io
import random
import string

import pytest
from PIL import Image

from counterfoil.reading.cutting import cut
from counterfoil.services.documents import splitting
from tests.harness.papers import invoice_pdf, joined
from tests.harness.people import data, refusal

QUEUE = "/api/verification"


def image(caller, document):
    return caller.get(f"{QUEUE}/image/{document['id']}").json()["image"]


def edit(caller, document, old, new):
    now = image(caller, document)
    body = {"ocr_text": now["ocr_text"].replace(old, new), "version": now["version"], "notes": "Typo"}
    return caller.put(f"{QUEUE}/image/{document['id']}/edit", json=body).json()["image"]


def test_the_queue_lists_and_counts_what_the_caller_may_see(admin):
    shared, viewer = admin.new_collection(), admin.new_user("viewer")
    admin.grant(shared, viewer, "viewer")
    held = admin.correct(admin.read(collection_id=shared), {"totals.total": 1})
    blank = admin.correct(admin.read(invoice_pdf("B-2")), {"seller.name": None})
    clear = admin.read(invoice_pdf("B-3"))
    admin.decide(admin.read(invoice_pdf("B-4")))
    admin.upload()

    def ids(caller, **query):
        reply = caller.get(f"{QUEUE}/queue", params=query).json()
        return [item["id"] for item in reply["items"]], reply["total"]

    assert ids(admin) == ([clear["id"], blank["id"], held["id"]], 3)
    assert ids(admin, order="doubt") == ([blank["id"], held["id"], clear["id"]], 3)
    assert ids(admin, order="doubt", skip=1, limit=1) == ([held["id"]], 3)
    assert ids(viewer) == ids(viewer, order="doubt") == ([held["id"]], 1)
    assert admin.get(f"{QUEUE}/queue/counts").json()["counts"] == {
        "pending_verification": 3,
        "verified": 1,
        "rejected": 0,
    }
    assert viewer.get(f"{QUEUE}/queue/counts").json()["counts"] == {
        "pending_verification": 1,
        "verified": 0,
        "rejected": 0,
    }


def test_an_edit_of_the_text_reaches_the_field_and_the_trail(admin):
    document = admin.read()
    before = image(admin, document)["ocr_text"]
    after = edit(admin, document, "INV-1001", "INV-2002")
    assert admin.document(document["id"])["summary"]["invoice_number"] == "INV-2002"
    admin.post(f"{QUEUE}/image/{document['id']}/verify", json={"version": 2, "notes": "Fine"})
    trail = admin.get(f"{QUEUE}/audit/{document['id']}").json()["audit_trail"]
    assert [
        (row["action"], row["field_name"], row["old_value"], row["new_value"], row["notes"]) for row in trail
    ] == [
        ("edit", "ocr_text", before, after["ocr_text"], "Typo"),
        ("edit", "invoice.invoice_number", "INV-1001", "INV-2002", "Typo"),
        ("verify", None, None, None, "Fine"),
    ]
    assert {row["user_id"] for row in trail} == {admin.id}
    assert edit(admin, document, "Copier", "Copy")["verification_status"] == "verified"


def test_replacing_the_whole_text_keeps_the_fields_but_doubts_them(admin):
    document = admin.read()
    assert (
        edit(admin, document, image(admin, document)["ocr_text"], " Corrected\ttext… ")["ocr_text"]
        == " Corrected\ttext… "
    )
    now = admin.document(document["id"])
    assert (now["structured_data"], now["needs_review"]) == (document["structured_data"], True)


@pytest.mark.parametrize(
    ("action", "body", "status"),
    [
        ("reject", {"version": 1}, 400),
        ("reject", {"version": 1, "notes": "  "}, 400),
        ("reject", {"version": 7, "notes": "Torn"}, 409),
        ("verify", {"version": 0}, 409),
        ("verify", {}, 400),
        ("undo", {}, 400),
        ("redo", {}, 400),
    ],
)
def test_a_refused_step_changes_nothing(admin, action, body, status):
    document = admin.read()
    reply = admin.post(f"{QUEUE}/image/{document['id']}/{action}", json=body)
    assert (reply.status_code, reply.json()["success"], admin.document(document["id"])) == (
        status,
        False,
        document,
    )


def test_a_batch_reports_each_failure(admin):
    member = admin.new_user("member")
    own, others, unread = member.read(), admin.read(), member.upload()
    ids = [own["id"], own["id"], others["id"], unread["id"], "nothing"]
    result = member.post(f"{QUEUE}/batch/verify", json={"image_ids": ids}).json()
    assert (result["verified_count"], result["total_count"]) == (1, 4)
    assert [error["image_id"] for error in result["errors"]] == ids[2:]
    assert admin.post(f"{QUEUE}/batch/reject", json={"image_ids": ids}).status_code == 400


def test_versions_can_be_compared_and_restored(admin):
    document = admin.correct(admin.read(), {"totals.total": 7, "line_items[1].description": "Toner"})
    url = f"/api/v1/documents/{document['id']}/versions"
    assert data(admin.get(f"{url}/compare", params={"from": 1, "to": 2})) == [
        {"path": "totals.total", "old": 120, "new": 7},
        {"path": "line_items[1].description", "old": None, "new": "Toner"},
    ]
    assert refusal(admin.post(f"{url}/1/restore", json={"version": 1})) == (409, "VERSION_CONFLICT")
    restored = data(admin.post(f"{url}/1/restore"))
    assert (restored["version"], restored["structured_data"]) == (
        3,
        data(admin.get(f"{url}/1"))["structured_data"],
    )
    assert data(admin.get(f"{url}/2"))["structured_data"] == document["structured_data"]
    assert [admin.get(f"{url}/{number}").status_code for number in (0, 4, 10**30)] == [404] * 3


def test_large_edits_keep_every_item_small(service, admin):
    document, letters = admin.read(), random.Random(1)

    def noise(length):
        return "".join(letters.choices(string.ascii_letters, k=length))

    document = admin.correct(document, {f"line_items[{row}].description": noise(2000) for row in range(300)})
    text = " ".join(noise(9) for _ in range(60_000))
    assert edit(admin, document, "Copier", text)["version"] == 3
    assert max(len(str(item)) for item in service.items()) < 200_000
    assert len(data(admin.get(f"/api/v1/documents/{document['id']}/versions"))[1]["changes"]) == 300
    assert text in image(admin, document)["ocr_text"]


def test_a_collection_may_approve_what_is_clear_and_small(service, admin):
    trusting, manager = admin.new_collection(), admin.new_user("manager")
    url, policy = f"/api/v1/collections/{trusting}", {"auto_approve": True, "auto_approve_below": 500}
    assert admin.read(invoice_pdf("N-0"), collection_id=trusting)["review_status"] == "pending"
    assert manager.put(url, json=policy).status_code == 403
    data(admin.put(url, json=policy))
    assert data(manager.put(url, json={"name": "Renamed"}))["auto_approve_below"] == 500
    small, repeat, large = (
        admin.read(one, collection_id=trusting)
        for one in (invoice_pdf(), invoice_pdf(), invoice_pdf("N-2", net="900.00"))
    )
    assert [one["review_status"] for one in (small, repeat, large)] == ["approved", "pending", "pending"]
    assert (small["approved_version"], [one["id"] for one in admin.documents(status="approved")]) == (
        2,
        [small["id"]],
    )
    assert admin.get(f"{QUEUE}/queue/counts").json()["counts"]["pending_verification"] == 3
    [event] = [event for event in service.events() if event["action"] == "document.approved"]
    assert (event["actor"], event["tags"]["policy"]["name"], event["tags"]["policy"]["collection_id"]) == (
        "service:ocr",
        "straight_through",
        trusting,
    )


def two_invoices():
    return joined(invoice_pdf("A-1"), invoice_pdf("A-2", net="50.00", pages=2))


def test_two_invoices_are_split_at_the_proposed_pages(service, admin):
    whole = admin.read(two_invoices(), "both.pdf", tags='{"desk": "north"}')
    assert whole["proposed_ranges"] == [{"first_page": 1, "last_page": 1}, {"first_page": 2, "last_page": 3}]
    url = f"/api/v1/documents/{whole['id']}"
    for ranges in ([(1, 2), (2, 3)], [(2, 4)], [(3, 2)], [(1, 3)]):
        body = {"ranges": [{"first_page": first, "last_page": last} for first, last in ranges]}
        assert refusal(admin.post(f"{url}/split", json=body)) == (400, "INVALID_REQUEST")
    parts = [admin.when_read(part["document_id"]) for part in data(admin.post(f"{url}/split"), 201)]
    assert [(one["name"], one["summary"]["total"], one["needs_review"]) for one in parts] == [
        ("both (page 1).pdf", 120, False),
        ("both (pages 2-3).pdf", 60, False),
    ]
    assert admin.document(whole["id"])["review_status"] == "rejected"
    assert (
        admin.post(f"{url}/split").status_code
        == admin.put(f"{url}/review", json={"status": "approved"}).status_code
        == 409
    )
    assert admin.get("/v1/admin/settings").json()["pages_this_month"] == 3


def test_an_interrupted_split_is_finished_by_the_sweep(service, admin, later, monkeypatch):
    whole, make = admin.read(two_invoices()), splitting._make
    with monkeypatch.context() as patch:
        patch.setattr(splitting, "_make", lambda *args: (make(*args), 1 / 0))
        assert admin.post(f"/api/v1/documents/{whole['id']}/split").status_code == 500
    later(minutes=2)
    service.sweep()
    assert sorted(one["summary"]["invoice_number"] for one in admin.documents(review_status="pending")) == [
        "A-1",
        "A-2",
    ]


def test_a_tiff_is_cut_into_tiffs():
    first, *rest = (Image.new(mode, (30 + index, 20), 1) for index, mode in enumerate(("1", "L", "RGB")))
    whole = io.BytesIO()
    first.save(whole, "TIFF", save_all=True, append_images=rest)
    parts = [Image.open(io.BytesIO(part)) for part in cut(whole.getvalue(), "tiff", [range(1), range(1, 3)])]
    assert [(part.n_frames, part.width) for part in parts] == [(1, 30), (2, 31)]
