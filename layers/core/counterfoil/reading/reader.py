"""Turns a file's bytes into upright pages of words. All decoding happens in a process apart."""

import os
import threading
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any, Self

from counterfoil.domain.documents.page import Barcode, Box, Page, PageReading, ParseMode, Word
from counterfoil.domain.errors import Code, CounterfoilError
from counterfoil.domain.invoice.extraction import Extraction
from counterfoil.domain.limits import MEGABYTE
from counterfoil.reading import filetypes
from counterfoil.reading.isolation import Isolated, StoppedError
from counterfoil.reading.raw_page import PageImage, RawPage, Reading, pixel_box

__all__ = ["PAGE_SECONDS", "PageImage", "Reader", "numbered", "usable_cores"]

PAGE_SECONDS = 120.0
"""The longest that one page may take. Tesseract may use half of it."""

PAGE_READER = "counterfoil.reading.page_reader:PageReader"
"""The class that does the reading, by name: to import it here would load the decoders."""

_OPEN_SECONDS = 25.0
# Enough for the largest picture allowed, and under the OCR function's own memory.
_MEMORY, _MEMORY_A_THREAD = 1400 * MEGABYTE, 64 * MEGABYTE


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Reader:
    """Keep one for many files: its process starts with the first, and keeps its models loaded."""

    def __init__(
        self, threads: int | None = None, *, languages: str | None = None, page_seconds: float = PAGE_SECONDS
    ) -> None:
        self._threads = threads or usable_cores()
        self._languages = languages or os.environ.get("COUNTERFOIL_TESSERACT_LANGUAGES") or "eng"
        self._page_seconds = page_seconds
        self._lock = threading.Lock()
        self._process: Isolated | None = None
        self._open: bytes | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        if self._process:
            self._process.close()
        self._process = self._open = None

    @property
    def process_id(self) -> int | None:
        """Of the reading process, for those who measure it."""
        return self._process.process_id if self._process else None

    def embedded(self, data: bytes) -> Extraction | None:
        """The e-invoice that the file is, or that it carries."""
        extraction: Extraction | None = self._ask(data, "The file", "embedded")
        return extraction

    def pages(
        self, data: bytes, *, mode: ParseMode = "single", start: int = 0, images: bool = False
    ) -> Iterator[tuple[PageReading, PageImage | None]]:
        """Each page from index `start` on. A page is read only when it is asked for."""
        for index in range(start, self._ask(data, "The file", "page_count")):
            raw_page: RawPage = self._ask(data, f"Page {index + 1}", "read", index, mode == "dual", images)
            second = numbered(raw_page.second, index, "s") if raw_page.second else None
            page = numbered(raw_page, index)
            reading = PageReading(page=page, second=second, notices=raw_page.notices, holds=raw_page.holds)
            yield reading, raw_page.image

    def look_again(self, data: bytes, page_index: int, boxes: Sequence[Box]) -> list[list[Reading]]:
        """Fresh readings, as text and confidence, of each box around a few words of one line.

        A box that cannot be looked at has none. The first reading stands by itself, so nothing is raised.
        """
        with suppress(CounterfoilError):
            if boxes and 0 <= page_index < self._ask(data, "The file", "page_count"):
                return list(self._ask(data, f"Page {page_index + 1}", "look_again", page_index, list(boxes)))
        return [[] for _ in boxes]

    def _ask(self, data: bytes, subject: str, method: str, *arguments: object) -> Any:
        file_type = filetypes.identify(data)
        with self._lock:
            if self._process is None or not self._process.alive:
                self.close()
                self._process = Isolated(
                    PAGE_READER,
                    *(self._threads, self._languages, self._page_seconds / 2),
                    memory=_MEMORY + self._threads * _MEMORY_A_THREAD,
                )
            try:
                if self._open is not data:
                    self._open = None
                    self._process.call(
                        "open", data, file_type, timeout=min(self._page_seconds, _OPEN_SECONDS)
                    )
                    self._open = data
                return self._process.call(method, *arguments, timeout=self._page_seconds)
            except StoppedError as error:
                message = f"{subject} could not be read: the reader {error}."
                raise CounterfoilError(Code.READING_FAILED, message) from error


def numbered(raw_page: RawPage, index: int, id_letter: str = "w") -> Page:
    """The raw page as a page, whose words have ids and whole pixels."""
    tokens = ((line, token) for line, run in enumerate(raw_page.runs) for token in run)
    words = [
        Word(f"p{index}{id_letter}{number}", text, pixel_box(box, raw_page.size), round(confidence, 3), line)
        for number, (line, (text, box, confidence)) in enumerate(tokens)
    ]
    barcodes = [Barcode(code.text, pixel_box(code.box, raw_page.size)) for code in raw_page.codes]
    width, height = raw_page.size
    return Page(
        index=index, width=width, height=height, reader=raw_page.reader, words=words, barcodes=barcodes
    )
