"""Pulls of language models. All tenants share the server, so there is one for each model."""

import hashlib

from counterfoil.domain.access.tenant import TenantScope
from counterfoil.domain.bookkeeping.jobs import Pull
from counterfoil.store.change import Change
from counterfoil.store.items import Key, due
from counterfoil.store.table import Table


def pull_id(model: str) -> str:
    return hashlib.sha256(model.encode()).hexdigest()[:32]


class Pulls:
    def __init__(self, table: Table) -> None:
        self._table = table

    def get(self, id: str) -> Pull | None:
        return self._table.get(Key("installation#pulls", id), Pull)

    def save(self, change: Change, operators: TenantScope, pull: Pull) -> None:
        change.put(Key("installation#pulls", pull.id), pull, due(pull.due_at, "pull", operators, pull.id))
