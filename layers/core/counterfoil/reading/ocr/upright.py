"""The turn, and the change of perspective, that make a page's lines of print level."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import cv2
import numpy as np
from numpy.typing import NDArray
from PIL import Image

from counterfoil.reading.ocr.strip import Point, Strip
from counterfoil.reading.raw_page import Rectangle, around, fit_scale

Matrix = NDArray[np.float64]

# A strip must be this many times as long as it is high to show its direction.
TELLING = 3.0
# Less than this moves no row of a page by half its height, and is not worth a blurred image.
_LEAST_SKEW = math.radians(0.25)
_LEAST_FAN, _MOST_FAN = math.radians(1.0), math.radians(20)
_LINES_FOR_A_FAN = 8


@dataclass(frozen=True)
class Upright:
    """Maps a picture as it came to the page as it is served."""

    matrix: Matrix
    size: tuple[int, int]

    @classmethod
    def unchanged(cls, size: tuple[int, int]) -> Self:
        return cls(np.eye(3), size)

    @classmethod
    def levelling(cls, strips: Sequence[Strip], size: tuple[int, int]) -> Self:
        telling = [strip for strip in strips if strip.length >= TELLING * strip.height]
        skew = _usual_angle(telling) if telling else 0
        turn = skew if abs(skew) >= _LEAST_SKEW else 0
        cos, sin = math.cos(turn), math.sin(turn)
        matrix = np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]]) @ _shift(-size[0] / 2, -size[1] / 2)
        matrix = _unfanning(telling, matrix, turn, max(size)) @ matrix
        left, top, right, bottom = cls(matrix, size).box((0, 0, *size))
        scale = fit_scale(right - left, bottom - top)
        served = max(1, round((right - left) * scale)), max(1, round((bottom - top) * scale))
        return cls(np.diag([scale, scale, 1]) @ _shift(-left, -top) @ matrix, served)

    def after_turning(self, size: tuple[int, int], quarters: int) -> Self:
        """The mapping for a picture of `size`, when this one is for that picture turned anticlockwise."""
        turn: Matrix = np.eye(3)
        for quarter in range(quarters):
            turn = np.array([[0, 1, 0], [-1, 0, size[quarter % 2]], [0, 0, 1]]) @ turn
        return type(self)(self.matrix @ turn, self.size)

    def around(self, points: Sequence[Point]) -> Rectangle:
        return around(_mapped(self.matrix, points).tolist())

    def box(self, box: Rectangle) -> Rectangle:
        return self.around([(x, y) for x in box[::2] for y in box[1::2]])

    def level_at(self, strip: Strip) -> float:
        """The direction, in the picture, that comes out level where the strip is."""
        ((x, y),) = _mapped(self.matrix, [(strip.x, strip.y)])
        ((next_x, next_y),) = _mapped(np.asarray(np.linalg.inv(self.matrix), np.float64), [(x + 1, y)])
        return math.atan2(next_y - strip.y, next_x - strip.x)

    def strip(self, box: Rectangle) -> Strip:
        """Where a box of the served page lies in the picture."""
        x, y = (box[0] + box[2]) / 2, (box[1] + box[3]) / 2
        edges = [(box[0], y), (box[2], y), (x, box[1]), (x, box[3])]
        left, right, top, bottom = _mapped(np.asarray(np.linalg.inv(self.matrix), np.float64), edges).tolist()
        angle = math.atan2(right[1] - left[1], right[0] - left[0])
        x, y = (left[0] + right[0]) / 2, (left[1] + right[1]) / 2
        return Strip(x, y, math.dist(left, right), math.dist(top, bottom), angle)

    def image(self, picture: Image.Image) -> Image.Image:
        if self.size == picture.size and np.allclose(self.matrix, np.eye(3)):
            return picture
        # OpenCV puts whole coordinates at the centres of pixels, and boxes put them at the corners.
        matrix = _shift(-0.5, -0.5) @ self.matrix @ _shift(0.5, 0.5)
        pixels = cv2.warpPerspective(
            np.asarray(picture), matrix, self.size, flags=cv2.INTER_CUBIC, borderValue=(255, 255, 255)
        )
        return Image.fromarray(pixels)


def _unfanning(strips: Sequence[Strip], turned: Matrix, turn: float, extent: float) -> Matrix:
    """In a photo taken from one side the lines fan out: their slope changes steadily down the page."""
    if len(strips) < _LINES_FOR_A_FAN:
        return np.eye(3)
    x, y = _mapped(turned, [(strip.x, strip.y) for strip in strips]).T
    slopes = np.tan([strip.angle - turn for strip in strips])
    weights = np.array([strip.length for strip in strips])
    fitting = np.abs(slopes) < math.tan(_MOST_FAN)
    for _ in range(2):
        if fitting.sum() < _LINES_FOR_A_FAN or np.ptp(y[fitting]) < extent / 8:
            return np.eye(3)
        heights = (y - slopes * x)[fitting]
        fan, slope = np.polyfit(heights, slopes[fitting], 1, w=weights[fitting])
        misses = np.abs(slopes - slope - fan * (y - slopes * x))
        fitting = misses <= 3 * np.median(misses) + 1e-9
    explains = np.average(misses, weights=weights) < 0.6 * np.average(np.abs(slopes), weights=weights)
    if not explains or abs(fan) * np.ptp(heights) < _LEAST_FAN or abs(fan) * extent > 2 * _MOST_FAN:
        return np.eye(3)
    return np.array([[1, 0, 0], [-slope, 1, 0], [fan, 0, 1]])


def _usual_angle(strips: Sequence[Strip]) -> float:
    """Lines count by their characters, so that a large slanted stamp does not outweigh the print."""
    weights = [strip.length / strip.height for strip in strips]
    return float(np.quantile([strip.angle for strip in strips], 0.5, weights=weights, method="inverted_cdf"))


def _mapped(matrix: Matrix, points: Sequence[Point]) -> Matrix:
    mapped = np.array(points) @ matrix[:, :2].T + matrix[:, 2]
    return np.asarray(mapped[:, :2] / mapped[:, 2:])


def _shift(right: float, down: float) -> Matrix:
    return np.array([[1, 0, right], [0, 1, down], [0, 0, 1]], dtype=np.float64)
