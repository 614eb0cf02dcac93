"""Finds the phrases of the lexicon in a cell, however they are spaced."""

import re
from collections.abc import Iterator

from counterfoil.extraction.text.layout import Cell, Token
from counterfoil.extraction.text.lexicon import NO_SENSE, Lexicon, senses_in

_ATOM = re.compile(r"[^\W\d_]+|[#%№]")
_BREAK = re.compile("[\0:|,]")
_HUMP = re.compile(r"[A-Z]?[^A-Z]+|[A-Z]+")
_BESIDE_DIGITS = senses_in(
    "number invoice order measure rate tax tax_id contact street premises quantity hsn"
)
_SIGNS = {"#": frozenset({"number"}), "№": frozenset({"number"}), "%": frozenset({"rate"})}


def find_words(lexicon: Lexicon, cell: Cell, text: str, scanned: bool) -> Iterator[Token]:
    phrases = lexicon.phrases
    atoms = [atom for match in _ATOM.finditer(text) for atom in _atoms(lexicon, cell, match, scanned)]
    place = 0
    while place < len(atoms):
        start, end, key, mended = atoms[place]
        senses, last = phrases.get(key) or _SIGNS.get(key, NO_SENSE), place
        for ahead in range(place + 1, len(atoms)):
            between = text[atoms[ahead - 1][1] : atoms[ahead][0]]
            if key not in lexicon.beginnings or len(between) > 3 or _BREAK.search(between):
                break
            letter = len(atoms[ahead][2]) == 1
            starts_a_code = letter and text[atoms[ahead][1] : atoms[ahead][1] + 1] == "\0" and between
            stray = starts_a_code or (
                atoms[ahead][2] == "s" and " " in between and len(key) > 3 and key in phrases
            )
            key += atoms[ahead][2]
            if key in phrases and not stray:
                senses, last, end = phrases[key], ahead, atoms[ahead][1]
        if not senses and text[end : end + 1] == ".":
            senses = lexicon.senses_of_abbreviation(atoms[place][2])
        senses = senses or lexicon.senses_by_ending(atoms[place][2])
        in_a_code = cell.text[start - 1 : start].isdigit() or cell.text[end : end + 1].isdigit()
        if in_a_code and end - start < 4:
            senses &= _BESIDE_DIGITS
        yield Token(cell, start, end, "word", senses, doubtful=mended and last == place)
        place = last + 1


def _atoms(
    lexicon: Lexicon, cell: Cell, match: re.Match[str], scanned: bool
) -> Iterator[tuple[int, int, str, bool]]:
    word, start = match[0], match.start()
    known = word in lexicon.phrases or len(word) < 3 or len(word) > 40
    if not known and len(word) > 4 and (parts := lexicon.split(word)):
        for part in parts:
            if len(part) > 1:
                yield start, start + len(part), part, False
            start += len(part)
        return
    humps = [] if known or len(word) < 5 else list(_HUMP.finditer(cell.text, start, match.end()))
    if len(humps) > 1 and (all(len(hump[0]) > 2 for hump in humps) or humps[-1][0] == "Tax"):
        yield from ((*hump.span(), cell.folded[hump.start() : hump.end()], False) for hump in humps)
        return
    mended = word if known or not scanned else lexicon.mend(word)
    yield start, match.end(), mended, mended != word
