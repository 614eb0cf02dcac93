"""`Idempotency-Key`: a repeated request gets the first one's reply, and does nothing again.

Powertools' idempotency does not fit: it keeps replies in clear, and cannot look one up without claiming it.
"""

import hashlib
import hmac
import json
import re
import zlib
from dataclasses import replace
from datetime import timedelta

from starlette.requests import Request
from starlette.responses import Response

from counterfoil.domain import clock
from counterfoil.domain.access.actor import Actor
from counterfoil.domain.errors import Code, CounterfoilError
from counterfoil.domain.record import new_id
from counterfoil.services import ciphers
from counterfoil.store.access.requests import StoredReply
from counterfoil.store.store import Store
from counterfoil.store.table import StaleError

KEPT_FOR = timedelta(hours=24)
IN_FLIGHT = timedelta(seconds=60)
"""Twice as long as an HTTP function can run, so that an older claim belongs to a request that died."""
HEADER = "Idempotent-Replayed"

_KEY = re.compile(r"[A-Za-z0-9_-]{1,255}")
# These say "not now", so a retry under the same key must be tried for real.
_PASSING_STATUSES = (402, 429)


class KeyedRequest:
    """One request under one key."""

    def __init__(self, store: Store, actor: Actor, request: Request, content: bytes) -> None:
        key = request.headers["idempotency-key"].strip()
        if not _KEY.fullmatch(key):
            raise CounterfoilError(
                Code.INVALID_IDEMPOTENCY_KEY,
                "Invalid Idempotency-Key format. Allowed: A-Z a-z 0-9 _ - (1-255 chars).",
            )
        self._store, self._scope = store, actor.scope
        self._name = f"{actor.user_id} {request.scope['path']} {key}"
        secret = store.secrets.key_for("replies")
        # The stored item holds only a digest of the name, so even the service cannot open a reply unasked.
        self._key = hmac.digest(secret, f"seal {self._name}".encode(), "sha256")
        # Keyed, because a body may hold a password.
        self._fingerprint = hmac.new(secret, b"body " + content, "sha256").hexdigest()
        self._record = store.requests.reply(self._scope, self._name)

    def replay(self) -> Response | None:
        """The earlier reply, or None if this request is to be carried out."""
        record = self._record
        if record is None or clock.now() >= (record.expires_at if record.sealed else record.held_until):
            return None
        if record.fingerprint != self._fingerprint:
            raise CounterfoilError(
                Code.IDEMPOTENCY_KEY_REUSED, "This Idempotency-Key was used with another body."
            )
        if not record.sealed:
            raise _in_progress()
        opened = zlib.decompress(ciphers.decrypt(self._key, record.sealed))
        head, _, body = opened.partition(b"\n")
        status, headers = json.loads(head)
        return Response(body, status, {**headers, HEADER: "true"})

    def claim(self, actor: Actor) -> Actor:
        """Gives the caller with the intent of its request, which a try that failed passes on to the next."""
        earlier, now = self._record, clock.now()
        failed = earlier and earlier.expires_at > now and earlier.fingerprint == self._fingerprint
        self._record = StoredReply(
            fingerprint=self._fingerprint,
            intent=earlier.intent if earlier and failed else new_id(),
            expires_at=now + KEPT_FOR,
            held_until=now + IN_FLIGHT,
            rev=earlier.rev if earlier else "",
        )
        try:
            self._store.requests.save_reply(self._scope, self._name, self._record)
        except StaleError:
            raise _in_progress() from None
        return replace(actor, intent=self._record.intent, is_retry=bool(failed))

    def settle(self, response: Response) -> None:
        record = self._record
        assert record is not None
        if response.status_code >= 500 or response.status_code in _PASSING_STATUSES:
            record.held_until = clock.now()
        else:
            head = json.dumps([response.status_code, dict(response.headers)]).encode()
            record.sealed = ciphers.encrypt(self._key, zlib.compress(head + b"\n" + response.body))
        self._store.requests.save_reply(self._scope, self._name, record)


async def content_of(request: Request) -> bytes:
    """What a request says, apart from how it was framed: JSON's spacing and key order, or a form's boundary."""
    body = await request.body()
    parts: object
    if request.headers.get("content-type", "").lower().startswith("multipart/"):
        parts = await _form_parts(request)
    else:
        try:
            parts = json.loads(body)
        except (ValueError, RecursionError):
            parts = hashlib.sha256(body).hexdigest()
    return json.dumps([sorted(request.query_params.multi_items()), parts], sort_keys=True).encode()


async def _form_parts(request: Request) -> list[tuple[str, ...]]:
    parts: list[tuple[str, ...]] = []
    for name, value in (await request.form()).multi_items():
        if isinstance(value, str):
            parts.append((name, value))
        else:
            parts.append((name, value.filename or "", hashlib.sha256(await value.read()).hexdigest()))
            await value.seek(0)
    return sorted(parts, key=lambda part: part[0])


def _in_progress() -> CounterfoilError:
    return CounterfoilError(
        Code.IDEMPOTENCY_KEY_IN_PROGRESS,
        "A request with this Idempotency-Key is still being processed.",
        {"Retry-After": "1"},
    )
