"""Everything that is stored, behind one object that use cases are handed."""

from functools import cache, cached_property
from typing import TYPE_CHECKING

from botocore.exceptions import BotoCoreError, ClientError

from counterfoil.domain.access.tenant import TenantScope
from counterfoil.domain.audit.events import AuditEvent
from counterfoil.settings import Settings
from counterfoil.store.access.directory import Directory
from counterfoil.store.access.requests import Requests
from counterfoil.store.access.usage import Usage
from counterfoil.store.access.users import ApiKeys, Sessions, Users
from counterfoil.store.audit.intake import AuditIntake
from counterfoil.store.change import Change
from counterfoil.store.clients import Clients
from counterfoil.store.documents.collections import Collections, Grants
from counterfoil.store.documents.files import Files
from counterfoil.store.documents.pages import Pages
from counterfoil.store.documents.records import Documents
from counterfoil.store.objects import Objects
from counterfoil.store.queue import Queue
from counterfoil.store.suppliers.history import Marks
from counterfoil.store.suppliers.lessons import Lessons
from counterfoil.store.table import Table
from counterfoil.store.traffic import Traffic
from counterfoil.store.work import Work

if TYPE_CHECKING:
    from counterfoil.store.audit.chain import AuditChain
    from counterfoil.store.audit.checkpoints import Checkpoints
    from counterfoil.store.backfills import Backfills
    from counterfoil.store.bookkeeping.exports import Exports
    from counterfoil.store.bookkeeping.pulls import Pulls
    from counterfoil.store.secrets import Secrets
    from counterfoil.store.transfers.records import Transfers
    from counterfoil.store.webhooks import Webhooks

AWS_ERRORS = (BotoCoreError, ClientError)


class Store:
    """The parts that few functions use are loaded on first use, to keep cold starts short."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.clients = Clients()
        self._table = table = Table(self.clients, settings.table)
        self.objects = Objects(self.clients, settings.files_bucket)
        self.queue = Queue(self.clients, settings.ocr_queue_url, settings.work_queue_url)
        self.directory = Directory(table)
        self.users = Users(table)
        self.sessions = Sessions(table)
        self.keys = ApiKeys(table)
        self.collections = Collections(table)
        self.grants = Grants(table)
        self.files = Files(table)
        self.documents = Documents(table, self.objects)
        self.pages = Pages(self.objects)
        self.marks = Marks(table)
        self.usage = Usage(table)
        self.work = Work(table)
        self.lessons = Lessons(table)
        self.audit_intake = AuditIntake(table)
        self.traffic = Traffic(table)
        self.requests = Requests(table)

    @cached_property
    def secrets(self) -> "Secrets":
        from counterfoil.store.secrets import Secrets

        return Secrets(self.clients, self.settings)

    @cached_property
    def transfers(self) -> "Transfers":
        from counterfoil.store.transfers.records import Transfers

        return Transfers(self._table, self.objects)

    @cached_property
    def webhooks(self) -> "Webhooks":
        from counterfoil.store.webhooks import Webhooks

        return Webhooks(self._table)

    @cached_property
    def exports(self) -> "Exports":
        from counterfoil.store.bookkeeping.exports import Exports

        return Exports(self._table)

    @cached_property
    def pulls(self) -> "Pulls":
        from counterfoil.store.bookkeeping.pulls import Pulls

        return Pulls(self._table)

    @cached_property
    def audit_chain(self) -> "AuditChain":
        from counterfoil.store.audit.chain import AuditChain

        return AuditChain(self._table)

    @cached_property
    def checkpoints(self) -> "Checkpoints":
        from counterfoil.store.audit.checkpoints import Checkpoints

        return Checkpoints(self.clients, self.settings.checkpoints_bucket)

    @cached_property
    def backfills(self) -> "Backfills":
        from counterfoil.store.backfills import Backfills

        return Backfills(self._table)

    def record(self, change: Change, scope: TenantScope, event: AuditEvent) -> None:
        """Add an audit event to a change."""
        self.audit_intake.add(change, scope, event)

    def commit(self, change: Change, scope: TenantScope, *events: AuditEvent) -> None:
        """Make a change and write its audit events, all or nothing. It must have at least one."""
        for event in events:
            self.record(change, scope, event)
        if scope not in change.audited:
            raise ValueError("a change needs an audit event")
        self._table.commit(change)
        for audited in change.audited:
            self.queue.to_sealer(audited)

    def commit_housekeeping(self, change: Change) -> None:
        """Make a change that no one would audit: a lease, progress, or clearing up after a deletion."""
        self._table.commit(change)

    def is_reachable(self) -> bool:
        try:
            self.directory.installation()
        except AWS_ERRORS:
            return False
        return True


@cache
def open_store() -> Store:
    """The store that the environment names. One serves a process for its whole life."""
    return Store(Settings.from_environment())
