"""Finds the phrases of the lexicon in a cell, however they are spaced."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from counterfoil.extraction.text.layout import Cell, Span, Token
from counterfoil.extraction.text.lexicon import NO_SENSE, Lexicon, senses_in
from counterfoil.extraction.text.slips import shape

_ATOM = re.compile(r"[^\W\d_]+|[#%№]")
_BY_SCRIPT = re.compile("[\u3041-\ud7a3]+|[^\u3041-\ud7a3]+")
_BREAK = re.compile("[\0:|,]")
_HUMP = re.compile(r"[A-Z]?[^A-Z]+|[A-Z]+")
_BESIDE_DIGITS = senses_in(
    "number invoice order measure rate tax tax_id contact street premises quantity hsn due"
)
_ENDS_A_NAME = senses_in("street trade")
_SIGNS = {"#": frozenset({"number"}), "№": frozenset({"number"}), "%": frozenset({"rate"})}
_LONGEST_UNSPACED = 14
# A word that OCR is sure of is mostly what it seems. Only these labels are too precious to pass up.
_SURELY_READ = 0.97
_PRECIOUS = senses_in("total invoice receipt date number taxable description discount including excluding")


class _Atom(NamedTuple):
    start: int
    end: int
    key: str
    mended: bool = False


def find_words(lexicon: Lexicon, cell: Cell, text: str, scanned: bool) -> Iterator[Token]:
    phrases = lexicon.phrases
    atoms = [atom for match in _ATOM.finditer(text) for atom in _atoms(lexicon, cell, match, scanned)]
    if scanned:
        atoms = _with_pairs_mended(lexicon, cell, atoms, text)
    place = 0
    while place < len(atoms):
        start, end, key, mended = atoms[place]
        senses, last = phrases.get(key) or _SIGNS.get(key, NO_SENSE), place
        for ahead in range(place + 1, len(atoms)):
            between = text[atoms[ahead - 1].end : atoms[ahead].start]
            if len(between) > 3 or not lexicon.begins_a_phrase(key) or _BREAK.search(between):
                break
            following = atoms[ahead]
            starts_a_code = len(following.key) == 1 and text[following.end : following.end + 1] == "\0"
            stray = (starts_a_code and between and following.key.isascii()) or (
                following.key == "s" and " " in between and len(key) > 3 and key in phrases
            )
            key += following.key
            if key in phrases and not stray:
                senses, last, end = phrases[key], ahead, following.end
        if not senses and text[end : end + 1] == ".":
            senses = lexicon.senses_of_abbreviation(atoms[place].key)
        senses = senses or lexicon.senses_by_ending(atoms[place].key)
        in_a_code = cell.text[start - 1 : start].isdigit() or cell.text[end : end + 1].isdigit()
        if in_a_code and end - start < 4 and key < "\u3041":
            senses &= _BESIDE_DIGITS
        yield Token(cell, start, end, "word", senses, doubtful=mended and last == place)
        place = last + 1


def _atoms(lexicon: Lexicon, cell: Cell, match: re.Match[str], scanned: bool) -> Iterator[_Atom]:
    if match[0].isascii():
        yield from _parts(lexicon, cell, match, scanned)
        return
    for run in _BY_SCRIPT.finditer(match.string, *match.span()):
        if run[0] >= "\u3041":
            yield from _unspaced(lexicon, run, scanned)
        else:
            yield from _parts(lexicon, cell, run, scanned)


def _parts(lexicon: Lexicon, cell: Cell, match: re.Match[str], scanned: bool) -> Iterator[_Atom]:
    """A word, or the words that it is made of."""
    word, start = match[0], match.start()
    if word in lexicon.phrases or len(word) < 3 or len(word) > 40:
        yield _Atom(*match.span(), word)
        return
    if len(word) > 4 and (parts := lexicon.split(word)):
        for part in parts:
            if len(part) > 1:
                yield _Atom(start, start + len(part), part)
            start += len(part)
        return
    humps = list(_HUMP.finditer(cell.text, *match.span())) if len(word) > 4 else []
    is_several = len(humps) > 1 and (all(len(hump[0]) > 2 for hump in humps) or humps[-1][0] == "Tax")
    if not is_several or (scanned and lexicon.mend(word) != word):
        humps = [match]
    for hump in humps:
        read = match.string[hump.start() : hump.end()]
        meant = _mended(lexicon, read, Span(cell, *hump.span())) if scanned else read
        yield _Atom(*hump.span(), meant, meant != read)


def _mended(lexicon: Lexicon, read: str, span: Span) -> str:
    meant = read if read in lexicon.phrases else lexicon.mend(read)
    if meant == read or shape(meant) == shape(read) or lexicon.phrases[meant] & _PRECIOUS:
        return meant
    return meant if any(word.confidence < _SURELY_READ for word in span.words) else read


def _unspaced(lexicon: Lexicon, run: re.Match[str], scanned: bool) -> Iterator[_Atom]:
    """Chinese, Japanese or Korean: the longest phrases in it, and the stretches between them."""
    text, offset = run[0], run.start()
    if scanned and text not in lexicon.phrases and (meant := lexicon.mend(text)) != text:
        yield _Atom(*run.span(), meant, mended=True)
        return
    place = done = 0
    while place < len(text):
        ends = range(min(len(text), place + _LONGEST_UNSPACED), place, -1)
        end = next((end for end in ends if text[place:end] in lexicon.phrases), place)
        # One character is part of too many words to count, unless it is the "Road" or "Shop" of a name.
        closes = end == len(text) > place and lexicon.phrases[text[place:end]] & _ENDS_A_NAME
        if end - place < 2 and not closes:
            place += 1
            continue
        if done < place:
            yield _Atom(offset + done, offset + place, text[done:place])
        yield _Atom(offset + place, offset + end, text[place:end])
        place = done = end
    if done < len(text):
        yield _Atom(offset + done, run.end(), text[done:])


def _with_pairs_mended(lexicon: Lexicon, cell: Cell, atoms: list[_Atom], text: str) -> list[_Atom]:
    """A label of two words may be garbled in one, and OCR may cut a garbled word in two."""
    joined = atoms[:1]
    for atom in atoms[1:]:
        last = joined[-1]
        unknown = [len(one.key) for one in (last, atom) if one.key not in lexicon.phrases]
        labels = [one for one in (last, atom) if len(one.key) > 4 and one.key in lexicon.phrases]
        key = last.key + atom.key
        if unknown and text[last.end : atom.start] == " " and len(key) > 4 and key not in lexicon.phrases:
            meant = _mended(lexicon, key, Span(cell, last.start, atom.end))
            if meant != key and len(meant) >= len(key) and not (labels and max(unknown) < 4):
                joined[-1] = _Atom(last.start, atom.end, meant, mended=True)
                continue
        joined.append(atom)
    return joined
