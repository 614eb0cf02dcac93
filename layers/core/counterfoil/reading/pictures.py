"""Opens JPEG, PNG, WebP, TIFF and HEIC files as RGB pages, the way up that a viewer shows them."""

import io
import math
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

from PIL import Image, ImageOps

from counterfoil.domain.errors import CounterfoilError
from counterfoil.domain.limits import MAX_PAGES
from counterfoil.reading import filetypes
from counterfoil.reading.raw_page import fit_scale

_PILLOW_FORMATS = {"jpg": "JPEG", "png": "PNG", "webp": "WEBP", "tiff": "TIFF", "heic": "HEIF"}
_TIFF_SUBFILE_TYPE, _TIFF_THUMBNAIL = 254, 1
_TIFF_OFFSETS_AND_LENGTHS = ((273, 279), (324, 325))


class PictureFile:
    """Opening one reads only headers, and refuses a file that is cut off or past a limit."""

    def __init__(self, data: bytes, file_type: str) -> None:
        self._data = data
        self._file_type = file_type
        if file_type == "heic":
            import pi_heif

            pi_heif.register_heif_opener(thumbnails=False, decode_threads=1)
        with self._opened() as image:
            # The further frames of other formats are previews, depth maps or animation, not pages.
            self._frames = self._tiff_frames(image) if file_type == "tiff" else [image.tell()]
            _check_pixels(image)
            self.pixels = image.width * image.height
        if _lacks_its_end(data, file_type):
            raise filetypes.damaged(file_type)
        self.page_count = len(self._frames)
        filetypes.check_page_count(self.page_count)

    def page(self, index: int) -> Image.Image:
        with self._opened() as image:
            image.seek(self._frames[index])
            scale = fit_scale(*image.size)
            # A JPEG decodes at a half or a quarter of its size for much less time and memory.
            image.draft("RGB", (math.ceil(image.width * scale), math.ceil(image.height * scale)))
            image.load()
            stretch = _pixel_aspect(image)
            page = _on_white(image)
            scale = fit_scale(page.width, page.height * stretch)
            size = (max(1, round(page.width * scale)), max(1, round(page.height * stretch * scale)))
            if size != page.size:
                page = page.resize(size, Image.Resampling.BICUBIC, reducing_gap=2.0)
            return _as_viewed(page.convert("RGB"), image)

    @contextmanager
    def _opened(self) -> Iterator[Image.Image]:
        try:
            with warnings.catch_warnings(action="ignore"):
                yield Image.open(io.BytesIO(self._data), formats=[_PILLOW_FORMATS[self._file_type]])
        except (CounterfoilError, MemoryError):
            raise
        except Image.DecompressionBombError as error:
            raise filetypes.too_many_pixels() from error
        except Exception as error:  # Each of Pillow's decoders has its own errors.
            raise filetypes.damaged(self._file_type) from error

    def _tiff_frames(self, image: Image.Image) -> list[int]:
        frames: list[int] = []
        for frame in range(2 * MAX_PAGES + 2):
            try:
                image.seek(frame)
            except EOFError:
                break
            _check_pixels(image)
            tags = getattr(image, "tag_v2", {})
            for offsets, lengths in _TIFF_OFFSETS_AND_LENGTHS:
                ends = map(sum, zip(tags.get(offsets, ()), tags.get(lengths, ()), strict=False))
                if max(ends, default=0) > len(self._data):
                    raise filetypes.damaged("tiff")
            if not (frames and tags.get(_TIFF_SUBFILE_TYPE, 0) & _TIFF_THUMBNAIL):
                frames.append(frame)
        return frames


def _check_pixels(image: Image.Image) -> None:
    filetypes.check_pixels(image.width * image.height)


def _lacks_its_end(data: bytes, file_type: str) -> bool:
    if file_type == "png":
        return b"IEND" not in data
    if file_type == "jpg":
        # A thumbnail in the header has an end marker too, but it comes before the picture's scan.
        first_scan = _first_jpeg_scan(data)
        return data.find(b"\xff\xd9", first_scan) < 0
    return False


def _first_jpeg_scan(data: bytes) -> int:
    offset = 2
    while data[offset : offset + 1] == b"\xff" and data[offset + 1 : offset + 2] not in (b"\xda", b"\xff"):
        offset += 2 + int.from_bytes(data[offset + 2 : offset + 4])
    return offset


def _pixel_aspect(image: Image.Image) -> float:
    """How much taller than wide a pixel is. A standard fax has half as many rows to the inch as columns."""
    if image.format != "TIFF":
        return 1.0
    across, down = map(float, image.info.get("dpi", (0, 0)))
    return across / down if across > 1 and down > 1 and 0.4 < across / down < 2.5 else 1.0


def _on_white(image: Image.Image) -> Image.Image:
    """The picture in 8-bit grey or RGB, with white paper behind whatever is transparent."""
    if image.mode.startswith(("I", "F")):
        # Pillow's own conversion clips deep samples where it should scale them.
        deep = image.convert("F")
        brightest = max(float(deep.getextrema()[1]), 1.0)  # type: ignore[arg-type]
        return deep.point(lambda sample: sample * (255 / brightest)).convert("L")
    if image.has_transparency_data:
        layer = image if image.mode == "RGBA" else image.convert("RGBA")
        paper = Image.new("RGB", image.size, "white")
        paper.paste(layer, mask=layer)
        return paper
    if image.mode in ("L", "RGB"):
        return image
    return image.convert("L" if image.mode == "1" else "RGB")


def _as_viewed(page: Image.Image, original: Image.Image) -> Image.Image:
    """Applies the EXIF orientation. The page keeps none of the photo's metadata, such as its location."""
    page.info = {}
    try:
        orientation = original.getexif().get(0x0112, 1)
    except (SyntaxError, ValueError, OSError):
        return page
    page.getexif()[0x0112] = orientation
    ImageOps.exif_transpose(page, in_place=True)
    return page
