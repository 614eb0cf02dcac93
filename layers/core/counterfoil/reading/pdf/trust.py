"""Decides how a PDF page is read: by its own text, by OCR, or by its text with OCR for what that lacks."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import pairwise
from typing import TYPE_CHECKING

import pypdfium2 as pdfium

from counterfoil.reading.pdf.hidden import hidden_texts
from counterfoil.reading.pdf.objects import PageObjects, survey
from counterfoil.reading.pdf.text import Layer, LayerWord, read_layer
from counterfoil.reading.pdf.view import TYPED_DPI, View
from counterfoil.reading.raw_page import (
    RawPage,
    RawWord,
    Rectangle,
    Run,
    Window,
    centred_in,
    enclose,
    in_reading_order,
    in_rows,
    pixel_box,
    split_at_columns,
)
from counterfoil.reading.source import Ocr, ReadPage

if TYPE_CHECKING:
    from PIL.Image import Image

_MOST_UNREADABLE = 0.3
# A page that is mostly picture and has no more words than a scanner's stamp is a scan.
_STAMP_WORDS, _MOSTLY = 25, 0.5
_FINEST_SCAN_DPI = 300.0
# Three outlined letters take about this many strokes.
_LEAST_DETAIL = 24
_MARGIN = 16
# In points. Smaller text is meant for machines, and nobody could check it against the page.
_SMALLEST_TYPE = 1.5


def read_page(page: pdfium.PdfPage, ocr: Ocr) -> ReadPage:
    contents = survey(page)
    hidden = hidden_texts(page, contents)
    layer = read_layer(page, hidden)
    rotation = layer.rotation()
    if rotation is None or _is_scan(page, contents, layer):
        return ocr.scan(as_scanned(page, contents))
    view = View(page, rotation)
    raw_page = RawPage(view.size, "pdf-text", _runs(layer.words, view))
    # A lone unknown glyph is an icon or a bullet. More than that is a word, and must be read.
    lost = [view.to_pixels(*word.bounds) for word in layer.unreadable if len(word.text) > 1]
    silent = (contents.texts.keys() - layer.objects) | hidden
    doubtful = [(view.to_pixels(*bounds), detail) for bounds, detail in contents.artwork]
    doubtful += [(view.to_pixels(*contents.texts[key]), _LEAST_DETAIL) for key in silent]
    doubtful += [(view.to_pixels(*word.bounds), _LEAST_DETAIL / 3) for word in layer.unreadable]
    doubtful += [(box, _LEAST_DETAIL) for box in lost]
    if windows := _windows(doubtful, view):
        from counterfoil.reading.pdf.patches import read_patches

        if read_patches(raw_page, view, windows, lost, ocr):
            return ocr.scan(as_scanned(page, contents))
    raw_page.runs = in_reading_order(raw_page.runs)
    return ReadPage(raw_page, view.render)


def _is_scan(page: pdfium.PdfPage, contents: PageObjects, layer: Layer) -> bool:
    sound, unreadable = (sum(len(word.text) for word in words) for words in (layer.words, layer.unreadable))
    if unreadable > _MOST_UNREADABLE * (sound + unreadable):
        return True
    # Only OCR levels a page, and rows that drift cannot be told apart.
    if sum(word.style.askew for word in layer.words) > _MOSTLY * len(layer.words):
        return True
    width, height = page.get_size()
    return len(layer.words) <= _STAMP_WORDS and bool(contents.picture_area > _MOSTLY * width * height)


def as_scanned(page: pdfium.PdfPage, contents: PageObjects) -> "Image":
    dpi = min(max(contents.picture_dpi, TYPED_DPI), _FINEST_SCAN_DPI)
    return View(page, page.get_rotation(), dpi).render()


def _runs(words: Iterable[LayerWord], view: View) -> list[Run]:
    """A PDF may draw its words in any order, so they are joined by where they stand."""
    by_rotation: dict[int | None, list[Run]] = defaultdict(list)
    boxes = {}
    for word in words:
        box = view.to_pixels(*word.bounds)
        if centred_in(box, view.whole) and max(word.height, word.height * view.scale / 3) >= _SMALLEST_TYPE:
            own = RawWord(
                word.text, (word.start, -word.baseline - word.height, word.end, -word.baseline), 1.0
            )
            by_rotation[word.style.rotation].append([own])
            boxes[id(own)] = box
    runs = []
    for singles in by_rotation.values():
        for row in in_rows(singles):
            line = [token for (token,) in row]
            # Bold is sometimes faked by drawing a word twice.
            line[1:] = [b for a, b in pairwise(line) if a.text != b.text or not centred_in(b.box, a.box)]
            for run in split_at_columns(line):
                runs.append([RawWord(token.text, boxes[id(token)], 1.0) for token in run])
    return runs


def _windows(doubtful: list[tuple[Rectangle, float]], view: View) -> list[Window]:
    """Bands of the page that hold enough artwork to be worth drawing."""
    width, height = view.size
    bands: list[tuple[Rectangle, float]] = []
    for box, detail in sorted(doubtful, key=lambda item: item[0][1]):
        if not (
            box[0] < box[2]
            and box[1] < box[3]
            and box[2] > 0
            and box[3] > 0
            and box[0] < width
            and box[1] < height
        ):
            continue
        if bands and box[1] < bands[-1][0][3] + 2 * _MARGIN:
            bands[-1] = (enclose([bands[-1][0], box]), bands[-1][1] + detail)
        else:
            bands.append((box, detail))
    return [
        pixel_box((left - _MARGIN, top - _MARGIN, right + _MARGIN, bottom + _MARGIN), view.size)
        for (left, top, right, bottom), detail in bands
        if detail >= _LEAST_DETAIL and min(right - left, bottom - top) > _MARGIN / 2
    ]
