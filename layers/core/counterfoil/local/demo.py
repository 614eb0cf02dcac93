"""First-boot set-up with random credentials, and the sample documents."""

import json
import secrets
from dataclasses import asdict, dataclass
from importlib.resources import files
from pathlib import Path
from typing import get_args

from counterfoil.domain.access.actor import Actor
from counterfoil.domain.access.credentials import KeyScope
from counterfoil.domain.audit.events import Origin
from counterfoil.local.environment import LOOPBACK
from counterfoil.services.access import keys, tenants
from counterfoil.services.documents import submission
from counterfoil.store.store import Store

EMAIL = "admin@example.com"
SAMPLES = Path(str(files("counterfoil.events") / "documents"))
ORIGIN = Origin(source_ip=LOOPBACK, user_agent="counterfoil demo")


@dataclass(frozen=True)
class Credentials:
    password: str
    api_key: str


def set_up(store: Store) -> tuple[Actor, Credentials]:
    password = secrets.token_hex(10)
    operator = tenants.set_up(store, tenants.FirstAdmin(EMAIL, password), "", "", ORIGIN)
    _, api_key = keys.create(store, operator, "Demo", get_args(KeyScope), None)
    return operator, Credentials(password, api_key)


def prepare(store: Store, data: Path) -> Credentials | None:
    """The credentials that this or an earlier demo made. None if the stack was set up by hand."""
    kept = data / "demo.json"
    if not tenants.needs_setup(store):
        return Credentials(**json.loads(kept.read_text())) if kept.exists() else None
    operator, credentials = set_up(store)
    kept.touch(mode=0o600)
    kept.write_text(json.dumps(asdict(credentials), indent=2) + "\n")
    # PDFs first, since they are read at once.
    for sample in sorted(SAMPLES.iterdir(), key=lambda path: (path.suffix != ".pdf", path.name)):
        if sample.suffix in (".pdf", ".png", ".jpg"):
            submission.upload(store, operator, sample.name, sample.read_bytes(), submission.Details())
    return credentials
