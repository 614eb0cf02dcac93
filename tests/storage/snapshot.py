"""Writes a data set in this release's format, with what the API says of it.

    python -m tests.storage.snapshot

Run it once when a new format is released, and never replace an older file: later releases must open them all.
"""

import base64
import json
import zipfile
from pathlib import Path

from counterfoil.blueprint.resources import BUCKETS, SECRETS
from counterfoil.domain import clock
from counterfoil.local.environment import leave_real_aws
from counterfoil.store.upgrades import FORMAT

NOT_STORED = (
    "/summary",
    "/llm/",
    "/health",
    "/metrics",
    "/readyz",
    "/api/csrf-token",
    "/v1/export",
    "/v1/checkpoints/latest",
)
"""These say nothing of what is stored, or say something new each time."""
VOLATILE = ("download_url", "signed_at", "signature", "request_id")


def binary(value):
    return {"base64": base64.b64encode(value).decode()}


def steady(members):
    return {name: value for name, value in members.items() if name not in VOLATILE}


def answer_of(reply):
    is_json = reply.headers["content-type"].startswith("application/json")
    return json.loads(reply.content, object_hook=steady) if is_json else len(reply.content)


def main():
    from tests.routes.world import ROWS, furnished_world

    leave_real_aws(None)
    with (
        furnished_world() as world,
        zipfile.ZipFile(Path(__file__).with_name(f"format-{FORMAT}.zip"), "x", zipfile.ZIP_LZMA) as out,
    ):
        service, operator = world.service, world.people["operator"]
        operator.get("/v1/checkpoints/latest").raise_for_status()
        reads = [
            row for row in ROWS if row.method == "GET" and not any(part in row.route for part in NOT_STORED)
        ]
        requests = [
            operator.build_request("GET", row.url(world.ids), **row.arguments(world.ids)) for row in reads
        ]
        settings = service.store.settings
        facts = {
            "written_at": clock.now().isoformat(),
            "ids": world.ids,
            "token": operator.tokens["access_token"],
            "api_key": world.keys["documents:read"].headers["x-api-key"],
            "secrets": {
                one.setting: service.aws("secrets").get_secret_value(SecretId=getattr(settings, one.setting))[
                    "SecretString"
                ]
                for one in SECRETS
                if one.local
            },
            "answers": {
                request.url.raw_path.decode(): answer_of(operator.send(request)) for request in requests
            },
            "items": service.items(),
        }
        out.writestr("facts.json", json.dumps(facts, default=binary))
        for bucket in (getattr(settings, one.setting) for one in BUCKETS):
            for key in service.object_keys(bucket):
                out.writestr(
                    f"{bucket}/{key}", service.aws("s3").get_object(Bucket=bucket, Key=key)["Body"].read()
                )


if __name__ == "__main__":
    main()
