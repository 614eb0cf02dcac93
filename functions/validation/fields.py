"""The field catalogue, and a tenant's custom fields."""

from typing import Self

from pydantic import BaseModel, ConfigDict, Field

from counterfoil.domain.access.user import Role
from counterfoil.domain.invoice import catalogue
from counterfoil.domain.invoice.custom import CustomField, DefinedField, Labels
from counterfoil.domain.invoice.kinds import Kind, Size
from counterfoil.services.invoice import custom_fields
from counterfoil.web.envelope import ListReply, Message, Meta, Reply, said
from counterfoil.web.fields import Id
from counterfoil.web.policy import READS_DOCUMENTS, Policy
from counterfoil.web.routing import Caller, TheStore, router
from counterfoil.web.shapes import Shown

routes = router("Fields", "/api/v1")

DEFINES_FIELDS = Policy(role=Role.ADMIN, key="documents:write")


class FieldView(Shown):
    name: str
    path: str = Field(
        description="In a table, put the row's number after the group: `line_items[0].quantity`."
    )
    kind: Kind
    label: str = Field(description="To stand in a sentence.")
    title: str = Field(description="To stand over a box or a column, under its group's title.")
    size: Size = Field(description="How much room its value needs.")
    choices: list[str]
    is_key: bool = Field(description="A document is held when this is missing or in doubt.")
    column: str = Field(description="Its heading in CSV and XLSX. Empty if it has no column.")


class FieldGroup(BaseModel):
    key: str = Field(description="Its member of `structured_data`. `custom_fields` stands beside that.")
    title: str
    row: str = Field(description="What one row is called, if the group is a table.")
    usual: list[str] = Field(description="The fields that a reviewer is shown even when they are empty.")
    fields: list[FieldView]

    @classmethod
    def of(cls, group: catalogue.Group, known: catalogue.Catalogue) -> Self:
        fields = [field for field in known if field.group is group]
        views = [FieldView.of(field) for field in fields]
        usual = [*group.usual, *(field.name for field in fields if field.is_custom)]
        return cls(key=group.key, title=group.title, row=group.row, usual=usual, fields=views)


class CustomFieldChange(BaseModel):
    model_config = ConfigDict(extra="forbid")

    labels: Labels | None = None
    required: bool | None = None


@routes.get("/fields")
@READS_DOCUMENTS
def list_fields(actor: Caller) -> Reply[list[FieldGroup]]:
    """Every field, your own included, in the order in which a reviewer sees them."""
    known = actor.tenant.catalogue
    return Reply(data=[FieldGroup.of(group, known) for group in catalogue.GROUPS.values()])


@routes.get("/custom-fields")
@READS_DOCUMENTS
def list_custom_fields(actor: Caller) -> ListReply[DefinedField]:
    """All of them, oldest first."""
    defined = actor.tenant.custom_fields
    meta = Meta(total=len(defined), offset=0, limit=len(defined), cursor=None, total_is_exact=True)
    return ListReply(data=defined, meta=meta)


@routes.post("/custom-fields", status_code=201)
@Policy(role=Role.ADMIN, key="documents:write", creates=True)
def define_custom_field(store: TheStore, actor: Caller, body: CustomField) -> Reply[DefinedField]:
    """It is looked for on each document that is read from now on."""
    return Reply(data=custom_fields.define(store, actor, body))


@routes.put("/custom-fields/{field_id}")
@DEFINES_FIELDS
def update_custom_field(
    store: TheStore, actor: Caller, field_id: Id, body: CustomFieldChange
) -> Reply[DefinedField]:
    """Its name and kind cannot change."""
    return Reply(data=custom_fields.update(store, actor, field_id, body.labels, body.required))


@routes.delete("/custom-fields/{field_id}")
@DEFINES_FIELDS
def delete_custom_field(store: TheStore, actor: Caller, field_id: Id) -> Reply[Message]:
    """Documents keep their values, as plain text."""
    custom_fields.delete(store, actor, field_id)
    return said("custom field deleted")
