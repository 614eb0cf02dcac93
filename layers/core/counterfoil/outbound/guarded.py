"""The one client for URLs that users give: webhooks and images. It reaches the public internet alone."""

import ssl
from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from functools import cache

import httpcore
import httpx

from counterfoil.outbound import addresses
from counterfoil.outbound.addresses import Address, Resolver
from counterfoil.outbound.connections import Countdown, Pinned

LONGEST_URL = 8192
MOST_REDIRECTS = 3
_REDIRECTS = (301, 302, 303, 307, 308)
# Nothing is decompressed, so the cap on bytes received is a cap on memory too.
_HEADERS = {"user-agent": "Counterfoil", "accept": "*/*", "accept-encoding": "identity"}


class Reason(StrEnum):
    INVALID_URL = "invalid_url"
    SCHEME = "scheme"
    BLOCKED = "blocked"
    UNREACHABLE = "unreachable"
    TOO_LARGE = "too_large"
    TOO_MANY_REDIRECTS = "too_many_redirects"


class OutboundError(Exception):
    """Its message is fit to show a user, and never holds an address that a name resolved to."""

    def __init__(self, reason: Reason, message: str) -> None:
        super().__init__(reason, message)
        self.reason = reason
        self.message = message

    def __str__(self) -> str:
        return self.message


@dataclass(frozen=True)
class GuardedReply:
    status: int
    headers: httpx.Headers
    body: bytes


class GuardedClient:
    def __init__(
        self,
        *,
        allow_loopback: bool = False,
        resolver: Resolver | None = None,
        tls: ssl.SSLContext | None = None,
    ) -> None:
        self._allow_loopback = allow_loopback
        self._resolver = resolver or addresses.system_resolver
        self._tls = tls

    def check(self, url: str, *, seconds: float = 5) -> None:
        """Refuse a URL that a call would refuse, without connecting. Every call checks it again."""
        self._admitted(_parsed(url), seconds)

    def get(self, url: str, *, max_bytes: int, seconds: float = 10) -> GuardedReply:
        """The last reply of a chain of redirects, whatever its status. `seconds` is for the whole chain."""
        countdown, target = Countdown(seconds), _parsed(url)
        for _ in range(MOST_REDIRECTS + 1):
            reply = self._exchange("GET", target, {}, None, max_bytes, countdown)
            if not _redirects(reply.status, reply.headers):
                if len(reply.body) > max_bytes or _declared_size(reply.headers) > max_bytes:
                    raise OutboundError(Reason.TOO_LARGE, f"The answer is larger than {max_bytes:,} bytes.")
                return reply
            target = _parsed(reply.headers["location"], target)
        raise OutboundError(Reason.TOO_MANY_REDIRECTS, f"The URL redirects more than {MOST_REDIRECTS} times.")

    def post(
        self, url: str, body: bytes, headers: Mapping[str, str], *, max_bytes: int = 4096, seconds: float = 10
    ) -> GuardedReply:
        """A redirect is returned, not followed. A long answer is cut short: the message did arrive."""
        reply = self._exchange("POST", _parsed(url), headers, body, max_bytes, Countdown(seconds))
        return GuardedReply(reply.status, reply.headers, reply.body[:max_bytes])

    def _admitted(self, url: httpx.URL, seconds: float) -> list[Address]:
        https_only = OutboundError(Reason.SCHEME, "The URL must start with https://.")
        plain = url.scheme != "https"
        if plain and not (url.scheme == "http" and self._allow_loopback):
            raise https_only
        host = url.raw_host.decode("ascii")
        try:
            spelt = addresses.literal(host)
            found = [spelt] if spelt else addresses.look_up(host, self._resolver, seconds)
        except (OSError, ValueError):
            raise OutboundError(Reason.UNREACHABLE, f"The host {host} was not found.") from None
        if self._allow_loopback and all(address.is_loopback for address in found):
            return found
        if plain:
            raise https_only
        if not all(map(addresses.is_public, found)):
            raise OutboundError(Reason.BLOCKED, f"The host {host} is not on the public internet.")
        return found

    def _exchange(
        self,
        method: str,
        url: httpx.URL,
        headers: Mapping[str, str],
        body: bytes | None,
        max_bytes: int,
        countdown: Countdown,
    ) -> GuardedReply:
        """One request. Reading stops soon after `max_bytes`."""
        sent = _HEADERS | {name.lower(): value for name, value in headers.items()}
        sent["host"] = url.netloc.decode("ascii")
        target = httpcore.URL(scheme=url.raw_scheme, host=url.raw_host, port=url.port, target=url.raw_path)
        try:
            backend = Pinned([str(found) for found in self._admitted(url, countdown.left())], countdown)
            with (
                httpcore.ConnectionPool(self._tls or public_roots(), network_backend=backend) as pool,
                pool.stream(method, target, headers=list(sent.items()), content=body) as response,
            ):
                answered, received = httpx.Headers(response.headers), bytearray()
                unwanted = _redirects(response.status, answered) or _declared_size(answered) > max_bytes
                if method == "POST" or not unwanted:
                    for chunk in response.iter_stream():
                        received += chunk
                        if len(received) > max_bytes:
                            break
                return GuardedReply(response.status, answered, bytes(received))
        except httpcore.TimeoutException:
            problem = "did not answer in time"
        except httpcore.ConnectError as error:
            distrusted = any(isinstance(cause, ssl.SSLCertVerificationError) for cause in error.args)
            problem = "has no valid certificate" if distrusted else "could not be reached"
        except (httpcore.NetworkError, httpcore.ProtocolError):
            problem = "broke off its answer"
        raise OutboundError(Reason.UNREACHABLE, f"The host {sent['host']} {problem}.")


@cache
def public_roots() -> ssl.SSLContext:
    return httpx.create_ssl_context(trust_env=False)


def _parsed(text: str, base: httpx.URL | None = None) -> httpx.URL:
    if len(text) > LONGEST_URL:
        raise OutboundError(Reason.INVALID_URL, f"The URL is longer than {LONGEST_URL:,} characters.")
    try:
        url = base.join(text.strip()) if base else httpx.URL(text.strip())
        host = url.raw_host.decode("ascii")
    except (httpx.InvalidURL, ValueError):
        raise OutboundError(Reason.INVALID_URL, "The URL is not well formed.") from None
    if url.scheme and url.scheme not in ("http", "https"):
        raise OutboundError(Reason.SCHEME, "The URL must start with https://.")
    if not url.scheme or not host or "%" in host or not 0 < (443 if url.port is None else url.port) < 65536:
        raise OutboundError(Reason.INVALID_URL, "The URL must look like https://host/path.")
    if url.userinfo:
        raise OutboundError(Reason.INVALID_URL, "The URL must not hold a user name or password.")
    return url


def _redirects(status: int, headers: httpx.Headers) -> bool:
    return status in _REDIRECTS and "location" in headers


def _declared_size(headers: httpx.Headers) -> int:
    size = headers.get("content-length", "")
    return int(size) if size.isdecimal() else 0
