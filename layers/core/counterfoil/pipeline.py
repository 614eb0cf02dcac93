"""The one pipeline: bytes, pages of words, fields with evidence, rule results.

The command, the Python call and the OCR function all run `process`. They differ only in their `Memory`.
"""

import logging
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import TYPE_CHECKING

from counterfoil.domain.documents.page import Page, PageReading, ParseMode
from counterfoil.domain.errors import Code, CounterfoilError
from counterfoil.domain.invoice.catalogue import STANDARD, Catalogue
from counterfoil.domain.invoice.checks import Checks
from counterfoil.domain.invoice.corrections import keep_typed
from counterfoil.domain.invoice.extraction import Extraction
from counterfoil.domain.suppliers.lessons import LearnedSeller, LessonsUsed
from counterfoil.extraction.fields import find_fields
from counterfoil.extraction.second_look import LookAgain
from counterfoil.validation.check import check

if TYPE_CHECKING:
    from counterfoil.reading.reader import PageImage, Reader

logger = logging.getLogger(__name__)


class Memory:
    """What is kept of a document and of its tenant. This one keeps nothing."""

    is_kept = False
    """Whether to draw page images, and to look for lessons."""
    pages_done = 0
    """How many pages an earlier run has read."""
    earlier: Extraction | None = None
    """The document's data before this reading. What a person typed there stays."""

    def keep(self, reading: PageReading, image: "PageImage | None") -> None:
        """Called as each page is read. It may raise, to stop there."""

    def done_pages(self) -> list[PageReading]:
        return []

    def sellers(self, clues: list[str]) -> Sequence[LearnedSeller]:
        return []


@dataclass(frozen=True)
class Outcome:
    readings: list[PageReading]
    extraction: Extraction
    catalogue: Catalogue = STANDARD
    lessons_used: LessonsUsed | None = None

    @cached_property
    def checks(self) -> Checks:
        """For the document alone. The service runs the rules as it stores it, with the tenant's history."""
        return check(self.extraction, catalogue=self.catalogue)

    @property
    def pages(self) -> list[Page]:
        return [reading.page for reading in self.readings]

    @property
    def notices(self) -> list[str]:
        """What the user should know about how the pages were read."""
        return list(dict.fromkeys(notice for reading in self.readings for notice in reading.notices))

    @property
    def readers(self) -> list[str]:
        pages = (page for reading in self.readings for page in (reading.page, reading.second) if page)
        return list(dict.fromkeys(name for page in pages for name in page.reader.split("+")))

    @property
    def text(self) -> str:
        return "\n\n".join(page.text for page in self.pages)


def process(
    data: bytes,
    reader: "Reader",
    mode: ParseMode = "single",
    catalogue: Catalogue = STANDARD,
    memory: Memory | None = None,
) -> Outcome:
    """Reads one file, or raises a `CounterfoilError` that says why it cannot be read."""
    memory, fresh = memory or Memory(), []
    for reading, image in reader.pages(data, mode=mode, start=memory.pages_done, images=memory.is_kept):
        memory.keep(reading, image)
        fresh.append(reading)
    readings = [*memory.done_pages(), *fresh]
    extraction = _fields(readings, reader.embedded(data), catalogue, partial(reader.look_again, data))
    lessons_used = _use_lessons(readings, extraction, catalogue, memory) if memory.is_kept else None
    if memory.earlier:
        extraction = keep_typed(extraction, memory.earlier)
    return Outcome(readings, extraction, catalogue, lessons_used)


def _fields(
    readings: list[PageReading], embedded: Extraction | None, catalogue: Catalogue, look_again: LookAgain
) -> Extraction:
    try:
        return find_fields(readings, embedded, catalogue, look_again)
    except Exception as error:
        # The same words would fail the same way again, so there is no point in another attempt.
        logger.exception("extraction failed")
        raise CounterfoilError(
            Code.READING_FAILED, "The pages were read, but finding their fields failed."
        ) from error


def _use_lessons(
    readings: list[PageReading], extraction: Extraction, catalogue: Catalogue, memory: Memory
) -> LessonsUsed | None:
    """Improves the extraction in place, if its seller has been learned."""
    from counterfoil.learning import lessons, sellers

    text = sellers.text_of([reading.page for reading in readings], extraction)
    seller = sellers.recognise(
        text, extraction.invoice, memory.sellers(sellers.clues(text, extraction.invoice))
    )
    return lessons.apply(seller, text, extraction, catalogue) if seller else None
