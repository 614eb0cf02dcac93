"""Exports, summaries, the language model and webhooks."""

from counterfoil.services.bookkeeping import llm
from tests.harness.people import data
from tests.harness.servers import ollama, receiver
from tests.routes.row import Row

READ, WRITE = "documents:read", "documents:write"
APPROVED = {"document_id": "approved_id", "page_id": "approved_page_id"}
EXPORTED = "document_id,validated_text,structured_fields"
SUMMARY = "bullet_summary.0 structured_fields,validation_status"
BULK = "id,status,format,done,total,download_url"
HOOK = "/api/v1/webhooks/{webhook_id}"
SHOWN = "id,url,events,is_active"
MODEL = {"json": {"model": "tiny"}}


def furnish(world):
    operator = world.people["operator"]
    hooks = world.resources.enter_context(receiver())
    world.service.configure(ollama_url=world.resources.enter_context(ollama()).url, allow_loopback_urls="1")
    world.patch.setattr(llm, "WAIT_SECONDS", 0)
    operator.post("/llm/models/pull", **MODEL)
    webhook_id = data(operator.post("/api/v1/webhooks", json={"url": hooks.url}), 201)["id"]
    world.ids |= {
        "approved_page_id": operator.get(f"/documents/{world.ids['approved_id']}").json()["pages"][0][
            "page_id"
        ],
        "export_id": data(operator.post("/api/v1/exports", json={}), 202)["id"],
        "webhook_id": webhook_id,
        "webhook_url": hooks.url,
        "delivery_id": data(operator.post(f"/api/v1/webhooks/{webhook_id}/test"))["id"],
    }
    world.service.work()


ROWS = [
    Row("GET /documents/{document_id}/export", "member", READ, has=EXPORTED, ids=APPROVED),
    Row("GET /documents/{document_id}/pages/{page_id}/export", "member", READ, has=EXPORTED, ids=APPROVED),
    Row("GET /documents/{document_id}/summary", "member", READ, has=SUMMARY, ids=APPROVED),
    Row("GET /documents/{document_id}/pages/{page_id}/summary", "member", READ, has=SUMMARY, ids=APPROVED),
    Row("POST /api/v1/exports", "viewer", READ, 202, f"data:{BULK}", {"json": {"format": "xlsx"}}),
    Row("GET /api/v1/exports", "viewer", READ, has=f"data.0:{BULK}"),
    Row("GET /api/v1/exports/{export_id}", "admin", READ, has=f"data:{BULK}"),
    Row("GET /llm/models", "viewer", READ, has="models.0"),
    Row("GET /llm/health", "viewer", READ, has="status models.0"),
    Row("POST /llm/models/pull", "operator", status=202, has="status,model", send=MODEL),
    Row("GET /llm/models/pull", "operator", has="status,model", send={"params": {"model": "tiny"}}),
    Row("POST /llm/models/pull/stream", "operator", send=MODEL),
    Row(
        "POST /api/v1/webhooks",
        "admin",
        WRITE,
        201,
        f"data:{SHOWN},secret",
        {"json": {"url": "$webhook_url"}},
    ),
    Row("GET /api/v1/webhooks", "admin", WRITE, has=f"data.0:{SHOWN}"),
    Row(f"GET {HOOK}", "admin", WRITE, has=f"data:{SHOWN}"),
    Row(f"PUT {HOOK}", "admin", WRITE, has=f"data:{SHOWN}", send={"json": {"is_active": False}}),
    Row(f"DELETE {HOOK}", "admin", WRITE, has="data.message"),
    Row(f"POST {HOOK}/rotate-secret", "admin", WRITE, has="data.secret"),
    Row(f"POST {HOOK}/test", "admin", WRITE, has="data:id,status,attempts"),
    Row(f"GET {HOOK}/deliveries", "admin", WRITE, has="data.0:id,notice,status,attempts"),
    Row(f"POST {HOOK}/deliveries/{{delivery_id}}/redeliver", "admin", WRITE, 202, "data.status"),
]
