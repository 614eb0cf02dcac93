"""For callers that have pages of words. `counterfoil.extract` takes a file, and also runs the rules."""

from collections.abc import Sequence

from counterfoil.domain.documents.page import PageReading
from counterfoil.domain.invoice.extraction import Extraction
from counterfoil.extraction.fields import find_fields


def extract(readings: Sequence[PageReading], embedded: Extraction | None = None) -> Extraction:
    """As `find_fields`, but with 0 for a figure that was not read, as the API has it."""
    found = find_fields(readings, embedded)
    return found.model_copy(update={"invoice": found.invoice.filled()})
