"""Mends the shades of the picture of one line."""

from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

Grey = NDArray[np.uint8]

# The percentile of a line's shades that is its ink.
_INK = 2
# Less than this is bare paper, whose grain must not become ink.
_LEAST_CONTRAST = 16


def at_full_contrast(shades: NDArray[Any], paper_percentile: float) -> Grey:
    ink, paper = np.percentile(shades, (_INK, paper_percentile))
    return np.asarray(
        np.clip(255 - (paper - shades) * 255 / max(paper - ink, _LEAST_CONTRAST), 0, 255), np.uint8
    )


def evenly_lit(grey: Grey) -> NDArray[np.float32]:
    """Dark print on paper that has no shadows, even if it was light on dark."""
    # Ink is the shade that strays far from its surroundings. A shadow's edge strays both ways alike.
    strays = grey.astype(np.float32) - cv2.medianBlur(grey, len(grey) | 1)
    if (strays**3).sum() > 0:
        grey = 255 - grey
    # No stroke is half as thick as its line is high, so closing over that much leaves only the paper.
    reach = (len(grey) // 2 | 1,) * 2
    paper = cv2.blur(cv2.morphologyEx(grey, cv2.MORPH_CLOSE, np.ones(reach, np.uint8)), reach)
    return np.asarray(255 * grey.astype(np.float32) / np.maximum(paper, 1), np.float32)
