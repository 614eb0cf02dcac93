"""Decodes the QR codes in a picture. `domain.invoice.barcodes` knows what their texts mean."""

from collections.abc import Callable

import zxingcpp
from PIL import Image, ImageFilter

from counterfoil.reading.raw_page import RawWord, Window, around, centred_in, moved, pixel_box

_RETRIED = 4
_RETRY_SIDE = 900


Redraw = Callable[[Window, int], Image.Image]
"""Gives a part of the picture at that many times its size, and sharp."""


def find_codes(image: Image.Image, redraw: Redraw | None = None) -> list[RawWord]:
    grey = image.convert("L")
    seen = _decode(grey)
    codes = [code for code in seen if code.text]
    for damaged in [code for code in seen if not code.text][:_RETRIED]:
        if not any(centred_in(damaged.box, code.box) for code in codes):
            codes += _closer_look(grey, damaged, redraw)
    return sorted(codes, key=lambda code: (code.box[1], code.box[0]))


def _decode(grey: Image.Image) -> list[RawWord]:
    """A code that was seen but could not be decoded has no text."""
    found = zxingcpp.read_barcodes(
        grey,
        formats=zxingcpp.BarcodeFormats(zxingcpp.BarcodeFormat.QRCodeModel2),
        text_mode=zxingcpp.TextMode.Plain,
        return_errors=True,
    )
    codes = []
    for code in found:
        at = code.position
        box = around(
            (point.x, point.y) for point in (at.top_left, at.top_right, at.bottom_left, at.bottom_right)
        )
        codes.append(RawWord(code.text if code.valid else "", box, 1.0))
    return codes


def _closer_look(grey: Image.Image, damaged: RawWord, redraw: Redraw | None) -> list[RawWord]:
    """A GST code has over a hundred modules a side, which a scan leaves two or three soft pixels each."""
    left, top, right, bottom = damaged.box
    margin = (right - left) / 5
    window = pixel_box((left - margin, top - margin, right + margin, bottom + margin), grey.size)
    part = grey.crop(window)
    scale = max(1, round(_RETRY_SIDE / max(part.size)))
    if redraw:
        larger = redraw(window, scale).convert("L")
    else:
        larger = part.resize((part.width * scale, part.height * scale), Image.Resampling.LANCZOS)
    for attempt in (larger, larger.filter(ImageFilter.UnsharpMask(6, 200, 0))):
        for code in _decode(attempt):
            if code.text:
                x0, y0, x1, y1 = (edge / scale for edge in code.box)
                return [code._replace(box=moved((x0, y0, x1, y1), window[0], window[1]))]
    return []
