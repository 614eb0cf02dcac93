"""The pages of one invoice, scanned into tokens, with the ways to move about them."""

import itertools
from collections.abc import Iterator, Sequence
from functools import cached_property
from statistics import median

from counterfoil.domain.documents.page import Page
from counterfoil.extraction.text import locales
from counterfoil.extraction.text.arrangement import arrange
from counterfoil.extraction.text.layout import Cell, Row, Span, Token
from counterfoil.extraction.text.lexicon import MAIN_LANGUAGES, detect_languages, lexicon_for
from counterfoil.extraction.text.numbers import decimal_mark
from counterfoil.extraction.text.scanner import LETTERS, Scanner
from counterfoil.extraction.text.vocabulary import languages_by_script


class DocumentText:
    def __init__(self, rows: Sequence[Row], languages: tuple[str, ...], mark: str) -> None:
        self.rows = rows
        self.languages = languages
        """The languages beside English, the likeliest first."""
        self.mark = mark
        for index, row in enumerate(rows):
            row.index = index

    @classmethod
    def read(cls, pages: Sequence[Page]) -> "DocumentText":
        rows = [row for page in pages for row in arrange(page)]
        texts = [cell.folded for row in rows for cell in row.cells]
        words = [word for text in texts for word in LETTERS.findall(text)]
        languages = detect_languages([*words, *map("".join, itertools.pairwise(words))])
        document = cls(rows, languages, decimal_mark(texts))
        document._scan((*languages, "en"))
        # Loading a language's months takes time, so those of other languages are a last resort.
        if rows and not any(token.kind == "date" for token in document.tokens()):
            document._scan((*languages, *MAIN_LANGUAGES))
        return document

    def _scan(self, month_languages: tuple[str, ...]) -> None:
        symbols = locales.currency_symbols(self.languages)
        by_script = languages_by_script("".join(cell.folded for cell in self.cells))
        scanner = Scanner(
            lexicon_for(self.languages, by_script),
            locales.months(month_languages),
            symbols,
            self.mark,
            self.languages,
        )
        for row in self.rows:
            scanner.scan(row)

    def of_pages(self, indexes: Sequence[int]) -> "DocumentText":
        """Some of the pages. Their rows are numbered anew, so the whole is not to be used afterwards."""
        wanted = set(indexes)
        return DocumentText([row for row in self.rows if row.page.index in wanted], self.languages, self.mark)

    @cached_property
    def cells(self) -> list[Cell]:
        return [cell for row in self.rows for cell in row.cells]

    def tokens(self) -> Iterator[Token]:
        return (token for row in self.rows for token in row.tokens)

    @cached_property
    def first_page(self) -> list[Row]:
        return [row for row in self.rows if row.page is self.rows[0].page]

    @cached_property
    def scanned(self) -> bool:
        return 4 * sum(cell.scanned for cell in self.cells) > len(self.cells)

    @cached_property
    def text_height(self) -> float:
        return median(cell.height for cell in self.cells) if self.cells else 1.0

    @cached_property
    def is_narrow(self) -> bool:
        """Whether the text is as few characters wide as a till roll's."""
        cells = [cell for row in self.first_page for cell in row.cells if len(cell.text) > 5]
        if len(cells) < 4:
            return False
        character = median((cell.right - cell.left) / len(cell.text) for cell in cells)
        return max(cell.right for cell in cells) - min(cell.left for cell in cells) < 62 * character

    def prominence(self, cell: Cell) -> float:
        """From 0 for body text to 1 for a title."""
        return min(1.0, max(0.0, cell.height / self.text_height - 1.1) * 2)

    def rows_from(self, row: Row, step: int) -> Iterator[Row]:
        """The rows below (1) or above (-1) on the same page, nearest first."""
        index = row.index + step
        while 0 <= index < len(self.rows) and self.rows[index].page is row.page:
            yield self.rows[index]
            index += step

    def neighbour(self, of: Cell | Span, step: int, reach: float = 2.6) -> Cell | None:
        """The nearest cell below (1) or above (-1), within `reach` heights of the text."""
        cell = of if isinstance(of, Cell) else of.cell
        left, right, farthest = of.left, of.right, reach * max(cell.height, self.text_height)
        for row in self.rows_from(cell.row, step):
            if abs(row.y - cell.y) > farthest:
                break
            nearest, most = None, 0.0
            for other in row.cells:
                if other.left < right and (shared := min(right, other.right) - max(left, other.left)) > most:
                    nearest, most = other, shared
            if nearest:
                return nearest
        return None


def beside(cell: Cell, step: int) -> Cell | None:
    """The next cell to the right (1) or left (-1)."""
    place = cell.row.cells.index(cell) + step
    return cell.row.cells[place] if 0 <= place < len(cell.row.cells) else None
