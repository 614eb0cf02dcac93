"""Replies that are files, and replies too large for Lambda to return."""

from collections.abc import Iterable, Mapping
from datetime import timedelta
from typing import IO, Any

from starlette.responses import Response

from counterfoil.domain.access.actor import Actor
from counterfoil.domain.limits import MAX_INLINE_BYTES
from counterfoil.domain.record import new_id
from counterfoil.store.objects import attachment
from counterfoil.store.store import Store

LINK_LIFETIME = timedelta(minutes=5)


def file_reply(
    content: bytes, media_type: str, name: str, headers: Mapping[str, str] | None = None
) -> Response:
    return Response(
        content, headers={"Content-Disposition": attachment(name), **(headers or {})}, media_type=media_type
    )


def large_file_reply(
    store: Store, actor: Actor, file: IO[bytes], media_type: str, name: str, headers: Mapping[str, str]
) -> Response:
    """For a file that may be too large to hold in memory. It has been written up to its end."""
    is_small = file.tell() <= MAX_INLINE_BYTES
    file.seek(0)
    if is_small:
        return file_reply(file.read(), media_type, name, headers)
    return _redirect(
        store, actor, iter(lambda: file.read(MAX_INLINE_BYTES), b""), media_type, attachment(name), headers
    )


def answers_with(*media_types: str) -> dict[str, Any]:
    """Route arguments that describe a file in the OpenAPI document."""
    content: dict[str, Any] = {media_type: {} for media_type in media_types}
    responses = {200: {"content": content}, 303: {"description": "A large reply is at `Location`."}}
    return {"response_class": Response, "responses": responses}


def within_limit(store: Store, actor: Actor, response: Response) -> Response:
    """The response, or a redirect to a copy of it in S3."""
    if len(response.body) <= MAX_INLINE_BYTES:
        return response
    headers = dict(response.headers)
    media_type, disposition = headers.pop("content-type"), headers.pop("content-disposition", "inline")
    del headers["content-length"]
    return _redirect(store, actor, [bytes(response.body)], media_type, disposition, headers)


def _redirect(
    store: Store,
    actor: Actor,
    chunks: Iterable[bytes],
    media_type: str,
    disposition: str,
    headers: Mapping[str, str],
) -> Response:
    place = store.objects.downloads(actor.scope, new_id())
    with store.objects.writer(place, media_type) as writer:
        for chunk in chunks:
            writer.write(chunk)
    link = store.objects.download_url(place, disposition, media_type, LINK_LIFETIME)
    return Response(status_code=303, headers={**headers, "Location": link})
