"""`counterfoil invoke`: runs one handler on one event, in a throwaway stack that holds sample data."""

import json
import sys
from pathlib import Path
from string import Template
from tempfile import TemporaryDirectory
from typing import Any

from counterfoil.blueprint.resources import OCR_QUEUE
from counterfoil.domain.documents.file import Location
from counterfoil.local import demo, stack
from counterfoil.local.consumer import Consumer
from counterfoil.local.invocation import invoke
from counterfoil.monitoring import log_to
from counterfoil.services.access import logins
from counterfoil.services.approval import review
from counterfoil.services.documents import presigned, submission
from counterfoil.store.store import Store

DROPPED_KEY = "default/Scans/Café invoice.pdf"


def rehearse(function: str, event_text: str) -> Any:
    with TemporaryDirectory(prefix="counterfoil-") as folder, stack.emulated_aws(Path(folder)) as store:
        with (Path(folder) / "functions.log").open("a") as log:
            log_to(log)
            names = set_the_scene(store)
            log_to(sys.stderr)
        return invoke(function, fill_in(event_text, names))


def fill_in(event_text: str, names: dict[str, str]) -> dict[str, Any]:
    event: dict[str, Any] = json.loads(Template(event_text).safe_substitute(names))
    return event


def set_the_scene(store: Store) -> dict[str, str]:
    """Stores what the sample events refer to, and gives the values of their `${NAMES}`."""
    operator, credentials = demo.set_up(store)
    invoice, details = (demo.SAMPLES / "invoice.pdf").read_bytes(), submission.Details()
    approved = submission.upload(store, operator, "invoice.pdf", invoice, details)
    reading = Consumer(store, OCR_QUEUE)
    while reading.deliver_one():
        pass
    review.decide(store, operator, approved.id, None, "approved", "")
    unread = submission.upload(store, operator, "invoice.pdf", invoice, details)
    posted = presigned.begin(store, operator, "invoice.pdf", len(invoice), True, details).file_id
    for place in (
        store.objects.incoming(operator.scope, posted),
        Location(bucket=store.settings.inbox_bucket, key=DROPPED_KEY),
    ):
        store.objects.put(place, invoice, "application/pdf")
    return {
        "PASSWORD": credentials.password,
        "API_KEY": credentials.api_key,
        "ACCESS_TOKEN": logins.log_in(
            store, "api", demo.EMAIL, credentials.password, None, demo.ORIGIN
        ).access_token,
        "TENANT_ID": operator.tenant.id,
        "DOCUMENT_ID": approved.id,
        "UNREAD_DOCUMENT_ID": unread.id,
        "POSTED_FILE_ID": posted,
        "FILES_BUCKET": store.settings.files_bucket,
        "INBOX_BUCKET": store.settings.inbox_bucket,
    }
