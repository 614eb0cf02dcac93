"""From pages of words to an invoice with evidence."""

from collections.abc import Sequence

from counterfoil.domain.documents.page import PageReading
from counterfoil.domain.invoice.catalogue import STANDARD, Catalogue
from counterfoil.domain.invoice.extraction import Extraction, Provenance
from counterfoil.extraction.assembly import Facts, assemble, facts_from
from counterfoil.extraction.dual import merge_readings, on_served_words
from counterfoil.extraction.finders.custom import find_custom
from counterfoil.extraction.invoice import read_invoice
from counterfoil.extraction.parts import InvoicePages, find_parts
from counterfoil.extraction.shear import with_rows_straightened
from counterfoil.extraction.sources import apply_codes, coded_totals, find_codes, with_embedded
from counterfoil.extraction.text.document_text import DocumentText

NO_INVOICE = "This does not look like an invoice or a receipt."


def find_fields(
    readings: Sequence[PageReading], embedded: Extraction | None = None, catalogue: Catalogue = STANDARD
) -> Extraction:
    """The file's invoice, or its first if it holds several. `embedded` is its e-invoice XML, if any."""
    if embedded and all(reading.page.reader == "xml" for reading in readings):
        if catalogue.custom:
            _add_custom(
                embedded, [DocumentText.read([reading.page for reading in readings])], readings, catalogue
            )
        return embedded
    unread = [hold for reading in readings for hold in reading.holds]
    document = DocumentText.read([reading.page for reading in readings])
    parts = find_parts(document)
    if parts:
        document = document.of_pages(parts[0].pages)
        readings = [reading for reading in readings if reading.page.index in parts[0].pages]
    codes = find_codes([reading.page for reading in readings])
    fields, holds = read_invoice(document, coded_totals(codes))
    fields = with_rows_straightened(document, fields, coded_totals(codes)) if fields else fields
    facts: Facts = facts_from(fields)

    texts = [document]
    provenance: dict[str, Provenance] = {}
    if any(reading.second for reading in readings):
        second = DocumentText.read([reading.second or reading.page for reading in readings])
        texts.append(second)
        others = facts_from(read_invoice(second, coded_totals(codes))[0])
        facts, provenance = merge_readings(
            facts, on_served_words(others, [reading.page for reading in readings])
        )

    disagreements = apply_codes(document, facts, codes)
    if embedded:
        extraction = with_embedded(document, facts, embedded)
    else:
        extraction = assemble(facts)
        extraction.holds = holds if facts else [NO_INVOICE]
    if codes:
        extraction.compared.append("qr")
        extraction.disagreements += disagreements
    extraction.provenance = {
        path: source
        for path, source in provenance.items()
        if path in extraction.evidence and not extraction.evidence[path].element
    }
    if len(parts) > 1:
        extraction.parts = [(part.pages[0], part.last_page) for part in parts]
        extraction.holds.insert(0, _several(parts))
    # These come first, as a page that was not read explains whatever else is missing.
    extraction.holds = list(dict.fromkeys([*unread, *extraction.holds]))
    _add_custom(extraction, texts, readings, catalogue)
    return extraction


def _add_custom(
    extraction: Extraction,
    texts: Sequence[DocumentText],
    readings: Sequence[PageReading],
    catalogue: Catalogue,
) -> None:
    """`texts` has a second reading in dual mode."""
    facts, *second = (facts_from(find_custom(text, catalogue, extraction)) for text in texts)
    if second:
        others = on_served_words(second[0], [reading.page for reading in readings])
        facts, provenance = merge_readings(facts, others)
        extraction.provenance |= provenance
    for path, fact in facts.items():
        extraction.assign(path, fact.value, catalogue)
        extraction.confidence[path], extraction.evidence[path] = fact.confidence, fact.evidence


def _several(parts: Sequence[InvoicePages]) -> str:
    first, last = parts[0].pages[0] + 1, parts[0].last_page + 1
    pages = f"page {first}" if first == last else f"pages {first} to {last}"
    return f"The file holds {len(parts)} different invoices. Only the first, on {pages}, was extracted."
