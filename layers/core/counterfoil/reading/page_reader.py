"""The reading process's work: it holds one file open, and reads the page that it is asked for."""

import io
from typing import TYPE_CHECKING

from counterfoil.reading.raw_page import PageImage, RawPage, in_reading_order
from counterfoil.reading.source import Ocr, PictureSource, Source, XmlSource

if TYPE_CHECKING:
    from PIL.Image import Image

    from counterfoil.domain.invoice.extraction import Extraction

# A page image must fit in a Lambda response, after base64.
_LARGEST_IMAGE = 4_000_000
_QUALITIES = (85, 60, 30)


class PageReader:
    _source: Source

    def __init__(self, threads: int, languages: str, tesseract_seconds: float) -> None:
        self._ocr = Ocr(threads)
        self._languages = languages
        self._tesseract_seconds = tesseract_seconds

    def open(self, data: bytes, file_type: str) -> None:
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
        raw_page, draw = self._source.read(index, self._ocr)
        # A second look at a page that was drawn from XML could only add mistakes.
        dual = dual and raw_page.reader != "xml"
        if dual or with_image:
            image = draw()
            if dual:
                self._read_again(raw_page, image)
            if with_image:
                raw_page.image = _encoded(image)
        return raw_page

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
