"""Every way to alter a chain is caught, online and offline, at the right entry."""

import copy
import hashlib
import json
from datetime import timedelta
from pathlib import Path

import pytest
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey
from typer.testing import CliRunner

from counterfoil.audit import entries
from counterfoil.audit.checkpoints import Checkpoint, from_pem
from counterfoil.audit.offline import verify_export
from counterfoil.cli.main import app
from counterfoil.domain import clock
from counterfoil.domain.audit.events import GENESIS
from counterfoil.local.invocation import invoke
from tests.harness.people import data, refusal


def relinked(chain):
    previous = GENESIS
    for sequence, entry in enumerate(chain, 1):
        entry.update(sequence=sequence, prev_hash=previous)
        previous = entry["hash"] = entries.hash_of(entry)
    return chain


def forgeries(chain):
    """Each with the sequence number at which the first break may be named."""
    for at in range(len(chain)):
        here, before, after = chain[at], chain[:at], chain[at + 1 :]
        for name, value in here.items():
            if name != entries.SEAL:
                forged = (
                    value + 1
                    if isinstance(value, int)
                    else {"x": 1}
                    if isinstance(value, dict)
                    else f"{value}x"
                )
                yield f"edit {name}", at + 1, [*before, {**here, name: forged}, *after]
        yield "add a member", at + 1, [*before, {**here, "note": "x"}, *after]
        yield "delete", at + 1, before + after
        yield "truncate", at + 1, before
        yield "repeat", at + 2, [*before, here, here, *after]
        made_up = {**here, "action": "made.up"}
        yield "insert", at + 2, [*before, {**made_up, "hash": entries.hash_of(made_up)}, here, *after]
        yield "rewrite", len(chain), relinked(copy.deepcopy([*before, made_up, *after]))
        if after:
            yield "swap", at + 1, [*before, after[0], here, *after[1:]]


def overwrite(service, chain):
    """Replaces the stored chain, and moves the head to match, as someone with the table would."""
    table = service.aws("dynamodb")
    blocks = [item for item in service.items() if item["pk"]["S"].endswith("#audit#blocks")]
    for block in blocks[:-1]:
        table.delete_item(TableName="counterfoil", Key={name: block[name] for name in ("pk", "sk")})
    metadata = {id: text for block in blocks for id, text in json.loads(block["metadata"]["S"]).items()}
    content = {"entries": {"S": "\n".join(map(json.dumps, chain))}, "metadata": {"S": json.dumps(metadata)}}
    table.put_item(TableName="counterfoil", Item=blocks[-1] | content)
    [head] = [item for item in service.items() if item["sk"]["S"] == "head"]
    body = json.loads(head["body"]["S"]) | {
        "count": len(chain),
        "hash": chain[-1]["hash"] if chain else GENESIS,
    }
    table.put_item(TableName="counterfoil", Item=head | {"body": {"S": json.dumps(body)}})


@pytest.fixture
def key(service):
    return from_pem(service.client().get("/v1/checkpoints/public-key").content)


def test_online(service, admin, log):
    log({"metadata": {"a": 1}})
    admin.get("/v1/checkpoints/latest")
    chain = service.events()
    overwrite(service, chain)
    assert admin.get("/v1/verify").json()["result"] == "Chain is intact."
    for how, by, forged in forgeries(chain):
        overwrite(service, forged)
        report = admin.get("/v1/verify").json()
        assert (report["status"], report["broken"] > 0) == ("tampered", True), (how, by)
        assert by - 1 <= report["breaks"][0]["sequence"] <= by, (how, report)


def test_offline(admin, log, export, key):
    log(*({"tags": {"n": n / 3}} for n in range(5)))
    chain = [json.loads(line) for line in export(admin).text.splitlines()]

    def breaks(forged):
        return verify_export([json.dumps(entry).encode() for entry in forged], key).walk.breaks

    assert breaks(chain) == []
    for how, by, forged in forgeries(chain):
        assert min(one.sequence for one in breaks(forged)) <= by, how
    for name, value in chain[-1][entries.SEAL].items():
        seal = chain[-1][entries.SEAL] | {name: value + 1 if isinstance(value, int) else value[:-2] + "AA"}
        assert breaks([*chain[:-1], chain[-1] | {entries.SEAL: seal}])[0].kind == "unsigned", name
    twice = json.dumps(chain[0]).replace("{", '{"action": "shown first", ', 1)
    assert (
        verify_export([twice.encode(), *(json.dumps(entry).encode() for entry in chain[1:])], key)
        .walk.breaks[0]
        .sequence
        == 1
    )


def test_nothing_is_signed_over_a_break(service, admin, log, export, key):
    honest = admin.get("/v1/checkpoints/latest").json()
    log({}, {})
    chain = service.events()
    chain[1]["actor"] = "someone else"
    overwrite(service, relinked(chain))
    latest = admin.get("/v1/checkpoints/latest")
    assert (latest.json(), latest.headers["x-chain-status"]) == (honest, "tampered")
    assert refusal(admin.post("/v1/checkpoints", json={"year": 2025, "month": 1})) == (409, "CHAIN_BROKEN")
    assert verify_export(export(admin).content.splitlines(), key).walk.broken
    assert admin.get("/v1/verify", params={"limit": 1}).json()["breaks"][0]["kind"] == "rewritten"


def test_a_kept_checkpoint_exposes_a_forger_who_holds_the_key(service, admin, log, export):
    log({}, {})
    signer, kept = service.store.secrets.signer(), Checkpoint(**admin.get("/v1/checkpoints/latest").json())
    chain = [json.loads(line) for line in export(admin).text.splitlines()]
    seal = Checkpoint(**chain[-1].pop(entries.SEAL))
    for forged, kind in (
        (chain[:-1], "truncated"),
        (relinked([{**entry, "actor": "x"} for entry in chain]), "rewritten"),
    ):
        resealed = seal.model_copy(update={"count": len(forged), "hash": forged[-1]["hash"]}).signed(signer)
        lines = [
            json.dumps(entry).encode()
            for entry in [*forged[:-1], forged[-1] | {entries.SEAL: resealed.model_dump()}]
        ]
        assert verify_export(lines, signer.public_key()).walk.breaks == []
        assert verify_export(lines, signer.public_key(), kept).walk.breaks[0].kind == kind


def test_altered_metadata_is_caught(service, admin, log):
    log({"metadata": {"a": 1}})
    [block] = [item for item in service.items() if item.get("metadata", {}).get("S", "{}") != "{}"]
    service.aws("dynamodb").put_item(TableName="counterfoil", Item=block | {"metadata": {"S": "{}"}})
    assert admin.get("/v1/verify/deep").json()["breaks"][0]["kind"] == "metadata"


def test_a_limit_is_never_passed_off_as_the_whole(admin, log):
    log(*[{}] * 30)
    checked, start = [], ""
    while start is not None:
        report = admin.get("/v1/verify", params={"limit": 15, "start_date": start}).json()
        assert (report["status"], report["complete"]) == ("ok", report["result"] == "Chain is intact.")
        checked, start = [*checked, report["checked"]], report["next_start_date"]
    assert checked == [15, 15, 3]


def test_the_command(service, admin, log, export, tmp_path):
    log({"message": "é"}, {})
    middle = service.events()[2]["created_at"]
    files = {name: tmp_path / name for name in ("log", "key", "checkpoint")}
    files["key"].write_text(admin.get("/v1/checkpoints/public-key").text, encoding="utf-16")
    text = export(admin, from_date=middle).text
    files["checkpoint"].write_text(admin.get("/v1/checkpoints/latest").text, encoding="utf-8-sig")

    def run(content, encoding="utf-8"):
        files["log"].write_text(content, encoding=encoding)
        return CliRunner().invoke(
            app,
            [
                "audit",
                "verify",
                *map(str, (files["log"], "--public-key", files["key"], "--checkpoint", files["checkpoint"])),
            ],
        )

    for result in (run(text), run(text.replace("\n", "\r\n") + "\r\n", "utf-16"), run(text, "utf-8-sig")):
        assert (result.exit_code, "entries 3 to 5" in result.output) == (0, True)
    edited = run(text.replace("\\u00e9", "e"))
    assert (edited.exit_code, "Entry 4: its fields do not match its hash" in edited.output) == (1, True)
    assert [run(content).exit_code for content in ("", "a,b\n1,2\n", text[:-50])] == [1, 1, 1]


def test_the_notary_signs_on_its_schedule(service, admin, later):
    service.seal()
    assert invoke("notary", {}) == {"ran": 0, "failed": 0}
    later(minutes=6)
    assert [invoke("notary", {})["ran"] for _ in range(2)] == [1, 0]
    assert admin.get("/v1/verify").json()["signed_count"] == 3


def test_retention_prunes_behind_a_checkpoint_and_the_rest_verifies(service, admin, log, later, export, key):
    robot = admin.new_key()
    log({"target_id": "old"})
    later(days=40)
    robot.post("/v1/log", json={"actor": "a", "action": "kept"})
    service.seal()
    invoke("notary", {})
    assert len(service.events()) == 6
    admin = service.log_in("admin", "default")
    assert admin.put("/v1/admin/retention", json={"log_retention_days": 7}).status_code == 422
    admin.put("/v1/admin/retention", json={"log_retention_days": 30})
    assert invoke("notary", {})["failed"] == 0
    left = service.events()
    assert [entry["action"] for entry in left] == [
        "kept",
        "user.login",
        "tenant.retention_updated",
        "log.pruned",
    ]
    assert robot.get("/v1/logs").json()["total_count"] == robot.get("/v1/stats").json()["total_logs"] == 4
    assert robot.get("/v1/logs?target_id=old").json()["total_count"] == 0
    assert (robot.get("/v1/verify").json()["status"], robot.get("/v1/verify").json()["checked"]) == ("ok", 4)
    walk = verify_export(export(robot).content.splitlines(), key).walk
    assert (walk.first, walk.breaks) == (6, [])
    overwrite(service, service.events()[1:])
    assert robot.get("/v1/verify").json()["breaks"][0] | {"detail": "", "id": None} == {
        "sequence": 6,
        "kind": "missing",
        "detail": "",
        "id": None,
    }


def test_a_monthly_checkpoint_is_of_the_months_last_entry(service, admin, later, key):
    month, count = clock.now(), len(service.events())
    later(days=35)
    admin = service.log_in("admin", "default")
    signed = Checkpoint(
        **admin.post("/v1/checkpoints", json={"year": month.year, "month": month.month}).json()
    )
    assert (signed.count, signed.is_signed_by(key)) == (count, True)
    ahead = clock.now() + timedelta(days=62)
    assert admin.post("/v1/checkpoints", json={"year": ahead.year, "month": ahead.month}).status_code == 422


def test_one_call_ties_an_export_to_its_file(service, admin):
    document = admin.decide(admin.read())
    url = f"/api/v1/documents/{document['id']}"
    digest = hashlib.sha256(admin.get(f"{url}/export?format=ubl").content).hexdigest()
    proof = data(admin.get(f"{url}/proof", params={"export_sha256": digest}))
    assert (proof["verified"], proof["file_sha256"], len(proof["exports"])) == (
        True,
        document["file_sha256"],
        1,
    )
    assert data(admin.get(f"{url}/proof", params={"export_sha256": "0" * 64}))["verified"] is False
    file = data(admin.get(f"/api/v1/files/{document['file_id']}"))
    service.aws("s3").put_object(Bucket=file["s3_bucket"], Key=file["s3_key"], Body=b"another file")
    assert data(admin.get(f"{url}/proof"))["checks"] == {
        "file_is_the_approved_one": False,
        "data_is_the_approved_one": True,
    }


def test_a_log_not_signed_to_its_end_gives_no_partial_answer(service, admin, log, export, monkeypatch):
    document = admin.decide(admin.read())
    log({}, {})
    newest = service.events()[-1]["created_at"]
    today = clock.now()
    requests = [
        lambda: export(admin, from_date=newest),
        lambda: admin.get(f"/api/v1/documents/{document['id']}/proof"),
        lambda: admin.post("/v1/checkpoints", json={"year": today.year, "month": today.month}),
    ]
    with monkeypatch.context() as patch:
        patch.setattr("counterfoil.functions.audit.integrity.REQUEST_SECONDS", 0)
        replies = [request() for request in requests]
        assert [(reply.status_code, reply.headers["retry-after"]) for reply in replies] == [(503, "1")] * 3
        assert admin.get("/v1/checkpoints/latest").json()["count"] == 4, "each try signs a little more"
    exported, proof, month = (request() for request in requests)
    assert exported.headers["x-entry-count"] == "1" and data(proof)["verified"] and month.is_success


def test_a_large_range_comes_in_parts_that_join(admin, log, export, tmp_path, monkeypatch):
    log(*[{}] * 12)
    whole = [json.loads(line)["id"] for line in export(admin).content.splitlines()]
    monkeypatch.setattr("counterfoil.services.audit.exporting.MAX_BYTES", 3000)
    assert "in_parts=true" in export(admin).json()["detail"]
    parts, start = [], "2020-01-01"
    while start:
        reply = export(admin, from_date=start, in_parts=True)
        start = reply.headers.get("x-next-from-date")
        parts.append(tmp_path / f"{len(parts)}.jsonl")
        parts[-1].write_bytes(reply.content)
    ids = [json.loads(line)["id"] for part in parts for line in part.read_bytes().splitlines()]
    assert len(parts) > 2 and ids[: len(whole)] == whole
    (tmp_path / "key.pem").write_bytes(admin.get("/v1/checkpoints/public-key").content)

    def verify(*files):
        arguments = ["audit", "verify", *files, "--public-key", tmp_path / "key.pem"]
        return CliRunner().invoke(app, list(map(str, arguments)))

    assert f"Intact: entries 1 to {len(ids)} " in verify(*parts).output
    assert verify(parts[1]).exit_code == 0
    for files in ([parts[0], parts[2]], [parts[1], parts[0]], [parts[0], parts[0]]):
        assert (verify(*files).exit_code, verify(*files).output[:10]) == (1, "NOT INTACT")


def test_the_documented_vectors():
    page = (Path(__file__).parents[2] / "docs" / "audit-format.md").read_text()
    lines = [line.encode() for line in page.splitlines() if line.startswith('{"action"')]
    pem = page[page.index("-----BEGIN") : page.index("-----END PUBLIC KEY-----") + 24]
    assert from_pem(pem.encode()) == Ed25519PrivateKey.from_private_bytes(bytes(32)).public_key()
    walk = verify_export(lines, from_pem(pem.encode())).walk
    assert (walk.checked, walk.breaks) == (2, [])
    # As the page tells a reader to do it, with none of the project's code.
    for entry in map(json.loads, lines):
        hashed = {name: value for name, value in entry.items() if name not in ("hash", "checkpoint")}
        assert (
            hashlib.sha256(json.dumps(hashed, sort_keys=True, separators=(",", ":")).encode()).hexdigest()
            == entry["hash"]
        )
