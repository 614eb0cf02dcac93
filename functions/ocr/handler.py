"""Takes SQS messages of two kinds: S3's word that an object arrived, and the service's own jobs."""

import math
import os
from functools import cache
from typing import Any

from aws_lambda_powertools.metrics import MetricUnit
from aws_lambda_powertools.utilities.batch import BatchProcessor, EventType, process_partial_response
from aws_lambda_powertools.utilities.data_classes.sqs_event import SQSRecord
from aws_lambda_powertools.utilities.typing import LambdaContext

from counterfoil.domain.clock import Deadline
from counterfoil.domain.limits import ONE_PROCESSOR_MB
from counterfoil.monitoring import logger, measure
from counterfoil.reading.reader import Reader, usable_cores
from counterfoil.services.access import callers
from counterfoil.services.documents import parsing, presigned
from counterfoil.services.transfers.background import read_slip
from counterfoil.store.queue import QueueMessage
from counterfoil.store.store import Store, open_store

from .arrivals import take_in

RESERVE_SECONDS = 150
"""Kept back for the slowest page that the reader allows, and for handing over."""

processor = BatchProcessor(EventType.SQS, raise_on_entire_batch_failure=False)


@cache
def reader() -> Reader:
    """One reader lives as long as the instance, so that its models load once."""
    return Reader(threads=_paid_cores())


def _paid_cores() -> int:
    """Lambda shows more cores than it gives time for, and threads that share one cost a fifth more."""
    memory = os.environ.get("AWS_LAMBDA_FUNCTION_MEMORY_SIZE")
    return min(usable_cores(), math.ceil(int(memory) / ONE_PROCESSOR_MB)) if memory else usable_cores()


def handle_record(record: SQSRecord, lambda_context: LambdaContext) -> None:
    store = open_store()
    if "kind" in record.json_body:
        deadline = Deadline(lambda_context.get_remaining_time_in_millis() / 1000 - RESERVE_SECONDS)
        _do(store, QueueMessage.model_validate(record.json_body), deadline)
    # When a bucket's notification is set up, S3 sends a test event that has no records.
    elif "Records" in record.json_body:
        for arrival in record.decoded_nested_s3_event.records:
            take_in(store, arrival)


def _do(store: Store, job: QueueMessage, deadline: Deadline) -> None:
    actor = callers.as_service(store, "ocr", job.tenant_id)
    if actor is None:
        return
    if job.kind == "file":
        presigned.admit(store, actor, job.id)
        return
    if job.kind == "slip":
        read_slip(store, actor, job.id, reader())
        return
    outcome = parsing.parse(store, actor, job.id, reader(), deadline)
    logger.info("document", extra={"document_id": job.id, "outcome": outcome})
    if outcome in ("completed", "failed"):
        measure("DocumentsRead" if outcome == "completed" else "DocumentsFailed", MetricUnit.Count, 1)


@logger.inject_lambda_context
def handler(event: dict[str, Any], context: LambdaContext) -> Any:
    return process_partial_response(event, handle_record, processor, context)
