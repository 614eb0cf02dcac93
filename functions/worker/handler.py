"""Runs on a schedule, to sweep, and on messages from the work queue, to be prompt."""

from typing import Any

from aws_lambda_powertools.utilities.batch import BatchProcessor, EventType, process_partial_response
from aws_lambda_powertools.utilities.data_classes.sqs_event import SQSRecord
from aws_lambda_powertools.utilities.typing import LambdaContext

from counterfoil.domain.clock import Deadline
from counterfoil.monitoring import logger
from counterfoil.services.sweep import TASKS, sweep
from counterfoil.store.queue import QueueMessage
from counterfoil.store.store import open_store

RESERVE_SECONDS = 30


def _deadline(context: LambdaContext) -> Deadline:
    return Deadline(context.get_remaining_time_in_millis() / 1000 - RESERVE_SECONDS)


def handle_record(record: SQSRecord, lambda_context: LambdaContext) -> None:
    job = QueueMessage.model_validate_json(record.body)
    TASKS[job.kind](open_store(), job.tenant_id, job.id, _deadline(lambda_context))


def handler(event: dict[str, Any], context: LambdaContext) -> Any:
    if "Records" in event:
        processor = BatchProcessor(EventType.SQS, raise_on_entire_batch_failure=False)
        return process_partial_response(event, handle_record, processor, context)
    queued = sweep(open_store(), _deadline(context))
    if queued:
        logger.info("swept", extra={"queued": queued})
    return {"queued": queued}
