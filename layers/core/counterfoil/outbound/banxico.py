"""Banxico's CEP look-up: a public web form, whose second step knows the transfer by a cookie."""

import time
from dataclasses import dataclass
from urllib.parse import urlsplit

from counterfoil.domain.limits import MEGABYTE
from counterfoil.domain.transfers.facts import Query

PUBLIC_URL = "https://www.banxico.org.mx/cep"
"""For a deployment to set. It is no default, so that nothing reaches Banxico by an oversight."""

_MOST_BYTES = 4 * MEGABYTE
_CONNECT_SECONDS = 5.0


class UnreachableError(Exception):
    """No whole answer came in time."""


@dataclass(frozen=True)
class BanxicoReply:
    status: int
    body: bytes
    retry_after: int = 0


def is_stand_in(url: str) -> bool:
    """Only Banxico's own host, over HTTPS, speaks for Banxico."""
    parts = urlsplit(url.strip())
    return bool(url) and not (parts.scheme == "https" and f".{parts.hostname}".endswith(".banxico.org.mx"))


class BanxicoSession:
    """One look-up and its downloads, with a cookie jar of their own and one time limit."""

    def __init__(self, base_url: str, seconds: float) -> None:
        # Most requests never ask Banxico, and should not wait for an HTTP client to load.
        import httpx

        from counterfoil.outbound.guarded import public_roots

        self._ends_at = time.monotonic() + seconds
        self._http = httpx.Client(
            base_url=base_url.strip(),
            headers={"User-Agent": "Counterfoil"},
            verify=public_roots(),
            trust_env=False,
        )

    def close(self) -> None:
        self._http.close()

    def look_up(self, query: Query) -> BanxicoReply:
        form = {
            "tipoCriterio": "T" if query.tracking_key else "R",
            "criterio": query.tracking_key or query.reference,
            "fecha": f"{query.day:%d-%m-%Y}",
            "emisor": query.sender,
            "receptor": query.receiver,
            "cuenta": query.account,
            "monto": f"{query.amount:.2f}",
            "receptorParticipante": str(int(query.to_participant)),
            "tipoConsulta": "1",
            # The form wants the field even while it shows no captcha. When it shows one, we stop.
            "captcha": "c",
        }
        return self._ask("POST", "valida.do", form)

    def download(self, form: str) -> BanxicoReply:
        return self._ask("GET", f"descarga.do?formato={form}", None)

    def _ask(self, method: str, path: str, form: dict[str, str] | None) -> BanxicoReply:
        import httpx

        left, body = self._left(), bytearray()
        timeout = httpx.Timeout(left, connect=min(left, _CONNECT_SECONDS))
        try:
            with self._http.stream(method, path, data=form, timeout=timeout) as response:
                for chunk in response.iter_bytes():
                    body += chunk
                    self._left()
                    if len(body) > _MOST_BYTES:
                        return BanxicoReply(response.status_code, b"")
        except httpx.HTTPError as error:
            raise UnreachableError from error
        wait = response.headers.get("retry-after", "")
        return BanxicoReply(
            response.status_code, bytes(body), int(wait) if wait.isdecimal() and len(wait) < 9 else 0
        )

    def _left(self) -> float:
        if (left := self._ends_at - time.monotonic()) <= 0:
            raise UnreachableError
        return left
