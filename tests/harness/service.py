"""The deployed handlers, called in this process through gateway events, with an emulator in place of AWS."""

import os
from contextlib import contextmanager
from functools import cache
from unittest import mock

import httpx
from argon2 import PasswordHasher
from moto import mock_aws
from moto.dynamodb.models import DynamoDBBackend

from counterfoil.blueprint.resources import OCR_QUEUE, QUEUES
from counterfoil.domain.access.tenant import TenantScope
from counterfoil.domain.clock import Deadline
from counterfoil.local import gateway
from counterfoil.local.consumer import Consumer, as_event
from counterfoil.local.invocation import invoke
from counterfoil.local.provision import provision
from counterfoil.local.stack import SCHEDULED_EVENT, emulated_aws
from counterfoil.services.access import logins
from counterfoil.services.audit import sealing
from counterfoil.settings import environment_for
from counterfoil.store.clients import Clients
from counterfoil.store.store import open_store
from tests.harness import rollback
from tests.harness.people import Caller, Deployment
from tests.infra.calls import within_their_rights


@cache
def shared_clients():
    """Making clients would take longer than most tests."""
    return Clients()


class GatewayTransport(httpx.BaseTransport):
    def __init__(self, source_ip):
        self.source_ip = source_ip

    def handle_request(self, request):
        headers = request.headers.multi_items()
        reply = gateway.answer(request.method, str(request.url), headers, request.read(), self.source_ip)
        return httpx.Response(reply.status, headers=list(reply.headers), content=reply.body)


class Service(Deployment):
    """Nothing runs in the background: `work()` delivers what is queued, and `sweep()` runs the schedule."""

    def __init__(self, monkeypatch, settings):
        self._monkeypatch = monkeypatch
        self.configure(**settings, rate_limits="off")

    def configure(self, **settings):
        for name, value in environment_for(**settings).items():
            self._monkeypatch.setenv(name, value)
        open_store.cache_clear()
        self.store = open_store()
        self.consumers = {queue.function: Consumer(self.store, queue) for queue in QUEUES}

    def client(self, source_ip="192.0.2.1", **options):
        caller = Caller(base_url="https://counterfoil.test", transport=GatewayTransport(source_ip), **options)
        caller.deployment = self
        return caller

    def aws(self, name):
        return getattr(self.store.clients, name)

    def work(self):
        while any([consumer.deliver_one() for consumer in self.consumers.values()]):  # noqa: C419
            pass

    def sweep(self):
        """Runs what is due, and checks that none of it fails."""
        self.work()
        failures = sum(consumer.failures for consumer in self.consumers.values())
        invoke("worker", SCHEDULED_EVENT)
        self.work()
        assert sum(consumer.failures for consumer in self.consumers.values()) == failures

    def scope(self, tenant_id=None):
        return TenantScope(tenant_id or self.admin.tenant_id)

    def seal(self, tenant_id=None):
        assert sealing.seal_waiting(self.store, self.scope(tenant_id), Deadline(60))

    def eventually(self, condition):
        self.work()
        result = condition()
        assert result
        return result

    def take_messages(self, queue=OCR_QUEUE):
        """Removes what is queued, as if it were lost, and gives it as Lambda events."""
        sqs, url, events = self.aws("sqs"), getattr(self.store.settings, queue.setting), []
        while messages := sqs.receive_message(QueueUrl=url, MaxNumberOfMessages=10).get("Messages"):
            for message in messages:
                sqs.delete_message(QueueUrl=url, ReceiptHandle=message["ReceiptHandle"])
                events.append(as_event(message, url))
        return events

    def post_form(self, form, content):
        """What a presigned POST does."""
        self.aws("s3").put_object(Bucket="counterfoil-files", Key=form["fields"]["key"], Body=content)

    def events(self, tenant_id=None):
        """A tenant's audit events, oldest first."""
        self.seal(tenant_id)
        blocks = self.store.audit_chain.onwards(self.scope(tenant_id))
        return [entry for block in blocks for entry in block.entries]


@contextmanager
def _undisturbed(monkeypatch):
    monkeypatch.setattr(logins, "REFUSAL_SECONDS", 0)
    # A delayed message, or a flush of counts, would come in the midst of a test or not, by the machine's speed.
    monkeypatch.setattr("counterfoil.store.queue.Queue.to_sealer", lambda *_: None)
    monkeypatch.setattr("counterfoil.web.traffic._next_flush", Deadline(3600))
    try:
        yield
    finally:
        open_store.cache_clear()


@contextmanager
def on_moto(monkeypatch):
    monkeypatch.setattr("counterfoil.store.store.Clients", shared_clients)
    # Every test sets up and logs in. The live stack's tests hash at the real cost.
    monkeypatch.setattr("counterfoil.services.access.passwords._HASHER", PasswordHasher(1, 8, 1))
    monkeypatch.setattr(DynamoDBBackend, "transact_write_items", rollback.transact_write_items)
    with (
        _undisturbed(monkeypatch),
        mock_aws(config={"core": {"reset_boto3_session": False}}),
        within_their_rights(monkeypatch, shared_clients()),
    ):
        yield Service(monkeypatch, provision(shared_clients()))


@contextmanager
def on_ministack(monkeypatch, folder):
    """The same, for work that fills the table: moto walks all of it for each query."""
    with _undisturbed(monkeypatch), mock.patch.dict(os.environ), emulated_aws(folder):
        yield Service(monkeypatch, {})
