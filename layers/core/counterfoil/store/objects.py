"""S3: originals, pages, and snapshots too large for an item."""

from contextlib import AbstractContextManager
from datetime import timedelta
from typing import Any
from urllib.parse import quote

from botocore.exceptions import ClientError

from counterfoil.domain.access.tenant import TenantScope
from counterfoil.domain.documents.file import Location
from counterfoil.store.clients import Clients
from counterfoil.store.streaming import ObjectWriter, writing

INCOMING = "incoming/"
"""Where presigned POSTs land. A form can be posted again, so nothing is kept where one can write."""

DOWNLOADS = "downloads/"
"""Replies too large for Lambda to return. The bucket expires them after a day."""

_MISSING = ("NoSuchKey", "NoSuchVersion", "404")


def attachment(name: str) -> str:
    """A Content-Disposition value that carries any file name (RFC 6266)."""
    plain = "".join(c if " " <= c <= "~" and c not in '"\\%' else "_" for c in name)
    return f"attachment; filename=\"{plain}\"; filename*=UTF-8''{quote(name, safe='')}"


class Objects:
    def __init__(self, clients: Clients, bucket: str) -> None:
        self._clients = clients
        self.bucket = bucket

    def at(self, scope: TenantScope, *parts: str) -> Location:
        return Location(bucket=self.bucket, key="/".join(("tenants", scope.tenant_id, *parts)))

    def incoming(self, scope: TenantScope, file_id: str) -> Location:
        return Location(bucket=self.bucket, key=f"{INCOMING}{scope.tenant_id}/{file_id}")

    def downloads(self, scope: TenantScope, *parts: str) -> Location:
        return Location(bucket=self.bucket, key="/".join((f"{DOWNLOADS}{scope.tenant_id}", *parts)))

    def put(self, place: Location, data: bytes, media_type: str) -> None:
        self._clients.s3.put_object(Bucket=place.bucket, Key=place.key, Body=data, ContentType=media_type)

    def writer(self, place: Location, media_type: str) -> AbstractContextManager[ObjectWriter]:
        return writing(self._clients, place, media_type)

    def get(self, place: Location, at_most: int | None = None) -> bytes | None:
        """The object, or its first `at_most` bytes. None if there is no such object."""
        try:
            body = self._clients.s3.get_object(**_address(place))["Body"]
        except ClientError as error:
            if error.response["Error"]["Code"] in _MISSING:
                return None
            raise
        with body:
            return body.read(at_most)

    def read(self, place: Location) -> bytes:
        """An object that a stored record points at, and that must therefore exist."""
        data = self.get(place)
        if data is None:
            raise FileNotFoundError(f"s3://{place.bucket}/{place.key}")
        return data

    def size(self, place: Location) -> int | None:
        try:
            return self._clients.s3.head_object(**_address(place))["ContentLength"]
        except ClientError as error:
            if error.response["Error"]["Code"] in _MISSING:
                return None
            raise

    def delete(self, place: Location) -> None:
        self._clients.s3.delete_object(**_address(place))

    def clear(self, folder: Location) -> None:
        """Delete everything in a folder."""
        s3 = self._clients.s3
        for batch in s3.get_paginator("list_objects_v2").paginate(
            Bucket=folder.bucket, Prefix=f"{folder.key}/"
        ):
            keys: Any = [{"Key": found["Key"]} for found in batch.get("Contents", [])]
            if keys and (
                errors := s3.delete_objects(Bucket=folder.bucket, Delete={"Objects": keys}).get("Errors")
            ):
                raise OSError(f"S3 did not delete {len(errors)} objects: {errors[0].get('Code')}")

    def download_url(self, place: Location, disposition: str, media_type: str, lifetime: timedelta) -> str:
        overrides = {"ResponseContentDisposition": disposition, "ResponseContentType": media_type}
        return self._clients.s3.generate_presigned_url(
            "get_object", {**_address(place), **overrides}, int(lifetime.total_seconds())
        )

    def upload_form(self, place: Location, max_bytes: int, lifetime: timedelta) -> tuple[str, dict[str, str]]:
        form = self._clients.s3.generate_presigned_post(
            place.bucket,
            place.key,
            Conditions=[["content-length-range", 1, max_bytes]],
            ExpiresIn=int(lifetime.total_seconds()),
        )
        return form["url"], form["fields"]


def _address(place: Location) -> dict[str, Any]:
    return {
        "Bucket": place.bucket,
        "Key": place.key,
        **({"VersionId": place.version_id} if place.version_id else {}),
    }
