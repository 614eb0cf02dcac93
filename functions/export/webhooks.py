"""Webhooks and their delivery log."""

from dataclasses import replace
from datetime import datetime
from typing import Annotated

from pydantic import AfterValidator, BaseModel, Field, StringConstraints

from counterfoil.domain.access.user import Role
from counterfoil.domain.webhooks import EVENT_TYPES, DeliveryAttempt, EventType, Notice, Webhook
from counterfoil.services.webhooks import endpoints
from counterfoil.store.listing import page_of
from counterfoil.web.envelope import ListReply, Message, Paging, Reply, listed, said
from counterfoil.web.fields import ANY_CASE, Id, Line
from counterfoil.web.policy import Policy
from counterfoil.web.routing import Caller, TheStore, router
from counterfoil.web.shapes import Stamped

routes = router("Webhooks", "/api/v1/webhooks")

MANAGES = Policy(role=Role.ADMIN, key="documents:write")
CREATES = replace(MANAGES, creates=True)

Url = Annotated[
    str,
    StringConstraints(strip_whitespace=True, max_length=2000),
    Field(examples=["https://example.com/hooks"]),
]
Events = Annotated[
    list[Annotated[EventType, ANY_CASE]],
    Field(min_length=1),
    AfterValidator(lambda types: list(dict.fromkeys(types))),
]


class NewWebhook(BaseModel):
    url: Url
    events: Events = Field(list(EVENT_TYPES), description="Default: all of them.")
    description: Line = ""


class WebhookChange(BaseModel):
    url: Url | None = None
    events: Events | None = None
    description: Line | None = None
    is_active: bool | None = None


class WebhookView(Stamped):
    url: str
    events: list[EventType]
    description: str
    is_active: bool


class WebhookWithSecret(WebhookView):
    secret: str = Field(description="Shown only here.")


class DeliveryView(Stamped):
    webhook_id: str
    notice: Notice = Field(description="Its `id` is the `webhook-id` header, and the rest is the body.")
    status: str
    attempts: list[DeliveryAttempt]
    due_at: datetime | None


def _with_secret(webhook: Webhook, secret: str) -> Reply[WebhookWithSecret]:
    return Reply(data=WebhookWithSecret(**dict(WebhookView.of(webhook)), secret=secret))


@routes.post("", status_code=201)
@CREATES
def create_webhook(store: TheStore, actor: Caller, body: NewWebhook) -> Reply[WebhookWithSecret]:
    return _with_secret(*endpoints.create(store, actor, dict(body)))


@routes.get("")
@MANAGES
def list_webhooks(store: TheStore, actor: Caller, window: Paging) -> ListReply[WebhookView]:
    return listed(page_of(store.webhooks.all(actor.scope), window), window, WebhookView.of)


@routes.get("/{webhook_id}")
@MANAGES
def get_webhook(store: TheStore, actor: Caller, webhook_id: Id) -> Reply[WebhookView]:
    return Reply(data=WebhookView.of(endpoints.get(store, actor, webhook_id)))


@routes.put("/{webhook_id}")
@MANAGES
def update_webhook(store: TheStore, actor: Caller, webhook_id: Id, body: WebhookChange) -> Reply[WebhookView]:
    return Reply(
        data=WebhookView.of(endpoints.update(store, actor, webhook_id, body.model_dump(exclude_none=True)))
    )


@routes.delete("/{webhook_id}")
@MANAGES
def delete_webhook(store: TheStore, actor: Caller, webhook_id: Id) -> Reply[Message]:
    endpoints.delete(store, actor, webhook_id)
    return said("webhook deleted")


@routes.post("/{webhook_id}/rotate-secret")
@CREATES
def rotate_webhook_secret(store: TheStore, actor: Caller, webhook_id: Id) -> Reply[WebhookWithSecret]:
    """For 24 hours, each delivery carries a signature for the old secret too."""
    return _with_secret(*endpoints.rotate_secret(store, actor, webhook_id))


@routes.post("/{webhook_id}/test")
@CREATES
def test_webhook(store: TheStore, actor: Caller, webhook_id: Id) -> Reply[DeliveryView]:
    """Sends a `webhook.test` notice now, and gives the result."""
    return Reply(data=DeliveryView.of(endpoints.test(store, actor, webhook_id)))


@routes.get("/{webhook_id}/deliveries")
@MANAGES
def list_deliveries(
    store: TheStore, actor: Caller, webhook_id: Id, window: Paging
) -> ListReply[DeliveryView]:
    """Newest first, for 30 days."""
    webhook = endpoints.get(store, actor, webhook_id)
    return listed(store.webhooks.log(actor.scope, webhook.id, window), window, DeliveryView.of)


@routes.post("/{webhook_id}/deliveries/{delivery_id}/redeliver", status_code=202)
@CREATES
def redeliver(store: TheStore, actor: Caller, webhook_id: Id, delivery_id: Id) -> Reply[DeliveryView]:
    return Reply(data=DeliveryView.of(endpoints.redeliver(store, actor, webhook_id, delivery_id)))
