"""Shows, from the log, that an export is the approved version of one very file."""

import hashlib
from dataclasses import dataclass

from counterfoil.audit.checkpoints import Checkpoint
from counterfoil.domain.access.actor import Actor
from counterfoil.domain.audit.events import Entry
from counterfoil.domain.clock import Deadline
from counterfoil.domain.documents.collection import Permission
from counterfoil.services.access import rights
from counterfoil.services.audit import searching, signing
from counterfoil.store.store import Store

MAX_EXPORTS = 5


@dataclass(frozen=True)
class Proof:
    file_sha256: str
    approved_version: int
    data_sha256: str
    checks: dict[str, bool]
    approval: Entry | None
    exports: list[Entry]
    checkpoint: Checkpoint


def prove(
    store: Store, actor: Actor, document_id: str, export_sha256: str | None, deadline: Deadline
) -> Proof:
    """The file and the data are hashed afresh, so the answer does not rest on what the table says of them."""
    document = rights.document(store, actor, document_id, Permission.VIEWER)
    number = document.require_approved()
    checkpoint = signing.sign_head(store, actor.scope, deadline)
    signing.require_time_left(deadline)
    file = store.files.get(actor.scope, document.file_id)
    original = store.objects.get(file.original) if file and file.original else None
    found = {
        "file_sha256": hashlib.sha256(original).hexdigest() if original is not None else "",
        "data_sha256": store.documents.digest_at(actor.scope, document, number),
    }
    signed = [
        entry
        for entry in searching.trail(store, actor.scope, document.id)
        if entry["tags"].get("version") == number
        and entry.get("sequence", checkpoint.count + 1) <= checkpoint.count
    ]
    approval = next((entry for entry in signed if entry["action"] == "document.approved"), None)
    exports = [entry for entry in signed if entry["action"] == "document.exported"]
    checks = {
        "file_is_the_approved_one": approval is not None
        and approval["tags"]["file_sha256"] == found["file_sha256"],
        "data_is_the_approved_one": approval is not None
        and approval["tags"]["data_sha256"] == found["data_sha256"],
    }
    if export_sha256:
        exports = [entry for entry in exports if entry["tags"]["export_sha256"] == export_sha256][:1]
        checks["export_is_of_that_version"] = bool(exports) and all(
            exports[0]["tags"][name] == found[name] for name in found
        )
    for entry in filter(None, (approval, *exports[-MAX_EXPORTS:])):
        signing.confirm(store, actor.scope, entry, deadline)
    return Proof(
        found["file_sha256"],
        number,
        found["data_sha256"],
        checks,
        approval,
        exports[-MAX_EXPORTS:],
        checkpoint,
    )
