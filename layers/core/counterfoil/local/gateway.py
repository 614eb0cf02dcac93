"""A stand-in for API Gateway: each HTTP request becomes an event for the function whose route it matches."""

import base64
import re
import secrets
import time
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any
from urllib.parse import parse_qsl, unquote, urlsplit

from starlette.concurrency import run_in_threadpool
from starlette.requests import ClientDisconnect, Request
from starlette.types import Receive, Scope, Send

from counterfoil.blueprint.functions import DEFAULT_FUNCTION
from counterfoil.blueprint.routes import gateway_routes
from counterfoil.domain.errors import Code, CounterfoilError
from counterfoil.local.invocation import MAX_PAYLOAD_BYTES, PayloadTooLargeError, invoke
from counterfoil.web import errors

Headers = Sequence[tuple[str, str]]

_TOO_LARGE = CounterfoilError(
    Code.FILE_TOO_LARGE,
    "The request is too large: Lambda takes 6 MB after base64. Send a file over 4 MB through POST /api/v1/uploads.",
)


@dataclass(frozen=True)
class GatewayReply:
    status: int
    headers: Headers
    body: bytes


def answer(method: str, url: str, headers: Headers, body: bytes, source_ip: str) -> GatewayReply:
    function, event = as_event(method, url, headers, body, source_ip)
    try:
        reply = invoke(function, event)
    except PayloadTooLargeError:
        refusal = errors.render(_TOO_LARGE, event["rawPath"], event["requestContext"]["requestId"])
        return GatewayReply(refusal.status_code, refusal.headers.items(), bytes(refusal.body))
    text = reply.get("body", "")
    cookies = [("set-cookie", cookie) for cookie in reply.get("cookies", ())]
    content = base64.b64decode(text) if reply.get("isBase64Encoded") else text.encode()
    return GatewayReply(reply["statusCode"], [*reply["headers"].items(), *cookies], content)


def as_event(
    method: str, url: str, headers: Headers, body: bytes, source_ip: str
) -> tuple[str, dict[str, Any]]:
    """The function to call, and its event in payload format 2.0."""
    parts = urlsplit(url)
    function, route_key, parameters = _route(method, parts.path)
    joined = _joined([(name.lower(), value) for name, value in headers if name.lower() != "cookie"])
    joined |= {"host": parts.netloc, "x-forwarded-proto": parts.scheme, "x-forwarded-for": source_ip}
    cookies = [one.strip() for name, value in headers if name.lower() == "cookie" for one in value.split(";")]
    http = {"method": method, "path": parts.path, "protocol": "HTTP/1.1", "sourceIp": source_ip}
    optional = {
        "cookies": cookies,
        "queryStringParameters": _joined(parse_qsl(parts.query, keep_blank_values=True)),
        "pathParameters": parameters,
        "body": base64.b64encode(body).decode(),
    }
    return function, {
        "version": "2.0",
        "routeKey": route_key,
        "rawPath": parts.path,
        "rawQueryString": parts.query,
        "headers": joined,
        "requestContext": {
            "accountId": "000000000000",
            "apiId": "local",
            "domainName": parts.netloc,
            "http": {**http, "userAgent": joined.get("user-agent", "")},
            "requestId": secrets.token_hex(8),
            "routeKey": route_key,
            "stage": "$default",
            "timeEpoch": int(time.time() * 1000),
        },
        **{name: value for name, value in optional.items() if value},
        "isBase64Encoded": bool(body),
    }


async def application(scope: Scope, receive: Receive, send: Send) -> None:
    request, body = Request(scope, receive), bytearray()
    try:
        # The rest of a body that is too large is read and dropped, so that its sender gets to hear why.
        async for chunk in request.stream():
            if len(body) <= MAX_PAYLOAD_BYTES:
                body += chunk
    except ClientDisconnect:
        return
    host = request.headers.get("host", "")
    if not re.fullmatch(r"[\w.-]+(:\d{1,5})?", host, re.ASCII):
        host = "{}:{}".format(*scope["server"])
    url = f"http://{host}/{scope['raw_path'].decode().removeprefix('/')}?{scope['query_string'].decode()}"
    reply = await run_in_threadpool(
        answer, request.method, url, request.headers.items(), bytes(body), scope["client"][0]
    )
    headers = [(name.encode(), value.encode()) for name, value in reply.headers]
    await send({"type": "http.response.start", "status": reply.status, "headers": headers})
    await send({"type": "http.response.body", "body": reply.body})


def _route(method: str, path: str) -> tuple[str, str, dict[str, str]]:
    for route in gateway_routes():
        if route.method == method and (found := route.served_by.path_regex.match(path)):
            return (
                route.function,
                route.key,
                {name: unquote(value) for name, value in found.groupdict().items()},
            )
    return DEFAULT_FUNCTION, "$default", {}


def _joined(pairs: Headers) -> dict[str, str]:
    joined: dict[str, str] = {}
    for name, value in pairs:
        joined[name] = f"{joined[name]},{value}" if name in joined else value
    return joined
