"""What reviewers have done to a document's words. The pages themselves stay as they were read."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from difflib import SequenceMatcher

from pydantic import BaseModel

from counterfoil.domain.documents.page import Page, Word

_MOST_WORDS_MERGED = 3
_GAP_WEIGHT = {"": 0, " ": 1, "\n": 2, "\n\n": 3}


class Markup(BaseModel):
    words: dict[str, str] = {}
    """Corrected words, by id. An empty one is struck out."""
    gaps: dict[str, str] = {}
    """What stands before a word, where typed text made that more than the usual space or line break."""
    tail: str = ""
    reviewed: list[str] = []
    """The ids of the words that a reviewer has seen."""

    def applied_to(self, page: Page) -> Page:
        words = [
            replace(word, text=self.words[word.id], confidence=1.0) if word.id in self.words else word
            for word in page.words
        ]
        return page.model_copy(update={"words": [word for word in words if word.text]})

    def text(self, pages: Sequence[Page], *, whole: bool = True) -> str:
        text = "".join(self.gaps.get(word.id, gap) + now for word, gap, now in self._spaced(pages))
        return text + self.tail if whole else text.lstrip()

    def correct(self, word: Word, text: str) -> None:
        if text == word.text:
            self.words.pop(word.id, None)
        else:
            self.words[word.id] = text

    def retype(self, pages: Sequence[Page], typed: str) -> None:
        """Makes `text` give exactly what was typed, by correcting the words that it can be matched with."""
        words = [word for page in pages for word in page.words]
        pieces = list(re.finditer(r"\S+", typed))
        spans = _align(words, [self.words.get(word.id, word.text) for word in words], pieces)
        for word in words:
            self.correct(word, typed[slice(*spans[word.id])] if word.id in spans else "")
        self.gaps, end = {}, 0
        for word, gap, now in self._spaced(pages):
            if now:
                start, after = spans[word.id]
                if typed[end:start] != gap:
                    self.gaps[word.id] = typed[end:start]
                end = after
        self.tail = typed[end:]

    def _spaced(self, pages: Sequence[Page]) -> Iterator[tuple[Word, str, str]]:
        """Each word with its usual gap and its text. A struck-out word passes its line break on."""
        gap, begun = "", False
        for page in pages:
            line = None
            for word in page.words:
                own = "\n\n" if line is None else " " if word.line == line else "\n"
                gap, line = max(gap, own, key=_GAP_WEIGHT.__getitem__), word.line
                if now := self.words.get(word.id, word.text):
                    yield word, gap if begun else "", now
                    gap, begun = "", True
                else:
                    yield word, "", ""


def _align(words: list[Word], texts: list[str], pieces: list[re.Match[str]]) -> dict[str, tuple[int, int]]:
    """Where each word is in the typed text. One with no place there was deleted."""
    old = [(word, part) for word, text in zip(words, texts, strict=True) for part in text.split()]
    spans: dict[str, tuple[int, int]] = {}

    def place(word: Word, piece: re.Match[str]) -> None:
        spans[word.id] = (spans.get(word.id, piece.span())[0], piece.end())

    for kind, gone, typed in _differences([part for _, part in old], [piece[0] for piece in pieces]):
        before, after = [old[index][0] for index in gone], [pieces[index] for index in typed]
        if len(before) == len(after):
            for word, piece in zip(before, after, strict=True):
                place(word, piece)
        elif (
            kind == "replace"
            and max(len(before), len(after)) <= _MOST_WORDS_MERGED
            and len({w.line for w in before}) == 1
        ):
            for piece in after:
                place(before[0], piece)
    return spans


def _differences(old: list[str], new: list[str]) -> Iterator[tuple[str, range, range]]:
    """An edit is usually small, so the two ends are matched first, which keeps a long text quick."""
    most = min(len(old), len(new))
    head = next((index for index in range(most) if old[index] != new[index]), most)
    tail = next((index for index in range(most - head) if old[-1 - index] != new[-1 - index]), most - head)
    yield "equal", range(head), range(head)
    matcher = SequenceMatcher(
        None, old[head : len(old) - tail], new[head : len(new) - tail], autojunk=most > 5000
    )
    for kind, old_start, old_end, new_start, new_end in matcher.get_opcodes():
        yield kind, range(head + old_start, head + old_end), range(head + new_start, head + new_end)
    yield "equal", range(len(old) - tail, len(old)), range(len(new) - tail, len(new))
