"""Finds the text that leaves no mark on the page: a scanner's own reading, or an amount painted over."""

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from counterfoil.reading.pdf.objects import PageObjects
from counterfoil.reading.pdf.view import View
from counterfoil.reading.raw_page import enclose, moved, pixel_box

_DPI = 72
_FAINTEST_MARK = 8


def hidden_texts(page: pdfium.PdfPage, contents: PageObjects) -> set[int]:
    """Draws the page with and without its doubtful text, and sees where that makes no difference."""
    if not contents.perhaps_hidden:
        return contents.unpainted
    from PIL import ImageChops

    view = View(page, 0, _DPI)
    boxes = {key: view.to_pixels(*contents.texts[key]) for key in contents.perhaps_hidden}
    window = pixel_box(enclose(boxes.values()), view.size)
    with_text = view.render(window)
    _set_drawn(contents, False)
    try:
        marks = ImageChops.difference(with_text, view.render(window)).convert("L")
    finally:
        _set_drawn(contents, True)
    hidden = set(contents.unpainted)
    for key, (left, top, right, bottom) in boxes.items():
        box = moved((left - 1, top - 1, right + 1, bottom + 1), -window[0], -window[1])
        if not any(marks.crop(pixel_box(box, marks.size)).histogram()[_FAINTEST_MARK:]):
            hidden.add(key)
    return hidden


def _set_drawn(contents: PageObjects, drawn: bool) -> None:
    for handle in contents.perhaps_hidden.values():
        raw.FPDFPageObj_SetIsActive(handle, drawn)
