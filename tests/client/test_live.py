"""The client and the commands against the local stack."""

import csv
import io
import json
import os
import subprocess
import zipfile
from decimal import Decimal
from pathlib import Path
from uuid import uuid4

import pytest
from pypdf import PdfWriter

from counterfoil.client import AccessError, Client, ClientError, log_in, saved
from counterfoil.client.transport import Transport
from counterfoil.domain.limits import MAX_INLINE_BYTES
from counterfoil.local.banxico import SAMPLE, standing_in
from tests.harness.live import COMMAND, LiveStack, at_once
from tests.harness.papers import invoice_pdf
from tests.harness.people import PASSWORD
from tests.transfers.steps import OTHER_CLABE, SAMPLE_SLIP


@pytest.fixture(scope="module")
def stack(tmp_path_factory):
    with (
        standing_in() as banxico,
        LiveStack(tmp_path_factory.mktemp("stack"), COUNTERFOIL_BANXICO_URL=banxico.url) as stack,
    ):
        stack.set_up()
        yield stack


@pytest.fixture
def boss(stack):
    """The admin of a new tenant, logged in on this machine."""
    boss = stack.admin.new_tenant()
    log_in(stack.url, boss.email, PASSWORD, tenant=boss.slug)
    return boss


@pytest.fixture
def client(boss):
    with Client() as client:
        yield client


@pytest.fixture(params=["small", "large"])
def invoice(request):
    path = Path("invoice.pdf")
    writer = PdfWriter(io.BytesIO(invoice_pdf()))
    if request.param == "large":
        writer.add_attachment("filler.bin", os.urandom(MAX_INLINE_BYTES))
    writer.write(path)
    return path


def key_of(caller, *scopes):
    return caller.new_key(*scopes).headers["X-API-Key"]


def expire_access_token():
    with saved.changing() as logins:
        logins.by_url[logins.current].access_token = "expired"


def test_from_a_folder_to_an_export(boss, run):
    name = "O'Neill, Żak & Söhne (2).PDF"
    Path("in").mkdir()
    Path("in", name).write_bytes(invoice_pdf())
    Path("in/other.pdf").write_bytes(invoice_pdf("B-7", "Tarn Tools Ltd", "9 May 2025", "50.00"))
    Path("in/word.pdf").write_bytes(b"not a PDF")
    boss.new_collection("Quarter 1")
    upload = ("upload", "in", "--wait", "-c", "quarter 1", "--tag", "cost=a=b", "--json")
    first, other, word = run(*upload, exits=1).json
    assert (first["is_new"], first["document"]["name"]) == (True, name)
    assert word["error"]["code"] == "UNSUPPORTED_FILE_TYPE"
    again = run(*upload, exits=1).json
    assert [(one["is_new"], one["document"]) for one in again[:2]] == [
        (False, one["document"]) for one in (first, other)
    ]
    assert len(boss.get("/api/v1/documents/search/tags?key=cost&value=a%3Db").json()["data"]) == 2

    document = first["document"]
    assert "--all" in run("list", "-n", 1).err
    assert "60.00 GBP" in run("list", "tarn").out
    assert [one["name"] for one in run("list", "--to", "2025-03-03", "--json").json] == [name]
    assert run("list", "-c", "Inbox", "--json").json == run("list", "-s", "reading", "--json").json == []
    assert document["id"] in run("list", "-s", first["status"]).out
    assert "Copier paper" in run("show", document["id"]).out
    assert "counterfoil list" in run("show", uuid4(), exits=1).err
    assert "Approve it" in run("export", document["id"], exits=1).err

    boss.correct(boss.decide(document), {"notes": "Later"})
    one = run("export", document["id"], "-f", "ubl", "--json")
    assert (one.json["path"], one.json["has_later_edits"]) == ("O'Neill, Żak & Söhne (2).xml", True)
    assert "seller_tax_id" in one.err
    run("export", "-o", "all.csv")
    rows = list(csv.reader(io.StringIO(Path("all.csv").read_text("utf-8-sig"))))
    assert len(rows) == 2
    assert "INV-1001" in rows[1]
    many = run("export", "-s", "completed", "-f", "ubl", "--json")
    with zipfile.ZipFile(many.json["path"]) as archive:
        assert {*many.json["warnings"], "warnings.csv"} == set(archive.namelist())
    assert (many.json["documents"], many.err.count("seller_tax_id")) == (2, 2)


def test_racing_senders_make_one_document_and_a_deleted_one_is_made_again(boss, invoice, monkeypatch):
    def send(_):
        with Client() as client:
            return client.upload(invoice)

    # A rival is given as long as it takes, so that a slow machine changes nothing.
    pause = Transport.pause
    with monkeypatch.context() as patch:
        patch.setattr("counterfoil.client.uploads.RIVAL_SECONDS", -1)
        patch.setattr(
            Transport,
            "pause",
            lambda self, s: boss.deployment.eventually(boss.documents) if s < 0 else pause(self, s),
        )
        uploads = at_once(3, send)
    (only,) = boss.documents()
    assert {one.document.id for one in uploads} == {only["id"]}
    assert sum(one.is_new for one in uploads) == 1
    assert boss.when_read(only["id"])["summary"]["total"] == 120
    boss.delete(f"/api/v1/documents/{only['id']}")
    made = send(0)
    assert (made.is_new, [one["id"] for one in boss.documents()]) == (True, [made.document.id])


def test_a_file_is_known_by_its_bytes_when_no_idempotency_key_remembers_it(stack, boss, client):
    Path("a.pdf").write_bytes(invoice_pdf())
    first = client.upload("a.pdf")
    # Keys belong to one user, so a colleague stands where the same user would a day later.
    with Client(stack.url, key_of(boss.new_user("admin"))) as colleague:
        second = colleague.upload(Path("a.pdf").rename("b.pdf"))
        assert (second.is_new, second.document.id) == (False, first.document.id)
        assert colleague.upload("b.pdf", again=True).document.id != first.document.id
    assert client.wait(first.document.id).structured_data.totals.total == Decimal("120.00")


@pytest.mark.parametrize("invoice", ["large"], indirect=True)
def test_an_interrupted_large_file_leaves_no_document(boss, client, invoice):
    def interrupt(sent, size):
        if sent > size / 2:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        client.upload(invoice, on_progress=interrupt)
    assert boss.documents() == []
    assert client.wait(client.upload(invoice).document.id).parsing_status == "completed"


def test_a_stored_refusal_does_not_outlive_its_cause(stack, boss):
    Path("a.pdf").write_bytes(invoice_pdf())
    member, collection = boss.new_user("member"), boss.new_collection()
    log_in(stack.url, member.email, PASSWORD, tenant=boss.slug)
    with Client() as client:
        with pytest.raises(AccessError):
            client.upload("a.pdf", collection_id=collection)
        boss.grant(collection, member, "editor")
        assert client.upload("a.pdf", collection_id=collection).is_new


def test_a_key_that_may_only_write_uploads_and_is_told_what_it_lacks(stack, boss, run):
    Path("a.pdf").write_bytes(invoice_pdf())
    run("login", stack.url, stdin=key_of(boss, "documents:write"))
    upload = ("upload", "a.pdf", "-c", boss.default_collection_id, "--json")
    first, second = run(*upload), run(*upload)
    assert (first.json[0]["is_new"], second.json[0]["is_new"], len(boss.documents())) == (True, False, 1)
    assert "documents:read" in first.err
    assert "Make a key with that scope" in run("list", exits=3).err


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_login_is_private_and_logging_out_ends_it(stack, run, encoding):
    run(
        "login",
        f"{stack.url}/api/v1/",
        "--tenant",
        "default",
        stdin=f"admin\r\n{PASSWORD}\r\n".encode(encoding),
    )
    assert saved.location().stat().st_mode & 0o777 == 0o600
    assert PASSWORD not in saved.location().read_text()
    bearer = stack.client(headers={"Authorization": f"Bearer {saved.read().by_url[stack.url].access_token}"})
    assert bearer.get("/v1/auth/me").status_code == 200
    assert run("logout", "--json").json == {"url": stack.url}
    assert bearer.get("/v1/auth/me").status_code == 401
    assert "not logged in" in run("list", exits=3).err + run("logout").out


def test_bad_credentials_leave_the_saved_login_alone(stack, boss, run):
    before, revoked = saved.location().read_text(), boss.new_key()
    assert boss.delete(f"/v1/keys/{revoked.id}").is_success
    assert "Check the name" in run("login", "-u", "admin", stdin="wrong", exits=3).err
    assert "revoked" in run("login", "--key", stdin=revoked.headers["X-API-Key"], exits=3).err
    assert "Standard input must hold" in run("login", stdin="a password alone\n", exits=2).err
    assert saved.location().read_text() == before


def test_the_environment_needs_no_login_and_a_login_serves_no_other_address(stack, boss, run, monkeypatch):
    monkeypatch.setenv("COUNTERFOIL_URL", f"{stack.url}/other")
    assert run("list", "--json", exits=3).json["error"]["code"] == "NOT_LOGGED_IN"
    monkeypatch.setenv("COUNTERFOIL_URL", stack.url)
    saved.location().write_text("{")
    assert "damaged" in run("list", exits=3).err
    monkeypatch.setenv("COUNTERFOIL_API_KEY", f"{key_of(boss)}\r\n")
    assert run("list", "--json").json == []


def test_threads_and_processes_that_find_a_token_expired_keep_the_login_alive(boss):
    expire_access_token()
    with Client() as shared:

        def list_documents(index):
            if index < 3:
                return json.loads(subprocess.check_output([*COMMAND, "list", "--json"]))
            return list(shared.documents())

        assert at_once(3, list_documents) == [[]] * 3
        expire_access_token()
        assert at_once(8, lambda index: list_documents(index + 3)) == [[]] * 8
    expire_access_token()
    clients = [Client() for _ in range(6)]
    assert at_once(6, lambda index: list(clients[index].documents())) == [[]] * 6
    for one in clients:
        one.close()


def test_a_running_client_never_takes_over_anothers_login(stack, boss, client):
    log_in(stack.url, "admin", PASSWORD, tenant="default")
    with pytest.raises(ClientError, match="ended or replaced"):
        list(client.documents())


def test_a_transfer_passes_once(boss, run):
    fields = [
        "transfer",
        "check",
        "--date",
        SAMPLE.day,
        "--tracking-key",
        SAMPLE.tracking_key,
        "--from-bank",
        "BBVA",
    ]
    assert "--account: is required" in run(*fields, "--amount", "1", exits=1).err
    fields += ["--account", SAMPLE.account]
    assert run(*fields, "--amount", "1", "--json", exits=5).json["status"] == "not_found"
    shown = run(*fields, "--amount", "$1,250.50", "--cep", "cep.xml").out
    assert shown.startswith("STAND-IN")
    assert "1,250.50 MXN" in shown
    assert SAMPLE.tracking_key in Path("cep.xml").read_text()
    assert "SHOWN BEFORE" in run("transfer", "check", SAMPLE_SLIP, exits=5).out


def test_a_payment_to_someone_else_does_not_pass(boss, run):
    assert boss.post("/v1/beneficiaries", json={"account_number": OTHER_CLABE}).is_success
    assert "not to an account that you have registered" in run("transfer", "check", SAMPLE_SLIP, exits=5).out


def test_a_slip_too_large_for_a_request_goes_by_presigned_post(client):
    Path("slip.png").write_bytes(SAMPLE_SLIP.read_bytes() + bytes(MAX_INLINE_BYTES))
    found = client.check_slip("slip.png")
    assert (found.is_confirmed, found.banxico_result.amount) == (True, SAMPLE.amount)


def test_custom_fields_are_defined_shown_filtered_on_and_exported(client, run):
    client.define_field("levy", kind="amount")
    field = client.define_field("levy", kind="amount", labels=["Climate levy"], required=True)
    assert [(one.id, one.labels, one.required) for one in client.custom_fields()] == [
        (field.id, ["Climate levy"], True)
    ]
    for levy in ("9.00", "12.50"):
        Path("bill.pdf").write_bytes(invoice_pdf(f"L-{levy}", more={450: {50: f"Climate levy: {levy}"}}))
        document = client.wait(client.upload("bill.pdf").document.id)
    assert document.custom_fields == {"levy": "12.50"}
    assert [one.id for one in client.documents(custom_fields={"levy": Decimal("12.5")})] == [document.id]
    assert [one["id"] for one in run("list", "--field", "levy=10..", "--json").json] == [document.id]
    assert "custom_fields.levy" in run("show", document.id).out
    assert "NAME=VALUE" in run("list", "--field", "levy", exits=2).err
    run("export", "--status", "completed", "--field", "levy=..10", "-o", "out.csv")
    [row] = csv.DictReader(io.StringIO(Path("out.csv").read_text("utf-8-sig")))
    assert row["custom_levy"] == "9.00"
    client.delete_field("Levy")
    assert client.custom_fields() == []


def test_an_error_rate_is_accepted_and_taken_back(client):
    client.accept_error_rate(0.05)
    assert client.accepted_error_rate() == 0.05
    client.accept_error_rate(None)
    assert client.accepted_error_rate() is None
