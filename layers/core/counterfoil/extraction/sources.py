"""Sets the page beside what the file also says in exact form: embedded XML and QR codes."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from difflib import SequenceMatcher

from counterfoil.domain.documents.page import Page
from counterfoil.domain.invoice.barcodes import PAYMENT_KINDS, CodePayload, decode
from counterfoil.domain.invoice.catalogue import STANDARD
from counterfoil.domain.invoice.extraction import SURE, Disagreement, Evidence, Extraction
from counterfoil.domain.invoice.kinds import Kind, Value
from counterfoil.extraction.assembly import Fact, Facts, agree, assemble, evidence_of, facts_of
from counterfoil.extraction.mending import shape_of
from counterfoil.extraction.text.document_text import DocumentText
from counterfoil.extraction.text.folding import squash
from counterfoil.extraction.text.layout import Span
from counterfoil.extraction.weighing import CERTAIN, UNSURE, Found
from counterfoil.standards import gst

# What a forger would change, and what is printed just as it is stored.
_COMPARED = (
    *(
        "invoice.invoice_number",
        "invoice.invoice_date",
        "invoice.due_date",
        "invoice.currency",
        "invoice.irn",
    ),
    *("seller.name", "seller.gstin", "buyer.gstin", "payment.iban", "totals.tax", "totals.total"),
)
_A_GUESS = 0.6

Code = tuple[CodePayload, Evidence]


def find_codes(pages: Sequence[Page]) -> list[Code]:
    return [
        (payload, Evidence(page=page.index, box=code.box, note="From the QR code."))
        for page in pages
        for code in page.barcodes
        if (payload := decode(code.text))
    ]


def coded_totals(codes: Sequence[Code]) -> list[Decimal]:
    return [Decimal(code.fields["totals.total"]) for code, _ in codes if "totals.total" in code.fields]


def _printed(document: DocumentText, path: str, value: Value) -> Span | None:
    """Where the page shows this value, if it does."""
    if isinstance(value, Decimal):
        return next((t for t in document.tokens() if t.is_money and abs(t.value) == abs(value)), None)
    if STANDARD[path].kind is Kind.DATE:
        return next((t for t in document.tokens() if str(value) in map(str, t.days)), None)
    wanted = squash(str(value))
    for cell in document.cells:
        if len(wanted) > 8 and wanted in squash(cell.text):
            return cell.span
        if any(wanted == squash(word) for word in (cell.text, *cell.text.split())):
            return cell.span
    return None


def _alike(one: str, other: str) -> bool:
    one, other = squash(one), squash(other)
    return one in other or other in one or SequenceMatcher(None, one, other).ratio() > 0.6


def _contradicts(document: DocumentText, path: str, on_page: Fact, value: Value) -> bool:
    """A doubtful reading that differs is more likely a wrong choice, if the page shows the exact value too."""
    if path not in _COMPARED or on_page.confidence < _A_GUESS or not on_page.evidence.token_ids:
        return False
    if document.scanned and isinstance(value, str) and shape_of(value) == shape_of(str(on_page.value)):
        return False
    if path == "seller.name" and _alike(str(value), str(on_page.value)):
        return False
    shown = _printed(document, path, value) is not None
    if path in ("invoice.currency", "seller.name", "invoice.due_date", "payment.iban"):
        return on_page.confidence >= (_A_GUESS if path == "payment.iban" else SURE) and not shown
    return on_page.confidence >= SURE or not shown


def _misread(document: DocumentText, path: str, on_page: Fact, value: Value) -> bool:
    """Whether a scan's identifier is the code's with a slip or two, and has no check to say otherwise."""
    read = str(on_page.value)
    checked = gst.is_gstin(read) and not on_page.evidence.note
    slips = sum(a != b for a, b in zip(read, str(value), strict=False))
    return document.scanned and path.endswith(("gstin", "irn")) and not checked and slips <= 3


def _claims(code: CodePayload, facts: Facts) -> Iterator[tuple[str, Value]]:
    for path, value in code.fields.items():
        if path == "totals.amount_due" and not (path in facts and facts[path].value):
            if "totals.total" in facts:
                yield "totals.total", value
        elif path == "invoice.invoice_type":
            if value != "tax_invoice":
                yield path, value
        elif not (code.kind in PAYMENT_KINDS and path == "invoice.currency" and path in facts):
            yield path, value


def apply_codes(document: DocumentText, facts: Facts, codes: Sequence[Code]) -> list[Disagreement]:
    """Confirms and completes the facts. Where a code contradicts the page, the printed value stays."""
    disagreements = []
    for code, evidence in codes:
        for path, value in _claims(code, facts):
            on_page = facts.get(path)
            names_a_payee = code.kind in PAYMENT_KINDS and STANDARD[path].kind in (Kind.NAME, Kind.ADDRESS)
            coded = Fact(
                value, UNSURE if names_a_payee else 0.95, evidence.model_copy(update={"text": str(value)})
            )
            rounded = isinstance(value, Decimal) and code.kind in ("gst", "upi") and on_page is not None
            if on_page is None:
                facts[path] = coded
            elif agree(path, on_page.value, value):
                facts[path] = replace(on_page, confidence=CERTAIN)
            elif names_a_payee or (rounded and abs(Decimal(on_page.value) - Decimal(value)) < 1):
                continue
            elif not _misread(document, path, on_page, value) and (
                _contradicts(document, path, on_page, value) or isinstance(value, Decimal)
            ):
                disagreements.append(_disagreement(path, "qr", on_page, value))
                facts[path] = replace(on_page, confidence=min(on_page.confidence, UNSURE))
            elif path in _COMPARED or on_page.confidence < SURE:
                note = f"From the QR code. The page was read as {on_page.value}."
                facts[path] = replace(coded, evidence=coded.evidence.model_copy(update={"note": note}))
    return disagreements


def _disagreement(path: str, source: str, on_page: Fact, value: Value) -> Disagreement:
    return Disagreement.model_validate(
        {"path": path, "source": source, "on_page": str(on_page.value), "in_source": str(value)}
    )


def with_embedded(document: DocumentText, on_pages: Facts, embedded: Extraction) -> Extraction:
    """The XML's values, placed on the page where it shows them. The page only fills the XML's gaps."""
    facts = facts_of(embedded)
    disagreements = []
    for path, fact in facts.items():
        on_page = on_pages.get(path)
        place = None
        if on_page and agree(path, on_page.value, fact.value):
            place = on_page.evidence
        elif on_page and _contradicts(document, path, on_page, fact.value):
            if not (path == "totals.total" and on_page.value == embedded.invoice.totals.amount_due):
                disagreements.append(_disagreement(path, "xml", on_page, fact.value))
        elif path in _COMPARED and (span := _printed(document, path, fact.value)):
            place = evidence_of(Found(fact.value, fact.confidence, [span]))
        if place and place.token_ids:
            where = place.model_dump(include={"page", "box", "token_ids", "text"})
            facts[path] = replace(fact, evidence=fact.evidence.model_copy(update=where))
    lists = {"line_items": embedded.invoice.line_items, "tax_breakdown": embedded.invoice.tax_breakdown}
    for path, fact in on_pages.items():
        is_gap = not path.startswith("totals.") and not lists.get(path.partition("[")[0])
        if is_gap and (fact.confidence >= UNSURE or "[" in path):
            facts.setdefault(path, fact)
    merged = assemble(facts)
    merged.disagreements, merged.holds = disagreements, list(embedded.holds)
    merged.compared = ["xml"] if on_pages else []
    return merged
