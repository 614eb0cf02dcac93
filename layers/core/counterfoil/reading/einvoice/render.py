"""Shows a bare e-invoice as plain pages, so that it can be reviewed like any other document."""

import unicodedata
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import TYPE_CHECKING

from counterfoil.domain.documents.page import Page, Word
from counterfoil.domain.invoice.extraction import Extraction
from counterfoil.reading.einvoice.layout import SIZE, LaidOutPage, Placed, lay_out

if TYPE_CHECKING:
    from PIL.Image import Image
    from PIL.ImageFont import FreeTypeFont

# Pillow looks for these among the system's fonts. Each word takes the first that has all its letters.
_FONT_FILES = (
    "DejaVuSansMono.ttf",
    "LiberationMono-Regular.ttf",
    "Menlo.ttc",
    "consola.ttf",
    "DejaVuSans.ttf",
    "NotoSans-Regular.ttf",
    "NotoSansDevanagari-Regular.ttf",
    "NotoSansCJK-Regular.ttc",
    "Arial Unicode.ttf",
    "arial.ttf",
)
_FONT_SIZE = 20
_BASELINE = 19
_VALUE_INK, _LABEL_INK, _RULE_INK = 0, 90, 160


def page_count(extraction: Extraction) -> int:
    return len(lay_out(extraction))


def with_places(extraction: Extraction) -> Extraction:
    """The extraction, with evidence that also points at the words on the rendered pages."""
    evidence = {path: each.model_copy(deep=True) for path, each in extraction.evidence.items()}
    places: dict[str, tuple[int, list[Word]]] = {}
    for index, laid_out in enumerate(lay_out(extraction)):
        for placed, word in zip(laid_out.words, _words(index, laid_out), strict=True):
            page, words = places.setdefault(placed.path, (index, []))
            if page == index:
                words.append(word)
    for path in evidence.keys() & places.keys():
        evidence[path].page, words = places[path]
        lefts, tops, rights, bottoms = zip(*(word.box for word in words), strict=True)
        evidence[path].box = (min(lefts), min(tops), max(rights), max(bottoms))
        evidence[path].token_ids = [word.id for word in words]
    return extraction.model_copy(update={"evidence": evidence})


def render_pages(extraction: Extraction, start: int = 0) -> Iterator[tuple[Page, "Image"]]:
    for index, laid_out in list(enumerate(lay_out(extraction)))[start:]:
        page = Page(index=index, width=SIZE[0], height=SIZE[1], reader="xml", words=_words(index, laid_out))
        yield page, _draw(laid_out)


def _words(index: int, laid_out: LaidOutPage) -> list[Word]:
    return [
        Word(f"p{index}w{n}", each.text, each.box, 1.0, each.run) for n, each in enumerate(laid_out.words)
    ]


def _draw(laid_out: LaidOutPage) -> "Image":
    from PIL import Image, ImageDraw

    image = Image.new("L", SIZE, 255)
    for rule in laid_out.rules:
        ImageDraw.Draw(image).line(rule, fill=_RULE_INK)
    for word in laid_out.words:
        image.paste(_VALUE_INK if word.path else _LABEL_INK, word.box[:2], _shape(word))
    return image.convert("RGB")


def _shape(word: Placed) -> "Image":
    """The word as a mask that fits its box."""
    from PIL import Image, ImageDraw

    left, top, right, bottom = word.box
    font = max(_fonts(), key=lambda font: sum(_has(font, letter) for letter in word.text))
    text = "".join(letter if _has(font, letter) else _plainer(letter) for letter in word.text)
    mask = Image.new("L", (max(int(font.getlength(text)), right - left), bottom - top))
    ImageDraw.Draw(mask).text((0, _BASELINE), text, fill=255, font=font, anchor="ls")
    return mask.resize((right - left, bottom - top))


def _plainer(letter: str) -> str:
    """The letter without its accent. One with no such form is drawn as the font's empty box."""
    return unicodedata.normalize("NFKD", letter).encode("ascii", "ignore").decode() or letter


@cache
def _fonts() -> list["FreeTypeFont"]:
    from PIL import ImageFont

    fonts = []
    for name in _FONT_FILES:
        try:
            fonts.append(ImageFont.truetype(name, _FONT_SIZE))
        except OSError:
            continue
    built_in = ImageFont.load_default(_FONT_SIZE)
    assert isinstance(built_in, ImageFont.FreeTypeFont)
    return [*fonts, built_in]


@lru_cache(maxsize=8192)
def _has(font: "FreeTypeFont", letter: str) -> bool:
    return letter.isascii() or bytes(font.getmask(letter)) != bytes(font.getmask("\uffff"))
