"""Files."""

from typing import Annotated

from fastapi import Form, UploadFile
from pydantic import Field

from counterfoil.domain.access.user import Role
from counterfoil.services.access import rights
from counterfoil.services.documents import files, removal
from counterfoil.web.envelope import ListReply, Message, Paging, Reply, listed, said
from counterfoil.web.fields import Id, OptionalId
from counterfoil.web.policy import DELETES_DOCUMENTS, READS_DOCUMENTS, Policy
from counterfoil.web.routing import Caller, TheStore, router

from .shapes import FileView, name_and_bytes

routes = router("Files", "/api/v1/files")


class Uploaded(Reply[FileView]):
    warning: str | None = None


class Downloadable(FileView):
    download_url: str | None = Field(None, description="Good for an hour. Null until the bytes have arrived.")


@routes.post("/upload", status_code=201, response_model_exclude_none=True)
@Policy(role=Role.MEMBER, key="documents:write", blocked_from="soft", creates=True)
def upload_file(
    store: TheStore, actor: Caller, file: UploadFile, collection_id: Annotated[OptionalId, Form()] = None
) -> Uploaded:
    """Store a file of up to 4 MB without reading it."""
    stored, warning = files.upload_leniently(store, actor, *name_and_bytes(file), collection_id)
    return Uploaded(data=FileView.of_file(stored), warning=warning)


@routes.get("")
@READS_DOCUMENTS
def list_files(store: TheStore, actor: Caller, window: Paging) -> ListReply[FileView]:
    return listed(files.page(store, actor, window), window, FileView.of_file)


@routes.get("/{file_id}")
@READS_DOCUMENTS
def get_file(store: TheStore, actor: Caller, file_id: Id) -> Reply[Downloadable]:
    file = rights.file(store, actor, file_id)
    view = Downloadable.of_file(file)
    view.download_url = files.download_url(store, file)
    return Reply(data=view)


@routes.delete("/{file_id}")
@DELETES_DOCUMENTS
def delete_file(store: TheStore, actor: Caller, file_id: Id) -> Reply[Message]:
    """The document that was read from the file is deleted with it."""
    removal.delete_file(store, actor, file_id)
    return said("file deleted")
