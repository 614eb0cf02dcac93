"""What each released format stored still opens, whole. The data sets hold only made-up data and test secrets."""

import base64
import json
import zipfile
from datetime import datetime
from pathlib import Path

import pytest

from counterfoil.domain import clock
from counterfoil.store.upgrades import FORMAT
from tests.harness.people import PASSWORD, data, refusal
from tests.storage.snapshot import answer_of

DATA_SETS = sorted(Path(__file__).parent.glob("format-*.zip"))


def load(service, later, path):
    with zipfile.ZipFile(path) as archive:
        facts = json.loads(
            archive.read("facts.json"),
            object_hook=lambda one: base64.b64decode(one["base64"]) if one.keys() == {"base64"} else one,
        )
        for name in set(archive.namelist()) - {"facts.json"}:
            bucket, _, key = name.partition("/")
            service.aws("s3").put_object(Bucket=bucket, Key=key, Body=archive.read(name))
    for item in facts["items"]:
        service.aws("dynamodb").put_item(TableName="counterfoil", Item=item)
    for setting, value in facts["secrets"].items():
        service.aws("secrets").put_secret_value(
            SecretId=getattr(service.store.settings, setting), SecretString=value
        )
    later(seconds=(datetime.fromisoformat(facts["written_at"]) - clock.now()).total_seconds())
    return facts


def lost(then, now, path=""):
    """The places where today's answer lacks what the release's had. It may have more members."""
    if isinstance(then, dict) and isinstance(now, dict):
        return [place for name in then for place in lost(then[name], now.get(name, ...), f"{path}.{name}")]
    if isinstance(then, list) and isinstance(now, list) and len(then) == len(now):
        return [
            place
            for index, pair in enumerate(zip(then, now, strict=True))
            for place in lost(*pair, f"{path}[{index}]")
        ]
    return [] if then == now else [path]


def test_this_releases_format_has_a_data_set():
    assert f"format-{FORMAT}.zip" in [path.name for path in DATA_SETS]


@pytest.mark.parametrize("path", DATA_SETS, ids=lambda path: path.name)
def test_it_reads_as_it_did_and_can_be_worked_on(new_service, later, monkeypatch, path):
    facts = load(new_service, later, path)
    operator = new_service.client(headers={"Authorization": f"Bearer {facts['token']}"})
    with monkeypatch.context() as patch:
        # As when the answers were taken: an export's audit event would change the ones after it.
        patch.setattr("counterfoil.store.table.Table.commit", lambda *_: None)
        assert [
            place
            for url, then in facts["answers"].items()
            for place in lost(then, answer_of(operator.get(url)), url)
        ] == []

    admin, ids = new_service.log_in("admin", "default", PASSWORD), facts["ids"]
    assert new_service.client(headers={"X-API-Key": facts["api_key"]}).documents()
    assert admin.post(f"/api/verification/image/{ids['image_id']}/undo").is_success
    admin.decide(admin.correct(admin.document(ids["document_id"]), {"notes": "Later"}))
    later(minutes=11)
    new_service.sweep()
    assert admin.document(ids["unread_id"])["parsing_status"] == "completed"
    assert data(admin.get(f"/api/v1/documents/{ids['approved_id']}/proof"))["verified"] is True
    assert admin.get("/v1/verify/deep").json()["status"] == "ok"


def test_an_item_of_a_later_format_is_refused_and_left_alone(service, admin):
    url = f"/api/v1/collections/{admin.default_collection_id}"
    [item] = [item for item in service.items() if item["sk"]["S"] == admin.default_collection_id]
    later_item = item | {"format": {"N": str(FORMAT + 1)}}
    service.aws("dynamodb").put_item(TableName="counterfoil", Item=later_item)
    assert refusal(admin.put(url, json={"name": "New"})) == (500, "INTERNAL_ERROR")
    assert later_item in service.items()
