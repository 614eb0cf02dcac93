"""From pages of words to an invoice with evidence."""

from collections.abc import Sequence
from decimal import Decimal

from counterfoil.domain.documents.page import PageReading
from counterfoil.domain.invoice.catalogue import STANDARD, Catalogue
from counterfoil.domain.invoice.extraction import Extraction, Provenance
from counterfoil.extraction.assembly import Facts, assemble, facts_from
from counterfoil.extraction.calibration import calibrated
from counterfoil.extraction.dual import merge_readings, on_served_words
from counterfoil.extraction.finders.custom import find_custom
from counterfoil.extraction.invoice import read_invoice, without_a_guessed_number
from counterfoil.extraction.model import Model, trained
from counterfoil.extraction.parts import InvoicePages, find_parts
from counterfoil.extraction.ranking import Ranker
from counterfoil.extraction.second_look import LookAgain, with_a_second_look
from counterfoil.extraction.sources import apply_codes, coded_totals, find_codes, with_embedded
from counterfoil.extraction.text.document_text import DocumentText

NO_INVOICE = "This does not look like an invoice or a receipt."


def find_fields(
    readings: Sequence[PageReading],
    embedded: Extraction | None = None,
    catalogue: Catalogue = STANDARD,
    look_again: LookAgain | None = None,
    model: Model | None = None,
) -> Extraction:
    """The file's invoice, or its first if it holds several. `embedded` is its e-invoice XML, if any."""
    if embedded and all(reading.page.reader == "xml" for reading in readings):
        if catalogue.custom:
            _add_custom(
                embedded, [DocumentText.read([reading.page for reading in readings])], readings, catalogue
            )
        return embedded
    unread = [hold for reading in readings for hold in reading.holds]
    model = model or trained()
    document, readings, parts = first_invoice(readings, model)
    codes = find_codes([reading.page for reading in readings])
    facts, holds = _facts(document, model, coded_totals(codes), look_again)

    texts = [document]
    provenance: dict[str, Provenance] = {}
    if any(reading.second for reading in readings):
        second = DocumentText.read([reading.second or reading.page for reading in readings])
        texts.append(second)
        others, _ = _facts(second, model, coded_totals(codes))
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
        extraction.parts = [(part.pages[0] if at else 0, part.last_page) for at, part in enumerate(parts)]
        extraction.holds.insert(0, _several(parts))
    # These come first, as a page that was not read explains whatever else is missing.
    extraction.holds = list(dict.fromkeys([*unread, *extraction.holds]))
    _add_custom(extraction, texts, readings, catalogue)
    return extraction


def first_invoice(
    readings: Sequence[PageReading], model: Model
) -> tuple[DocumentText, list[PageReading], list[InvoicePages]]:
    """Its text and its pages, without any copies, and all the invoices of the file."""
    document = DocumentText.read([reading.page for reading in readings])
    if not (parts := find_parts(document, model)):
        return document, list(readings), []
    own = parts[0].pages
    return document.of_pages(own), [reading for reading in readings if reading.page.index in own], parts


def _facts(
    document: DocumentText, model: Model, coded: Sequence[Decimal], look_again: LookAgain | None = None
) -> tuple[Facts, list[str]]:
    ranker = Ranker(model, document)
    fields, holds = read_invoice(document, ranker, coded)
    if look_again:
        fields = with_a_second_look(fields, look_again)
    return facts_from(without_a_guessed_number(calibrated(fields, model, ranker.context))), holds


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
