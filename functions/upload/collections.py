"""Collections, their files and their permissions."""

from typing import Annotated, Any

from fastapi import Response, UploadFile
from pydantic import BaseModel, Field, StringConstraints

from counterfoil.domain.access.user import Role
from counterfoil.domain.documents.collection import Permission
from counterfoil.domain.documents.file import File
from counterfoil.domain.errors import Code, CounterfoilError, invalid
from counterfoil.domain.invoice.model import Amount
from counterfoil.services.access import rights
from counterfoil.services.documents import collections
from counterfoil.services.documents import files as file_cases
from counterfoil.web.envelope import ListReply, Message, Meta, Paging, Reply, listed, said
from counterfoil.web.fields import Id, Line, Name, Notes
from counterfoil.web.policy import ADDS_DOCUMENTS, ANY_LOGIN, CHANGES_DOCUMENTS, READS_DOCUMENTS, Policy
from counterfoil.web.routing import Caller, TheStore, router
from counterfoil.web.shapes import Stamped

from .shapes import FileView, name_and_bytes

routes = router("Collections", "/api/v1/collections")

MAX_BATCH = 100
"""As many as are sure to be stored within the gateway's time."""

Currency = Annotated[str, StringConstraints(strip_whitespace=True, to_upper=True, pattern="^([A-Za-z]{3})?$")]


class CollectionView(Stamped):
    tenant_id: str
    name: str
    description: str
    created_by: str
    auto_approve: bool
    auto_approve_below: Amount | None
    auto_approve_currency: str


class CollectionWithFiles(BaseModel):
    collection: CollectionView
    files: list[FileView]
    files_meta: Meta


class CollectionChange(BaseModel):
    name: Name | None = None
    description: Notes | None = None
    auto_approve: bool | None = Field(None, description="Approve documents whose `needs_review` is false.")
    auto_approve_below: Annotated[Amount, Field(gt=0, lt=10**15)] | None = Field(
        None, description="Only totals below this."
    )
    auto_approve_currency: Currency | None = Field(None, description="Only in this currency.")

    @property
    def wanted(self) -> dict[str, Any]:
        """Null takes the amount's limit away. For any other field it changes nothing."""
        sent = {name: getattr(self, name) for name in self.model_fields_set}
        return {
            name: value for name, value in sent.items() if value is not None or name == "auto_approve_below"
        }


class NewCollection(CollectionChange):
    name: Name


class BatchResult(BaseModel):
    original_name: str
    file: FileView | None
    success: bool
    error: str | None

    @classmethod
    def of(cls, name: str, result: File | CounterfoilError) -> "BatchResult":
        if isinstance(result, File):
            return cls(original_name=name, file=FileView.of_file(result), success=True, error=None)
        return cls(original_name=name, file=None, success=False, error=result.message)


class NewGrant(BaseModel):
    user_id: Id
    permission: Line = Field(description="`owner`, `editor` or `viewer`.", examples=["editor"])


class GrantView(Stamped):
    tenant_id: str
    collection_id: str
    user_id: str
    permission: Permission
    granted_by: str


@routes.post("", status_code=201)
@Policy(role=Role.MEMBER, key="documents:write", creates=True)
def create_collection(store: TheStore, actor: Caller, body: NewCollection) -> Reply[CollectionView]:
    return Reply(data=CollectionView.of(collections.create(store, actor, body.wanted)))


@routes.get("")
@READS_DOCUMENTS
def list_collections(store: TheStore, actor: Caller, window: Paging) -> ListReply[CollectionView]:
    return listed(collections.page(store, actor, window), window, CollectionView.of)


@routes.get("/{collection_id}")
@READS_DOCUMENTS
def get_collection(
    store: TheStore, actor: Caller, collection_id: Id, window: Paging
) -> Reply[CollectionWithFiles]:
    collection = rights.collection(store, actor, collection_id, Permission.VIEWER)
    page = listed(store.files.page(actor.scope, window, {collection.id}), window, FileView.of_file)
    return Reply(
        data=CollectionWithFiles(
            collection=CollectionView.of(collection), files=page.data, files_meta=page.meta
        )
    )


@routes.put("/{collection_id}")
@CHANGES_DOCUMENTS
def update_collection(
    store: TheStore, actor: Caller, collection_id: Id, body: CollectionChange
) -> Reply[CollectionView]:
    return Reply(data=CollectionView.of(collections.update(store, actor, collection_id, body.wanted)))


@routes.delete("/{collection_id}")
@CHANGES_DOCUMENTS
def delete_collection(store: TheStore, actor: Caller, collection_id: Id) -> Reply[Message]:
    """Its files are kept, and its documents move to the default collection."""
    collections.delete(store, actor, collection_id)
    return said("collection deleted")


@routes.post(
    "/{collection_id}/files",
    status_code=201,
    responses={207: {"model": Reply[list[BatchResult]], "description": "Some files were refused."}},
)
@ADDS_DOCUMENTS
def upload_batch(
    store: TheStore, actor: Caller, response: Response, collection_id: Id, files: list[UploadFile]
) -> Reply[list[BatchResult]]:
    if len(files) > MAX_BATCH:
        raise invalid("files", f"send at most {MAX_BATCH} at once")
    sent = [name_and_bytes(file) for file in files]
    stored = file_cases.upload_many(store, actor, collection_id, sent)
    results = [BatchResult.of(name, result) for (name, _), result in zip(sent, stored, strict=True)]
    response.status_code = 201 if all(result.success for result in results) else 207
    return Reply(data=results)


@routes.delete("/{collection_id}/files/{file_id}")
@CHANGES_DOCUMENTS
def remove_file_from_collection(
    store: TheStore, actor: Caller, collection_id: Id, file_id: Id
) -> Reply[Message]:
    file_cases.remove_from_collection(store, actor, collection_id, file_id)
    return said("file removed from collection")


@routes.post("/{collection_id}/permissions")
@Policy(creates=True)
def set_permission(store: TheStore, actor: Caller, collection_id: Id, body: NewGrant) -> Reply[Message]:
    try:
        permission = Permission(body.permission.lower())
    except ValueError:
        raise CounterfoilError(
            Code.INVALID_PERMISSION, "permission: must be owner, editor or viewer"
        ) from None
    collections.grant(store, actor, collection_id, body.user_id, permission)
    return said("permission set")


@routes.get("/{collection_id}/permissions")
@ANY_LOGIN
def list_permissions(
    store: TheStore, actor: Caller, collection_id: Id, window: Paging
) -> ListReply[GrantView]:
    return listed(collections.grants(store, actor, collection_id, window), window, GrantView.of)


@routes.delete("/{collection_id}/permissions/{user_id}")
@ANY_LOGIN
def remove_permission(store: TheStore, actor: Caller, collection_id: Id, user_id: Id) -> Reply[Message]:
    collections.revoke(store, actor, collection_id, user_id)
    return said("permission removed")
