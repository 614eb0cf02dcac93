"""GSTINs, PANs and other tax ids, wherever they stand."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from counterfoil.extraction.mending import fit_shape, mend, mend_note
from counterfoil.extraction.text.captions import Caption, caption_of
from counterfoil.extraction.text.document_text import DocumentText
from counterfoil.extraction.text.layout import Cell, Span
from counterfoil.extraction.weighing import CERTAIN, UNSURE, Found, plainly
from counterfoil.standards import gst
from counterfoil.standards.identifiers import compact, is_vat_id, vat_country

_GSTIN_SHAPE = "99AAAAA9999AXXX"
_FIFTEEN = re.compile(r"(?=([0-9OIlSZB]{2} ?[A-Za-z0-9]{10} ?[A-Za-z0-9] ?[A-Za-z0-9] ?[A-Za-z0-9]))")
_PREFIXED = re.compile(
    r"(?<![A-Za-z0-9])(?!ID )[A-Z]{2}[ -]?[A-Z0-9]{0,2}(?:[ .-]?\d){6,12}(?:[ .]?[A-Z]{1,2}\d{0,2}\b)?"
)
_LABELLED = re.compile(
    r"(?<![\w/-])[A-Z]{0,4}-?\d(?:[ ./-]?\d){5,14}(?:[ -]?[A-Z]{1,2}\d{0,4}\b|[A-Z0-9]{1,3}\b)?"
)


@dataclass(eq=False)
class TaxId:
    field: str
    """`gstin`, `pan` or `tax_id`."""
    found: Found
    caption: Caption

    @property
    def cell(self) -> Cell:
        return self.found.spans[0].cell


def _gstins(cell: Cell) -> Iterator[Found]:
    scanned = cell.scanned
    taken = 0
    for match in _FIFTEEN.finditer(cell.text):
        start, end = match.span(1)
        if start < taken or cell.text[start - 1 : start].isdigit():
            continue
        span, printed = Span(cell, start, end), compact(match[1].replace("l", "1") if scanned else match[1])
        shaped = fit_shape(printed, _GSTIN_SHAPE) if scanned and not gst.is_gstin(printed) else printed
        slips = sum(a != b for a, b in zip(printed, shaped, strict=True))
        if not gst.GSTIN.fullmatch(shaped) or slips > 2:
            continue
        taken = end
        if gst.is_gstin(printed):
            yield Found(
                printed, CERTAIN, [span], mend_note(match[1], printed) if "l" in match[1] and scanned else ""
            )
        elif scanned and (mended := mend(shaped, _is_usual_gstin)):
            yield Found(mended, 0.95 if mended == shaped else UNSURE, [span], mend_note(match[1], mended))
        elif not cell.text[end : end + 1].isalnum():
            yield plainly(printed, [span], UNSURE if scanned else 0.95)


def _is_usual_gstin(text: str) -> bool:
    """A check character fits one text in 36 by chance, so a mend must also have the commonest shape."""
    return gst.is_gstin(text) and bool(gst.PAN.fullmatch(text[2:12])) and text[13] == "Z"


def _vat_ids(document: DocumentText, cell: Cell) -> Iterator[Found]:
    taken = 0
    for match in _PREFIXED.finditer(cell.text):
        if not vat_country(match[0]):
            continue
        ends = [match.end(), *(match.start() + space.start() for space in re.finditer(" ", match[0]))]
        valid = [end for end in ends if is_vat_id(cell.text[match.start() : end])]
        span = Span(cell, match.start(), max(valid, default=match.end()))
        if valid:
            yield Found(compact(span.text), CERTAIN, [span])
        elif caption_of(document, span, "tax_id", "tax").tail(3).has("tax_id", "tax"):
            yield plainly(compact(span.text), [span], 0.85)
        taken = match.end()
    for match in _LABELLED.finditer(cell.text, taken):
        span = Span(cell, *match.span())
        label = caption_of(document, span, "tax_id").tail(3)
        plain = not any(
            t.is_money or t.kind == "date" for t in cell.tokens if t.start == span.start and t.end == span.end
        )
        bare_tax = (
            label.tail(2).has("tax") and label.tail(1).has("tax", "number") and len(compact(span.text)) > 8
        )
        if (
            plain
            and (label.has("tax_id") or bare_tax)
            and not label.tail(1).has("contact", "registration", "iban")
        ):
            yield plainly(span.text, [span], 0.85)


def find_tax_ids(document: DocumentText) -> list[TaxId]:
    ids = []
    for cell in document.cells:
        if sum(map(str.isdigit, cell.text)) < 4 or len(cell.text) < 7:
            continue
        found = [("gstin", gstin) for gstin in _gstins(cell)]
        for match in re.finditer(rf"\b{gst.PAN.pattern}\b", cell.text):
            if caption_of(document, span := Span(cell, *match.span()), "pan").has("pan"):
                found.append(("pan", plainly(match[0], [span])))
        if not found:
            found = [("tax_id", vat_id) for vat_id in _vat_ids(document, cell)]
        ids += [TaxId(name, value, caption_of(document, value.spans[0], "tax_id")) for name, value in found]
    return ids
