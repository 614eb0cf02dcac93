"""Many documents in one file, written as they arrive to a stream that need only have `write`."""

import io
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import IO, Any, Protocol

from counterfoil.domain.invoice.catalogue import STANDARD, Catalogue
from counterfoil.export import as_csv, as_json
from counterfoil.export.formats import choose, choose_profile
from counterfoil.export.record import ExportRecord


class Stream(Protocol):
    def write(self, data: bytes, /) -> object:
        """Takes all the bytes, or raises."""


@dataclass(frozen=True)
class BulkFormat:
    name: str
    media_type: str
    extension: str
    write: Callable[[Iterable[ExportRecord], IO[bytes], str, Catalogue], None]


def _csv(records: Iterable[ExportRecord], stream: IO[bytes], _: str, catalogue: Catalogue) -> None:
    stream.writelines(as_csv.write_many(records, catalogue))


def _jsonl(records: Iterable[ExportRecord], stream: IO[bytes], *_: object) -> None:
    stream.writelines(as_json.write(record, indent=None) for record in records)


def _xlsx(records: Iterable[ExportRecord], stream: IO[bytes], _: str, catalogue: Catalogue) -> None:
    from counterfoil.export import as_xlsx

    as_xlsx.write_many(records, stream, catalogue)


def _zip_of(format: str) -> BulkFormat:
    def write(records: Iterable[ExportRecord], stream: IO[bytes], profile: str, _: Catalogue) -> None:
        from counterfoil.export import as_zip

        as_zip.write_many(records, stream, format, profile)

    return BulkFormat(format, "application/zip", "zip", write)


_FORMATS = (
    BulkFormat("csv", "text/csv; charset=utf-8", "csv", _csv),
    BulkFormat("xlsx", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", "xlsx", _xlsx),
    BulkFormat("jsonl", "application/x-ndjson", "jsonl", _jsonl),
    _zip_of("facturx"),
    _zip_of("ubl"),
)
BULK_FORMATS = tuple(each.name for each in _FORMATS)


def bulk_format(name: str) -> BulkFormat:
    """Refuses an unknown name, so call it before any work is queued."""
    return _FORMATS[BULK_FORMATS.index(choose("export format", name, BULK_FORMATS))]


def write_bulk(
    format: str,
    records: Iterable[ExportRecord],
    stream: Stream,
    profile: str | None = None,
    catalogue: Catalogue = STANDARD,
) -> int:
    """Gives the number of documents. The stream is left open; after an error, discard what it took."""
    count = 0

    def counted() -> Iterator[ExportRecord]:
        nonlocal count
        for record in records:
            count += 1
            yield record

    write, profile = bulk_format(format).write, choose_profile(profile)
    with io.BufferedWriter(_Unseekable(stream), 256 * 1024) as file:
        write(counted(), file, profile, catalogue)
    return count


class _Unseekable(io.RawIOBase):
    """Gives a bare `write` the other methods that `zipfile` asks of a file."""

    def __init__(self, stream: Stream) -> None:
        self._stream = stream

    def writable(self) -> bool:
        return True

    def write(self, data: Any) -> int:
        chunk = bytes(data)
        self._stream.write(chunk)
        return len(chunk)
