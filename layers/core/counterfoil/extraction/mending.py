"""Mends an OCR slip in an identifier, but only where its check digits leave one reading."""

from collections.abc import Callable

from counterfoil.standards.identifiers import compact

_AS_DIGIT = dict(zip("OQDILZSGB", "000112568", strict=True))
_AS_LETTER = dict(zip("012568", "OIZSGB", strict=True))


def fit_shape(text: str, shape: str) -> str:
    """The text with look-alikes swapped where the shape wants a digit (`9`) or a letter (`A`)."""
    swaps = {"9": _AS_DIGIT, "A": _AS_LETTER}
    return "".join(swaps.get(kind, {}).get(char, char) for char, kind in zip(text, shape, strict=False))


def shape_of(text: str) -> str:
    """An identifier's letters and digits, with look-alikes made the same."""
    return "".join(_AS_DIGIT.get(char, char) for char in compact(text))


def mend(text: str, is_valid: Callable[[str], bool]) -> str:
    """The text if it is valid, else the only valid text that is one look-alike away, else ""."""
    if is_valid(text):
        return text
    swaps = _AS_DIGIT | _AS_LETTER
    near = (
        text[:place] + swaps[char] + text[place + 1 :] for place, char in enumerate(text) if char in swaps
    )
    valid = [other for other in near if is_valid(other)]
    return valid[0] if len(valid) == 1 else ""


def mend_note(read: str, mended: str) -> str:
    return f"Read as {read}. Of its look-alikes, only {mended} passes its check."
