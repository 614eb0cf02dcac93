"""The currency: named, or shown by a sign that the seller's country explains."""

import re
from collections import Counter

from counterfoil.extraction.text import locales
from counterfoil.extraction.text.captions import caption_of
from counterfoil.extraction.text.document_text import DocumentText
from counterfoil.extraction.text.folding import squash
from counterfoil.extraction.text.layout import Span, Token
from counterfoil.extraction.weighing import UNSURE, Found

# The currencies that share a sign. The first is the one that foreigners mean by it.
_SHARED = {
    "$": [
        "USD",
        "CAD",
        "AUD",
        "NZD",
        "SGD",
        "HKD",
        "MXN",
        "ARS",
        "CLP",
        "COP",
        "TWD",
        "UYU",
        "DOP",
        "JMD",
        "TTD",
        "BBD",
        "BSD",
        "BZD",
        "FJD",
        "NAD",
        "BND",
    ],
    "Rs": ["INR", "PKR", "LKR", "NPR", "MUR", "SCR"],
    "kr": ["SEK", "NOK", "DKK", "ISK"],
    "¥": ["JPY", "CNY"],
}
_OF_MANY_COUNTRIES = frozenset({"es", "pt", "fr", "ms", "ar", "ru"})
"""Languages that do not tell where a till stands."""


def _votes(document: DocumentText, total: Span | None) -> tuple[Counter[str], dict[str, Span]]:
    votes: Counter[str] = Counter()
    spans: dict[str, Span] = {}
    for token in document.tokens():
        if token.kind != "currency":
            continue
        priced = any(number.currency == token.currency for number in token.row.numbers)
        weight = 2 if priced or token.row.senses & {"total", "amount", "price"} else 1
        if total and token.row is total.row:
            weight += 8
        label = caption_of(document, token, "currency")
        if label.has("currency") and not (label.above and len(token.row.numbers) > 1):
            weight += 20
        if token.row.senses & {"registration", "account", "street", "iban"}:
            weight = 0
        votes[token.currency] += weight
        if weight >= 8 or token.currency not in spans:
            spans[token.currency] = token
    for cell in document.cells:
        if len(cell.words) > 1 and re.search("dollar|euro|rupee|pound|franc|ringgit|dirham", cell.folded):
            letters = squash(cell.text)
            for name, code in locales.currency_names().items():
                if name in letters and (code != "EUR" or re.search(r"\beuros?\b", cell.folded)):
                    votes[code] += 12 if "currency" in cell.senses else 2
                    spans.setdefault(code, cell.span)
    return +votes, spans


def _looks_american(document: DocumentText) -> bool:
    def month_first(token: Token) -> bool:
        return token.kind == "date" and bool(re.match(r"[A-Za-z]|\d\d?/(1[3-9]|[23]\d)/", token.text))

    return any(map(month_first, document.tokens())) or any("sales tax" in c.folded for c in document.cells)


def _converts(code: Span, total: Span | None, home: str) -> bool:
    """Whether this currency is named only below the total, beside another amount."""
    amounts = {number.value for number in code.row.numbers if number.is_money}
    if not (isinstance(total, Token) and amounts and home) or home == code.text:
        return False
    return code.row.index > total.row.index and total.value not in amounts


def find_currency(document: DocumentText, total: Span | None, country: str, registered: bool) -> Found | None:
    """`registered` says that the seller shows a tax id of its country, or that this is a till receipt."""
    votes, spans = _votes(document, total)
    spoken = locales.home_of(document.languages[0]) if document.languages else ""
    local = document.is_narrow and _OF_MANY_COUNTRIES.isdisjoint(document.languages[:1])
    home = locales.currency_of(country or (spoken if local else ""))
    if home == "INR" and registered and document.scanned:  # OCR takes the rupee sign for other signs
        for code in [code for code in votes if len(spans[code].text) == 1 and code not in ("$", "INR")]:
            del votes[code]
    for sign, codes in _SHARED.items():
        # A sum in a neighbour's dollars, for visitors, does not say what the sign means.
        named = [code for code in codes if code in votes and not _converts(spans[code], total, home)]
        if sign in votes and named:
            votes[max(named, key=lambda code: votes[code])] += votes.pop(sign)
    if not votes or (max(votes.values()) == 1 and home and registered):
        if not (home and registered):
            return None
        return Found(
            home,
            0.95 if home == "INR" else UNSURE if country else 0.6,
            note="The currency of the seller's country.",
        )
    (code, most), *others = votes.most_common(2)
    clear = most >= 2 and (not others or most >= 3 * others[0][1])
    if code not in _SHARED:
        return Found(code, 0.97 if clear else 0.7, [spans[code]])
    codes = _SHARED[code]
    home = home or locales.currency_of(spoken)
    if home in codes:
        confidence = 0.93 if clear and country else 0.7
        return Found(home, confidence, [spans[code]], f"What {code} means in the seller's country.")
    if code == "Rs" or (code == "$" and (country or _looks_american(document))):
        return Found(codes[0], 0.6, [spans[code]], f"What {code} most often means.")
    return None
