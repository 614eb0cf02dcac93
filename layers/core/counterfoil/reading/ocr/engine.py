"""What every OCR engine offers."""

from typing import Protocol

from PIL.Image import Image

from counterfoil.reading.raw_page import Run


class Engine(Protocol):
    name: str

    def read(self, image: Image) -> list[Run]:
        """The words of an upright RGB picture, with boxes in its pixels."""
