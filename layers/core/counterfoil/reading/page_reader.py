"""The reading process's work: it holds one file open, and reads the page that it is asked for."""

import io
from collections.abc import Sequence
from typing import TYPE_CHECKING

from counterfoil.reading.raw_page import PageImage, RawPage, Reading, Rectangle, in_reading_order
from counterfoil.reading.source import Ocr, PictureSource, ReadPage, Source, XmlSource

if TYPE_CHECKING:
    from PIL.Image import Image

    from counterfoil.domain.invoice.extraction import Extraction
    from counterfoil.reading.ocr.upright import Upright

# A page image must fit in a Lambda response, after base64.
_LARGEST_IMAGE = 4_000_000
_QUALITIES = (85, 60, 30)


class PageReader:
    _source: Source

    def __init__(self, threads: int, languages: str, tesseract_seconds: float) -> None:
        self._ocr = Ocr(threads)
        self._languages = languages
        self._tesseract_seconds = tesseract_seconds
        self._last: tuple[int, ReadPage] | None = None
        self._uprights: dict[int, Upright | None] = {}

    def open(self, data: bytes, file_type: str) -> None:
        self._last, self._uprights = None, {}
        if file_type == "pdf":
            from counterfoil.reading.pdf.document import PdfFile

            self._source = PdfFile(data)
        elif file_type == "xml":
            self._source = XmlSource(data)
        else:
            self._source = PictureSource(data, file_type)

    def page_count(self) -> int:
        return self._source.page_count

    def embedded(self) -> "Extraction | None":
        return self._source.embedded()

    def read(self, index: int, dual: bool, with_image: bool) -> RawPage:
        page = self._read(index)
        raw_page = page.raw_page
        # A second reading of a page that was drawn from XML could only add mistakes.
        dual = dual and raw_page.reader != "xml"
        if dual or with_image:
            image = page.draw()
            if dual:
                self._read_again(raw_page, image)
            if with_image:
                raw_page.image = _encoded(image)
        return raw_page

    def look_again(self, index: int, boxes: Sequence[Rectangle]) -> list[list[Reading]]:
        if self._last and self._last[0] == index:
            page = self._last[1]
        elif upright := self._uprights.get(index):
            self._last = None
            picture = self._source.scanned(index, self._ocr)
            return self._ocr.engine.look_again(picture, upright, boxes)
        else:
            # Only reading a page tells how it was turned and levelled, and so where its boxes are.
            page = self._read(index)
        if page.raw_page.reader in ("xml", "blank"):
            return [[] for _ in boxes]
        return self._ocr.engine.look_again(page.picture(), page.upright, boxes)

    def _read(self, index: int) -> ReadPage:
        # The last page's pixels go before the next one's come.
        self._last = None
        page = self._source.read(index, self._ocr)
        self._last, self._uprights[index] = (index, page), page.upright
        return page

    def _read_again(self, raw_page: RawPage, image: "Image") -> None:
        from counterfoil.reading.ocr.tesseract import Tesseract, UnavailableError

        engine = Tesseract(self._languages, self._tesseract_seconds)
        try:
            raw_page.second = RawPage(raw_page.size, engine.name, in_reading_order(engine.read(image)))
        except UnavailableError as error:
            raw_page.notices.append(f"Dual mode fell back to one reader: {error}.")


def _encoded(image: "Image") -> PageImage:
    for quality in _QUALITIES:
        file = io.BytesIO()
        image.save(file, "JPEG", quality=quality)
        if file.tell() <= _LARGEST_IMAGE:
            break
    return PageImage(file.getvalue(), "image/jpeg")
