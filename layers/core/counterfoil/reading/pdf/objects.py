"""Looks through what a page draws, for text that cannot be seen and for artwork that may hold text."""

import ctypes
import math
from bisect import bisect_left, bisect_right, insort
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from counterfoil.domain.limits import MAX_PIXELS_IN_PDF
from counterfoil.reading import filetypes
from counterfoil.reading.raw_page import Rectangle

Bounds = Rectangle
"""Left, bottom, right and top, in the page's own coordinates."""

_UNPAINTED = (raw.FPDF_TEXTRENDERMODE_INVISIBLE, raw.FPDF_TEXTRENDERMODE_CLIP)
_NEARLY_WHITE = 245
_LAYER_MARK = "OC\0".encode("utf-16-le")
_RECTANGLE_SEGMENTS, _PANEL_SEGMENTS, _CODE_SEGMENTS = 5, 24, 100
# In points: the smallest thing that can cover a word, and the largest letter.
_COVER, _LETTER = 4, 60


@dataclass
class PageObjects:
    """Text objects are known by their address."""

    texts: dict[int, Bounds] = field(default_factory=dict)
    unpainted: set[int] = field(default_factory=set)
    perhaps_hidden: dict[int, Any] = field(default_factory=dict)
    """Text that is white, has something drawn over it, or is in a layer that may be switched off."""
    artwork: list[tuple[Bounds, float]] = field(default_factory=list)
    """Pictures and intricate shapes, each with its detail: about how many strokes it takes to draw."""
    picture_area: float = 0
    picture_dpi: float = 0
    """Of the picture with the most pixels."""


def address(handle: Any) -> int:
    return int.from_bytes(bytes(handle), "little")


def survey(page: pdfium.PdfPage) -> PageObjects:
    """Decodes no picture, and refuses a page with one that is past the limit."""
    contents = PageObjects()
    centres: list[tuple[float, float, int]] = []
    handles = {}
    most_pixels = 0
    for handle, kind, bounds in _walk(page.raw, raw.FPDFPage_CountObjects, raw.FPDFPage_GetObject, None):
        left, bottom, right, top = bounds
        width, height = right - left, top - bottom
        if kind == raw.FPDF_PAGEOBJ_TEXT:
            key = address(handle)
            handles[key] = handle
            contents.texts[key] = bounds
            _note_paint(handle, key, contents)
            insort(centres, ((bottom + top) / 2, (left + right) / 2, key))
            continue
        if kind == raw.FPDF_PAGEOBJ_IMAGE:
            pixels = _pixel_count(handle)
            contents.artwork.append((bounds, pixels / 16))
            contents.picture_area += width * height
            if pixels > most_pixels and width * height:
                most_pixels, contents.picture_dpi = pixels, 72 * math.sqrt(pixels / (width * height))
        elif kind == raw.FPDF_PAGEOBJ_PATH:
            filled = _is_filled(handle)
            if detail := _detail(raw.FPDFPath_CountSegments(handle), filled, width, height):
                contents.artwork.append((bounds, detail))
            if not filled:
                continue
        if min(width, height) > _COVER:
            for _, x, key in centres[bisect_left(centres, (bottom,)) : bisect_right(centres, (top,))]:
                if left < x < right and key not in contents.unpainted:
                    contents.perhaps_hidden[key] = handles[key]
    return contents


def _walk(
    parent: Any, count: Any, child: Any, matrix: pdfium.PdfMatrix | None
) -> Iterator[tuple[Any, int, Bounds]]:
    """Every object in the order that it is drawn, those inside groups included."""
    left, bottom, right, top = (ctypes.c_float() for _ in range(4))
    for index in range(count(parent)):
        handle = child(parent, index)
        kind = raw.FPDFPageObj_GetType(handle)
        if kind == raw.FPDF_PAGEOBJ_FORM:
            own = raw.FS_MATRIX()
            raw.FPDFPageObj_GetMatrix(handle, own)
            inner = pdfium.PdfMatrix.from_raw(own).multiply(matrix or pdfium.PdfMatrix())
            yield from _walk(handle, raw.FPDFFormObj_CountObjects, raw.FPDFFormObj_GetObject, inner)
        elif raw.FPDFPageObj_GetBounds(handle, left, bottom, right, top):
            bounds = (left.value, bottom.value, right.value, top.value)
            if math.isfinite(sum(bounds)):
                yield handle, kind, matrix.on_rect(*bounds) if matrix else bounds


def _note_paint(handle: Any, key: int, contents: PageObjects) -> None:
    red, green, blue, alpha = ctypes.c_uint(), ctypes.c_uint(), ctypes.c_uint(), ctypes.c_uint()
    if raw.FPDFTextObj_GetTextRenderMode(handle) in _UNPAINTED:
        contents.unpainted.add(key)
    elif (
        raw.FPDFPageObj_GetFillColor(handle, red, green, blue, alpha)
        and (alpha.value == 0 or min(red.value, green.value, blue.value) >= _NEARLY_WHITE)
    ) or _is_in_a_layer(handle):
        contents.perhaps_hidden[key] = handle


def _is_in_a_layer(handle: Any) -> bool:
    name, length = (ctypes.c_ushort * 3)(), ctypes.c_ulong()
    for index in range(raw.FPDFPageObj_CountMarks(handle)):
        raw.FPDFPageObjMark_GetName(raw.FPDFPageObj_GetMark(handle, index), name, ctypes.sizeof(name), length)
        if bytes(name) == _LAYER_MARK:
            return True
    return False


def _is_filled(path: Any) -> bool:
    fill, stroke = ctypes.c_int(), ctypes.c_int()
    raw.FPDFPath_GetDrawMode(path, fill, stroke)
    return bool(fill.value != raw.FPDF_FILLMODE_NONE)


def _detail(segments: int, filled: bool, width: float, height: float) -> float:
    """Outlined letters and the modules of a QR code count. Rules, boxes and rounded panels do not."""
    if segments >= _CODE_SEGMENTS:
        return segments
    if not filled:
        return 0
    small = max(width, height) < _LETTER
    if segments > _RECTANGLE_SEGMENTS:
        return segments if small or segments > _PANEL_SEGMENTS else 0
    return 0.25 if small and height < 2 * _COVER else 0


def _pixel_count(image: Any) -> int:
    width, height = ctypes.c_uint(), ctypes.c_uint()
    raw.FPDFImageObj_GetImagePixelSize(image, width, height)
    filetypes.check_pixels(width.value * height.value, MAX_PIXELS_IN_PDF)
    return width.value * height.value
