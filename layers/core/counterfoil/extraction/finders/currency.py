"""The currency: named, or shown by a sign that the seller's country explains."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass, field

from counterfoil.extraction.ranking import Ranker
from counterfoil.extraction.signals import scaled
from counterfoil.extraction.text import locales
from counterfoil.extraction.text.captions import caption_of
from counterfoil.extraction.text.document_text import DocumentText
from counterfoil.extraction.text.folding import squash
from counterfoil.extraction.text.layout import Span, Token
from counterfoil.extraction.weighing import Candidate, Found

# The currencies that share a sign. The first is the one that foreigners mean by it.
_SHARED = {
    "$": re.findall(
        r"\w+", "USD CAD AUD NZD SGD HKD MXN ARS CLP COP TWD UYU DOP JMD TTD BBD BSD BZD FJD NAD BND"
    ),
    "Rs": ["INR", "PKR", "LKR", "NPR", "MUR", "SCR"],
    "kr": ["SEK", "NOK", "DKK", "ISK"],
    "¥": ["JPY", "CNY"],
}
_DOLLARS = {"zh": "HKD", "es": "MXN"}
"""What `$` may mean in a language whose home has another sign."""
_OF_MANY_COUNTRIES = frozenset({"es", "pt", "fr", "ms", "ar", "ru", "zh", "hr"})
"""Languages that do not tell where a till stands."""


@dataclass
class _Sign:
    """Everywhere that the page shows one currency, or a sign that several share."""

    spans: list[Span] = field(default_factory=list)
    """The most telling first."""
    seen: Counter[str] = field(default_factory=Counter)

    def add(self, span: Span, **seen: bool) -> None:
        telling = seen.get("declared") or seen.get("on_the_total")
        self.spans.insert(0 if telling else len(self.spans), span)
        self.seen.update(name for name, holds in seen.items() if holds)


def _signs(document: DocumentText, total: Span | None) -> dict[str, _Sign]:
    signs: dict[str, _Sign] = defaultdict(_Sign)
    for token in document.tokens():
        if token.kind != "currency" or token.row.senses & {"registration", "account", "street", "iban"}:
            continue
        label = caption_of(document, token, "currency")
        signs[token.currency].add(
            token,
            printed=True,
            priced=any(number.currency == token.currency for number in token.row.numbers),
            in_a_heading=bool(token.row.senses & {"total", "amount", "price"}),
            on_the_total=bool(total and token.row is total.row),
            declared=label.has("currency") and not (label.above and len(token.row.numbers) > 1),
            as_a_code=token.text == token.currency and len(token.text) == 3,
            converts=_converts(token, total),
        )
    for cell in document.cells:
        if len(cell.words) > 1 and re.search("dollar|euro|rupee|pound|franc|ringgit|dirham", cell.folded):
            letters = squash(cell.text)
            for name, code in locales.currency_names().items():
                if name in letters and (code != "EUR" or re.search(r"\beuros?\b", cell.folded)):
                    signs[code].add(cell.span, in_words=True, declared="currency" in cell.senses)
    return signs


def _looks_american(document: DocumentText) -> bool:
    def month_first(token: Token) -> bool:
        return token.kind == "date" and bool(re.match(r"[A-Za-z]|\d\d?/(1[3-9]|[23]\d)/", token.text))

    return any(map(month_first, document.tokens())) or any("sales tax" in c.folded for c in document.cells)


def _converts(code: Span, total: Span | None) -> bool:
    """Whether this currency is named below the total, beside another amount."""
    amounts = {number.value for number in code.row.numbers if number.is_money}
    if not (isinstance(total, Token) and amounts):
        return False
    return code.row.index > total.row.index and total.value not in amounts


def find_currency(
    document: DocumentText, ranker: Ranker, total: Span | None, country: Found | None, registered: bool
) -> Found | None:
    """`registered` says that the seller shows a tax id of its country, or that this is a till receipt."""
    signs = _signs(document, total)
    home = locales.currency_of(str(country.value)) if country else ""
    spoken = locales.currency_of(locales.home_of(document.languages[0])) if document.languages else ""
    local = document.is_narrow and _OF_MANY_COUNTRIES.isdisjoint(document.languages[:1])
    american = _looks_american(document)
    # A bare sign with nothing to explain it, like no sign at all, gives no currency.
    codes = {code: "" for code in signs if code not in _SHARED}
    for sign in sorted(signs.keys() & _SHARED.keys()):
        usual = _SHARED[sign][0]
        if sign == "Rs" or (sign == "$" and (country or american or document.is_narrow)):
            codes.setdefault(usual, f"What {sign} most often means.")
        spoken = _DOLLARS.get(next(iter(document.languages), ""), spoken) if sign == "$" else spoken
        for code in {home, spoken}.intersection(_SHARED[sign]) - signs.keys():
            codes[code] = f"What {sign} means in the seller's country."
    for code in filter(None, (home, spoken if local else "") if registered else ()):
        codes.setdefault(code, "The currency of the seller's country.")
    everywhere = sum(len(sign.spans) for sign in signs.values())
    candidates = []
    for code, note in sorted(codes.items()):
        own = signs.get(code, _Sign())
        shared = next((signs[s] for s in _SHARED if s in signs and code in _SHARED[s]), _Sign())
        signals = {
            **{name: scaled(count, 4) for name, count in own.seen.items()},
            **{f"sign_{name}": scaled(count, 4) for name, count in shared.seen.items()},
            "share": (len(own.spans) + len(shared.spans)) / max(1, everywhere),
            "named_and_signed": bool(own.spans and shared.spans) and not own.seen["converts"],
            "one_character": bool(own.spans) and all(len(span.text) == 1 for span in own.spans),
            "at_home": country.confidence if country and code == home else 0,
            "abroad": country.confidence if country and code != home else 0,
            # OCR takes the rupee sign for other signs.
            "abroad_in_india": home == "INR" != code and document.scanned,
            "of_the_language": code == spoken,
            "against_the_language": bool(shared.spans)
            and code != spoken
            and spoken in codes
            and spoken not in signs,
            "american": code == "USD" and american,
            "usual_for_its_sign": any(code == meanings[0] for meanings in _SHARED.values()),
            "not_printed": not (own.spans or shared.spans),
            "repeated": len(own.spans) + len(shared.spans) > 1,
        }
        candidates.append(Candidate(code, (own.spans or shared.spans)[:1], signals, note))
    return ranker.rank("invoice.currency", candidates).best()
