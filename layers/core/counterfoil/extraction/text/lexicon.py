"""What the words of a page's languages mean on an invoice."""

from bisect import bisect_right
from collections.abc import Iterator
from functools import cached_property, lru_cache

from counterfoil.extraction.text.slips import Slips
from counterfoil.extraction.text.vocabulary import (
    ALWAYS,
    MAIN_LANGUAGES,
    Senses,
    detect_languages,
    latin_languages,
    phrases_of,
)

__all__ = ["MAIN_LANGUAGES", "NO_SENSE", "Lexicon", "Senses", "detect_languages", "lexicon_for", "senses_in"]


def senses_in(names: str) -> Senses:
    return frozenset(names.split())


NO_SENSE: Senses = frozenset()
# A shorter word means something else in too many languages to be trusted outside its own.
_TRAVELS = 6
# What is worth knowing of a lesser language on a page that shows too little of it to be told by.
_SENSES_THAT_TRAVEL = senses_in(
    "invoice credit_note receipt number date due total net gross amount taxable tax tax_id discount "
    "rounding tender change description quantity price seller buyer greeting street trade legal_form"
)
_WORTH_MENDING = senses_in(
    "invoice receipt total amount date number quantity description due discount rounding change including "
    "excluding taxable price balance paid tax tender tip net gross tax_id"
)
# Short words for these are a letter away from too many others, as waiter is from water.
_WORTH_MENDING_IF_LONG, _LONG = senses_in("staff contact greeting"), 7
_ABBREVIATED = senses_in(
    "invoice receipt number date due order total amount taxable rounding description quantity unit price "
    "discount including excluding buyer"
)
_COMPOUNDING = ("de", "nl", "sv", "da", "nb", "fi", "is", "et", "hu")
_HEADS_COMPOUNDS = senses_in("street discount charge trade tax receipt fee total amount price")


def _abroad(language: str) -> dict[str, Senses]:
    """The phrases that count on a page in another language."""
    is_main = language in MAIN_LANGUAGES
    return {
        phrase: senses
        for phrase, senses in phrases_of(language).items()
        if (is_main or not senses.isdisjoint(_SENSES_THAT_TRAVEL))
        and (len(phrase) >= _TRAVELS - ("street" in senses) or (is_main and "tax" in senses))
    }


def _merged(*tables: dict[str, Senses]) -> dict[str, Senses]:
    merged: dict[str, Senses] = {}
    for table in tables:
        shared = {phrase: merged[phrase] | table[phrase] for phrase in merged.keys() & table.keys()}
        merged |= table
        merged |= shared
    return merged


@lru_cache(1)
def _travellers() -> dict[str, Senses]:
    return _merged(*map(_abroad, latin_languages()))


class Lexicon:
    """The phrases of some languages, keyed by their letters alone so that spacing does not matter."""

    def __init__(self, languages: tuple[str, ...], by_script: tuple[str, ...] = ()) -> None:
        """No Latin word can be taken for one of another script, so `by_script` needs no more proof."""
        self._own = _merged(*map(phrases_of, (*languages, *ALWAYS)))
        self._written = {
            phrase: senses
            for phrase, senses in _merged(*map(phrases_of, by_script)).items()
            if len(phrase) > (4 if phrase.isascii() else 1 if phrase >= "\u3041" else 2)
        }
        self.phrases = _travellers() | self._written | self._own
        self._in_order = sorted(self.phrases)
        self._endings = {
            phrase: senses & _HEADS_COMPOUNDS
            for language in languages
            if language in _COMPOUNDING
            for phrase, senses in phrases_of(language).items()
            if senses & _HEADS_COMPOUNDS and len(phrase) > (2 if "street" in senses else 4)
        }
        self.begins_a_phrase = lru_cache(8192)(self._begins_a_phrase)
        self.split = lru_cache(4096)(self._split)
        self.mend = lru_cache(4096)(self._mend)
        self.senses_by_ending = lru_cache(4096)(self._senses_by_ending)

    def _longer(self, letters: str) -> Iterator[str]:
        place = bisect_right(self._in_order, letters)
        while place < len(self._in_order) and self._in_order[place].startswith(letters):
            yield self._in_order[place]
            place += 1

    def _begins_a_phrase(self, letters: str) -> bool:
        place = bisect_right(self._in_order, letters)
        return place < len(self._in_order) and self._in_order[place].startswith(letters)

    def _split(self, word: str) -> tuple[str, ...]:
        """A compound, or words that OCR ran together, as known words. Empty if any part is unknown."""
        best: dict[int, tuple[str, ...]] = {0: ()}
        for start in range(len(word)):
            if start not in best:
                continue
            for end in range(start + 1, len(word) + 1):
                part = word[start:end]
                inside = start > 0 and end < len(word)
                senses = self.phrases.get(part, NO_SENSE)
                short_but_telling = len(part) == 2 and (inside or senses & {"number", "net"})
                known = senses and (len(part) > 2 or short_but_telling)
                fewer = end not in best or len(best[end]) > len(best[start]) + 1
                if (known or (inside and part in "sn")) and fewer:
                    best[end] = (*best[start], part)
                if end - start > 2 and not self.begins_a_phrase(part):
                    break
        return best.get(len(word), ())

    def senses_of_abbreviation(self, word: str) -> Senses:
        """What all the labels that begin with this word have in common."""
        labels = [self._own.get(phrase, NO_SENSE) & _ABBREVIATED for phrase in self._longer(word)]
        return frozenset.intersection(*filter(None, labels)) if len(word) > 3 and any(labels) else NO_SENSE

    def _senses_by_ending(self, word: str) -> Senses:
        """A compound is a kind of its last part, as a Bahnhofstraße is a street."""
        endings = (word[start:] for start in range(3, len(word) - 2))
        return next((self._endings[ending] for ending in endings if ending in self._endings), NO_SENSE)

    @cached_property
    def _slips(self) -> Slips:
        sums = {phrase: senses for phrase, senses in _travellers().items() if senses & {"total", "invoice"}}
        tables = (self._own, self._written, sums)
        return Slips(
            phrase
            for table in tables
            for phrase, senses in table.items()
            if senses & _WORTH_MENDING
            or (len(phrase) >= _LONG and (senses & _WORTH_MENDING_IF_LONG or not phrase.isascii()))
        )

    def _mend(self, word: str) -> str:
        """The label that OCR garbled into this word, or the word itself."""
        return self._slips.meant_by(word) or word


@lru_cache(16)
def lexicon_for(languages: tuple[str, ...], by_script: tuple[str, ...] = ()) -> Lexicon:
    return Lexicon(languages, by_script)
