"""Ties a PDF page's own coordinates to the pixels of its image."""

from typing import TYPE_CHECKING

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from counterfoil.reading.raw_page import Rectangle, Window, fit_scale

if TYPE_CHECKING:
    from PIL.Image import Image

TYPED_DPI = 200.0
# Scanner apps give a till receipt any page size, so a narrow page is drawn larger.
_NARROWEST = 1000


class View:
    def __init__(self, page: pdfium.PdfPage, rotation: int, dpi: float = TYPED_DPI) -> None:
        """`rotation` is in degrees clockwise, and takes the place of the page's own."""
        self._page = page
        self.rotation = rotation
        self._visible: Rectangle = page.get_bbox()
        left, bottom, right, top = self._visible
        width, height = max(right - left, 1), max(top - bottom, 1)
        if rotation % 180:
            width, height = height, width
        scale = max(dpi / 72, _NARROWEST / min(width, height))
        self.scale = scale * fit_scale(width * scale, height * scale)
        self.size = (max(1, round(width * self.scale)), max(1, round(height * self.scale)))
        self.whole = (0, 0, *self.size)

    def to_pixels(self, left: float, bottom: float, right: float, top: float) -> Rectangle:
        x0, y0, x1, y1 = self._visible
        if self.rotation == 0:
            box = left - x0, y1 - top, right - x0, y1 - bottom
        elif self.rotation == 90:
            box = bottom - y0, left - x0, top - y0, right - x0
        elif self.rotation == 180:
            box = x1 - right, bottom - y0, x1 - left, top - y0
        else:
            box = y1 - top, x1 - right, y1 - bottom, x1 - left
        scale = self.scale
        return box[0] * scale, box[1] * scale, box[2] * scale, box[3] * scale

    def render(self, window: Window | None = None, zoom: int = 1) -> "Image":
        """The page in RGB, or only a window of it."""
        from PIL import Image

        left, top, right, bottom = (edge * zoom for edge in window or self.whole)
        width, height = (side * zoom for side in self.size)
        size = (right - left, bottom - top)
        bitmap = pdfium.PdfBitmap.new_native(*size, raw.FPDFBitmap_BGRx)
        try:
            bitmap.fill_rect((255, 255, 255, 255), 0, 0, *size)
            quarters = (self.rotation - self._page.get_rotation()) // 90 % 4
            raw.FPDF_RenderPageBitmap(
                bitmap, self._page, -left, -top, width, height, quarters, raw.FPDF_ANNOT
            )
            return Image.frombytes("RGB", size, bitmap.buffer, "raw", "BGRX", bitmap.stride)
        finally:
            bitmap.close()
