"""The invoice date and the due date."""

import itertools
import re
from collections.abc import Collection, Sequence
from dataclasses import replace

from counterfoil.extraction.finders.damaged_dates import damaged_dates
from counterfoil.extraction.finders.date_order import DateOrder, doubted_year, order_of, with_year_first
from counterfoil.extraction.text.captions import Caption, caption_before, caption_of, in_prose
from counterfoil.extraction.text.dates import unpunctuated_date
from counterfoil.extraction.text.document_text import DocumentText
from counterfoil.extraction.text.layout import Row, Span, Token
from counterfoil.extraction.weighing import SURE_LEAD, Candidate, Contender, Fields, Found, choose, weigh

_OWN = ("invoice", "credit_note", "debit_note", "receipt", "document", "issue")
_LABELS = (*_OWN, "date", "due", "aside", "order", "paid")
_DATELINE = re.compile(r"[^\W\d_][^\d,:]{2,30}, (?:[a-z]{1,3} )?")
"""A place before the date, as a letter has it."""
_YEAR_IN_DOUBT = "Nothing on the page shows whether the day or the year comes first."
_UNSETTLED = 0.6
_MOST_DATES = 400


def _date_tokens(document: DocumentText) -> list[Token]:
    tokens = [token for token in document.tokens() if token.kind == "date"]
    for cell in document.cells:
        for match in re.finditer(r"(?<![\w/-])(?:\d{8}|\d\d \d\d (?:20)?\d\d)(?![\w/-])", cell.text):
            days = unpunctuated_date(match[0])
            timed = any(token.kind == "time" and 0 < token.start - match.end() < 3 for token in cell.tokens)
            if days and (timed or caption_before(Span(cell, *match.span())).tail(1).has("date")):
                tokens.append(Token(cell, *match.span(), "date", days=days))
    certain = {token.days[0] for token in tokens if len(token.days) == 1}
    for token in tokens:  # 18/08/29 has its year first if the page also says 29 August 2018
        if (day := with_year_first(token)) and day in certain:
            token.days = (day,)
    return tokens or damaged_dates(document)


def _within(token: Token, span: Span) -> bool:
    return token.cell is span.cell and span.start <= token.start and token.end <= span.end


def _in_a_range(token: Token) -> bool:
    dates = [other for other in token.cell.tokens if other.kind == "date"]
    return any(
        second.start - first.end <= 6 and token in (first, second)
        for first, second in itertools.pairwise(dates)
    )


def _issue_signals(
    document: DocumentText, token: Token, label: Caption, number: Span | None, lines: Collection[Row]
) -> dict[str, float]:
    earlier = [other for other in token.row.tokens if other.left < token.left and other.kind == "word"]
    # In "Order 55 of 3 May" the date belongs to what stands before the number.
    subject = Caption(earlier[-5:]) if label.senses <= {"date", "filler"} and not label.above else label
    if subject is not label and any(word.cell is not token.cell for word in subject.words):
        subject = Caption([word for word in subject.words if word.cell is token.cell])
    follows_number = bool(number and number.row is token.row and number.left < token.left)
    heading = label.words[0].cell if label.above else None
    neighbours = [cell for cell in heading.row.cells if cell.right < heading.left][-1:] if heading else []
    priced = any(other.is_money and other.decimals for other in token.row.tokens)
    timed = document.is_narrow and any(other.kind == "time" for other in token.row.tokens)
    other_subject = subject is not label and subject.strangers and not follows_number
    foreign = ("aside", "order", "previous", "other_document")
    both = (
        label.has("invoice")
        and any("/" in word.cell.text for word in label.words)
        and not label.has("previous")
    )
    is_foreign = subject.has(*foreign) and not label.has("issue") and not both
    return {
        "dated": label.has("date", "issue")
        or (follows_number and number is not None and number.cell is token.cell),
        "own_label": label.has(*_OWN) and not is_foreign and not label.has("due", "paid"),
        "due_label": label.has("due", "terms"),
        "foreign_label": is_foreign and not document.is_narrow,
        "of_payment": subject.has("paid") and not (label.has(*_OWN) or document.is_narrow),
        "foreign_on_a_till": subject.has(*foreign) and document.is_narrow,
        "dates_its_neighbour": label.senses == {"date"} and any(c.senses & {*foreign} for c in neighbours),
        "strangers": min(2, label.unlike(*_LABELS, "number", "proforma")) if label.has("date") else 0,
        "with_number": follows_number
        and (not label.above or (number is not None and number.cell is token.cell))
        and not subject.has(*foreign),
        "dates_something_else": bool(other_subject)
        and any(t.kind in ("number", "code") for t in token.cell.tokens if t.start < token.start),
        "near_number": bool(number and abs(number.row.index - token.row.index) <= 2),
        "with_time": timed,
        "dateline": bool(_DATELINE.fullmatch(token.cell.text[: token.start])) and not label.has(*_LABELS),
        "stands_alone": token.text == token.cell.text and not label.has(*_LABELS) and not document.is_narrow,
        "beside_invoice_label": label.senses == {"date"} and bool(heading and heading.row.senses & {*_OWN}),
        "in_range": _in_a_range(token),
        "in_a_line": (token.row in lines and (priced or not timed))
        or (priced and (label.above or not label.has("date")) and not label.has(*_OWN)),
        "in_a_code": bool(re.search(r"[A-Za-z][-/]?$", token.cell.text[: token.start])) and not label.senses,
        "in_prose": in_prose(token),
        "later_page": token.row.page is not document.rows[0].page,
        "depth": min(1.0, token.row.index / 50),
    }


def _due_signals(token: Token, label: Caption, issued: str, day: str) -> dict[str, float]:
    sentence = Caption([other for other in token.cell.tokens if other.end <= token.start])
    after = [other for other in token.cell.tokens if other.start >= token.end]
    says_when = sentence.has("due", "terms") or (sentence.has("paid") and sentence.has("days"))
    another_label = label.has("date") and ":" in token.cell.text[label.words[-1].end : token.start + 1]
    in_sentence = (says_when or caption_before(token.cell.span).has("terms")) and not (
        another_label or label.has(*_OWN)
    )
    return {
        "due_label": label.has("due"),
        "in_due_sentence": in_sentence and not label.has("due"),
        "payment_date": label.has("paid") and label.has("date") and not label.has("due") and day > issued,
        "issue_label": label.has("invoice", "issue") and not label.has("due"),
        "dated": label.has("date"),
        "foreign_label": label.has("aside", "previous", "order"),
        "early_discount": sentence.has("discount", "saving")
        or (
            not label.has("date", "net")
            and Caption(after).has("discount", "saving")
            and not any(t.kind == "date" for t in after)
        ),
        "due_follows": Caption(after[:3]).has("due")
        and not label.has("date", "due")
        and ":" not in token.cell.text[token.end :],
        "before_issue": day < issued,
        "in_range": _in_a_range(token),
    }


def _meanings(
    document: DocumentText, tokens: list[Token], home: Found | None, currency: str
) -> tuple[list[str], dict[Span, str]]:
    """The day that each token stands for, and the reason for any doubt."""
    orders: dict[str, DateOrder] = {}
    days: list[str] = []
    doubts: dict[Span, str] = {}
    for token in tokens:
        order = DateOrder(False, True)
        if len(token.days) == 2:
            mark = re.sub(r"[\d ]", "", token.text)
            order = orders[mark] = orders.get(mark) or order_of(document, tokens, token, home, currency)
        likelier = doubted_year(token, tokens, str(home.value) if home else "")
        days.append((likelier or order.of(token)).isoformat())
        if token.doubtful:
            doubts[token] = "The date was not read whole."
        elif likelier:
            doubts[token] = _YEAR_IN_DOUBT
        elif not order.settled:
            doubts[token] = "Nothing on the page shows whether the day or the month comes first."
    return days, doubts


def find_dates(
    document: DocumentText,
    number: Span | None,
    home: Found | None,
    currency: str,
    lines: Collection[Row] = (),
) -> Fields:
    tokens = [
        token for token in _date_tokens(document)[:_MOST_DATES] if not (number and _within(token, number))
    ]
    labels = [caption_of(document, token, *_LABELS).tail(4) for token in tokens]
    days, doubts = _meanings(document, tokens, home, currency)
    dated = list(zip(tokens, labels, days, strict=True))
    possible = [
        (token, day)
        for token, label, day in dated
        if document.is_narrow or not label.has("due", "aside", "order")
    ]
    only_date = len({day for token, day in possible if token.row not in lines}) == 1
    candidates = [
        Candidate(
            day, [token], _issue_signals(document, token, label, number, lines) | {"only_date": only_date}
        )
        for token, label, day in dated
    ]
    if any(c.signals["dated"] and weigh("invoice_date", c.signals) > SURE_LEAD for c in candidates):
        candidates = [
            replace(c, signals={**c.signals, "outranked": not c.signals["dated"]}) for c in candidates
        ]
    issued = choose("invoice_date", candidates)
    since = str(issued.value) if issued else ""
    due = choose(
        "due_date", (Candidate(day, [t], _due_signals(t, label, since, day)) for t, label, day in dated)
    )
    fields = {path: f for path, f in (("invoice.invoice_date", issued), ("invoice.due_date", due)) if f}
    for found in fields.values():
        if doubt := doubts.get(found.spans[0]):
            found.confidence, found.note = min(found.confidence, _UNSETTLED), doubt
            found.contenders = _with_other_orders(found.contenders, doubt)
    return fields


def _with_other_orders(contenders: Sequence[Contender], doubt: str) -> list[Contender]:
    """The first rival of 04/09/2026 is the same digits, read the other way round."""
    best, *rivals = contenders
    token = best.spans[0]
    assert isinstance(token, Token)
    days = filter(None, (*token.days, with_year_first(token) if doubt == _YEAR_IN_DOUBT else None))
    return [best, *(replace(best, value=day.isoformat()) for day in days), *rivals]
