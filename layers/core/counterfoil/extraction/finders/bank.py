"""Where and on what terms to pay."""

import re
from collections.abc import Iterator

from counterfoil.extraction.mending import fit_shape, mend, mend_note
from counterfoil.extraction.text.captions import caption_of, value_after
from counterfoil.extraction.text.document_text import DocumentText
from counterfoil.extraction.text.layout import Cell, Span
from counterfoil.extraction.weighing import UNSURE, Fields, Found, plainly
from counterfoil.standards import gst
from counterfoil.standards.identifiers import compact, is_bic, is_iban

_IBAN = re.compile(r"(?:(?<![A-Za-z0-9])|(?<=IBAN))[A-Z]{2} ?[0-9O]{2}(?:[ .-]?[A-Z0-9]){11,32}")
_BIC = re.compile(r"\b[A-Z]{4} ?[A-Z]{2} ?[A-Z0-9]{2}(?: ?[A-Z0-9]{3})?\b")
_IFSC = re.compile(r"\b[A-Z]{4}[0O][A-Z0-9]{6}\b")
_ACCOUNT = re.compile(r"(?<![\w/-])\d(?:[ -]?\d){4,19}(?![\w/]|[.,]\d)")
_BANKING = frozenset({"bank", "branch", "ifsc", "iban", "bic", "payee"})
_SHORTEST_IBAN = 15


def _ibans(document: DocumentText, cell: Cell) -> Iterator[Found]:
    for match in _IBAN.finditer(cell.text):
        ends = [match.end(), *(match.start() + gap.start() for gap in re.finditer("[ .-]", match[0]))]
        spans = [Span(cell, match.start(), end) for end in sorted(ends, reverse=True)]
        spans = [span for span in spans if len(compact(span.text)) >= _SHORTEST_IBAN]
        if valid := next((span for span in spans if is_iban(span.text)), None):
            yield Found(compact(valid.text), 0.98, [valid])
        elif spans and caption_of(document, spans[0], "iban").has("iban"):
            read = compact(spans[0].text)
            mended = mend(read, is_iban) if cell.scanned else ""
            yield Found(mended or read, 0.9 if mended else 0.5, spans[:1], mended and mend_note(read, mended))


def _near_a_bank(document: DocumentText, cell: Cell) -> bool:
    index = cell.row.index
    return any(row.senses & _BANKING for row in document.rows[max(0, index - 3) : index + 4])


def _codes(document: DocumentText, cell: Cell) -> Iterator[tuple[str, Found]]:
    for found in _ibans(document, cell):
        yield "iban", found
    for match in _BIC.finditer(cell.text):
        span = Span(cell, *match.span())
        if caption_of(document, span, "bic").tail(2).has("bic") and is_bic(match[0]):
            yield "bic", plainly(compact(match[0]), [span])
    for match in _IFSC.finditer(cell.text):
        code, span = fit_shape(match[0], "AAAA9XXXXXX"), Span(cell, *match.span())
        if gst.IFSC.fullmatch(code) and caption_of(document, span, "ifsc").has("ifsc"):
            yield (
                "ifsc_code",
                plainly(code, [span], note="" if code == match[0] else mend_note(match[0], code)),
            )
    for match in _ACCOUNT.finditer(cell.text):
        span = Span(cell, *match.span())
        label = caption_of(document, span, "account").tail(3)
        if label.has("account") and not label.has("buyer", "iban") and not label.tail(1).has("branch"):
            yield "account_number", plainly(match[0].replace(" ", ""), [span], 0.9)


def _bank_name(document: DocumentText, cell: Cell) -> Found | None:
    for token in cell.tokens:
        if "bank" not in token.senses:
            continue
        if re.match(r" ?:", cell.text[token.end :]) or token.text == cell.text:
            value = value_after(document, token)
            if value and not any(map(str.isdigit, value.text[:6])) and ":" not in value.text[:16]:
                end = re.search(r" [|·•-] |,| +\S+ ?:| IBAN|$", value.text)
                span = Span(value.cell, value.start, value.start + (end.start() if end else 0))
                return plainly(span.text, [span], UNSURE)
    return None


def _terms(document: DocumentText, cell: Cell) -> Found | None:
    label = cell.tokens[0]
    value = value_after(document, label) if "terms" in label.senses else None
    if not value or len(value.text) > 120 or any("greeting" in t.senses for t in cell.tokens[:3]):
        return None
    says_when = value.row is cell.row and value.cell.senses & {"due", "paid", "tender"}
    return plainly(value.text, [value], UNSURE) if says_when or any(map(str.isdigit, value.text)) else None


def find_payment(document: DocumentText) -> Fields:
    fields: Fields = {}
    for cell in document.cells:
        found = list(_codes(document, cell)) if len(cell.text) > 4 and not cell.text.islower() else []
        if "debited" in cell.senses:  # the buyer's own account
            continue
        if "bank" in cell.senses and (name := _bank_name(document, cell)):
            found.append(("bank_name", name))
        if "terms" in cell.senses and (terms := _terms(document, cell)):
            found.append(("payment_terms", terms))
        for field, value in found:
            if field == "account_number" and not _near_a_bank(document, cell):
                continue
            earlier = fields.setdefault(f"payment.{field}", value)
            if value.confidence > earlier.confidence + 0.3:
                fields[f"payment.{field}"] = value
    return fields
