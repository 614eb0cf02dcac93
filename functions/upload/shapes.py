"""A file on the wire, coming in and going out."""

from typing import Self

from fastapi import UploadFile
from pydantic import Field

from counterfoil.domain.documents.file import File, FileStatus
from counterfoil.web.shapes import Stamped


class FileView(Stamped):
    tenant_id: str
    uploaded_by: str
    file_name: str = ""
    original_name: str
    file_type: str
    file_size: int
    content_type: str
    page_count: int
    sha256: str
    s3_bucket: str = ""
    s3_key: str = ""
    status: FileStatus
    error: str = Field(description="Why a failed file cannot be read.")
    collection_ids: list[str]
    document_id: str

    @classmethod
    def of_file(cls, file: File) -> Self:
        view = cls.of(file)
        view.file_name = f"{file.id}.{file.file_type}" if file.file_type else file.id
        if file.original:
            view.s3_bucket, view.s3_key = file.original.bucket, file.original.key
        return view


def name_and_bytes(sent: UploadFile) -> tuple[str, bytes]:
    # Browsers and curl write a quotation mark in a file's name as %22.
    return (sent.filename or "").replace("%22", '"'), sent.file.read()
