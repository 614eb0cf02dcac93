"""Writes an object of any size in flat memory."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from counterfoil.domain.documents.file import Location
from counterfoil.domain.limits import MEGABYTE
from counterfoil.store.clients import Clients

PART_BYTES = 5 * MEGABYTE
"""The least that S3 takes for any part but the last."""


class ObjectWriter:
    def __init__(self, clients: Clients, upload: dict[str, Any]) -> None:
        self._s3 = clients.s3
        self._upload = upload
        self._buffer = bytearray()
        self.parts: list[Any] = []
        self.size = 0

    def write(self, data: bytes, /) -> None:
        self._buffer += data
        self.size += len(data)
        if len(self._buffer) >= PART_BYTES:
            self.send_part()

    def send_part(self) -> None:
        if self._buffer or not self.parts:
            number = len(self.parts) + 1
            sent = self._s3.upload_part(**self._upload, PartNumber=number, Body=bytes(self._buffer))
            self.parts.append({"PartNumber": number, "ETag": sent["ETag"]})
            self._buffer.clear()


@contextmanager
def writing(clients: Clients, place: Location, media_type: str) -> Iterator[ObjectWriter]:
    """The object appears only if the block ends without an error."""
    upload: dict[str, Any] = {"Bucket": place.bucket, "Key": place.key}
    upload["UploadId"] = clients.s3.create_multipart_upload(**upload, ContentType=media_type)["UploadId"]
    writer = ObjectWriter(clients, upload)
    try:
        yield writer
        writer.send_part()
    except BaseException:
        clients.s3.abort_multipart_upload(**upload)
        raise
    clients.s3.complete_multipart_upload(**upload, MultipartUpload={"Parts": writer.parts})
