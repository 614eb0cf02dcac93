"""The commands against a stand-in: faults in mid-run, and text that must stay text."""

import io
import signal
import subprocess
import sys
import threading
import zipfile
from decimal import Decimal
from pathlib import Path
from urllib.parse import quote

import pytest

import counterfoil.client
from counterfoil.client import Client
from tests.client.stand_in import DOCUMENT, DOCUMENTS, ID, SEARCH, document, hang_up, in_turn, refusal, reply
from tests.harness.live import COMMAND
from tests.outbound.servers import page

HOSTILE = "[/bold][red]x\x1b]0;t\x07\x9b2J:smile:\r\nclear"


def files(*names):
    for name in names:
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(name)


def test_a_later_service_may_add_fields_and_statuses(fake, run):
    invoice = {"totals": {"total": 0.1, "tip": 1}, "line_items": [{"colour": "red"}], "delivery": {"to": "x"}}
    sent = document(structured_data=invoice, review_status="archived", summary={"new": 1}, novelty=[1])
    fake.pages[DOCUMENT] = reply(sent)
    with Client() as client:
        found = client.document(ID)
    assert (found.structured_data.totals.total, found.stage) == (Decimal("0.1"), "archived")
    assert run("show", ID, "--json").json == sent
    assert " 0.10 " in run("show", ID).out


@pytest.mark.parametrize("terminal", [{}, {"FORCE_COLOR": "1", "COLUMNS": "139"}])
def test_a_documents_text_stays_text(fake, run, monkeypatch, terminal):
    for name, value in terminal.items():
        monkeypatch.setenv(name, value)
    held = document(
        name=HOSTILE,
        needs_review=True,
        review_reasons=[HOSTILE],
        notices=[HOSTILE],
        summary={"seller": HOSTILE, "invoice_number": HOSTILE},
        structured_data={"seller": {"name": HOSTILE}, "line_items": [{"description": HOSTILE}]},
    )
    fake.pages[DOCUMENT] = reply(held)
    fake.pages[SEARCH] = fake.pages[DOCUMENTS] = reply([held])
    fake.pages[f"{DOCUMENT}/export"] = refusal(409, "WRONG_STATE", HOSTILE)
    files("a.pdf")
    printed = [run("show", ID).out, run("list").out, run("upload", "a.pdf").out, run("list", "--json").out]
    for text in [*printed, run("export", ID, exits=1).err]:
        assert "[/bold][red]x" in text
        assert ":smile:" in text
        assert not any(code in text for code in ("\x1b]", "\x07", "\x9b", "\r"))


def test_a_narrow_terminal_keeps_ids_and_amounts_whole(fake, run, monkeypatch):
    monkeypatch.setenv("FORCE_COLOR", "1")
    monkeypatch.setenv("COLUMNS", "80")
    summary = {"seller": "Long " * 20, "total": 12345678.125, "currency": "KWD"}
    fake.pages[DOCUMENTS] = reply([document(name="x" * 200, summary=summary)])
    shown = run("list").out
    assert ID in shown
    assert "12,345,678.125 KWD" in shown


def test_a_list_follows_cursors_past_an_empty_page(fake, run):
    fake.pages[DOCUMENTS] = in_turn(
        reply([document()], cursor="a"), reply([], cursor="b"), reply([document()])
    )
    assert len(run("list", "--all", "--json").json) == 2
    assert fake.seen[-1].path.endswith("cursor=b")


@pytest.mark.parametrize(
    ("offered", "saved"),
    [
        ("O'Neill, Żak & Söhne.csv", "O'Neill, Żak & Söhne.csv"),
        ("../../up.csv", "up.csv"),
        ("..\\..\\up.csv", "up.csv"),
        ("C:up.csv", "C_up.csv"),
        (".profile", "profile"),
        ("-rf.csv", "rf.csv"),
        ("..", "unnamed"),
        ("NUL.csv", "_NUL.csv"),
        ("a\x1b\x00\u202eb.csv", "a_b.csv"),
        ("é" * 240 + ".csv", "é" * 100 + ".csv"),
    ],
)
def test_the_services_name_for_a_file_is_never_a_path(fake, run, offered, saved):
    named = f"attachment; filename=\"plain.csv\"; filename*=UTF-8''{quote(offered, safe='')}"
    fake.pages[f"{DOCUMENT}/export"] = page(b"1", content_disposition=named)
    run("export", ID)
    assert [path.name for path in Path().iterdir()] == [saved]


def test_only_a_file_that_the_user_names_is_replaced(fake, run):
    fake.pages[f"{DOCUMENT}/export"] = page(b"new", content_disposition='attachment; filename="a.csv"')
    files("a.csv", "b.csv")
    Path("b.csv").chmod(0o600)
    run("export", ID)
    run("export", ID, "-o", "b.csv")
    assert {path.name: path.read_text() for path in Path().iterdir()} == {
        "a.csv": "a.csv",
        "a-2.csv": "new",
        "b.csv": "new",
    }
    assert Path("b.csv").stat().st_mode & 0o777 == 0o600
    assert fake.seen[-1].path.endswith("format=csv")
    assert run("export", ID, "-o", "-").out == "new"


def test_a_bulk_export_reports_progress_and_outlasts_a_cut_download(fake):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as zipped:
        zipped.writestr("warnings.csv", "\ufefffile,document_id,warnings\r\na.xml,1,buyer currency\r\n")
    whole, job, told = archive.getvalue(), {"id": ID, "status": "running"}, []
    fake.pages["/api/v1/exports"] = in_turn(hang_up, reply(job, 202))
    fake.pages[f"/api/v1/exports/{ID}"] = in_turn(
        reply(job | {"done": 1}),
        reply(job | {"status": "completed", "done": 2, "total": 2, "download_url": "/z"}),
    )
    fake.pages["/z"] = in_turn(
        page(whole[:50], sized=False, content_length=len(whole)),
        page(whole, content_disposition='attachment; filename="all.zip"'),
    )
    with Client() as client:
        done = client.export_many(".", format="ubl", on_progress=lambda *progress: told.append(progress))
    assert (done.path.read_bytes(), done.warnings) == (whole, {"a.xml": ["buyer", "currency"]})
    assert told == [(1, None), (2, 2)]
    first, second = (one.headers["idempotency-key"] for one in fake.asked("/api/v1/exports"))
    assert first == second


def test_a_failed_export_says_why_and_leaves_no_file(fake, run):
    failed = reply({"id": ID, "status": "failed", "error": "Export a shorter range of dates."})
    fake.pages["/api/v1/exports"] = fake.pages[f"/api/v1/exports/{ID}"] = failed
    assert "shorter range" in run("export", "-o", "a.csv", exits=1).err
    assert list(Path().iterdir()) == []


@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        (["export", ID, "--from", "2026-01-01"], 2),
        (["export", "-o", "a.xml"], 2),
        (["export", "-o", "-"], 2),
        (["export", "-o", "nowhere/a.csv"], 1),
        (["export", ""], 2),
        (["show", "../../v1/keys"], 2),
        (["upload", "."], 2),
        (["upload", "a.pdf", "--tag", "x"], 2),
        (["transfer", "check", "--amount", "1"], 2),
        (["transfer", "check", "a.png", "--amount", "1"], 2),
        (["transfer", "check", "a.png", "--from-bank", "BBVA"], 1),
    ],
)
def test_a_mistake_is_named_before_anything_is_sent(fake, run, arguments, status):
    assert run(*arguments, "--json", exits=status).json["error"]["message"]
    assert fake.seen == []


def test_a_folder_gives_its_documents_once_and_they_go_side_by_side(fake, run):
    files("in/a.PDF", "in/deep/b.jpg", "in/notes.txt", "in/._a.PDF", "in/.git/c.pdf", "named.bin")
    together = threading.Barrier(3, timeout=30)
    fake.pages[SEARCH] = reply([])
    fake.pages[DOCUMENTS] = lambda request: (together.wait(), reply(document(), 201)(request))
    sent = run("upload", "in", "in/deep/../a.PDF", "named.bin", "--json")
    assert [one["file"] for one in sent.json] == ["in/a.PDF", "in/deep/b.jpg", "named.bin"]
    assert "in/notes.txt" in sent.err


def test_an_upload_whose_answer_was_lost_is_looked_for_before_it_is_sent_again(fake, run):
    files("a.pdf")
    fake.pages[SEARCH], fake.pages[DOCUMENTS] = in_turn(reply([]), reply([document()])), refusal(500, "X")
    assert run("upload", "a.pdf", "--json").json[0]["is_new"]
    assert len(fake.asked(DOCUMENTS)) == 1


def test_a_fault_that_every_file_would_meet_ends_the_run(fake, run):
    files("a.pdf", "b.pdf", "c.pdf", "d.pdf")
    fake.pages[SEARCH] = reply([])
    fake.pages[DOCUMENTS] = in_turn(
        refusal(400, "DAMAGED_FILE"),
        reply(document(), 201),
        refusal(402, "PAGE_LIMIT_REACHED", "no pages are left"),
    )
    sent = run("upload", ".", "-j", 1, "--json", exits=3)
    assert [one["status"] for one in sent.json] == ["refused", "clear", "not_sent", "not_sent"]
    assert (sent.err.count("No pages are left."), len(fake.asked(DOCUMENTS))) == (1, 3)


def test_waiting_ends_with_the_reading_or_the_timeout(fake, run):
    files("a.pdf")
    unread = document(parsing_status="pending")
    fake.pages[SEARCH], fake.pages[DOCUMENT] = reply([unread]), reply(unread)
    assert "still being read" in run("upload", "a.pdf", "--timeout", 0, exits=4).out
    fake.pages[DOCUMENT] = in_turn(
        reply(unread), reply(document(parsing_status="failed", parsing_error="Torn."))
    )
    assert "Torn." in run("upload", "a.pdf", "--wait", exits=1).out


def test_ctrl_c_ends_a_run_that_is_waiting_its_turn(fake):
    files("a.pdf", "b.pdf")
    fake.pages[SEARCH] = refusal(429, "RATE_LIMITED", retry_after=200)
    with subprocess.Popen(
        [*COMMAND, "upload", ".", "-j", "1"],
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    ) as process:
        assert "Trying again" in process.stderr.readline()
        process.send_signal(signal.SIGINT)
        told = process.communicate(timeout=60)[1]
    assert (process.returncode, told) == (
        130,
        "2 files: 2 not sent.\nInterrupted. Run the command again to send the rest.\n",
    )


@pytest.mark.parametrize(
    ("verdict", "status"),
    [
        ({"status": "invalid"}, 5),
        ({"status": "something_new"}, 5),
        ({"status": "cep_unavailable", "banxico_result": {"state": "returned"}}, 5),
        ({"status": "cep_unavailable", "error_code": "banxico_unreachable"}, 4),
        ({"status": "error"}, 4),
        ({"status": "failed"}, 1),
    ],
)
def test_no_verdict_but_valid_passes_for_a_payment(fake, run, verdict, status):
    files("slip.png")
    fake.pages["/v1/validate-ocr"] = reply({"attributes": {"validation_id": ID, "status": "queued"}}, 202)
    fake.pages[f"/v1/validations/{ID}"] = reply({"attributes": {"validation_id": ID} | verdict})
    assert run("transfer", "check", "slip.png", exits=status).out.startswith(("NOT CONFIRMED", "NO VERDICT"))


@pytest.mark.parametrize(
    ("module", "unwanted"),
    [
        ("counterfoil.cli.main", "httpx pydantic rich.table counterfoil.client"),
        ("counterfoil.client", "boto3 fastapi typer numpy counterfoil.services counterfoil.reading"),
    ],
)
def test_imports_stay_lean(module, unwanted):
    script = f"import sys, {module}; print(*set({unwanted.split()}) & set(sys.modules))"
    assert (
        subprocess.run([sys.executable, "-c", script], capture_output=True, check=True).stdout.strip() == b""
    )


def test_the_manual_names_the_whole_public_surface():
    manual = (Path(__file__).parents[2] / "docs/python.md").read_text()
    names = [*counterfoil.client.__all__, *(name for name in vars(Client) if not name.startswith("_"))]
    assert [name for name in names if f"`{name}`" not in manual and f"`{name}(" not in manual] == []
