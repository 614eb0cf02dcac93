"""A bare UBL or CII e-invoice, shown as plain rendered pages."""

from collections.abc import Iterator
from itertools import groupby
from typing import TYPE_CHECKING

from counterfoil.domain.documents.page import Page
from counterfoil.domain.invoice.extraction import Extraction
from counterfoil.reading import filetypes
from counterfoil.reading.einvoice import parse, render
from counterfoil.reading.raw_page import RawPage, RawWord

if TYPE_CHECKING:
    from PIL.Image import Image


class XmlFile:
    def __init__(self, data: bytes) -> None:
        if not parse.looks_like_einvoice(data):
            raise filetypes.unsupported("The file is XML, but not an e-invoice.")
        self._extraction = parse.parse_einvoice(data)
        self.page_count = render.page_count(self._extraction)
        filetypes.check_page_count(self.page_count)
        self._pages: Iterator[tuple[Page, Image]] = iter(())
        self._next = -1

    def embedded(self) -> Extraction:
        return render.with_places(self._extraction)

    def page(self, index: int) -> tuple[RawPage, "Image"]:
        # Starting over lays out the whole invoice again.
        if index != self._next:
            self._pages = render.render_pages(self._extraction, index)
        page, image = next(self._pages)
        self._next = index + 1
        runs = [
            [RawWord(word.text, word.box, word.confidence) for word in words]
            for _, words in groupby(page.words, key=lambda word: word.line)
        ]
        return RawPage((page.width, page.height), page.reader, runs), image
