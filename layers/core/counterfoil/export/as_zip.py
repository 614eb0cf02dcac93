"""A ZIP archive with an XML file for each document, and a list of their warnings."""

import re
import shutil
import tempfile
import zipfile
from collections.abc import Iterable
from typing import IO

from counterfoil.export import as_csv
from counterfoil.export.formats import render
from counterfoil.export.plain import one_line
from counterfoil.export.record import ExportRecord

# With the id and the ending, this stays within the 255 bytes that file systems allow.
_MOST_NAME_BYTES = 150


def write_many(records: Iterable[ExportRecord], stream: IO[bytes], format: str, profile: str) -> None:
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive, tempfile.TemporaryFile() as listing:
        listing.write(as_csv.header(["file", "document_id", "warnings"]))
        for record in records:
            rendered, name = render(format, record, profile), _file_name(record)
            archive.writestr(name, rendered.content)
            if rendered.warnings:
                row = [name, record.document_id, " ".join(rendered.warnings)]
                listing.write(as_csv.encode([list(map(as_csv.text_cell, row))]))
        listing.seek(0)
        with archive.open("warnings.csv", "w") as entry:
            shutil.copyfileobj(listing, entry)


def _file_name(record: ExportRecord) -> str:
    """The document's name, made safe on any system, and its id, which keeps namesakes apart."""
    stem = re.sub(r"\.\w{2,4}$", "", one_line(record.name))
    stem = stem.encode()[:_MOST_NAME_BYTES].decode(errors="ignore")
    return re.sub(r'[\\/:*?"<>|]', "_", f"{stem}-{record.document_id}").lstrip(". -") + ".xml"
