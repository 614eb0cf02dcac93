"""The invoice's own number, and the buyer's order number."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import islice

from counterfoil.extraction.finders.codes import LABELS, OWN_KINDS, codes_in, wrapped_end
from counterfoil.extraction.finders.kind import title_in
from counterfoil.extraction.mending import shape_of
from counterfoil.extraction.ranking import Ranker
from counterfoil.extraction.signals import named, of_label, of_place, of_reading, scaled
from counterfoil.extraction.text.captions import Caption, caption_of, in_prose, words_of
from counterfoil.extraction.text.document_text import DocumentText
from counterfoil.extraction.text.folding import squash
from counterfoil.extraction.text.layout import Row, Span
from counterfoil.extraction.text.lexicon import senses_in
from counterfoil.extraction.weighing import A_GUESS, Candidate, Contender, Found

_FOREIGN = senses_in(
    "aside order previous buyer seller account contact tax_id registration bank branch staff tender paid page "
    "street address code hsn pan irn iban ifsc state description quantity ship_to payee"
)
_NOT_A_NUMBER = frozenset({"total", "amount", "due", "terms", "price", "days"})
_MOST_CODES = 300
_QUALIFIES = frozenset({"number", "date", "total", "reference", "previous", "aside", "order", *OWN_KINDS})


def _label(document: DocumentText, span: Span) -> Caption:
    caption = caption_of(document, span, *LABELS)
    words = caption.tail(4).words
    if words and not caption.above and all("number" in word.senses for word in words):
        title = title_in(words[0].cell)  # as in "Invoice (380) no. 55"
        words = [title, *words] if title and title not in words else words
    # "Invoice for order 55" and "Order 55, invoice no." are each named by their last noun.
    nouns = [i for i, word in enumerate(words) if word.senses & {*OWN_KINDS, "receipt"}]
    if nouns:
        earlier = words[max(0, nouns[-1] - 2) : nouns[-1]]
        words = [word for word in earlier if word.senses & _QUALIFIES] + words[nouns[-1] :]
    return Caption(words, caption.above)


def _own_signals(
    document: DocumentText, span: Span, label: Caption, kind: str, title: Span | None
) -> dict[str, float]:
    own, numbered = label.has(*OWN_KINDS), label.has("number")
    foreign = label.senses & (_FOREIGN | {"other_document"})
    if own and any(word.senses & {*OWN_KINDS} and word.senses & _FOREIGN for word in label.words):
        foreign = frozenset()
    above = document.neighbour(span, -1, reach=3.5)
    alone = span.end - span.start >= len(span.cell.text) - 2
    near = document.rows[max(0, span.row.index - 1) : span.row.index + 2]
    first_in_cell = not any(map(str.isdigit, span.cell.text[: span.start]))
    says_no = len(label.words) == 1 and numbered and label.words[0].text != "#" and len(span.text) > 3
    says_no = says_no and label.words[0].start == 0 and label.words[0].cell is span.row.cells[0]
    unknown = bool(label.strangers) and not (own or label.has("receipt", "document"))
    opens_an_address = span.start < 3 and bool(re.match(r", [^\W\d_]{3}", span.cell.text[span.end :]))
    after_a_colon = span.cell.text[: span.start].rstrip().endswith(":") and not label.strangers
    corrects = kind in ("credit_note", "debit_note")
    # "Chk 3905", whatever stands in the columns before it.
    beside = [word for word in label.words if word.cell is span.cell][-2:]
    till = Caption(beside[-1:] if beside and "number" not in beside[-1].senses else beside)
    is_check = kind == "receipt" and till.has("document", "receipt") and not till.senses & _FOREIGN
    return {
        "a_tills_check": is_check and not label.has("receipt") and not own,
        "opens_a_tills_row": kind == "receipt" and says_no,
        "own_label": own,
        "receipt_label": label.has("receipt") and not own,
        "document_label": label.has("document") and not own and not label.has("receipt"),
        "numbered": numbered,
        "reference": label.has("reference") and not numbered,
        "reference_number": label.has("reference") and numbered and not own,
        "refers_to_another": label.has("reference") and corrects and not label.has(kind),
        "only_numbered": numbered and all(word.senses & {"number", "filler", "date"} for word in label.words),
        "foreign_label": bool(foreign),
        "labels_another_kind": bool(label.senses & _NOT_A_NUMBER) or (label.has("date") and not numbered),
        "strangers": min(2, label.strangers) / 2,
        # On a scan an unknown word may be a misread "Invoice".
        "unknown_subject": unknown and not span.cell.scanned,
        "unread_subject": unknown and span.cell.scanned,
        "of_an_earlier_one": label.has("previous"),
        "label_is_not_last": bool(label.words) and not label.words[-1].senses & {*LABELS, "date"},
        "under_title": bool(alone and title and above is title.cell) and len(span.text) > 2,
        "above_without_number": label.above and not numbered,
        "above_prose": label.above and len(words_of(span.cell.tokens).words) > 2 and not alone,
        "corrected_invoice": corrects and label.has("invoice") and not label.has(kind),
        "names_the_kind": corrects and label.has(kind),
        "own_prefix": bool(re.match(r"(?i)(inv|re|fa|fac|ft)[-/ ]?\d", span.text)),
        "short": len(span.text) < 3 and not (is_check and numbered),
        "masked": span.cell.text[: span.start].endswith("*"),
        "a_price": bool(re.search(r"\d\.\d\d/[a-z]", span.text)),
        "short_and_unnumbered": len(span.text) < 3 and not ((own or is_check) and numbered),
        "in_title": bool(title and title.cell is span.cell and title.end <= span.start and first_in_cell),
        "near_title": bool(title and 0 <= span.row.index - title.row.index < 4) and numbered and not foreign,
        "near_date": any("date" in row.senses for row in near)
        and numbered
        and not (own or foreign or label.has("receipt")),
        "in_company_details": "registration" in span.cell.senses,
        "of_a_branch": label.has("outlet") and not own,
        "one_of_a_tills_many": kind == "receipt" and not (own or label.has("receipt", "document") or says_no),
        "in_brackets": span.cell.text[span.start - 1 : span.end + 1] == f"({span.text})" and not numbered,
        "in_address": (bool(span.cell.senses & {"street", "premises"}) or opens_an_address) and not own,
        "in_prose": in_prose(span),
        "beside_a_date": any(token.kind == "date" for token in span.row.tokens),
        "beside_money": any(token.is_money for token in span.row.tokens),
        "named": (own or is_check or label.has("receipt", "document")) and (is_check or not foreign),
        "plainly_own": own
        and (numbered or after_a_colon)
        and not foreign
        and not (corrects and not label.has(kind)),
    }


def _shape(text: str) -> dict[str, float]:
    digits = sum(map(str.isdigit, text))
    return {
        "digits": scaled(digits, 20),
        "many_digits": digits > 14,
        "lettered": any(map(str.isupper, text)),
        "lower_case": any(map(str.islower, text)),
        "zero_padded": bool(re.search(r"(?<!\d)00", text)),
        "has_a_year": bool(re.search(r"(?<!\d)20[12]\d", text)),
        **named("mark", set(text) & set(" -/.")),
    }


def _labelled_codes(document: DocumentText, lines: Collection[Row]) -> Iterator[tuple[Span, Caption]]:
    """Those with a label, and those without that stand near the top."""
    for cell in document.cells:
        for span in codes_in(cell):
            if len(span.text) <= 40:
                label = _label(document, span)
                if label.has(*LABELS) or (cell.row.index < 25 and cell.row not in lines):
                    yield span, label


def find_references(
    document: DocumentText, ranker: Ranker, kind: str, title: Span | None, lines: Collection[Row] = ()
) -> tuple[Found | None, Found | None]:
    """The invoice number and the purchase order."""
    codes = list(islice(_labelled_codes(document, lines), _MOST_CODES))
    printed = Counter(squash(span.text) for span, _ in codes)
    own = [_own_signals(document, span, label, kind, title) for span, label in codes]
    plain = {squash(span.text) for (span, _), each in zip(codes, own, strict=True) if each["plainly_own"]}
    numbers, orders = [], []
    for (span, label), signals in zip(codes, own, strict=True):
        spans, text, key = [span], span.text, squash(span.text)
        if tail := wrapped_end(document, span):
            spans, text = [span, tail], span.cell.text[span.start :] + tail.text
        signals |= {
            **of_label(label),
            **of_place(document, span),
            **of_reading(spans),
            **_shape(text),
            "in_a_line": span.row in lines,
            "repeated": printed[key] > 1 and len(key) > 2,
            "outranked": bool(plain) and key not in plain,
        }
        numbers.append(Candidate(text, spans, signals))
        if label.has("order") and kind != "receipt":
            orders.append(numbers[-1])
    number = ranker.rank("invoice.invoice_number", numbers).best(squash)
    order = ranker.rank("invoice.purchase_order", orders).best(squash)
    return number and _beside_its_like(number, numbers, [label for _, label in codes]), order


def _beside_its_like(number: Found, numbers: Sequence[Candidate], labels: Sequence[Caption]) -> Found:
    """Another number that is plainly called the same is a doubt, whichever of them ranks first."""
    plain = {
        each: label.senses & {*OWN_KINDS}
        for each, label in zip(numbers, labels, strict=True)
        if each.signals["plainly_own"] and not each.signals["in_prose"]
    }
    own = next((label for each, label in plain.items() if each.spans is number.spans), None)
    for other, label in plain.items():
        if label == own and shape_of(str(other.value)) != shape_of(str(number.value)):
            contenders = [Contender(other.value, other.spans, 1.0), *number.contenders]
            return replace(number, contenders=contenders).doubted(
                f"The page also gives {other.value}.", A_GUESS
            )
    return number
