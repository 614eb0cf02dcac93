"""`counterfoil serve` opens the folder that fa5d70b wrote. It holds only made-up data and test secrets.

The tests share one stack, and those that change it come last.
"""

import csv
import hashlib
import io
import json
import subprocess
import zipfile
from pathlib import Path

import pytest

from tests.harness.live import COMMAND, LiveStack
from tests.harness.papers import invoice_pdf
from tests.harness.people import data
from tests.released.folder import WHOLE_LOG, WITHHOLDING, docketed
from tests.storage.snapshot import answer_of
from tests.storage.test_released_formats import lost

FOLDER = Path(__file__).with_name("fa5d70b.zip")
FOLDER_SHA256 = "4ad3ab0f20f639751b4affd4db754c046fc9e23529baa91bdecd340d65acde58"


@pytest.fixture(scope="module")
def facts():
    with zipfile.ZipFile(FOLDER) as archive:
        return json.loads(archive.read("facts.json"))


@pytest.fixture(scope="module")
def stack(tmp_path_factory):
    folder = tmp_path_factory.mktemp("released")
    with zipfile.ZipFile(FOLDER) as archive:
        archive.extractall(folder)
    with LiveStack(folder / "data", COUNTERFOIL_BANXICO_URL="") as stack:
        yield stack


@pytest.fixture(scope="module")
def admin(stack):
    return stack.log_in("admin@example.com", "default")


def verifies_offline(folder, log, facts):
    (folder / "log.jsonl").write_text(log)
    (folder / "key.pem").write_text(facts["public_key"])
    (folder / "head.json").write_text(json.dumps(facts["checkpoint"]))
    arguments = ["log.jsonl", "--public-key", "key.pem", "--checkpoint", "head.json"]
    return subprocess.run([*COMMAND, "audit", "verify", *arguments], cwd=folder).returncode == 0


def test_the_folder_has_not_been_written_again():
    assert hashlib.sha256(FOLDER.read_bytes()).hexdigest() == FOLDER_SHA256


def test_the_api_says_of_it_all_that_the_release_said(admin, facts):
    answers = facts["answers"].items()
    changed = [place for url, then in answers for place in lost(then, answer_of(admin.get(url)), url)]
    assert changed == ["/api/v1/users.data[0].last_login_at"]


def test_its_keys_work_as_they_did(stack, facts):
    assert len(stack.client(headers={"X-API-Key": facts["api_key"]}).documents()) == len(facts["ids"])
    revoked = stack.client(headers={"X-API-Key": facts["revoked_key"]})
    assert revoked.get("/api/v1/documents").status_code == 403


def test_its_proofs_verify_with_the_digests_that_were_logged(admin, facts):
    for name, then in facts["proofs"].items():
        exported = hashlib.sha256(facts["exports"][name]["ubl"].encode()).hexdigest()
        now = data(admin.get(f"/api/v1/documents/{facts['ids'][name]}/proof?export_sha256={exported}"))
        assert (now["verified"], now["data_sha256"]) == (True, then["data_sha256"]), name


def test_its_exports_are_as_they_were_but_for_later_columns_and_members(admin, facts):
    for name, then in facts["exports"].items():
        now = {
            one: admin.get(f"/api/v1/documents/{facts['ids'][name]}/export?format={one}").text for one in then
        }
        assert (now["ubl"], now["facturx"]) == (then["ubl"], then["facturx"]), name
        assert lost(json.loads(then["json"]), json.loads(now["json"])) == [], name
        old, new = (list(csv.reader(io.StringIO(one["csv"]))) for one in (then, now))
        assert [row[: len(old[0])] for row in new] == old, name


def test_the_log_that_the_release_exported_verifies(tmp_path, facts):
    assert verifies_offline(tmp_path, facts["audit_export"], facts)
    assert not verifies_offline(tmp_path, facts["audit_export"].replace("approved", "rejected", 1), facts)


def test_the_backfill_lists_its_untyped_fields_and_changes_nothing_else(stack, admin, facts):
    stack.eventually(
        lambda: [one["status"] for one in data(admin.get("/api/v1/admin/backfills"))] == ["settling"]
    )
    [found] = admin.documents(custom_field="project:roof")
    then = facts["answers"][f"/api/v1/documents/{facts['ids']['with_own_fields']}"]["data"]
    assert lost(then, admin.document(found["id"])) == []
    other = facts["other_tenant"]
    theirs = stack.log_in(other["email"], other["slug"]).documents(custom_field="project:roof")
    assert [row["id"] for row in theirs] == [other["document_id"]]


def test_what_it_read_as_prepaid_stays_so_though_it_would_now_be_withheld(admin, facts):
    totals = admin.document(facts["ids"]["withholding"])["structured_data"]["totals"]
    assert (totals["prepaid"], totals["withheld"]) == (15, 0)
    totals = admin.read(invoice_pdf("INV-60", more=WITHHOLDING))["structured_data"]["totals"]
    assert (totals["prepaid"], totals["withheld"]) == (0, 15)


def test_its_lessons_and_its_memory_of_earlier_invoices_still_work(admin):
    assert admin.read(docketed(2))["summary"]["invoice_number"] == "DK/14/Z"
    again = admin.read(invoice_pdf("INV-1", net="5.00"))
    assert [one["reason"] for one in again["related_documents"]] == ["same_number"]


def test_its_documents_can_be_worked_on_and_the_chain_goes_on(tmp_path, admin, facts):
    ids = facts["ids"]
    assert admin.post(f"/api/verification/image/{ids['edited_after_approval']}/undo").is_success
    assert admin.document(ids["edited_after_approval"])["structured_data"]["invoice"]["purchase_order"] == ""
    for name in ("held", "with_own_fields", "part_1"):
        before = admin.document(ids[name])
        after = admin.decide(admin.correct(before, {"notes": "Later"}))
        assert after["custom_fields"] == before["custom_fields"]
        assert data(admin.get(f"/api/v1/documents/{ids[name]}/proof"))["verified"] is True
    assert admin.get("/v1/verify/deep").json()["status"] == "ok"
    assert verifies_offline(tmp_path, admin.get(WHOLE_LOG).text, facts)
