"""The console and the browsable reference: two pages, and the files that they load."""

from datetime import timedelta
from functools import cache
from hashlib import sha256
from pathlib import Path

from fastapi import Response
from fastapi.responses import HTMLResponse

from counterfoil.domain.documents.file import Location
from counterfoil.domain.errors import not_found
from counterfoil.store.store import Store
from counterfoil.web.policy import PUBLIC
from counterfoil.web.routing import TheStore, router

routes = router("Console")

STATIC = Path(__file__).with_name("static")

_MEDIA_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}
_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' blob:; connect-src {connect}; "
    "form-action 'none'; base-uri 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'"
)


@routes.get("/", include_in_schema=False)
@PUBLIC
def get_console(store: TheStore) -> Response:
    return _page("console.html", _bucket_sources(store))


@routes.get("/docs", include_in_schema=False)
@PUBLIC
def get_reference() -> Response:
    return _page("reference.html", [])


@routes.get("/console/{edition}/{folder}/{name}", include_in_schema=False)
@PUBLIC
def get_asset(edition: str, folder: str, name: str) -> Response:
    """A browser keeps these for good, so a tab from before a deployment is never given newer modules."""
    content = _assets().get(f"{folder}/{name}")
    if content is None or edition != _edition():
        raise not_found("file")
    headers = {"Cache-Control": "public, max-age=31536000, immutable"}
    return Response(content, headers=headers, media_type=_MEDIA_TYPES[Path(name).suffix])


def _page(name: str, may_reach: list[str]) -> Response:
    html = (STATIC / name).read_text(encoding="utf-8").replace("{assets}", f"/console/{_edition()}")
    policy = _POLICY.format(connect=" ".join(["'self'", *may_reach]))
    return HTMLResponse(html, headers={"Content-Security-Policy": policy, "Referrer-Policy": "same-origin"})


def _bucket_sources(store: Store) -> list[str]:
    """The files bucket and no other, whether its name is in the host or in the path. Signing is offline."""
    place, lifetime = Location(bucket=store.objects.bucket, key="any"), timedelta(minutes=1)
    posted_to, _ = store.objects.upload_form(place, 1, lifetime)
    fetched_from = store.objects.download_url(place, "attachment", "text/plain", lifetime)
    return sorted({posted_to, fetched_from.partition("?")[0].removesuffix(place.key)})


@cache
def _assets() -> dict[str, bytes]:
    files = sorted(file for file in STATIC.glob("*/*") if file.suffix in _MEDIA_TYPES)
    return {file.relative_to(STATIC).as_posix(): file.read_bytes() for file in files}


@cache
def _edition() -> str:
    return sha256(b"".join(name.encode() + content for name, content in _assets().items())).hexdigest()[:12]
