"""What Babel knows of months, currencies, countries and the order of dates."""

from functools import cache, lru_cache

from babel import Locale, UnknownLocaleError
from babel.core import get_global

from counterfoil.extraction.text.folding import fold, squash
from counterfoil.extraction.text.lexicon import senses_in

# Babel lists these as currencies, but on an invoice they are nearly always words or units.
_ALSO_WORDS = senses_in("ALL TOP CUP PEN GEL SOS BOB MOP TRY MAD BAM RUB YER AMD KGS BHD")
# Babel has Croatia's former currency only under its past dates; tills printed it until 2023.
_FORMER = frozenset({"HRK", "BGN"})
# Languages that share a file of phrases, but not the names of their months.
_KINDRED = {"ms": ("id",), "hr": ("bs",)}
_REGIONAL_MONTHS = {"de": {"mrz": 3, "janner": 1, "feber": 2}, "es": {"setiembre": 9}}


@lru_cache(32)
def months(languages: tuple[str, ...]) -> dict[str, int]:
    """Each folded month name, and each beginning of one that fits no other month."""
    names: dict[str, int] = {}
    for language in reversed([kin for own in languages for kin in (own, *_KINDRED.get(own, ()))]):
        meanings: dict[str, set[int]] = {}
        exact = {}
        for context in Locale(language).months.values():
            for width in ("wide", "abbreviated"):
                for number, name in context[width].items():
                    word = squash(name.split()[-1].split("’")[-1])
                    exact[word] = number
                    for end in range(3, len(word)):
                        meanings.setdefault(word[:end], set()).add(number)
        names |= {word: min(numbers) for word, numbers in meanings.items() if len(numbers) == 1} | exact
        names |= _REGIONAL_MONTHS.get(language, {})
    return names


@lru_cache(32)
def weekdays(languages: tuple[str, ...]) -> frozenset[str]:
    """Their names and abbreviations, squashed."""
    forms = (
        Locale(language).days["format"][width] for language in languages for width in ("wide", "abbreviated")
    )
    return frozenset(squash(name) for names in forms for name in names.values())


@cache
def currency_of(country: str) -> str:
    """The currency that a country uses now, or ""."""
    history = get_global("territory_currencies").get(country, ())
    return next((str(code) for code, _, end, tender in history if tender and not end), "")


@cache
def currency_codes() -> frozenset[str]:
    histories = get_global("territory_currencies").values()
    current = {code for history in histories for code, _, end, tender in history if tender and not end}
    return frozenset(current | _FORMER)


def is_unmistakable(code: str) -> bool:
    return code not in _ALSO_WORDS


@lru_cache(32)
def currency_symbols(languages: tuple[str, ...]) -> dict[str, str]:
    """Symbols such as `€`, `zł` and `CA$` that name one currency in these languages."""
    symbols = {}
    for language in (*languages, "en"):
        for code, symbol in Locale(language).currency_symbols.items():
            if code in currency_codes() and symbol not in (code, "$", "Cg."):
                symbols[fold(symbol).replace("\xa0", "").rstrip(".")] = code
    return symbols


@cache
def currency_names() -> dict[str, str]:
    """English names such as `usdollar`, squashed."""
    names = Locale("en").currencies.items()
    return {squash(name): code for code, name in names if code in currency_codes()}


@lru_cache(32)
def country_names(languages: tuple[str, ...]) -> dict[str, str]:
    """Squashed country names in these languages."""
    return {
        squash(name): code
        for language in languages
        for code, name in Locale(language).territories.items()
        if code.isalpha() and code not in ("EU", "EZ", "UN", "ZZ", "QO")
    }


def home_of(language: str) -> str:
    """The country in which a language is mostly spoken."""
    return str(get_global("likely_subtags").get(language, "")).rpartition("_")[2]


@cache
def _date_pattern(country: str) -> str:
    try:
        return str(Locale.parse(f"und_{country}").date_formats["short"].pattern)
    except (UnknownLocaleError, ValueError):
        return ""


def writes_month_first(country: str) -> bool | None:
    """Whether a country puts the month before the day. None where both orders are in everyday use."""
    return None if country in ("CA", "PH", "PA", "PR") else _date_pattern(country).startswith("M")


def writes_year_first(country: str) -> bool:
    return _date_pattern(country).startswith("y")
