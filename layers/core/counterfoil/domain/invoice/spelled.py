"""Amounts as text: in figures, and in English (with lakh, crore and paise) or Spanish words."""

import re
import unicodedata
from collections.abc import Sequence
from decimal import Decimal
from enum import Enum, auto
from functools import cache

_LONGEST_TEXT = 400
_SCALES = (10**9, 10**7, 10**6, 10**5, 1000, 100)


class Mark(Enum):
    AND = auto()
    POINT = auto()
    UNIT = auto()
    """The currency: rupees, dollars."""
    SUBUNIT = auto()
    """Its hundredth: paise, cents."""
    FILLER = auto()


Token = int | Mark


def _counted(words: str, start: int, step: int = 1) -> dict[str, Token]:
    """Numbers in order. Spellings of one number are joined by `|`."""
    places = enumerate(words.split())
    return {spelling: start + step * place for place, word in places for spelling in word.split("|")}


def _meaning(token: Token, words: str) -> dict[str, Token]:
    return dict.fromkeys(words.split(), token)


_LANGUAGES = {
    "en": {
        **_counted("zero|nil one two three four five six seven eight nine ten eleven twelve", 0),
        **_counted("thirteen fourteen fifteen sixteen seventeen eighteen nineteen|ninteen", 13),
        **_counted("twenty thirty forty|fourty fifty sixty seventy eighty ninety|ninty", 20, 10),
        **_meaning(100, "hundred hundreds"),
        **_meaning(1000, "thousand thousands"),
        **_meaning(10**5, "lakh lakhs lac lacs"),
        **_meaning(10**6, "million millions"),
        **_meaning(10**7, "crore crores"),
        **_meaning(10**9, "billion"),
        **_meaning(Mark.AND, "and"),
        **_meaning(Mark.POINT, "point"),
        **_meaning(Mark.UNIT, "rupee rupees rs inr dollar dollars usd euro euros eur pound pounds gbp"),
        **_meaning(Mark.UNIT, "ringgit rm myr sgd aed dirham dirhams taka naira rand peso pesos shillings"),
        **_meaning(Mark.SUBUNIT, "paise paisa paisas cent cents pence penny sen fils kobo centavos"),
        **_meaning(Mark.FILLER, "only exactly say total amount chargeable payable invoice value in words"),
        **_meaning(Mark.FILLER, "grand the sum of indian us sterling malaysia singapore uae eandoe"),
    },
    "es": {
        **_counted("cero un|uno|una dos tres cuatro cinco seis siete ocho nueve diez once doce trece", 0),
        **_counted("catorce quince dieciseis diecisiete dieciocho diecinueve", 14),
        **_counted("veinte|veinti treinta cuarenta cincuenta sesenta setenta ochenta noventa", 20, 10),
        **_counted("cien|ciento doscientos trescientos cuatrocientos quinientos", 100, 100),
        **_counted("seiscientos setecientos ochocientos novecientos", 600, 100),
        **_meaning(1000, "mil"),
        **_meaning(10**6, "millon millones"),
        **_meaning(Mark.AND, "y con"),
        **_meaning(Mark.UNIT, "peso pesos mxn euro euros dolar dolares usd soles"),
        **_meaning(Mark.SUBUNIT, "centavo centavos centimo centimos"),
        **_meaning(Mark.FILLER, "son de mn mexicanos americanos importe total cantidad en letra letras"),
    },
}

_HUNDREDTHS = re.compile(r"(?<![0-9])([0-9]{1,2}|xx|no)\s*/\s*100(?![0-9])")


def in_figures(amount: Decimal) -> str:
    """One spelling for each amount: two decimals, or more where it has them, and never `-0` or `1E+3`."""
    whole, _, decimals = f"{amount or Decimal(0):f}".partition(".")
    return f"{whole}.{decimals.rstrip('0'):0<2}"


def parse_amount_in_words(text: str) -> Decimal | None:
    """The amount that the words spell, or None if any word is unknown or they can be read in two ways.

    Spaces are ignored, because OCR both loses and invents them.
    """
    if len(text) > _LONGEST_TEXT:
        return None
    plain = unicodedata.normalize("NFKD", text).casefold().replace("&", "and")
    fractions = _HUNDREDTHS.findall(plain)
    letters = re.sub(r"[\W_]", "", _HUNDREDTHS.sub("", plain))
    for language in _LANGUAGES:
        tokens = _split(letters, language)
        if tokens is None or len(fractions) > 1:
            continue
        if not fractions:
            return _amount(tokens)
        whole = _whole(_numbers(tokens))
        return _join(whole, int(fractions[0]) if fractions[0].isdigit() else 0)
    return None


@cache
def _longest_first(language: str) -> list[str]:
    return sorted(_LANGUAGES[language], key=len, reverse=True)


def _split(letters: str, language: str) -> list[Token] | None:
    """The letters as known words, without the fillers."""
    readings: dict[int, list[Token]] = {len(letters): []}
    for start in reversed(range(len(letters))):
        for word in _longest_first(language):
            if letters.startswith(word, start) and start + len(word) in readings:
                readings[start] = [_LANGUAGES[language][word], *readings[start + len(word)]]
                break
    return [token for token in readings[0] if token is not Mark.FILLER] if 0 in readings else None


def _numbers(tokens: Sequence[Token]) -> list[int]:
    return [token for token in tokens if isinstance(token, int)]


def _amount(tokens: list[Token]) -> Decimal | None:
    if Mark.POINT in tokens:
        point = tokens.index(Mark.POINT)
        decimals = _numbers(tokens[point:])
        if 1 <= len(decimals) <= 2 and max(decimals) < 10:
            hundredths: int | None = int("".join(map(str, decimals)).ljust(2, "0"))
        else:
            hundredths = _whole(decimals)
        return _join(_whole(_numbers(tokens[:point])), hundredths)
    if Mark.SUBUNIT not in tokens:
        return _amount_without_subunit(tokens)
    subunit = tokens.index(Mark.SUBUNIT)
    before, after = tokens[:subunit], _numbers(tokens[subunit:])
    if after:  # "Rupees Ten and Paise Fifty"
        return _join(_whole(_numbers(before)), _whole(after))
    # Only a word between them tells "Twenty, Five Paise" from "Twenty Five Paise".
    cuts = [place for place, token in enumerate(before) if token is Mark.UNIT and _numbers(before[:place])]
    cuts = cuts or [place for place, token in enumerate(before) if token is Mark.AND]
    if not cuts:
        return None
    return _join(_whole(_numbers(before[: cuts[-1]])), _whole(_numbers(before[cuts[-1] :])))


def _amount_without_subunit(tokens: list[Token]) -> Decimal | None:
    for place, token in enumerate(tokens):
        if token is Mark.UNIT and _numbers(tokens[:place]) and _numbers(tokens[place:]):
            return _join(_whole(_numbers(tokens[:place])), _whole(_numbers(tokens[place:])))
    return _join(_whole(_numbers(tokens)), 0)


def _join(whole: int | None, hundredths: int | None) -> Decimal | None:
    if whole is None or hundredths is None or hundredths > 99:
        return None
    return Decimal(f"{whole}.{hundredths:02d}")


def _whole(numbers: list[int]) -> int | None:
    """The value of number words in a grammatical order, else None."""
    scale = next((scale for scale in _SCALES if scale in numbers), None)
    if scale is None:
        return _below_a_thousand(numbers)
    if numbers.count(scale) > 1:
        return None
    place = numbers.index(scale)
    times = _whole(numbers[:place]) if place else 1
    rest = _whole(numbers[place + 1 :]) if numbers[place + 1 :] else 0
    if not times or rest is None or rest >= scale or times >= scale:
        return None
    return times * scale + rest


def _below_a_thousand(numbers: list[int]) -> int | None:
    if len(numbers) < 2:
        return numbers[0] if numbers else None
    first, rest = numbers[0], _below_a_thousand(numbers[1:])
    room = 100 if first > 100 else 10 if first >= 20 else 0
    return first + rest if rest and rest < room else None
