"""Makes one line of two readings: Tesseract's words in the page's script, and PP-OCR's digits and Latin."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby
from statistics import mean

from counterfoil.reading.ocr import words
from counterfoil.reading.ocr.recogniser import LEGIBLE, Character, RecognisedLine
from counterfoil.reading.ocr.tesseract import LineWord
from counterfoil.reading.ocr.unread import SURE, length
from counterfoil.reading.ocr.words import PlacedWord

# Tesseract spells a Latin word in the letters that it has, but is seldom this sure of it.
_CONVINCED = 0.7
# PP-OCR is this sure of real Latin, and less so of look-alikes.
_CERTAIN = 0.95
# How far outside its word's box a character may be placed, in strip heights.
_REACH = 0.25
# Words of other scripts pass for a single digit, and ООО for 000, but not for one of these.
_FIGURE = re.compile(r"[0-9]+(?:[.,:/-][0-9]{2,})+|(?!00)[0-9]{2,}")
_LATIN_WORD = re.compile("[A-Za-z]{2,}")
# Greek and Cyrillic have some of the very same capitals as Latin.
_TWINS = (str.maketrans("ABEHIKMNOPTXYZ", "ΑΒΕΗΙΚΜΝΟΡΤΧΥΖ"), str.maketrans("ABCEHKMOPTX", "АВСЕНКМОРТХ"))
_DIGIT = re.compile("[0-9]")
_NUMBER = re.compile("[0-9]+(?:[.,:/-][0-9]+)*")
_DIGITS_AND_MARKS = re.compile(r"\W*[0-9][0-9\W]*")
_THREE_RINGS, _CYRILLIC_NAME = re.compile("[0O\u041e]{3}"), re.compile('[«"“]?[\u0410-\u042f]')
_RIGHT_TO_LEFT = re.compile("[\u0621-\u064a]")
_DISPUTED = 0.5
# Fewer unsure letters than this beside a figure are its own digits, misread.
_FEWEST_LETTERS = 3


def spliced(
    line: RecognisedLine, again: Sequence[LineWord], latin: Sequence[LineWord], letters: re.Pattern[str]
) -> list[PlacedWord]:
    """The line's words from left to right.

    Tesseract read `again` in the script whose `letters` are given, and `latin` in English.
    """
    if not again:
        return _kept(line, line.characters)
    winners: list[LineWord] = []
    replaced: set[Character] = set()
    for winner, beaten in _winners(line, again, _agreed_latin(line, latin), letters):
        winners.append(winner)
        replaced.update(beaten)
    placed = [
        (word.left, PlacedWord(word.text, word.confidence, words.edges(line.strip, word.left, word.right)))
        for word in _phrases(line, winners)
    ]
    # A word between two characters parts them, even where PP-OCR saw nothing of it.
    left = [character for character in line.characters if character not in replaced]
    for _, group in groupby(left, key=lambda each: sum(w.left + w.right < 2 * each.place for w in winners)):
        stretch = list(group)
        placed += [(stretch[0].place, each) for each in _kept(line, stretch)]
    return _with_legal_form([word for _, word in sorted(placed, key=lambda item: item[0])])


def has_word(line: RecognisedLine) -> bool:
    return bool(_LATIN_WORD.search(_sure_text(line.characters)))


def _winners(
    line: RecognisedLine, again: Sequence[LineWord], latin: dict[Character, float], letters: re.Pattern[str]
) -> Iterator[tuple[LineWord, list[Character]]]:
    """Tesseract's words that are kept, each with the characters of PP-OCR's that it replaces."""
    figures = _figures(line)
    owners = {character: _owner(line, character, again) for character in line.characters}
    # A box that is too narrow leaves some of its word's digits to the neighbours, so they are compared by line.
    seen = _DIGIT.findall(_sure_text(line.characters))
    own = _DIGIT.findall("".join(word.text for word in again))
    # Among letters that it does not know, PP-OCR passes over some digits too.
    remaining = iter(own)
    only_fewer = all(digit in remaining for digit in seen)
    for word in again:
        first = [character for character, owner in owners.items() if owner is word]
        surer_as_latin = sum(latin.get(character, -1) > word.confidence for character in first)
        if 2 * surer_as_latin >= max(1, sum(map(str.isalnum, word.text))):
            if twin := _twin(word, first, letters):
                yield twin, first
            continue
        if not _wins(word, first, letters):
            continue
        numbered = bool(_DIGIT.search(word.text))
        borne_out = numbered and only_fewer and word.confidence >= _CONVINCED
        fixed = [each for each in first if each in figures] or _taken_for_digits(word, first)
        if mended := _with_digits(word, first):
            yield mended, first
        elif borne_out or not fixed:
            disputed = numbered and seen != own
            yield word._replace(confidence=min(word.confidence, _DISPUTED if disputed else 1)), first
        elif rest := _beside(word, fixed, letters):
            yield rest, [each for each in first if rest.left < each.place < rest.right]


def _agreed_latin(line: RecognisedLine, latin: Sequence[LineWord]) -> dict[Character, float]:
    """The characters of the words that both readers spell alike in Latin, and how sure Tesseract is of each."""
    text = "".join(each.text[0] for each in line.characters)
    return {
        character: word.confidence
        for word in latin
        for spelling in _LATIN_WORD.findall(word.text)
        for match in re.finditer(spelling, text)
        for character in line.characters[match.start() : match.end()]
        if word.left <= character.place <= word.right
    }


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


def _twin(word: LineWord, first: Sequence[Character], letters: re.Pattern[str]) -> LineWord | None:
    """A word that reads best as Latin, but has only shapes that the page's script has too, is in that script."""
    for table in _TWINS:
        text = "".join(each.text for each in first).translate(table)
        if len(text) == len(word.text) and all(letters.match(char) for char in text if char.isalpha()):
            return word._replace(text=text)
    return None


def _figures(line: RecognisedLine) -> set[Character]:
    """The characters of the figures that PP-OCR is sure of."""
    matches = _FIGURE.finditer(_sure_text(line.characters))
    return {character for match in matches for character in line.characters[match.start() : match.end()]}


def _owner(line: RecognisedLine, character: Character, again: Sequence[LineWord]) -> LineWord | None:
    """The word that Tesseract read in the place of one of PP-OCR's characters."""
    # Tesseract's boxes may overlap, and the narrower is then the truer.
    gap, _, word = min(
        (max(0, word.left - character.place, character.place - word.right), word.right - word.left, word)
        for word in again
    )
    return word if gap * length(line) <= _REACH else None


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


def _with_digits(word: LineWord, first: Sequence[Character]) -> LineWord | None:
    """PP-OCR reads digits better, also those in a word such as 12,000원. None if they do not pair up."""
    better, own = _NUMBER.findall(_sure_text(first)), _NUMBER.findall(word.text)
    counts = [[len(_DIGIT.findall(number)) for number in numbers] for numbers in (better, own)]
    if counts[0] != counts[1]:
        return None
    # A digit that PP-OCR was unsure of is left out, and may be real.
    doubts = [each.confidence for each in first if own and each.text.isdigit()]
    text = _NUMBER.sub(lambda _: better.pop(0), word.text)
    return word._replace(text=text, confidence=min([word.confidence, *doubts]))


def _taken_for_digits(word: LineWord, first: Sequence[Character]) -> list[Character]:
    """A pack that has no Latin letters gives digits for those that begin a name, as in KB은행."""
    if not (start := _DIGITS_AND_MARKS.match(word.text)):
        return []
    end = word.left + (word.right - word.left) * start.end() / len(word.text)
    return [each for each in first if each.place < end and each.text.isupper()]


def _beside(word: LineWord, fixed: Sequence[Character], letters: re.Pattern[str]) -> LineWord | None:
    """The word without its digits, in the part of its box that PP-OCR's `fixed` characters leave free."""
    text = _DIGITS_AND_MARKS.sub("", word.text)
    if len(letters.findall(text)) < (1 if word.confidence >= _CONVINCED else _FEWEST_LETTERS):
        return None
    before, after = word._replace(right=fixed[0].place), word._replace(left=fixed[-1].place)
    free = max(before, after, key=lambda part: part.right - part.left)
    return free._replace(text=text) if free.left < free.right else None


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
