"""Makes one line of two readings: Tesseract's words in the page's script, and PP-OCR's digits and Latin."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby
from statistics import mean

from counterfoil.reading.ocr import words
from counterfoil.reading.ocr.recogniser import LEGIBLE, Character, RecognisedLine
from counterfoil.reading.ocr.tesseract import LineWord
from counterfoil.reading.ocr.unread import SURE, is_read, length
from counterfoil.reading.ocr.words import PlacedWord

# Tesseract spells a Latin word in the letters that it has, but is seldom this sure of it.
_CONVINCED = 0.7
# PP-OCR is this sure of real Latin, and less so of look-alikes.
_CERTAIN = 0.95
# How far outside its word's box a character may be placed, in strip heights.
_REACH = 0.25
# Words of other scripts pass for a single digit, and ООО for 000, but not for one of these.
_FIGURE = re.compile(r"[0-9]+(?:[.,:/-][0-9]{2,})+|(?!00)[0-9]{2,}")
_DIGIT = re.compile("[0-9]")
_NUMBER = re.compile("[0-9]+(?:[.,:/-][0-9]+)*")
_THREE_RINGS, _CYRILLIC_NAME = re.compile("[0O\u041e]{3}"), re.compile('[«"“]?[\u0410-\u042f]')
_RIGHT_TO_LEFT = re.compile("[\u0621-\u064a]")
_DISPUTED = 0.5


def spliced(line: RecognisedLine, again: Sequence[LineWord], letters: re.Pattern[str]) -> list[PlacedWord]:
    """The line's words from left to right. `letters` matches those of the script."""
    if not again or (_is_latin(line.characters, letters) and is_read(line) and _doubted(again, letters)):
        return _kept(line, line.characters)
    owners = list(_owners(line, again))
    pairs = list(zip(line.characters, owners, strict=True))
    winners = {}
    for word in again:
        first = [character for character, owner in pairs if owner is word]
        if _wins(word, first, letters):
            winners[word] = _with_digits(word, first, line)
    placed = [
        (word.left, PlacedWord(word.text, word.confidence, words.edges(line.strip, word.left, word.right)))
        for word in _phrases(line, list(winners.values()))
    ]
    # A word between two characters parts them, even where PP-OCR saw nothing of it.
    left = [character for character, owner in pairs if owner not in winners]
    for _, group in groupby(left, key=lambda each: sum(w.left + w.right < 2 * each.place for w in winners)):
        stretch = list(group)
        placed += [(stretch[0].place, each) for each in _kept(line, stretch)]
    return _with_legal_form([word for _, word in sorted(placed, key=lambda item: item[0])])


def _kept(line: RecognisedLine, characters: list[Character]) -> list[PlacedWord]:
    part = line._replace(characters=characters)
    return words.split(part) if part.confidence >= LEGIBLE else []


def _is_latin(characters: Sequence[Character], letters: re.Pattern[str]) -> bool:
    alphabetic = [each for each in characters if each.text.isalpha()]
    return (
        len(alphabetic) > 1
        and mean(each.confidence for each in alphabetic) >= _CERTAIN
        and not any(letters.match(each.text) for each in alphabetic)
    )


def _doubted(again: Sequence[LineWord], letters: re.Pattern[str]) -> bool:
    each_letter = [word.confidence for word in again for _ in letters.findall(word.text)]
    return not each_letter or mean(each_letter) < _CONVINCED


def _owners(line: RecognisedLine, again: Sequence[LineWord]) -> Iterator[LineWord | None]:
    """For each of PP-OCR's characters, the word that Tesseract read in its place."""
    text = _sure_text(line.characters)
    in_figures = {place for match in _FIGURE.finditer(text) for place in range(*match.span())}
    for index, character in enumerate(line.characters):
        # Tesseract's boxes may overlap, and the narrower is then the truer.
        gap, _, word = min(
            (max(0, word.left - character.place, character.place - word.right), word.right - word.left, word)
            for word in again
        )
        swallowed = index in in_figures and not _DIGIT.search(word.text)
        yield word if gap * length(line) <= _REACH and not swallowed else None


def _wins(word: LineWord, first: Sequence[Character], letters: re.Pattern[str]) -> bool:
    """Whether Tesseract's word is better than the characters that PP-OCR read there."""
    sure = [each for each in first if each.confidence >= SURE]
    if not letters.search(word.text):
        return not sure and word.confidence >= _CONVINCED
    text = "".join(each.text for each in sure)
    all_there = len(sure) == len(first) >= len(word.text)
    if all_there and _FIGURE.fullmatch(text):
        return False
    if word.confidence >= _CONVINCED:
        return True
    if all_there and not any(map(str.isalpha, text)):
        return False
    return not (_is_latin(first, letters) and len(first) >= len(word.text) - 1)


def _with_digits(word: LineWord, first: Sequence[Character], line: RecognisedLine) -> LineWord:
    """PP-OCR reads digits better, also those in a word such as 12,000원."""
    better, own = _NUMBER.findall(_sure_text(first)), _NUMBER.findall(word.text)
    counts = [[len(_DIGIT.findall(number)) for number in numbers] for numbers in (better, own)]
    if counts[0] == counts[1]:
        return word._replace(text=_NUMBER.sub(lambda _: better.pop(0), word.text))
    # A box that is too narrow leaves some of the word's digits to its neighbours.
    agreed = sum(counts[0]) < sum(counts[1]) and all(number in _sure_text(line.characters) for number in own)
    return word if agreed or not own else word._replace(confidence=min(word.confidence, _DISPUTED))


def _sure_text(characters: Sequence[Character]) -> str:
    return "".join(each.text[0] if each.confidence >= SURE else " " for each in characters)


def _with_legal_form(found: list[PlacedWord]) -> list[PlacedWord]:
    """Both readers may take the ООО before a company's name for zeros."""
    if len(found) > 1 and _THREE_RINGS.fullmatch(found[0].text) and _CYRILLIC_NAME.match(found[1].text):
        return [found[0]._replace(text="ООО"), *found[1:]]
    return found


def _phrases(line: RecognisedLine, found: list[LineWord]) -> list[LineWord]:
    """Runs go from left to right, so Arabic words that stand together become one, in their own order."""
    joined: list[LineWord] = []
    for word in sorted(found, key=lambda word: word.left):
        last = joined[-1] if joined else None
        if (
            last
            and all(_RIGHT_TO_LEFT.search(each.text) for each in (last, word))
            and (word.left - last.right) * length(line) < 3 * _REACH
        ):
            joined[-1] = word.joined(last, " ")
        else:
            joined.append(word)
    return joined
