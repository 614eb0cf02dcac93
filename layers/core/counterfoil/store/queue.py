"""The queues. A message only makes work prompt: the sweep finds what a lost one was for."""

import logging
from typing import Any

from botocore.exceptions import BotoCoreError, ClientError
from pydantic import BaseModel

from counterfoil.domain.access.tenant import TenantScope
from counterfoil.domain.clock import Deadline
from counterfoil.store.clients import Clients

logger = logging.getLogger(__name__)

MAX_DELAY_SECONDS = 900


class QueueMessage(BaseModel):
    """Names a stored item that has work pending. The item, not the message, says what is left to do."""

    kind: str
    tenant_id: str
    id: str


class Queue:
    def __init__(self, clients: Clients, ocr_url: str, work_url: str) -> None:
        self._clients = clients
        self._ocr_url = ocr_url
        self._work_url = work_url
        self._sealer_called: dict[TenantScope, Deadline] = {}

    def to_ocr(self, scope: TenantScope, kind: str, subject_id: str) -> None:
        self._send(self._ocr_url, QueueMessage(kind=kind, tenant_id=scope.tenant_id, id=subject_id), 0)

    def to_worker(self, scope: TenantScope, kind: str, subject_id: str, delay_seconds: int = 0) -> None:
        """Work that is further off than SQS can delay a message is left to the sweep."""
        if delay_seconds <= MAX_DELAY_SECONDS:
            self._send(
                self._work_url,
                QueueMessage(kind=kind, tenant_id=scope.tenant_id, id=subject_id),
                delay_seconds,
            )

    def to_sealer(self, scope: TenantScope) -> None:
        """The delay lets the index catch up, and lets one message stand for a burst of events."""
        if scope not in self._sealer_called or self._sealer_called[scope].has_passed:
            self._sealer_called[scope] = Deadline(0.3)
            self.to_worker(scope, "seal", "log", delay_seconds=1)

    def depth(self) -> int | None:
        """Messages that wait or are in hand, on both queues. None if SQS does not answer."""
        names: Any = ["ApproximateNumberOfMessages", "ApproximateNumberOfMessagesNotVisible"]
        try:
            found = [
                self._clients.sqs.get_queue_attributes(QueueUrl=url, AttributeNames=names)
                for url in (self._ocr_url, self._work_url)
            ]
        except (BotoCoreError, ClientError):
            return None
        return sum(int(count) for queue in found for count in queue["Attributes"].values())

    def _send(self, url: str, job: QueueMessage, delay_seconds: int) -> None:
        try:
            # On a standard queue a group id makes SQS serve quiet groups ahead of one with a backlog.
            self._clients.sqs.send_message(
                QueueUrl=url,
                MessageBody=job.model_dump_json(),
                MessageGroupId=f"{job.tenant_id}/{job.kind}",
                DelaySeconds=delay_seconds,
            )
        except (BotoCoreError, ClientError):
            logger.exception("could not queue %s %s; the sweep will", job.kind, job.id)
