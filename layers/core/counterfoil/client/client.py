"""The client's calls."""

import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal
from itertools import islice
from pathlib import Path
from typing import Any, Literal, Self, TypeVar
from uuid import UUID
from weakref import WeakValueDictionary

from counterfoil.client import credentials, exports, files, transfers, uploads
from counterfoil.client.errors import ClientError, UnavailableError
from counterfoil.client.files import Destination, Place
from counterfoil.client.models import (
    Answer,
    Collection,
    CustomField,
    Document,
    Export,
    TransferCheck,
    Upload,
    body_of,
)
from counterfoil.client.transport import PATIENCE_SECONDS, Transport
from counterfoil.domain.errors import Code
from counterfoil.domain.names import file_name, fold

A = TypeVar("A", bound=Answer)
CustomValues = Mapping[str, str | int | Decimal | date]
"""By name. For a date or a figure, text may also be a range: `2026-01-01..2026-03-31`, or `100..`."""

_PAGE_SIZE = 100
_REVIEW_POLICY = "/api/v1/review-policy"
_CUSTOM_FIELDS = "/api/v1/custom-fields"
_AS_REVIEW_FILTER = {"held": True, "clear": False}


class Client:
    """One deployment. Threads may share a client.

    What is not given comes from COUNTERFOIL_URL and COUNTERFOIL_API_KEY, and then from the saved login.
    A busy service is tried again for `patience` seconds, and `on_retry` is told of each pause.
    """

    def __init__(
        self,
        url: str | None = None,
        api_key: str | None = None,
        *,
        patience: float = PATIENCE_SECONDS,
        on_retry: Callable[[UnavailableError, float], None] | None = None,
    ) -> None:
        self.url, credential = credentials.resolve(url, api_key)
        self._transport = Transport(self.url, credential, patience, on_retry)
        self._turns: WeakValueDictionary[str, threading.Semaphore] = WeakValueDictionary()
        self._turns_lock = threading.Lock()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._transport.close()

    def interrupt(self) -> None:
        """Makes every thread's call raise at its next step. The client is of no use afterwards."""
        self._transport.interrupt()

    def upload(
        self,
        file: Place,
        *,
        collection_id: str | None = None,
        tags: Mapping[str, str] | None = None,
        mode: Literal["single", "dual"] = "single",
        again: bool = False,
        on_progress: uploads.Progress | None = None,
    ) -> Upload:
        """Bytes that were uploaded before give their document, unless `again`."""
        path, about = (
            Path(file),
            {"collection_id": collection_id, "parse_mode": mode, "tags": dict(tags or {})},
        )
        sending = uploads.Sending(
            self._transport, file_name(path.name), files.content(path), about, on_progress
        )
        if again:
            return sending.anew()
        with self._turns_lock:
            turn = self._turns.setdefault(sending.digest, threading.Semaphore())
        with turn:
            return sending.unless_there()

    def document(self, document_id: str) -> Document:
        return Document.inside(self._transport.call("GET", f"/api/v1/documents/{_id(document_id)}"))

    def wait(self, document_id: str, *, timeout: float | None = None) -> Document:
        """The document, once its reading has completed or failed."""

        def read() -> Document | None:
            document = self.document(document_id)
            return None if document.stage == "reading" else document

        return self._transport.poll(read, timeout, f"Document {document_id} is still being read.")

    def documents(
        self,
        *,
        stage: str | None = None,
        collection_id: str | None = None,
        search: str | None = None,
        seller: str | None = None,
        date_from: date | None = None,
        date_to: date | None = None,
        custom_fields: CustomValues | None = None,
        limit: int | None = None,
    ) -> Iterator[Document]:
        """Pages are fetched as they are needed. The dates are the invoice's, and both are included."""
        query = _given(
            collection_id=collection_id, q=search, seller=seller, date_from=date_from, date_to=date_to
        )
        query |= _custom_filters(custom_fields)
        query["limit"] = min(limit or _PAGE_SIZE, _PAGE_SIZE)
        by_stage: list[dict[str, Any]] = [_given(status=stage)]
        if stage == "reading":
            by_stage = [{"parsing_status": "processing"}, {"parsing_status": "pending"}]
        elif stage in _AS_REVIEW_FILTER:
            by_stage = [{"needs_review": _AS_REVIEW_FILTER[stage]}]
        found = (one for part in by_stage for one in self._each(Document, "/api/v1/documents", query | part))
        return islice(found, limit)

    def collection(self, name_or_id: str) -> Collection:
        """By its id, or by its name in any letter case."""
        known = list(self._each(Collection, "/api/v1/collections", {"limit": _PAGE_SIZE}))
        found = [one for one in known if fold(name_or_id) in (one.id, fold(one.name))]
        if len(found) > 1:
            ids = ", ".join(one.id for one in found)
            raise _invalid(f"Several collections are called {name_or_id}. Name one by its id: {ids}.")
        if not found:
            names = ", ".join(sorted(one.name for one in known)[:20]) or "none"
            message = f"There is no collection {name_or_id}. You can see: {names}."
            raise ClientError(Code.COLLECTION_NOT_FOUND.value, message)
        return found[0]

    def accepted_error_rate(self) -> float | None:
        with body_of(self._transport.call("GET", _REVIEW_POLICY)) as body:
            rate: float | None = body["data"]["accepted_error_rate"]
        return rate

    def accept_error_rate(self, rate: float | None) -> None:
        """Holds each document whose chance of a wrong key field is higher. None is the default. It takes an admin."""
        self._transport.call("PUT", _REVIEW_POLICY, json={"accepted_error_rate": rate})

    def custom_fields(self) -> list[CustomField]:
        return list(self._each(CustomField, _CUSTOM_FIELDS, {}))

    def define_field(
        self, name: str, *, kind: str = "text", labels: Sequence[str] = (), required: bool = False
    ) -> CustomField:
        """Defines a custom field, or gives an existing one of this name and kind these labels. It takes an admin."""
        settings = {"labels": [labels] if isinstance(labels, str) else list(labels), "required": required}
        known = next((one for one in self.custom_fields() if (one.name, one.kind) == (name, kind)), None)
        if known:
            return CustomField.inside(
                self._transport.call("PUT", f"{_CUSTOM_FIELDS}/{_id(known.id)}", json=settings)
            )
        wanted = {"name": name, "kind": kind, **settings}
        return CustomField.inside(self._transport.call("POST", _CUSTOM_FIELDS, json=wanted))

    def delete_field(self, name: str) -> None:
        """Documents keep their values."""
        known = next((one for one in self.custom_fields() if fold(one.name) == fold(name)), None)
        if known is None:
            raise ClientError(Code.NOT_FOUND.value, f"There is no custom field {name}.")
        self._transport.call("DELETE", f"{_CUSTOM_FIELDS}/{_id(known.id)}")

    def export(
        self, document_id: str, to: Destination, *, format: str = "json", profile: str | None = None
    ) -> Export:
        """An approved document. `to` is a file, a folder or a binary stream."""
        path = f"/api/v1/documents/{_id(document_id)}/export"
        return exports.download(self._transport, path, _given(format=format, profile=profile), to)

    def export_many(
        self,
        to: Destination,
        *,
        format: str = "csv",
        profile: str | None = None,
        status: str = "approved",
        collection_id: str | None = None,
        date_from: date | None = None,
        date_to: date | None = None,
        custom_fields: CustomValues | None = None,
        timeout: float | None = None,
        on_progress: Callable[[int, int | None], None] | None = None,
    ) -> Export:
        """Progress is the documents written, and their total once it is known."""
        wanted = _given(format=format, profile=profile, status=status, collection_id=collection_id)
        wanted |= _given(date_from=date_from, date_to=date_to) | _custom_filters(custom_fields)
        return exports.in_bulk(self._transport, wanted, to, timeout, on_progress)

    def check_transfer(
        self,
        *,
        day: date,
        amount: Decimal | str,
        tracking_key: str | None = None,
        reference: str | None = None,
        from_bank: str | None = None,
        to_bank: str | None = None,
        account: str | None = None,
        timeout: float | None = None,
    ) -> TransferCheck:
        order = _given(fecha=day, monto=amount, clave_rastreo=tracking_key, referencia_numerica=reference)
        order |= _given(emisor=from_bank, receptor=to_bank, cuenta_beneficiaria=account)
        return transfers.check(self._transport, "/v1/validate", order, timeout)

    def check_slip(
        self,
        file: Place,
        *,
        from_bank: str | None = None,
        to_bank: str | None = None,
        account: str | None = None,
        timeout: float | None = None,
    ) -> TransferCheck:
        """Here a bank is its participant code."""
        if not all(bank.isdecimal() for bank in (from_bank, to_bank) if bank):
            raise _invalid("With a slip, name a bank by its participant code, such as 40012.")
        order = _given(banco_emisor=from_bank, banco_receptor=to_bank, cuenta_beneficiaria=account)
        order |= transfers.picture(self._transport, Path(file))
        return transfers.check(self._transport, "/v1/validate-ocr", order, timeout)

    def save_cep(
        self, check_id: str, to: Destination, *, format: Literal["pdf", "xml"] = "pdf"
    ) -> Path | None:
        """Banxico's record of a valid transfer."""
        path = f"/v1/validations/{_id(check_id)}/cep"
        return exports.download(self._transport, path, {"format": format}, to).path

    def _each(self, kind: type[A], path: str, query: dict[str, Any]) -> Iterator[A]:
        while True:
            with body_of(self._transport.call("GET", path, params=query)) as body:
                page, cursor = [kind.of(row) for row in body["data"]], body["meta"].get("cursor")
            yield from page
            if not cursor:
                return
            query = query | {"cursor": cursor}


def _given(**values: str | date | Decimal | None) -> dict[str, Any]:
    return {
        name: format(value, "f") if isinstance(value, Decimal) else str(value)
        for name, value in values.items()
        if value is not None
    }


def _custom_filters(values: CustomValues | None) -> dict[str, Any]:
    spelled = {
        name: format(value, "f") if isinstance(value, Decimal) else value
        for name, value in (values or {}).items()
    }
    return {"custom_field": [f"{name}:{value}" for name, value in spelled.items()]} if spelled else {}


def _id(text: str) -> str:
    try:
        return str(UUID(text.strip()))
    except ValueError:
        raise ClientError("INVALID_ID", f"{text} is not an id. An id is a UUID, of 36 characters.") from None


def _invalid(message: str) -> ClientError:
    return ClientError(Code.INVALID_REQUEST.value, message)
