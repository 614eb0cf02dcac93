"""What every kind of file offers: pages, each read in the way that suits it.

Decoders and models are imported when first needed, so that a typed PDF never waits for them.
"""

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple, Protocol

from counterfoil.reading.raw_page import RawPage

if TYPE_CHECKING:
    from PIL.Image import Image

    from counterfoil.domain.invoice.extraction import Extraction
    from counterfoil.reading.ocr.ppocr import PpOcr
    from counterfoil.reading.ocr.upright import Upright

# Less than this between the darkest pixel and the lightest is an empty page.
_LEAST_CONTRAST = 12
# Decoding more pixels than this needs the memory that the models keep, and they load again quickly.
_HUGE = 25_000_000


class ReadPage(NamedTuple):
    raw_page: RawPage
    picture: Callable[[], "Image"]
    """Gives the page as it came. It is drawn only if someone wants it."""
    upright: "Upright | None" = None
    """From a scan's picture to the page that the boxes refer to."""

    def draw(self) -> "Image":
        """The image that is served."""
        return self.upright.image(self.picture()) if self.upright else self.picture()


class Ocr:
    """Loads the models when a page first needs them."""

    def __init__(self, threads: int) -> None:
        self._threads = threads
        self._engine: PpOcr | None = None

    @property
    def engine(self) -> "PpOcr":
        from counterfoil.reading.ocr.ppocr import PpOcr

        self._engine = self._engine or PpOcr(self._threads)
        return self._engine

    def unload(self) -> None:
        self._engine = None

    def scan(self, image: "Image") -> ReadPage:
        """Reads a page that is only a picture."""
        from counterfoil.reading.qr import find_codes

        grey = image.convert("L")
        shades = [shade for shade, count in enumerate(grey.histogram()) if count]
        if shades[-1] - shades[0] < _LEAST_CONTRAST:
            return ReadPage(RawPage(image.size, "blank", []), lambda: image)
        runs, upright, reader, holds = self.engine.read_askew(image)
        codes = [code._replace(box=upright.box(code.box)) for code in find_codes(grey)]
        return ReadPage(RawPage(upright.size, reader, runs, codes, holds=holds), lambda: image, upright)


class Source(Protocol):
    page_count: int

    def read(self, index: int, ocr: Ocr) -> ReadPage:
        """The page stays drawable until the next is read."""

    def scanned(self, index: int, ocr: Ocr) -> "Image":
        """The picture of a page that was read as a scan, without reading it again."""

    def embedded(self) -> "Extraction | None": ...


class PictureSource:
    def __init__(self, data: bytes, file_type: str) -> None:
        from counterfoil.reading.pictures import PictureFile

        self._file = PictureFile(data, file_type)
        self.page_count = self._file.page_count

    def read(self, index: int, ocr: Ocr) -> ReadPage:
        return ocr.scan(self.scanned(index, ocr))

    def scanned(self, index: int, ocr: Ocr) -> "Image":
        if self._file.pixels > _HUGE:
            ocr.unload()
        return self._file.page(index)

    def embedded(self) -> None:
        return None


class XmlSource:
    def __init__(self, data: bytes) -> None:
        from counterfoil.reading.xmlfile import XmlFile

        self._file = XmlFile(data)
        self.page_count = self._file.page_count

    def read(self, index: int, ocr: Ocr) -> ReadPage:
        raw_page, image = self._file.page(index)
        return ReadPage(raw_page, lambda: image)

    def scanned(self, index: int, ocr: Ocr) -> "Image":
        return self._file.page(index)[1]

    def embedded(self) -> "Extraction":
        return self._file.embedded()
