"""The words that say what a value is: before it, or above it."""

import re
from collections.abc import Iterable

from counterfoil.extraction.text.document_text import DocumentText, beside
from counterfoil.extraction.text.layout import Cell, Span, Token
from counterfoil.extraction.text.lexicon import NO_SENSE

_LONGEST = 7
_FILLER = frozenset({"filler", "upon"})
_DIVIDER = re.compile(r"[|•·●]| - ")


class Caption:
    def __init__(self, words: list[Token], above: bool = False) -> None:
        self.words, self.above = words, above
        self.senses = NO_SENSE
        self.strangers = 0
        """How many of the words mean nothing known."""
        for word in words:
            if word.senses:
                self.senses |= word.senses
            elif word.end - word.start > 2:
                self.strangers += 1

    def unlike(self, *senses: str) -> int:
        """How many of the words have none of these senses, and are more than filler."""
        expected = {*senses, "filler"}
        return sum(word.senses.isdisjoint(expected) and word.end - word.start > 2 for word in self.words)

    def has(self, *senses: str) -> bool:
        return not self.senses.isdisjoint(senses)

    def place(self, *senses: str) -> int:
        """Where the first word with one of these senses stands, or -1."""
        return next((i for i, word in enumerate(self.words) if not word.senses.isdisjoint(senses)), -1)

    def tail(self, count: int) -> "Caption":
        """The last few words that are not mere filler."""
        telling = [word for word in self.words if word.senses - _FILLER or not word.senses]
        return Caption(telling[-count:], self.above)


def words_of(tokens: Iterable[Token]) -> Caption:
    return Caption([token for token in tokens if token.kind == "word"])


def caption_before(span: Span) -> Caption:
    """The words that lead up to a value on its row, back to the value before."""
    cell: Cell | None = span.cell
    words: list[Token] = []
    while cell and not words:
        for token in reversed(cell.tokens):
            if cell is span.cell and token.end > span.start:
                continue
            if words and "|" in cell.text[token.end : words[-1].start]:
                break
            if token.kind == "word":
                words.append(token)
            elif token.kind not in ("currency", "percent"):
                return Caption(words[:_LONGEST][::-1])
        cell = beside(cell, -1)
    return Caption(words[:_LONGEST][::-1])


def caption_above(document: DocumentText, span: Span) -> Caption:
    """The words over a value that starts its cell, as in a grid of labelled boxes."""
    if any(token.kind == "word" and token.end <= span.start for token in span.cell.tokens):
        return Caption([])
    cell = document.neighbour(span, -1, reach=5.2)
    if cell and span.cell.y - cell.y > 3.2 * cell.height and not all(token.senses for token in cell.tokens):
        return Caption([])
    if cell is None or any(token.kind in ("number", "date", "code", "link") for token in cell.tokens):
        return Caption([])
    words = words_of(cell.tokens).words
    if len(span.row.cells) > len(cell.row.cells) and len(words) > 2:  # labels that ran together
        slack = 1.5 * cell.height
        words = [word for word in words if word.right > span.left - slack and word.left < span.right + slack]
    return Caption(words if len(words) <= _LONGEST else [], above=True)


def caption_of(document: DocumentText, span: Span, *wanted: str) -> Caption:
    """The caption before a value, unless only the one above it has a wanted sense."""
    before = caption_before(span)
    if before.words and before.words[0].cell.text.startswith("/"):  # the second line of a label
        first = document.neighbour(before.words[0].cell, -1, reach=1.6)
        before = Caption([*words_of(first.tokens if first else ()).words, *before.words])
    if before.has(*wanted) and before.words[-1].cell is span.cell:
        return before
    above = caption_above(document, span)
    if not above.has(*wanted):
        return before
    if not before.has(*wanted):
        return above
    if before.words[-1].cell.text.endswith((":", "#", ".")):
        return before
    # A label with a value of its own to its right does not label what is beneath it.
    after = beside(above.words[0].cell, 1)
    heads_a_column = after is None or all(token.kind == "word" for token in after.tokens)
    far = span.left - before.words[-1].right > 12 * span.cell.height
    # Where labels stand one under another, what is above this value is the value of the label above.
    left, own = beside(above.words[0].cell, -1), before.words[-1].cell
    in_a_list = (
        left is not None and abs(left.left - own.left) < own.height and left.senses and own.tokens[-1].senses
    )
    return above if heads_a_column and far and not in_a_list else before


def in_prose(span: Span) -> bool:
    """Whether a value stands in a sentence, and not in a list of labelled facts."""
    text = span.cell.text
    before, after = _DIVIDER.split(text[: span.start])[-1], _DIVIDER.split(text[span.end :])[0]
    return len(before.split()) + len(after.split()) > 9


def value_after(document: DocumentText, label: Token) -> Span | None:
    """The text that a label introduces: the rest of its cell, the next cell, or the cell below."""
    cell = label.cell
    rest = cell.text[label.end :]
    start = label.end + len(rest) - len(rest.lstrip(" :.-–—#)"))
    if start < len(cell.text):
        end = cell.text.find("|", start)
        return Span(cell, start, len(cell.text[:end].rstrip()) if end > start else len(cell.text))
    right, below = beside(cell, 1), document.neighbour(cell, 1)
    if right and right.text == ":":
        right = beside(right, 1)
    is_label = right and (right.text.endswith(":") or (right.tokens and all(t.senses for t in right.tokens)))
    near = right and (right.left - cell.right < 14 * cell.height or right.text.startswith(":") or not below)
    other = right if near and not (is_label and below) else below
    if other is None:
        return None
    return Span(other, len(other.text) - len(other.text.lstrip(" :")), len(other.text))
