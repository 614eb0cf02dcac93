"""One spelling for comparing text, whatever its case, accents and typography."""

import re
import unicodedata

_TYPOGRAPHY = str.maketrans("‐‑‒–—―−’‘`´„“”", "-------''''\"\"\"")
_UNDECOMPOSED = dict(zip("ßøłđðþæœıºª", "solddtaoioa", strict=True))
# OCR cannot tell these Greek capitals from Latin ones.
_GREEK = dict(zip("αβεζηικμνορτυχς", "abezhikmnoptyxσ", strict=True))
# Arabic spells these either way at the end of a word, and has its own marks within numbers.
_ARABIC = dict(zip("ىة٫٬،٪", "يه.,,%", strict=True))
# Devanagari's vowel signs are not letters, and would cut each word into pieces. Letters stand in for them.
_DEVANAGARI = dict(
    zip(
        "\u093e\u093f\u0940\u0941\u0942\u0943\u0947\u0948\u0949\u094b\u094c\u0901\u0902\u094d",
        "आइईउऊऋएऐऑओऔङङऽ",
        strict=True,
    )
)
# OCR takes either form of "tax" for the other.
_CHINESE = {"稅": "税", "費": "费", "領": "领"}
_LETTERS = _UNDECOMPOSED | _GREEK | _ARABIC | _DEVANAGARI | _CHINESE
_NOT_ALPHANUMERIC = re.compile(r"[\W_]+")
_KEPT = frozenset("ºª²³½¼¾™´")


class _Folds(dict[int, str]):
    def __missing__(self, code: int) -> str:
        char = chr(code)
        if char.isdecimal():
            base = str(int(char))
        elif "가" <= char <= "힣":
            # A Hangul syllable decomposes into its letters, and not into a letter and accents.
            base = char
        else:
            base = unicodedata.normalize("NFD", char.lower())[0]
        self[code] = _LETTERS.get(base, base).translate(_TYPOGRAPHY)
        return self[code]


_FOLDS = _Folds()


def tidy(text: str) -> str:
    """Text without ligatures, full-width forms, odd spaces or invisible characters."""
    if text.isascii():
        return text
    plain = (char if char in _KEPT else unicodedata.normalize("NFKC", char) for char in text)
    visible = "".join(char for char in "".join(plain) if unicodedata.category(char) != "Cf")
    return " ".join(unicodedata.normalize("NFC", visible).split())


def fold(text: str) -> str:
    """Lower case without accents. The length is kept, so positions carry over to the original."""
    return text.lower() if text.isascii() else text.translate(_FOLDS)


def squash(text: str) -> str:
    """The folded letters and digits alone."""
    return _NOT_ALPHANUMERIC.sub("", fold(text))
