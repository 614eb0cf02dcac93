"""Makes one of several readings of a line. Tesseract's slips change with the size and shape of the print."""

from collections.abc import Sequence

from counterfoil.reading.ocr.tesseract import LineWord

# Two words that share this much of the wider one are readings of the same print.
_SAME_PLACE = 0.7
# Even a reading with no confidence counts for something when it is repeated.
_VOICE = 0.2


def voted(readings: Sequence[Sequence[LineWord]]) -> list[LineWord]:
    """The words of the surest reading, each spelled as the readings most surely agree."""
    everything = [word for reading in readings for word in reading]
    return [
        _likeliest([other for other in everything if other is word or _in_one_place(word, other)])
        for word in max(readings, key=_confidence)
    ]


def _likeliest(rivals: list[LineWord]) -> LineWord:
    def support(word: LineWord) -> tuple[float, float]:
        return sum(_VOICE + each.confidence for each in rivals if each.text == word.text), word.confidence

    return max(rivals, key=support)


def _in_one_place(one: LineWord, other: LineWord) -> bool:
    shared = min(one.right, other.right) - max(one.left, other.left)
    return shared > _SAME_PLACE * max(one.right - one.left, other.right - other.left)


def _confidence(reading: Sequence[LineWord]) -> float:
    characters = sum(len(word.text) for word in reading)
    return sum(len(word.text) * word.confidence for word in reading) / max(1, characters)
