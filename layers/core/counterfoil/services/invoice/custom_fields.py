"""Defining custom fields. Documents that have been read keep their values, whatever becomes of a definition."""

from pydantic import JsonValue

from counterfoil.domain.access.actor import Actor
from counterfoil.domain.access.tenant import Tenant
from counterfoil.domain.errors import not_found
from counterfoil.domain.invoice.catalogue import require_definable
from counterfoil.domain.invoice.custom import CustomField, DefinedField
from counterfoil.services.access.tenants import current
from counterfoil.services.retry import retried
from counterfoil.store.change import Change
from counterfoil.store.store import Store


@retried
def define(store: Store, actor: Actor, wanted: CustomField) -> DefinedField:
    tenant, field = current(store, actor), DefinedField(**dict(wanted))
    if actor.intent:
        field.id = actor.intent
    # An earlier try of this request may have got through.
    if made := next((one for one in tenant.custom_fields if one.id == field.id), None):
        return made
    tenant.custom_fields.append(field)
    require_definable(tenant.custom_fields)
    _save(store, actor, tenant, "custom_field.created", field.id, kind=field.kind, required=field.required)
    return field


@retried
def update(
    store: Store, actor: Actor, field_id: str, labels: list[str] | None, required: bool | None
) -> DefinedField:
    """Its name and its kind stay, since stored values rest on them."""
    tenant = current(store, actor)
    field = _find(tenant, field_id)
    before = field.model_copy()
    field.labels = field.labels if labels is None else labels
    field.required = field.required if required is None else required
    if field != before:
        changes = {"required": field.required, "labels_changed": field.labels != before.labels}
        _save(store, actor, tenant, "custom_field.updated", field.id, **changes)
    return field


@retried
def delete(store: Store, actor: Actor, field_id: str) -> None:
    tenant = current(store, actor)
    tenant.custom_fields.remove(_find(tenant, field_id))
    _save(store, actor, tenant, "custom_field.deleted", field_id)


def _find(tenant: Tenant, field_id: str) -> DefinedField:
    field = next((one for one in tenant.custom_fields if one.id == field_id), None)
    if field is None:
        raise not_found("custom field")
    return field


def _save(store: Store, actor: Actor, tenant: Tenant, action: str, field_id: str, **tags: JsonValue) -> None:
    change = Change()
    tenant.touch()
    store.directory.save_tenant(change, actor.scope, tenant, tenant.slug)
    store.commit(change, actor.scope, actor.did(action, field_id, **tags))
