"""What is too large for a record's body: compressed in its item, or in an object that the item names.

An attachment has a format of its own, since it can stay as it is while its item is written again.
"""

import hashlib
import json
import zlib
from typing import Any

from pydantic import BaseModel
from pydantic_core import from_json, to_json

from counterfoil.domain.access.tenant import TenantScope
from counterfoil.domain.approval.version import VersionData
from counterfoil.domain.documents.file import Location
from counterfoil.domain.invoice.model import EXACT
from counterfoil.store.items import Item
from counterfoil.store.objects import Objects
from counterfoil.store.upgrades import FORMAT, M, Tree, upgraded

MAX_INLINE = 48 * 1024


def tree_of(model: BaseModel) -> Tree:
    if not isinstance(model, VersionData):
        return {**model.model_dump(mode="json", context=EXACT), "format": FORMAT}
    tree = model.model_dump(mode="json", context=EXACT, exclude={"extraction": {"invoice"}})
    # Without its unread fields, the same data has the same digest after a field is added.
    invoice = model.extraction.invoice.model_dump(mode="json", context=EXACT, exclude_defaults=True)
    tree["extraction"]["invoice"] = invoice
    return {**tree, "format": FORMAT}


def model_of(tree: Tree, kind: type[M]) -> M:
    """It uses the tree up."""
    return upgraded(tree, kind, _format(tree))


def data_digest(stored: Tree) -> str:
    """SHA-256 of a version's data as it was stored, before any upgrade. `docs/storage.md` specifies it."""
    extraction = stored["extraction"]
    covered = {name: extraction[name] for name in ("invoice", "custom_fields") if name in extraction}
    data: Any = covered["invoice"] if _format(stored) == 1 else covered
    text = json.dumps(data, sort_keys=True, separators=(",", ":"), ensure_ascii=False)
    return hashlib.sha256(text.encode()).hexdigest()


def _format(tree: Tree) -> int:
    """Format 1 did not say."""
    return int(tree.get("format", 1))


class Attachments:
    def __init__(self, objects: Objects) -> None:
        self._objects = objects

    def attach(
        self, scope: TenantScope, document_id: str, tree: Tree, inline_up_to: int = MAX_INLINE
    ) -> Item:
        packed = zlib.compress(to_json(tree))
        if len(packed) <= inline_up_to:
            return {"B": packed}
        # Named by its content, so a writer that loses the race overwrites nothing of the winner's.
        name = hashlib.sha256(packed).hexdigest()
        self._objects.put(self._at(scope, document_id, name), packed, "application/zlib")
        return {"S": name}

    def stored(self, scope: TenantScope, document_id: str, attached: Item) -> Tree:
        packed = attached.get("B") or self._objects.read(self._at(scope, document_id, attached["S"]))
        tree: Tree = from_json(zlib.decompress(packed))
        return tree

    def open(self, scope: TenantScope, document_id: str, attached: Item, kind: type[M]) -> M:
        return model_of(self.stored(scope, document_id, attached), kind)

    def _at(self, scope: TenantScope, document_id: str, name: str) -> Location:
        return self._objects.at(scope, "documents", document_id, "attachments", name)
