"""How an upgrade's backfills stand, for the operator."""

from dataclasses import replace
from datetime import datetime
from typing import Literal

from pydantic import Field

from counterfoil.domain.access.user import Role
from counterfoil.services import backfills
from counterfoil.web.envelope import Reply
from counterfoil.web.fields import Slug
from counterfoil.web.policy import Policy
from counterfoil.web.routing import Caller, TheStore, router
from counterfoil.web.shapes import Shown

routes = router("Upgrades", "/api/v1/admin/backfills")

OPERATOR = Policy(role=Role.ADMIN, operator=True, blocked_from=None)


class BackfillView(Shown):
    name: str
    status: Literal["running", "settling", "completed", "failed"] = Field(
        description="`settling`: all is filled in, and it will look once more an hour after its start."
    )
    started_at: datetime
    documents_seen: int
    documents_changed: int
    documents_failed: int
    failed_ids: list[str] = Field(description="The first twenty. The worker's log has the causes.")


@routes.get("")
@OPERATOR
def list_backfills(store: TheStore, actor: Caller) -> Reply[list[BackfillView]]:
    """Empty if this installation has needed none."""
    return Reply(data=[BackfillView.of(one) for one in store.backfills.all()])


@routes.post("/{backfill_name}/restart", status_code=202)
@replace(OPERATOR, creates=True)
def restart_backfill(store: TheStore, actor: Caller, backfill_name: Slug) -> Reply[BackfillView]:
    return Reply(data=BackfillView.of(backfills.run_again(store, actor, backfill_name)))
