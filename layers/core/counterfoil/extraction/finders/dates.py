"""The invoice date and the due date."""

import itertools
import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from counterfoil.extraction.finders.damaged_dates import damaged_dates
from counterfoil.extraction.finders.date_order import DateOrder, doubted_year, order_of, with_year_first
from counterfoil.extraction.ranking import Ranker
from counterfoil.extraction.signals import named, of_label, of_place, of_reading, scaled
from counterfoil.extraction.text import locales
from counterfoil.extraction.text.captions import Caption, caption_before, caption_of, in_prose
from counterfoil.extraction.text.dates import unpunctuated_date
from counterfoil.extraction.text.document_text import DocumentText, beside
from counterfoil.extraction.text.folding import squash
from counterfoil.extraction.text.layout import Row, Span, Token
from counterfoil.extraction.weighing import A_GUESS, Candidate, Fields, Found, Signals

_OWN = ("invoice", "credit_note", "debit_note", "receipt", "document", "issue")
_LABELS = (*_OWN, "date", "due", "aside", "order", "paid")
_DATELINE = re.compile(r"[^\W\d_][^\d,:]{2,30}, (?:[a-z]{1,3} )?")
"""A place before the date, as a letter has it."""
_MOST_DATES = 200


@dataclass
class _Reading:
    """One day that a printed date may mean."""

    token: Token
    label: Caption
    day: date
    is_usual: bool = True
    """It is the likelier of the ways to read these digits."""
    doubt: str = ""

    def candidate(self, signals: Signals) -> Candidate:
        own = {"unusual_order": not self.is_usual, "in_doubt": bool(self.doubt)}
        ceiling = A_GUESS if self.doubt else 1.0
        return Candidate(self.day.isoformat(), [self.token], {**signals, **own}, self.doubt, ceiling)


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


def _with_its_weekday(document: DocumentText, token: Token) -> Span:
    """In "Due: Monday, 15 June" the weekday is part of the date, and not of its label."""
    before = [other for other in token.cell.tokens if other.end <= token.start][-1:]
    if before and before[0].kind == "word" and not before[0].senses & {*_LABELS}:
        is_weekday = squash(before[0].text) in locales.weekdays((*document.languages[:1], "en"))
        return Span(token.cell, before[0].start, token.end) if is_weekday else token
    return token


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
    neighbours = [cell for step in (-1, 1) if heading and (cell := beside(heading, step))]
    over = document.neighbour(token.cell, -1, reach=1.9)
    stamped = bool(
        over
        and over.text.isupper()
        and all(t.senses & {"stamp", "paid"} for t in over.tokens)
        and over.tokens
    )
    priced = any(other.is_money and other.decimals for other in token.row.tokens)
    timed = document.is_narrow and (
        ":" in token.text or any(other.kind == "time" for other in token.row.tokens)
    )
    other_subject = subject is not label and subject.strangers and not follows_number
    foreign = ("aside", "order", "previous", "other_document")
    both = (
        label.has("invoice")
        and any("/" in word.cell.text for word in label.words)
        and not label.has("previous")
    )
    is_foreign = stamped or (subject.has(*foreign) and not label.has("issue") and not both)
    strangers = label.unlike(*_LABELS, "number", "proforma")
    is_plain = label.has("date", "issue") and not (
        (strangers and not label.has(*_OWN)) or is_foreign or label.has("due", "terms", "paid")
    )
    return {
        "dated": label.has("date", "issue")
        or (follows_number and number is not None and number.cell is token.cell),
        "own_label": label.has(*_OWN) and not is_foreign and not label.has("due", "paid"),
        "due_label": label.has("due", "terms"),
        "foreign_label": is_foreign and not document.is_narrow,
        "of_payment": subject.has("paid") and not (label.has(*_OWN) or document.is_narrow),
        "foreign_on_a_till": subject.has(*foreign) and document.is_narrow,
        "dates_its_neighbour": label.senses == {"date"} and any(c.senses & {*foreign} for c in neighbours),
        "strangers": label.has("date") and min(2, strangers) / 2,
        "with_number": follows_number
        and (not label.above or (number is not None and number.cell is token.cell))
        and not subject.has(*foreign),
        "dates_something_else": bool(other_subject)
        and any(t.kind in ("number", "code") for t in token.cell.tokens if t.start < token.start),
        "near_number": bool(number and abs(number.row.index - token.row.index) <= 2),
        "with_time": timed,
        "dateline": bool(_DATELINE.fullmatch(token.cell.text[: _with_its_weekday(document, token).start]))
        and not label.has(*_LABELS),
        "stands_alone": token.text == token.cell.text and not label.has(*_LABELS) and not document.is_narrow,
        "beside_invoice_label": label.senses == {"date"} and bool(heading and heading.row.senses & {*_OWN}),
        "in_range": _in_a_range(token),
        "in_a_line": (token.row in lines and (priced or not timed))
        or (priced and (label.above or not label.has("date")) and not label.has(*_OWN)),
        "in_a_code": bool(re.search(r"[A-Za-z][-/]?$", token.cell.text[: token.start])) and not label.senses,
        "in_prose": in_prose(token),
        "plainly_dated": is_plain,
        "named": is_plain or timed,
        **named("row", token.row.senses & {"staff", "receipt", "document", "tender", "greeting", "tax_id"}),
    }


def _due_signals(reading: _Reading, issued: date | None) -> dict[str, float]:
    token, label = reading.token, reading.label
    days = (reading.day - issued).days if issued else None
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
        "payment_date": label.has("paid") and label.has("date") and not label.has("due"),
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
        "before_issue": days is not None and days < 0,
        "on_issue": days == 0,
        "soon_after_issue": days is not None and 0 < days <= 92,
        "usual_term": days in (7, 10, 14, 15, 21, 28, 30, 31, 45, 60, 90),
        "in_range": _in_a_range(token),
    }


def _readings(
    document: DocumentText, tokens: list[Token], home: Found | None, currency: str
) -> Iterator[_Reading]:
    """Digits whose order the page does not settle are proposed both ways."""
    orders: dict[str, DateOrder] = {}
    for token in tokens:
        order, doubt = DateOrder(False, True), ""
        if len(token.days) == 2:
            mark = re.sub(r"[\d ]", "", token.text)
            order = orders[mark] = orders.get(mark) or order_of(document, tokens, token, home, currency)
        days = [order.of(token)]
        if likelier := doubted_year(token, tokens, str(home.value) if home else ""):
            days = [likelier, *token.days, with_year_first(token) or likelier]
            doubt = "Nothing on the page shows whether the day or the year comes first."
        elif not order.settled:
            days += token.days
            doubt = "Nothing on the page shows whether the day or the month comes first."
        label = caption_of(document, _with_its_weekday(document, token), *_LABELS).tail(4)
        for day in dict.fromkeys(days):
            yield _Reading(
                token, label, day, day == days[0], "The date was not read whole." if token.doubtful else doubt
            )


def _among_the_dates(readings: Sequence[_Reading], lines: Collection[Row]) -> Iterator[dict[str, float]]:
    usual = [reading for reading in readings if reading.is_usual]
    printed = Counter(reading.day for reading in usual)
    free = [r.day for r in usual if r.token.row not in lines and not r.label.has("due", "aside", "order")]
    for reading in readings:
        day = reading.day
        yield {
            "repeated": printed[day] > 1,
            "times_printed": scaled(printed[day] - 1, 6),
            "only_date": len(printed) == 1,
            "only_free_date": len(set(free)) == 1 and day in free,
            "first_free_date": free[:1] == [day],
            "latest_free_date": len(set(free)) > 1 and day == max(free),
            "earliest": len(printed) > 1 and day == min(printed),
            "latest": len(printed) > 1 and day == max(printed),
            "far_from_the_rest": len(printed) > 2
            and all(abs((day - other).days) > 300 for other in printed if other != day),
            "long_ago": day.year < 2008,
        }


def find_dates(
    document: DocumentText,
    ranker: Ranker,
    number: Span | None,
    home: Found | None,
    currency: str,
    lines: Collection[Row] = (),
) -> Fields:
    tokens = [t for t in _date_tokens(document)[:_MOST_DATES] if not (number and _within(t, number))]
    readings = list(_readings(document, tokens, home, currency))
    shared = [
        {**of_label(r.label), **of_place(document, r.token), **of_reading([r.token]), **among}
        for r, among in zip(readings, _among_the_dates(readings, lines), strict=True)
    ]
    own = [_issue_signals(document, r.token, r.label, number, lines) for r in readings]
    plain = {reading.day for reading, signals in zip(readings, own, strict=True) if signals["plainly_dated"]}
    issued = ranker.rank(
        "invoice.invoice_date",
        (
            reading.candidate({**signals, **more, "outranked": bool(plain) and reading.day not in plain})
            for reading, signals, more in zip(readings, shared, own, strict=True)
        ),
    ).best()
    since = date.fromisoformat(str(issued.value)) if issued else None
    due = ranker.rank(
        "invoice.due_date",
        (r.candidate(signals | _due_signals(r, since)) for r, signals in zip(readings, shared, strict=True)),
    ).best()
    return {path: f for path, f in (("invoice.invoice_date", issued), ("invoice.due_date", due)) if f}
