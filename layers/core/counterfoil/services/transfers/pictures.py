"""The three ways in which a slip's picture arrives: in the request, by URL, or as an uploaded file."""

import time

from counterfoil.domain.access.actor import Actor
from counterfoil.domain.errors import Code, CounterfoilError, OwnCode
from counterfoil.outbound.guarded import GuardedClient, OutboundError, Reason
from counterfoil.services.access import rights
from counterfoil.store.store import Store
from counterfoil.transfers import images
from counterfoil.transfers.images import Picture
from counterfoil.transfers.refusals import refused

FETCH_SECONDS = 10
ARRIVAL_SECONDS = 8.0

_CODES = {
    Reason.INVALID_URL: "invalid_url",
    Reason.SCHEME: "invalid_url_scheme",
    Reason.BLOCKED: "url_ssrf_blocked",
    Reason.UNREACHABLE: "image_url_unreachable",
    Reason.TOO_LARGE: "image_url_too_large",
    Reason.TOO_MANY_REDIRECTS: "image_url_too_many_redirects",
}


def obtain(store: Store, actor: Actor, image: str | None, url: str | None, file_id: str | None) -> Picture:
    if image:
        return images.from_base64(image)
    if url:
        return _fetched(store, url)
    if file_id:
        return _uploaded(store, actor, file_id)
    raise refused("image_or_image_url_required", "image: send it, or image_url, or file_id")


def _fetched(store: Store, url: str) -> Picture:
    client = GuardedClient(allow_loopback=store.settings.allows_loopback)
    try:
        reply = client.get(url, max_bytes=images.MAX_BYTES, seconds=FETCH_SECONDS)
    except OutboundError as error:
        raise refused(_CODES[error.reason], f"image_url: {error.message}") from None
    if reply.status != 200:
        raise refused(_CODES[Reason.UNREACHABLE], f"image_url: The server answered HTTP {reply.status}.")
    return images.cleaned(reply.body, reply.headers.get("content-type", ""))


def _uploaded(store: Store, actor: Actor, file_id: str) -> Picture:
    file, give_up_at = rights.file(store, actor, file_id), time.monotonic() + ARRIVAL_SECONDS
    # The picture can be fetched back, so the scope `transfers` alone must not open the tenant's documents.
    if actor.key and "documents:read" not in actor.key.scopes:  # noqa: SIM102
        if "documents:write" not in actor.key.scopes or file.uploaded_by != actor.user_id:
            raise CounterfoilError(
                Code.FORBIDDEN, "file_id: this needs an API key with the scope documents:read"
            )
    # A caller comes straight from its presigned POST, a moment before the file has been taken in.
    while file.status == "pending" and time.monotonic() < give_up_at:
        time.sleep(0.2)
        file = rights.file(store, actor, file_id)
    if file.status == "pending":
        raise CounterfoilError(
            OwnCode("file_not_ready", 503), "file_id: the upload has not arrived yet", {"Retry-After": "2"}
        )
    if file.original is None:
        raise refused("invalid_image", f"file_id: {file.error}")
    images.check_length(file.file_size)
    return images.cleaned(store.objects.read(file.original))
