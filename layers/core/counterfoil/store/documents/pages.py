"""A document's pages in S3: the words of each, and its image."""

import hashlib
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor

from pydantic_core import from_json

from counterfoil.domain.access.tenant import TenantScope
from counterfoil.domain.documents.file import Location
from counterfoil.domain.documents.page import PageReading
from counterfoil.store.objects import Objects
from counterfoil.store.upgrades import FORMAT, upgraded

THREADS = 16


class StoredPage(PageReading):
    format: int = FORMAT


class Pages:
    def __init__(self, objects: Objects) -> None:
        self._objects = objects

    def save(
        self, scope: TenantScope, document_id: str, reading: PageReading, image: bytes, image_type: str
    ) -> None:
        index = reading.page.index
        stored = StoredPage(**dict(reading))
        self._objects.put(self._at(scope, document_id, index, "image"), image, image_type)
        self._objects.put(
            self._at(scope, document_id, index, "words.json"),
            stored.model_dump_json().encode(),
            "application/json",
        )

    def get(self, scope: TenantScope, document_id: str, index: int) -> PageReading:
        tree = from_json(self._objects.read(self._at(scope, document_id, index, "words.json")))
        return upgraded(tree, PageReading, tree["format"])

    def first(self, scope: TenantScope, document_id: str, count: int) -> list[PageReading]:
        return self.some(scope, document_id, range(count))

    def some(self, scope: TenantScope, document_id: str, indexes: Iterable[int]) -> list[PageReading]:
        with ThreadPoolExecutor(THREADS) as pool:
            return list(pool.map(lambda index: self.get(scope, document_id, index), indexes))

    def image(self, scope: TenantScope, document_id: str, index: int) -> bytes | None:
        return self._objects.get(self._at(scope, document_id, index, "image"))

    def save_text(self, scope: TenantScope, document_id: str, text: str) -> str:
        """Gives the digest that names it."""
        data = text.encode(errors="replace")
        digest = hashlib.sha256(data).hexdigest()
        self._objects.put(
            self._objects.at(scope, "documents", document_id, "text", digest), data, "text/plain"
        )
        return digest

    def texts(self, scope: TenantScope, wanted: Iterable[tuple[str, str]]) -> list[str]:
        """By document id and digest. That of a document deleted meanwhile is empty."""
        places = [
            self._objects.at(scope, "documents", document_id, "text", digest)
            for document_id, digest in wanted
        ]
        with ThreadPoolExecutor(THREADS) as pool:
            return [(data or b"").decode() for data in pool.map(self._objects.get, places)]

    def text(self, scope: TenantScope, document_id: str, digest: str) -> str:
        return self.texts(scope, [(document_id, digest)])[0]

    def _at(self, scope: TenantScope, document_id: str, index: int, name: str) -> Location:
        return self._objects.at(scope, "documents", document_id, "pages", str(index), name)
