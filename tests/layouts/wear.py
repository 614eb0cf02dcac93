"""What scanners, phones, pockets and offices do to paper, at strengths that a person still reads through."""

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont

from events.samples import scanning

_STAMPS = ("PAID", "RECEIVED", "COPY", "POSTED", "APPROVED", "ENTERED")


def _clouds(noise, shape, across, down):
    """Smooth blotches from 0 to 1, with about that many across and down."""
    coarse = noise.random((down + 1, across + 1), dtype=np.float32)
    return cv2.resize(coarse, shape[::-1], interpolation=cv2.INTER_CUBIC).clip(0, 1)


def _fade(draft, noise, page):
    """Thermal print pales in patches, and a dead dot of the print head leaves a white streak."""
    ink = (255 - page) * (1 - _clouds(noise, page.shape, 3, 8) * draft.dice.uniform(0.3, 0.7))
    ink *= 1 - 0.5 * (noise.random(page.shape, dtype=np.float32) < 0.15)
    ink[:, noise.integers(0, page.shape[1], draft.pick(0, 3, 8))] *= 0.15
    return 255 - ink


def _stamp(draft, _, page):
    height, width = page.shape
    size = max(width // 22, 26)
    mark = Image.new("L", (size * 7, size * 2), 0)
    pen = ImageDraw.Draw(mark)
    pen.rectangle((2, 2, size * 7 - 3, size * 2 - 3), outline=255, width=3)
    pen.text((size * 3.5, size), draft.pick(*_STAMPS), 255, ImageFont.load_default(size), anchor="mm")
    sheet = Image.new("L", (width, height), 0)
    place = int(width * draft.dice.uniform(0.05, 0.55)), int(height * draft.dice.uniform(0.05, 0.75))
    sheet.paste(mark.rotate(draft.dice.uniform(-25, 25), Image.Resampling.BILINEAR, expand=True), place)
    return page * (1 - np.asarray(sheet, np.float32) / 255 * draft.dice.uniform(0.3, 0.55))


def _scribble(draft, noise, page):
    """A ring or a tick in pen."""
    height, width = page.shape
    centre, turns = (
        noise.uniform((0.3, 0.2), (0.9, 0.9)) * (width, height),
        np.linspace(0, draft.pick(2.5, 7), 40),
    )
    points = centre + np.c_[np.cos(turns) * 2, np.sin(turns)] * (width / 20 + turns[:, None] * 2)
    return cv2.polylines(page.copy(), [points.astype(np.int32)], False, 70, 2)


def _curl(draft, noise, page):
    height, width = page.shape
    x, y = np.meshgrid(np.arange(width, dtype=np.float32), np.arange(height, dtype=np.float32))
    y += (_clouds(noise, page.shape, 2, 3) - 0.5) * width * draft.dice.uniform(0.015, 0.05)
    x += (_clouds(noise, page.shape, 1, 4) - 0.5) * width * 0.02
    return cv2.remap(page, x, y, cv2.INTER_LINEAR, borderValue=255)


def _shadow(draft, noise, page):
    edge = ((_clouds(noise, page.shape, 1, 2) - 0.5) * draft.pick(2, 12) + 0.5).clip(0, 1)
    return page * (1 - edge * draft.dice.uniform(0.2, 0.5))


def _perspective(draft, noise, page):
    """The page lying on a table, seen from a little to one side."""
    height, width = page.shape
    corners = np.float32([(0, 0), (width, 0), (width, height), (0, height)])
    margin = int(width * 0.1)
    moved = corners + margin + noise.uniform(-0.06, 0.06, (4, 2)).astype(np.float32) * width
    size = width + 2 * margin, height + 2 * margin
    return cv2.warpPerspective(
        page, cv2.getPerspectiveTransform(corners, moved), size, borderValue=draft.dice.randint(30, 190)
    )


def _photocopy(draft, noise, page):
    """Black and white only: strokes thicken or break, and dust shows."""
    soft = cv2.GaussianBlur(page, (0, 0), 0.7) + noise.normal(0, 14, page.shape)
    return np.float32(255) * ((soft > draft.dice.randint(160, 195)) & (noise.random(page.shape) > 0.0004))


def scan(draft, pdf):
    """The bytes and the suffix of a scan or photo of the PDF."""
    dice, till = draft.dice, draft.traits["kind"] == "receipt"
    photo = draft.has("photo", 0.55 if till else 0.25)
    steps = {
        "faded": (_fade, 0.4 if till else 0.08),
        "stamp": (_stamp, 0.1 if till else 0.25),
        "scribble": (_scribble, 0.2),
        "curl": (_curl, 0.7 * photo),
        "shadow": (_shadow, 0.6 * photo),
        "perspective": (_perspective, 0.85 * photo),
        "photocopy": (_photocopy, 0.3 * (not photo)),
    }
    dpi = draft.trait("dpi", *((130, 150, 180, 220) if till else (120, 150, 200, 200)))
    chosen = [step for name, (step, odds) in steps.items() if draft.has(name, odds)]
    if _photocopy in chosen and (_fade in chosen or dpi < 180):
        chosen.remove(_photocopy)
        del draft.traits["photocopy"]
    wear = {
        "blur": dice.uniform(0.3, dpi / 190),
        "grain": dice.uniform(2, 8),
        "paper": dice.randint(205, 252),
    }
    noise, pages = np.random.default_rng(dice.getrandbits(32)), []
    for page in scanning.render(pdf, dpi):
        pixels = np.asarray(page, np.float32)
        for step in chosen:
            pixels = step(draft, noise, pixels)
        worn = Image.fromarray(pixels.clip(0, 255).astype(np.uint8))
        pages.append(
            scanning.wear(
                worn,
                seed=dice.getrandbits(32),
                skew=dice.uniform(-2.5, 2.5) * (_perspective not in chosen),
                **wear,
            )
        )
    first, *rest = pages
    if not rest:
        return scanning.encode(first, "JPEG", quality=dice.randint(30, 75), dpi=(dpi, dpi)), "jpg"
    undated = {"creationDate": None, "modDate": None}
    return scanning.encode(first, "PDF", save_all=True, append_images=rest, resolution=dpi, **undated), "pdf"
