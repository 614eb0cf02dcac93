"""The whole pipeline for one file: bytes, pages of words, fields with evidence, rule results."""

from dataclasses import dataclass

from counterfoil.domain.documents.page import ParseMode
from counterfoil.domain.invoice.checks import Checks
from counterfoil.domain.invoice.extraction import Extraction
from counterfoil.extraction.extract import extract
from counterfoil.reading.reader import Reader
from counterfoil.validation.check import check


@dataclass(frozen=True)
class Outcome:
    extraction: Extraction
    checks: Checks
    notices: list[str]
    """What the user should know about how the pages were read."""
    text: str


def process(data: bytes, reader: Reader, mode: ParseMode = "single") -> Outcome:
    """Reads and checks one file, or raises a `CounterfoilError` that says why it cannot be read."""
    readings = [reading for reading, _ in reader.pages(data, mode=mode)]
    extraction = extract(readings, reader.embedded(data))
    notices = dict.fromkeys(notice for reading in readings for notice in reading.notices)
    text = "\n\n".join(reading.page.text for reading in readings)
    return Outcome(extraction, check(extraction), list(notices), text)
