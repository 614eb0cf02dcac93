from typing import Any

from aws_lambda_powertools.metrics import MetricUnit
from aws_lambda_powertools.utilities.typing import LambdaContext

from counterfoil.domain import clock
from counterfoil.domain.clock import Deadline
from counterfoil.domain.errors import Code, CounterfoilError
from counterfoil.monitoring import logger, measure
from counterfoil.services.access import callers
from counterfoil.services.audit import retention, signing
from counterfoil.store.store import open_store

RESERVE_SECONDS = 15


def handler(event: dict[str, Any], context: LambdaContext) -> dict[str, int]:
    """A task that fails stays due, and holds up no other."""
    store, deadline = open_store(), Deadline(context.get_remaining_time_in_millis() / 1000 - RESERVE_SECONDS)
    ran = failed = 0
    for due in store.work.due_for_notary(clock.now()):
        if deadline.has_passed:
            break
        ran += 1
        try:
            if due.kind == "checkpoint":
                signing.sign_head(store, callers.to_clear_up(due.tenant_id), deadline)
            else:
                retention.prune(store, due.tenant_id, deadline)
        except Exception as error:
            failed += 1
            logger.exception("%s failed", due.kind, extra={"tenant_id": due.tenant_id})
            is_broken = isinstance(error, CounterfoilError) and error.code is Code.CHAIN_BROKEN
            measure("ChainsBroken" if is_broken else "TasksFailed", MetricUnit.Count, 1)
    return {"ran": ran, "failed": failed}
