"""Which part comes first in a date such as 04/09/2026 or 19/11/23."""

import re
from dataclasses import dataclass
from datetime import date

from counterfoil.extraction.text.dates import make_date
from counterfoil.extraction.text.document_text import DocumentText
from counterfoil.extraction.text.layout import Token
from counterfoil.extraction.text.locales import writes_month_first, writes_year_first
from counterfoil.extraction.weighing import UNSURE, Found


@dataclass(frozen=True)
class DateOrder:
    month_first: bool
    settled: bool

    def of(self, token: Token) -> date:
        return token.days[-1] if self.month_first else token.days[0]


def with_year_first(token: Token) -> date | None:
    short = re.fullmatch(r"(\d\d)[-/.](\d\d)[-/.](\d\d)", token.text)
    return make_date(*map(int, short.groups())) if short else None


def doubted_year(token: Token, tokens: list[Token], country: str) -> date | None:
    """The likelier reading of 19/11/23, in a country that does not put the day first. Else None."""
    other = with_year_first(token)
    if not (other and country) or other.year <= 2012 or other in token.days:
        return None
    if any(t.days == token.days and not with_year_first(t) for t in tokens):
        return None
    mixed = writes_month_first(country) is not False
    if mixed and "." in token.text:
        return None
    return other if writes_year_first(country) else token.days[0] if mixed else None


def _order_shown(tokens: list[Token]) -> bool | None:
    """Whether the month comes first, if the page's own dates show it."""
    shown = set()
    certain = {token.days[0] for token in tokens if len(token.days) == 1}
    for token in tokens:
        parts = re.fullmatch(r"(\d\d?)\W+(\d\d?)\W+\d+", token.text)
        if parts and len(token.days) == 1 and int(parts[1]) != int(parts[2]):
            shown.add(int(parts[2]) > 12)
        elif len(token.days) == 2 and len(same := certain.intersection(token.days)) == 1:
            shown.add(token.days[1] in same)
    return shown.pop() if len(shown) == 1 else None


def order_of(
    document: DocumentText, tokens: list[Token], token: Token, home: Found | None, currency: str
) -> DateOrder:
    country = str(home.value) if home else ""
    mark = re.sub(r"[\d ]", "", token.text)
    alike = [other for other in tokens if len(other.days) == 1 or re.sub(r"[\d ]", "", other.text) == mark]
    alike = [t for t in alike if re.sub(r"[\d ]", "", t.text) == mark or not re.match(r"\d\d?\W+\d", t.text)]
    if (shown := _order_shown(alike)) is not None:
        return DateOrder(shown, True)
    if (by_terms := _order_by_terms(document, alike)) is not None:
        return DateOrder(by_terms, True)
    if ("." in mark and country != "US") or (document.languages and country not in ("US", "CA")):
        return DateOrder(False, True)
    if country and (by_country := writes_month_first(country)) is not None:
        return DateOrder(by_country, home is not None and home.confidence >= UNSURE)
    if not country and currency in ("GBP", "INR", "MYR", "AUD"):
        return DateOrder(False, True)
    return DateOrder(currency in ("USD", "CAD", "") and "$" in {t.currency for t in document.tokens()}, False)


def _order_by_terms(document: DocumentText, tokens: list[Token]) -> bool | None:
    """The order in which two dates lie as far apart as the terms of payment say."""
    rows = [row for row in document.rows if row.senses & {"days", "terms"}]
    terms = {int(t.value) for row in rows for t in row.numbers if not t.decimals and 5 <= t.value <= 120}
    unsettled = [token for token in tokens if len(token.days) == 2][:12]
    fits = [
        month_first
        for month_first, place in ((False, 0), (True, 1))
        if any((b.days[place] - a.days[place]).days in terms for a in unsettled for b in unsettled)
    ]
    return fits[0] if len(fits) == 1 else None
