"""Signed checkpoints, in a bucket with Object Lock that only the signing functions can write."""

from collections.abc import Iterator
from typing import Any, Literal

from pydantic import ValidationError

from counterfoil.audit.checkpoints import Checkpoint
from counterfoil.domain.access.tenant import TenantScope
from counterfoil.store.clients import Clients

Shelf = Literal["heads", "pruned"]

_CEILING = 10**15 - 1


def _prefix(scope: TenantScope, shelf: Shelf, count: int | None = None) -> str:
    # S3 lists in rising order only, so names count down.
    return f"{scope.tenant_id}/{shelf}/" + ("" if count is None else f"{_CEILING - count:015d}")


class Checkpoints:
    """It lists versions, since a delete marker can hide even a locked object from a plain listing."""

    def __init__(self, clients: Clients, bucket: str) -> None:
        self._clients = clients
        self._bucket = bucket

    def add(self, scope: TenantScope, shelf: Shelf, checkpoint: Checkpoint) -> None:
        name = f"{_prefix(scope, shelf, checkpoint.count)}.{checkpoint.hash}.{checkpoint.kind}.json"
        body = checkpoint.model_dump_json().encode()
        self._clients.s3.put_object(Bucket=self._bucket, Key=name, Body=body, ContentType="application/json")

    def latest(self, scope: TenantScope, shelf: Shelf) -> Checkpoint | None:
        for found in self._versions(_prefix(scope, shelf), batch=1):
            stored = self._clients.s3.get_object(
                Bucket=self._bucket, Key=found["Key"], VersionId=found["VersionId"]
            )
            try:
                return Checkpoint.model_validate_json(stored["Body"].read())
            except ValidationError:
                continue
        return None

    def hashes(self, scope: TenantScope, first: int) -> dict[int, str]:
        """What the checkpoints from an entry on vouch for. Their names say it, so none is fetched."""
        vouched = {}
        for found in self._versions(_prefix(scope, "heads"), batch=1000):
            countdown, hash, *_ = found["Key"].rpartition("/")[2].split(".")
            if (count := _CEILING - int(countdown)) < first:
                break
            vouched[count] = hash
        return vouched

    def _versions(self, prefix: str, batch: int) -> Iterator[Any]:
        pages = self._clients.s3.get_paginator("list_object_versions")
        for page in pages.paginate(Bucket=self._bucket, Prefix=prefix, PaginationConfig={"PageSize": batch}):
            yield from page.get("Versions", [])
