"""The field catalogue, custom fields, the review policy, and backfills."""

from counterfoil.domain.backfill import BACKFILLS, Backfill
from counterfoil.store.change import Change
from tests.harness.people import data
from tests.routes.row import Row

READ, WRITE = "documents:read", "documents:write"
CUSTOM = "/api/v1/custom-fields"
DEFINED = "id,name,kind,labels,required"
BACKFILL = "name,status,documents_seen,documents_changed,documents_failed,failed_ids"


def furnish(world):
    made = world.people["operator"].post(CUSTOM, json={"name": "Site", "labels": ["Building site"]})
    world.ids |= {"field_id": data(made, 201)["id"], "backfill_name": BACKFILLS[0]}
    store, change = world.service.store, Change()
    store.backfills.save(
        change, world.service.scope(), Backfill(name=BACKFILLS[0], status="completed", due_at=None)
    )
    store.commit_housekeeping(change)


ROWS = [
    Row(
        "GET /api/v1/fields",
        "viewer",
        READ,
        has="data.0:key,title,usual data.0.fields.0:path,kind,title,column",
    ),
    Row(f"GET {CUSTOM}", "viewer", READ, has="data meta.total"),
    Row(f"POST {CUSTOM}", "admin", WRITE, 201, f"data:{DEFINED}", {"json": {"name": "Meter"}}),
    Row(
        f"PUT {CUSTOM}/{{field_id}}", "admin", WRITE, has=f"data:{DEFINED}", send={"json": {"required": True}}
    ),
    Row(f"DELETE {CUSTOM}/{{field_id}}", "admin", WRITE, has="data.message"),
    Row("GET /api/v1/review-policy", "viewer", READ, has="data"),
    Row(
        "PUT /api/v1/review-policy",
        "admin",
        WRITE,
        has="data.accepted_error_rate",
        send={"json": {"accepted_error_rate": 0.05}},
    ),
    Row("GET /api/v1/admin/backfills", "operator", has=f"data.0:{BACKFILL}"),
    Row(
        "POST /api/v1/admin/backfills/{backfill_name}/restart", "operator", status=202, has=f"data:{BACKFILL}"
    ),
]
