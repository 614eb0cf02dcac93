"""Finds labels that a user has given, as against those of the lexicon."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from counterfoil.extraction.text.document_text import DocumentText
from counterfoil.extraction.text.folding import squash
from counterfoil.extraction.text.layout import Cell, Span

_LOOK_ALIKES = str.maketrans("01l5", "oiis")
_LONG_ENOUGH_TO_MEND = 8
_NAMES_A_NUMBER = frozenset({"number", "reference"})
_UNIT = re.compile(r" ?\([^()]{1,12}\)")


@dataclass(frozen=True)
class LabelPlace:
    key: str
    span: Span
    """With any "No." or "(kWh)" that follows it."""
    is_whole: bool
    """False if it is the end of a longer label, which may mean something else."""
    is_mended: bool

    @property
    def doubt(self) -> str:
        if not self.is_whole:
            return "Its label has more words than the one that was defined."
        return "Its label was not clearly read." if self.is_mended else ""


def find_labels(document: DocumentText, labels: Mapping[str, Sequence[str]]) -> list[LabelPlace]:
    """Whatever their case, accents, spacing and punctuation. Of labels that overlap, the longest counts."""
    wanted = [(key, letters) for key, own in labels.items() for letters in dict.fromkeys(map(squash, own))]
    found = []
    for cell in document.cells:
        kept = [index for index, char in enumerate(cell.folded) if char.isalnum()]
        letters = "".join(cell.folded[index] for index in kept)
        starts = [n for n, index in enumerate(kept) if not _within_a_word(cell.folded, index)]
        hits = [
            (key, kept[start], kept[start + len(label) - 1] + 1, is_mended)
            for key, label in wanted
            for start, is_mended in _matches(letters, starts, label, cell.scanned)
        ]
        hits = [hit for hit in hits if not (_within_a_word(cell.folded, hit[2]) or _in_a_link(cell, hit[1]))]
        for key, start, end, is_mended in hits:
            if not any(low <= start and end <= high and high - low > end - start for _, low, high, _ in hits):
                span = Span(cell, start, _with_trimmings(cell, end))
                found.append(LabelPlace(key, span, _begins_here(cell, start), is_mended))
    return found


def _matches(letters: str, starts: Sequence[int], label: str, is_scanned: bool) -> Iterator[tuple[int, bool]]:
    """Where the label begins, and whether a letter had to be forgiven."""
    if not is_scanned:
        return ((start, False) for start in starts if letters.startswith(label, start))
    letters, label = letters.translate(_LOOK_ALIKES), label.translate(_LOOK_ALIKES)
    slips = (
        (start, sum(a != b for a, b in zip(letters[start : start + len(label)], label, strict=True)))
        for start in starts
        if start + len(label) <= len(letters)
    )
    return ((start, bool(count)) for start, count in slips if count <= (len(label) >= _LONG_ENOUGH_TO_MEND))


def _within_a_word(text: str, index: int) -> bool:
    """Scripts that have no letter case, such as Chinese, may put no space between words."""
    return 0 < index < len(text) and text[index - 1].islower() and text[index].islower()


def _in_a_link(cell: Cell, index: int) -> bool:
    return any(token.kind == "link" and token.start <= index < token.end for token in cell.tokens)


def _begins_here(cell: Cell, start: int) -> bool:
    before = [token for token in cell.tokens if token.end <= start and "filler" not in token.senses]
    if not before or before[-1].kind != "word":
        return True
    return bool(re.search(r"[,;:|•·●]|\s[-/]\s", cell.text[before[-1].end : start]))


def _with_trimmings(cell: Cell, end: int) -> int:
    following = next((token for token in cell.tokens if token.start >= end), None)
    if following and following.senses & _NAMES_A_NUMBER and not cell.text[end : following.start].strip(" -."):
        end = following.end
    unit = _UNIT.match(cell.text, end)
    return unit.end() if unit and not any(map(str.isdigit, unit[0])) else end
