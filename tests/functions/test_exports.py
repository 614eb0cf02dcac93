"""Exports of one document and of many, and summaries."""

import csv
import io
import json
import zipfile
from urllib.parse import urlsplit

import openpyxl
import pypdf
import pytest

from counterfoil.reading.einvoice.parse import parse_einvoice
from counterfoil.services.bookkeeping import bulk_exports, llm
from counterfoil.store import streaming
from tests.harness.papers import invoice_pdf
from tests.harness.people import data, refusal
from tests.harness.servers import ollama


def test_each_format_on_both_routes(admin):
    document = admin.decide(admin.read(invoice_pdf(pages=2)))
    for url in (f"/documents/{document['id']}/export", f"/api/v1/documents/{document['id']}/export"):
        for query in ("format=facturx", "format=facturx&profile=en16931", "format=UBL"):
            reply = admin.get(f"{url}?{query}")
            assert reply.headers["content-type"].startswith("application/xml")
            assert "seller_tax_id" in reply.headers["x-vera-warnings"]
            assert parse_einvoice(reply.content).invoice.totals.total == 120
        assert "Copier paper" in admin.get(url, params={"format": "txt"}).text
        pdf = pypdf.PdfReader(io.BytesIO(admin.get(url, params={"format": "facturx-pdf"}).content))
        assert (len(pdf.pages), list(pdf.attachments)) == (2, ["factur-x.xml"])
        assert "facturx" in admin.get(url, params={"format": "docx"}).text
    second_page = admin.get(url, params={"format": "txt", "page": 2}).text
    assert ("sheet 2" in second_page, "Copier" in second_page) == (True, False)


def run(service, caller, **body):
    url = caller.post("/api/v1/exports", json=body).headers["location"]
    assert data(caller.get(url))["download_url"] is None
    service.work()
    export = data(caller.get(url))
    key = urlsplit(export["download_url"]).path.removeprefix("/")
    return export, service.aws("s3").get_object(Bucket="counterfoil-files", Key=key)["Body"].read()


def numbers(ledger):
    return sorted(row["invoice_number"] for row in csv.DictReader(io.StringIO(ledger.decode("utf-8-sig"))))


def test_a_bulk_export_holds_the_approved_versions_that_its_maker_may_see(service, admin):
    shared, viewer = admin.new_collection(), admin.new_user("viewer")
    admin.grant(shared, viewer, "viewer")
    admin.correct(
        admin.decide(admin.read(invoice_pdf("A-1", day="9 May 2025"))), {"invoice.invoice_number": "LATER"}
    )
    admin.decide(admin.read(invoice_pdf("A-2"), collection_id=shared))
    admin.read(invoice_pdf("A-3"))
    admin.upload()
    service.take_messages()
    export, ledger = run(service, admin)
    assert (numbers(ledger), export["done"], export["total"], export["size"]) == (
        ["A-1", "A-2"],
        2,
        2,
        len(ledger),
    )
    assert numbers(run(service, admin, status="pending")[1]) == ["A-3"]
    assert numbers(run(service, admin, date_from="2025-04-01")[1]) == ["A-1"]
    assert numbers(run(service, admin, collection_id=shared)[1]) == ["A-2"]
    assert numbers(run(service, admin, date_to="1999-01-01")[1]) == []
    theirs, ledger = run(service, viewer)
    assert (numbers(ledger), len(data(viewer.get("/api/v1/exports")))) == (["A-2"], 1)
    data(admin.delete(f"/api/v1/collections/{shared}/permissions/{viewer.id}"))
    assert data(viewer.get(f"/api/v1/exports/{theirs['id']}"))["download_url"] is None


def test_the_other_bulk_formats(service, admin):
    admin.decide(admin.read())
    workbook = openpyxl.load_workbook(io.BytesIO(run(service, admin, format="xlsx")[1]))
    assert [sheet.max_row for sheet in workbook] == [2, 2]
    assert "Copier paper" in json.loads(run(service, admin, format="jsonl")[1])["validated_text"]
    archive = zipfile.ZipFile(io.BytesIO(run(service, admin, format="ubl")[1]))
    [name] = [name for name in archive.namelist() if name.endswith(".xml")]
    assert parse_einvoice(archive.read(name)).invoice.invoice.invoice_number == "INV-1001"
    assert refusal(admin.post("/api/v1/exports", json={"format": "docx"})) == (400, "INVALID_REQUEST")


def test_an_export_whose_worker_died_is_taken_over_and_announced_once(service, admin, later, monkeypatch):
    admin.decide(admin.read())
    export = data(admin.post("/api/v1/exports", json={}), 202)
    with monkeypatch.context() as patch:
        patch.setattr(bulk_exports, "write_bulk", lambda *_: 1 / 0)
        service.work()
    assert data(admin.get(f"/api/v1/exports/{export['id']}"))["status"] == "running"
    for _ in range(2):
        later(minutes=3)
        service.sweep()
    assert data(admin.get(f"/api/v1/exports/{export['id']}"))["status"] == "completed"
    assert [event["action"] for event in service.events()].count("export.ready") == 1


def test_an_export_that_runs_out_of_time_fails_and_leaves_no_file(service, admin):
    admin.decide(admin.read())
    export = data(admin.post("/api/v1/exports", json={}), 202)
    service.consumers["worker"].deliver_one(time_limit=1)
    assert "shorter range" in data(admin.get(f"/api/v1/exports/{export['id']}"))["error"]
    assert not [key for key in service.object_keys() if key.startswith("downloads/")]


def test_a_large_object_is_written_in_parts(service):
    place = service.store.objects.downloads(service.scope(), "large")
    with service.store.objects.writer(place, "text/plain") as writer:
        for letter in b"abc":
            writer.write(bytes([letter]) * (streaming.PART_BYTES // 2 + 1))
    stored = service.store.objects.read(place)
    assert (len(writer.parts), len(stored), stored[-1:]) == (2, writer.size, b"c")


@pytest.fixture
def model(service):
    with ollama() as server:
        service.configure(ollama_url=server.url, ollama_model="tiny")
        yield server


def test_a_summary_needs_approval_and_no_model(admin):
    document = admin.read()
    url = f"/documents/{document['id']}"
    assert admin.get(f"{url}/summary").status_code == 409
    admin.decide(document)
    summary = admin.get(f"{url}/summary").json()
    assert ("Total: GBP 120.00" in summary["bullet_summary"], summary["source"], summary["notice"]) == (
        True,
        "fields",
        None,
    )
    assert admin.get(url).json()["status"] == "summarized"
    assert (admin.get("/llm/health").status_code, admin.get("/llm/health").json()) == (
        503,
        {"status": "unavailable"},
    )


def test_the_models_invented_figures_are_dropped_and_its_failure_falls_back(admin, model):
    url = f"/documents/{admin.decide(admin.read())['id']}/summary"
    model.bullets = ["Paper for £120", "A discount of 35.00 was given"]
    written = admin.get(url).json()
    assert (written["bullet_summary"], written["source"]) == (["Paper for £120"], "ollama:tiny")
    assert written["notice"].startswith("Dropped 1")
    fallen_back = admin.get(url, params={"model": "absent:3b"}).json()
    assert (fallen_back["source"], "model not found" in fallen_back["notice"]) == ("fields", True)
    model.shutdown()
    model.server_close()
    assert "could not be reached" in admin.get(url).json()["notice"]


@pytest.fixture
def worker_runs_meanwhile(service, monkeypatch):
    monkeypatch.setattr(llm, "time", type("Time", (), {"sleep": staticmethod(lambda _: service.work())}))


def test_a_pull_is_followed_to_its_end(admin, model, worker_runs_meanwhile):
    assert admin.post("/llm/models/pull", json={"model": "tiny:1b"}).json() == {
        "status": "pulled",
        "model": "tiny:1b",
    }
    lines = admin.post("/llm/models/pull/stream", json={"model": "tiny:1b"}).text.splitlines()
    assert list(map(json.loads, lines)) == model.steps


@pytest.mark.parametrize(
    ("last", "cause"), [([{"error": "no such model"}], "no such model"), ([], "stopped before")]
)
def test_a_pull_that_fails_under_200_is_a_failure(admin, model, worker_runs_meanwhile, last, cause):
    model.steps = [{"status": "pulling manifest"}, *last]
    streamed = admin.post("/llm/models/pull/stream", json={"model": "absent"})
    assert (streamed.status_code, cause in json.loads(streamed.text.splitlines()[-1])["error"]) == (200, True)
    assert refusal(admin.post("/llm/models/pull", json={"model": "absent"})) == (502, "PULL_FAILED")


def test_a_pull_outlasts_its_request_and_its_invocation(service, admin, model, monkeypatch):
    monkeypatch.setattr(llm, "WAIT_SECONDS", 0)
    assert [admin.post("/llm/models/pull", json={"model": "big"}).status_code for _ in range(2)] == [202, 202]
    service.consumers["worker"].deliver_one(time_limit=1)
    following = admin.get("/llm/models/pull", params={"model": "big"}).json()
    assert (following["status"], following["progress"]) == ("pulling", [{"status": "pulling manifest"}])
    service.work()
    assert admin.get("/llm/models/pull", params={"model": "big"}).json()["status"] == "pulled"
    assert len(model.requests) == 2
