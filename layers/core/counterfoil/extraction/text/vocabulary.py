"""The files of phrases, and which of their languages a page is in."""

import re
from collections import Counter
from collections.abc import Iterable
from functools import cache
from pathlib import Path

from counterfoil.extraction.text.folding import fold

Senses = frozenset[str]

ALWAYS = ("en", "international")
MAIN_LANGUAGES = ("en", "de", "fr", "es", "nl", "it", "pt")
UNSPACED = "[\u3041-\u30ff\u3400-\u9fff가-힣]"
"""Letters of the scripts in which words may follow each other without a space."""

_FOLDER = Path(__file__).parents[1] / "languages"
# The files of these languages are opened only for a page that has their letters.
_SCRIPTS = {
    "[α-ω]": ("el",),
    "[а-џ]": ("ru", "uk", "bg", "sr", "mk"),
    "[\u05d0-\u05ea]": ("he",),
    "[\u0621-\u064a]": ("ar",),
    "[\u0904-\u0939]": ("hi",),
    "[\u0e01-\u0e2e]": ("th",),
    "[가-힣]": ("ko",),
    "[\u3041-\u30ff\u3400-\u9fff]": ("zh", "ja"),
}
_ENTRY = re.compile(r'^(\w+) = "+([^"]+)', re.MULTILINE)
_UNSPELLED = re.compile(r"[^\w,]+")
_IMPLIES = {"grand": "total", "subtotal": "total", "tax_invoice": "invoice"}
# Names, dishes and addresses carry such words into pages of other languages.
_BORROWED = frozenset(
    {"trade", "street", "measure", "filler", "person", "outlet", "upon", "to", "short_legal_form"}
)


@cache
def phrases_of(language: str) -> dict[str, Senses]:
    """The senses of each squashed phrase. Every start pays for this, and tomllib takes five times as long."""
    phrases: dict[str, Senses] = {}
    for sense, listed in _ENTRY.findall((_FOLDER / f"{language}.toml").read_text("utf-8")):
        senses = frozenset((sense, _IMPLIES.get(sense, sense)))
        for phrase in _UNSPELLED.sub("", fold(listed)).split(","):
            phrases[phrase] = phrases[phrase] | senses if phrase in phrases else senses
    return phrases


@cache
def latin_languages() -> tuple[str, ...]:
    others = {*ALWAYS, *(language for languages in _SCRIPTS.values() for language in languages)}
    return tuple(sorted({path.stem for path in _FOLDER.glob("*.toml")} - others))


def languages_by_script(folded: str) -> tuple[str, ...]:
    """The languages that use the letters of this text, other than its Latin ones."""
    letters = "".join(char for char in set(folded) if char >= "α" and char.isalpha())
    used = (languages for script, languages in _SCRIPTS.items() if letters and re.search(script, letters))
    return tuple(language for languages in used for language in languages)


def detect_languages(words: Iterable[str]) -> tuple[str, ...]:
    """The languages beside English that these folded words are in, the likeliest first."""
    words = set(words)
    scripts = languages_by_script(text := " ".join(words))
    for run in re.findall(f"{UNSPACED}{{3,}}", text) if scripts else ():
        words.update(run[start : start + size] for size in (2, 3, 4) for start in range(len(run)))
    english = sum(len(word) > 3 for word in words & phrases_of("en").keys())
    for shared in ALWAYS:
        words -= words & phrases_of(shared).keys()
    words = {word for word in words if _length(word) > 2}
    known = {language: words & phrases_of(language).keys() for language in (*latin_languages(), *scripts)}
    speakers = Counter(word for own in known.values() for word in own)
    votes = {
        language: sum(_vote(word, phrases_of(language)[word], speakers[word]) for word in own)
        for language, own in known.items()
    }
    floor = max(4, english / 2, max(votes.values()) * 0.55)
    ranked = sorted(votes, key=lambda language: (-votes[language], language not in (*MAIN_LANGUAGES, "ru")))
    return tuple(language for language in ranked[:3] if votes[language] >= floor)


def _length(word: str) -> int:
    """In Latin letters, or as many as would say the same."""
    return len(word) * (3 if word >= "\u3041" and len(word) > 1 else 1)


def _vote(word: str, senses: Senses, speakers: int) -> float:
    if senses <= _BORROWED:
        return 2 + (speakers == 1) if _length(word) > 4 else 1
    if "tax" in senses or _length(word) > 4:
        return 3 + (speakers == 1)
    return 1 if _length(word) > 3 else 0.5
