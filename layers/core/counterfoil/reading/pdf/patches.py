"""Reads the parts of a typed page that its text does not account for: letterheads, logos and QR codes."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import partial

from PIL import Image

from counterfoil.reading.pdf.lettering import count_letters
from counterfoil.reading.pdf.view import View
from counterfoil.reading.qr import find_codes
from counterfoil.reading.raw_page import RawPage, Rectangle, Window, centred_in, moved, pixel_box
from counterfoil.reading.source import Ocr

_FEWEST_LETTERS = 3
# With this many times more letters in pictures than in its text, the page is a scan with typed additions.
_SCAN_RATIO, _SCAN_LETTERS = 4, 200
# A whole page is looked at as coarsely as a scan is, and a logo more closely.
_COARSEST, _FINEST, _DETECTION_PIXELS = 0.55, 1.2, 100_000
_SAMPLES = 9
_SMALLEST_CODE = 42
# Artwork is full of shapes that resemble a letter or two.
_LEGIBLE = 0.6


def read_patches(
    raw_page: RawPage,
    view: View,
    windows: Sequence[Window],
    lost: Sequence[Rectangle],
    ocr: Ocr,
) -> bool:
    """Adds what the windows hold to the page. Gives True instead if the whole page should go to OCR.

    `lost` are the boxes of words that the text layer garbles.
    """
    known = [token for run in raw_page.runs for token in run]
    wanted = []
    letters = 0
    for window in windows:
        picture = view.render(window)
        left, top = window[:2]
        codes = (
            find_codes(picture, partial(_redraw, view, left, top))
            if min(picture.size) >= _SMALLEST_CODE
            else []
        )
        raw_page.codes += [code._replace(box=moved(code.box, left, top)) for code in codes]
        _paint_out(picture, [*(code.box for code in codes), *(moved(t.box, -left, -top) for t in known)])
        found = count_letters(picture)
        letters += found
        if found >= _FEWEST_LETTERS or any(centred_in(box, window) for box in lost):
            wanted.append((picture, left, top))
    if letters > max(_SCAN_LETTERS, _SCAN_RATIO * sum(len(token.text) for token in known)):
        return True
    for picture, left, top in wanted:
        scale = math.sqrt(_DETECTION_PIXELS / (picture.width * picture.height))
        for run in ocr.engine.read(picture, min(max(scale, _COARSEST), _FINEST)):
            placed = [token._replace(box=moved(token.box, left, top)) for token in run]
            new = [token for token in placed if not any(centred_in(token.box, each.box) for each in known)]
            needed = any(centred_in(token.box, box) for token in new for box in lost)
            if needed or any(token.confidence >= _LEGIBLE and len(token.text) > 1 for token in new):
                raw_page.runs.append(new)
                raw_page.reader = f"pdf-text+{ocr.engine.name}"
    return False


def _redraw(view: View, left: int, top: int, part: Window, zoom: int) -> Image.Image:
    return view.render((part[0] + left, part[1] + top, part[2] + left, part[3] + top), zoom)


def _paint_out(picture: Image.Image, boxes: Iterable[Rectangle]) -> None:
    """Fills each box with its commonest colour, which is that of the paper."""
    width, height = picture.size
    for left, top, right, bottom in boxes:
        if right > 0 and bottom > 0 and left < width and top < height:
            box = pixel_box((left - 2, top, right + 2, bottom), picture.size)
            sample = picture.resize((_SAMPLES, _SAMPLES), Image.Resampling.NEAREST, box)
            rgb = sample.tobytes()
            colours = Counter(zip(rgb[0::3], rgb[1::3], rgb[2::3], strict=True))
            picture.paste(colours.most_common(1)[0][0], box)
