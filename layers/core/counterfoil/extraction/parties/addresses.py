"""Postal addresses."""

import re
from collections.abc import Iterator, Sequence

from counterfoil.extraction.finders.countries import named_country
from counterfoil.extraction.finders.kind import title_in
from counterfoil.extraction.parties.legal_forms import legal_forms
from counterfoil.extraction.parties.zones import is_field_label
from counterfoil.extraction.signals import of_reading, scaled
from counterfoil.extraction.text.document_text import DocumentText
from counterfoil.extraction.text.layout import Cell, Span, Token
from counterfoil.extraction.text.lexicon import senses_in
from counterfoil.extraction.weighing import Candidate

_POSTCODE = re.compile(
    r"(?<![\w/-])(?:[A-Z]{1,2}-)?(?:\d{4,6}|\d{3} \d\d|\d{4}-\d{3}|\d\d-\d{3})[,.]? ?[^\W\d_]{2}"
    r"|[^\W\d_]{2}[ ,.-]{1,3}(?:\d{5,6}|\d{3} \d{3}|\d{5}-\d{3,4})(?![\w/-])"
    r"|\b[A-Z]{1,2}\d[A-Z\d]? ?\d[A-Z]{2}\b|\b[A-Z]\d[A-Z] ?\d[A-Z]\d\b|\b[A-Z]{2,3} \d{4}$"
)
_HOUSE = re.compile(r"(?i)^(?:no[.:,]? ?|#)?[a-z]?-?\d{1,5}[a-z]?(?:[-/&,.] ?\w{1,4})*[, .]+[^\W\d_]{3}")
_STREET_THEN_HOUSE = re.compile(r"^[^\W\d_][^\d:]{3,}[ ,]\d{1,4}(?: ?[a-zA-Z]|[-/]\d{1,3})?,?$")
PHONE = re.compile(
    r"(?<![\w/])(?:\+ ?\d|\(?0\d{1,4}\)?[ -]|\(\d{3}\)|\d{3}[-.]\d{3}[-.])[\d ().-]{3,}\d|\b[TFMPEW] ?: "
)
_REGISTRATION = re.compile(r"^\W*[A-Z]{0,3} ?\d{5,}(?: ?-? ?\w)?\W*$")
_OTHER_FACTS = senses_in(
    "contact tax_id registration pan iban bic ifsc staff date attention place_of_supply account"
)
_IN_PLACE_NAMES = frozenset({"filler", "street", "measure", "short_legal_form", "trade", "negation", "yes"})
_LONGEST = 6


def looks_like_address(span: Span) -> bool:
    text = span.text
    senses = [token.senses for token in span.cell.tokens if span.start <= token.start < span.end]
    street = any("street" in sense for sense in senses) or (
        "premises" in senses[0] and bool(re.match(r"\w+\.? (?:no\.? ?)?\d|.*,", text.lower()))
        if senses
        else False
    )
    has_digit = any(map(str.isdigit, text))
    if _REGISTRATION.match(text):
        return False
    return bool(_POSTCODE.search(text) or _HOUSE.match(text) or (street and (has_digit or "," in text)))


def is_a_town(span: Span) -> bool:
    """A postcode and a name, and no street."""
    return (
        bool(re.fullmatch(r"(?:[A-Z]{1,2}-)?\d{4,5} \D{3,25}", span.text))
        and "street" not in span.cell.senses
    )


def is_company_number(text: str) -> bool:
    return bool(_REGISTRATION.match(re.sub(r"(?i)^\W*(?:co|company|reg|roc|br)\b[a-z. ]*", "", text)))


def might_be_street(span: Span) -> bool:
    return "street" in span.cell.senses or bool(_STREET_THEN_HOUSE.match(span.text))


def _labels_another_fact(token: Token, start: int) -> bool:
    """A town or a postcode may spell a label, but then no value follows it."""
    if token.senses.isdisjoint(_OTHER_FACTS):
        return False
    leads = not token.cell.text[start : token.start].strip(" (*-")
    return leads or bool(re.match(r"[^\d:+@]{0,12}(?:[:+@]|\d[\d ./-]{5})", token.cell.text[token.end :]))


def address_part(span: Span) -> Span | None:
    """The text without an "Address:" before it, and without a phone number or tax id after it."""
    cell, start, end = span.cell, span.start, span.end
    for token in cell.tokens:
        if token.start < start:
            continue
        if "address" in token.senses and token.start - start < 2:
            start = token.end
        labels = token.senses & {"state", "number"} and re.match(r"[\w .]{0,8}:", cell.text[token.end :])
        a_house = "number" in token.senses and (
            token.start - start < 2 or cell.senses & {"street", "premises"}
        )
        if (
            token.kind in ("link", "date", "time")
            or _labels_another_fact(token, start)
            or (labels and not a_house)
        ):
            end = (
                start
                if token.start - start < 12 and not re.search(r"[\d,]", cell.text[start : token.start])
                else token.start
            )
            break
    if phone := PHONE.search(cell.text, start, end):
        end = phone.start() if " " in cell.text[start : phone.start()].strip() else start
    text = cell.text[start:end]
    start, end = end - len(text.lstrip(" :,.|•·●-–")), start + len(text.rstrip(" |•·●-–(:"))
    part = Span(cell, start, end)
    if start >= end or _REGISTRATION.match(part.text) or is_field_label(cell) or title_in(cell):
        return None
    return part if any(map(str.isalpha, part.text)) or re.fullmatch(r"\d{1,6}", part.text) else None


def addresses_after(document: DocumentText, name: Span, block: Sequence[Cell]) -> Iterator[Candidate]:
    """The address that follows a name, on its line or under it. Also with a line more or less at either end."""
    spans = [Span(name.cell, name.end, len(name.cell.text)), *(cell.span for cell in block)]
    if not (lines := _lines(document, name, spans)):
        return
    parts = [part for span in spans if (part := address_part(span))]
    cells = [part.cell for part in parts]
    first, last = cells.index(lines[0].cell), cells.index(lines[-1].cell)
    starts = {"": lines, "line_before": [*parts[:first][-1:], *lines], "no_first_line": lines[1:]}
    for start, opened in starts.items():
        ends = {"": opened, "line_after": [*opened, *parts[last + 1 : last + 2]], "no_last_line": opened[:-1]}
        for end, cut in ends.items():
            if cut and not (start and opened == lines) and not (end and cut == opened):
                text = ", ".join(re.sub(r" [|•·●] | - (?=\D)", ", ", one.text).rstrip(" ,") for one in cut)
                signals = {start or "usual_start": 1, end or "usual_end": 1, **_signals(document, cut, text)}
                yield Candidate(text, cut, signals | {"skips_lines": parts[0].cell is not cut[0].cell})


def _signals(document: DocumentText, lines: Sequence[Span], text: str) -> dict[str, float]:
    first, last = lines[0], lines[-1]
    return {
        **of_reading(lines),
        "letters": scaled(len(text), 150),
        "one_line": len(lines) == 1,
        "has_postcode": bool(_POSTCODE.search(text, 5)),
        "starts_with_house": bool(_HOUSE.match(first.text)),
        "starts_with_digits": any(map(str.isdigit, first.text)),
        "starts_with_street": bool(first.cell.senses & {"street", "premises"}),
        "starts_with_name": bool(legal_forms(first.cell.tokens)) or "trade" in first.cell.senses,
        "starts_with_postcode": bool(_POSTCODE.search(first.text)),
        "first_line_goes_on": first.cell.text.endswith(","),
        "ends_with_postcode": bool(_POSTCODE.search(last.text)),
        "ends_with_country": bool(named_country(document, last.text)),
        "ends_without_digits": not any(map(str.isdigit, last.text)),
        "ends_with_label": any(token.senses - _IN_PLACE_NAMES for token in last.cell.tokens),
        "last_line_goes_on": last.cell.text.endswith(","),
        "gap_before_last": len(lines) > 1 and last.cell.y - lines[-2].cell.y > 1.8 * last.cell.height,
    }


def _lines(document: DocumentText, name: Span, spans: Sequence[Span]) -> list[Span]:
    lines: list[Span] = []
    skipped: list[Span] = []
    for span in spans:
        part = address_part(span)
        if part is None:
            if lines and not is_field_label(span.cell):
                break
            continue
        goes_on = span.cell is not name.cell and span.text.endswith(",") and not legal_forms(span.cell.tokens)
        if not lines and not (looks_like_address(part) or might_be_street(part) or goes_on):
            skipped += [part] if span.cell is not name.cell else []
            if len(skipped) > 3:
                break
            continue
        if (
            not lines
            and len(skipped) == 1
            and not any(map(str.isdigit, part.text))
            and not skipped[0].cell.senses - _IN_PLACE_NAMES
        ):
            lines.append(skipped[0])  # a house with a name in place of a number
        if (
            lines
            and legal_forms(span.cell.tokens)
            and not _POSTCODE.search(" ".join(line.text for line in lines))
        ):
            lines.clear()  # what came before was the name of a branch
            continue
        if lines and not _goes_on(document, lines, part):
            break
        lines.append(part)
        if part.end < len(span.cell.text) - 2 or len(lines) == _LONGEST:
            break
    return lines


def _goes_on(document: DocumentText, lines: list[Span], part: Span) -> bool:
    """After the postcode come only a town, a region or a country."""
    cell = part.cell
    if (
        legal_forms(cell.tokens)
        or cell.senses & {"greeting"}
        or any(token.is_money for token in cell.tokens if token.currency)
    ):
        return False
    close = cell.y - lines[-1].cell.y < 1.8 * max(cell.height, lines[-1].cell.height)
    if close and (lines[-1].cell.text.endswith(",") or re.match(r"\d{5} \D", part.text)):
        return True
    since = [place for place, line in enumerate(reversed(lines)) if _POSTCODE.search(line.text)]
    if not since or named_country(document, part.text):
        return True
    plain = not any(map(str.isdigit, part.text)) and len(part.text.split()) <= 5 and ":" not in part.text
    known = any(token.senses - _IN_PLACE_NAMES and not token.doubtful for token in cell.tokens)
    return close and ((plain and not known and since[0] < 2) or (looks_like_address(part) and since[0] == 0))
