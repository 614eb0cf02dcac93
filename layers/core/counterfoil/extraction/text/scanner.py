"""Cuts a cell into tokens: links, dates, times, currencies, numbers and words with their senses."""

import itertools
import re
from collections.abc import Iterator
from decimal import Decimal

from counterfoil.extraction.text import numbers
from counterfoil.extraction.text.dates import find_dates
from counterfoil.extraction.text.layout import Cell, Row, Token
from counterfoil.extraction.text.lexicon import NO_SENSE, Lexicon
from counterfoil.extraction.text.signs import (
    LOCAL_SIGNS,
    find_currencies,
    is_negative,
    lend_currencies,
    signs_beside_amounts,
)
from counterfoil.extraction.text.words import find_words

LETTERS = re.compile(r"[^\W\d_]+")
_LINK = re.compile(
    r"[\w.+-]{1,64}@[\w-]+\.[a-z][\w.-]+|(?:https?:|file:|www\.)\S+|\b[a-z][\w.-]{2,64}\.(?:com|net|org)\b\S*"
)
_TIME = re.compile(
    r"(?:(?<![\d.,])|(?<=\0[.,]))[0-2]?\d:[0-5]\d(?::[0-5]\d)?(?![\d.,])(?: ?[ap]m?\b)?"
    r"|(?<![\d.,])[0-2]?\d\.[0-5]\d(?= ?u[hu]r\b)|(?<=\0 )(?:[0-2]?\dh|0\d\.)[0-5]\d(?![\d.,])"
)
# After a date, on a page whose amounts have commas.
_DOTTED_TIME = re.compile(r"(?<=\0 )[0-2]\d\.[0-5]\d(?![\d.,])")
_NUMBER = re.compile(f"(?P<spaced>{numbers.SPACED})|{numbers.PLAIN}")
_SCANNED_NUMBER = re.compile(f"(?P<spaced>{numbers.SPACED})|{numbers.BROKEN}|{numbers.PLAIN}")
_JOINED_BEFORE, _JOINED_AFTER = re.compile(r"\d[-/]$|\w[a-z][-/]$|[a-z_]$"), re.compile(r"[-/]\d")
# Decimal marks of one country: 12:50 in Sweden, 120-00 in Russia. Only on a page that shows no other.
_OWN_MARKS = {"sv": ":", "ru": "=-", "uk": "=-"}
_OWN_AMOUNT = r"(?<![\w:.,/-])(\d{{1,3}}(?: \d{{3}})+|\d{{1,6}})[{}](\d\d)(?= ?(?:kr|sek|руб|грн|р)?\.?$)"
_LEADS_TO_A_TIME = re.compile(r"(?:\d[-./]\d\d?[-./]\d+|\b(?:kl|tid|время|час|тел))\W*$|\d ?- ?$")
_SIGN_AS_MARK = re.compile(r"(?<![\w.,])(\d{1,5})€(\d\d)(?![\d.,])")
# Their money has no cents, so 44.000 is thousands whichever mark OCR saw.
_WITHOUT_CENTS = frozenset({"ko", "ja", "vi", "is"})
# OCR's digits within words, and its letters within amounts.
_LOOK_ALIKES = (
    (re.compile(r"(?<=[a-z]{2})0(?=[a-z]+\b)|(?<=\b[a-z])0(?=[a-z]{2,}\b)|\b0(?=ct)"), "o"),
    (re.compile(r"(?:(?<=rm)|(?<![a-z]))o(?=[.,][\do]{2}\b)|(?<=\d[.,])o(?=[\do]\b)"), "0"),
    (re.compile(r"(?<=\d[.,]\d)o\b"), "0"),
    (re.compile(r"(?<=\d[.,])oo(?=[a-z]{3}\b)"), "00"),
    (re.compile(r"(?<=[a-z]{2})1(?=[a-z]{2,}\b)"), "l"),
    (re.compile(r"(?<=[a-z]{3})(?<!tax|vat|wst|ust|tva|iva|btw|gst)1(?![\w,/-]|\.\d)"), "l"),
    (re.compile(r"(?<=\bte)1\b|(?<=\bj)[1i](?=n\b)"), "l"),
    (re.compile(r"(?<=\bb)[1i][1l]{2}(?= ?(?:no\b|#))"), "ill"),
    (re.compile(r"(?:(?<=\b[it])u(?=a\W{0,2}\d)|\bu(?=at\W{0,2}\d)|(?<=\bser)u(?=ice))"), "v"),
)


class Scanner:
    def __init__(
        self,
        lexicon: Lexicon,
        months: dict[str, int],
        symbols: dict[str, str],
        mark: str,
        languages: tuple[str, ...] = (),
    ) -> None:
        self.lexicon = lexicon
        self.months = months
        self.symbols = symbols | LOCAL_SIGNS
        self.mark = mark
        self.languages = languages
        self.weak_signs = signs_beside_amounts(languages)
        self.counts_whole = not _WITHOUT_CENTS.isdisjoint(languages[:1])
        own_marks = "".join(_OWN_MARKS.get(language, "") for language in languages[:1] if not mark)
        self.own_amount = re.compile(_OWN_AMOUNT.format(own_marks)) if own_marks else None

    def scan(self, row: Row) -> None:
        for cell in row.cells:
            cell.tokens = self._tokens(cell, cell.scanned)
            cell.senses = NO_SENSE.union(*(token.senses for token in cell.tokens))
        row.tokens = [token for cell in row.cells for token in cell.tokens]
        row.senses = NO_SENSE.union(*(cell.senses for cell in row.cells))
        lend_currencies(row.tokens)

    def _tokens(self, cell: Cell, scanned: bool) -> list[Token]:
        tokens: list[Token] = []
        rest = cell.folded

        def take(token: Token) -> None:
            nonlocal rest
            if "\0" not in rest[token.start : token.end]:
                rest = rest[: token.start] + "\0" * (token.end - token.start) + rest[token.end :]
                tokens.append(token)

        if "." in rest or ":" in rest:
            for match in _LINK.finditer(rest):
                take(Token(cell, *match.span(), "link"))
        if scanned:
            rest = _without_look_alikes(rest)
        has_digits = any(map(str.isdigit, rest))
        if has_digits:
            for start, end, days in find_dates(rest, self.months, self.languages):
                take(Token(cell, start, end, "date", days=days))
            for token in self._oddly_marked(cell, rest):
                take(token)
            for clock in (_TIME, _DOTTED_TIME) if self.mark == "," else (_TIME,):
                for match in clock.finditer(rest):
                    take(Token(cell, *match.span(), "time"))
        for token in find_currencies(self.symbols, cell, rest, self.weak_signs):
            take(token)
        if has_digits:
            for token in self._numbers(cell, rest, scanned, [t for t in tokens if t.kind == "currency"]):
                take(token)
        tokens += find_words(self.lexicon, cell, rest, scanned)
        tokens.sort(key=lambda token: token.start)
        _mark_bases(tokens)
        return tokens

    def _oddly_marked(self, cell: Cell, text: str) -> Iterator[Token]:
        for match in _SIGN_AS_MARK.finditer(text) if "€" in text else ():
            sign = -1 if is_negative(text, *match.span(), []) else 1
            value = sign * Decimal(f"{match[1]}.{match[2]}")
            yield Token(cell, *match.span(), "number", NO_SENSE, value, 2, currency="EUR")
        ends_the_row = self.own_amount and cell is cell.row.cells[-1]
        if ends_the_row and self.own_amount and (own := self.own_amount.search(text)):
            earlier = " ".join(other.folded for other in cell.row.cells)[: -len(text[own.start() :])]
            if not _LEADS_TO_A_TIME.search(earlier):
                value = Decimal(f"{own[1].replace(' ', '')}.{own[2]}")
                yield Token(cell, *own.span(), "number", NO_SENSE, value, 2)

    def _numbers(self, cell: Cell, text: str, scanned: bool, signs: list[Token]) -> Iterator[Token]:
        if (
            scanned
            and self.mark
            and cell is not cell.row.cells[0]
            and (lost := numbers.UNMARKED.fullmatch(text.strip("\0 ")))
        ):
            start = text.index(lost[0])
            value = Decimal(f"{lost[1]}.{lost[2]}")
            yield Token(cell, start, start + len(lost[0]), "number", NO_SENSE, value, 2, doubtful=True)
            return
        pattern = _SCANNED_NUMBER if scanned else _NUMBER
        place = 0
        while match := pattern.search(text, place):
            if match["spaced"] and not self._is_one_number(cell, *match.span()):
                match = re.compile(r"\d+").match(text, match.start()) or match
            start, end = match.span()
            place = end
            number = numbers.parse_number(match[0], "" if self.counts_whole else self.mark)
            before, after = text[:start], text[end:]
            joined = _JOINED_BEFORE.search(before[-3:]) or _JOINED_AFTER.match(after)
            if number and not number.decimals and not (joined and before[-1:] in "-/"):
                if dash := numbers.NO_CENTS.match(after):
                    place = end = end + dash.end()
                    number, joined = numbers.Number(number.value, 2), None
                elif not (after or match[0].isdigit()):  # TOTAL25,000 has lost its space
                    joined = None
            times = joined and re.search(r"(?<![a-z])x$", before)
            if number is None or (joined and not times and number.decimals < 2):
                yield Token(cell, start, end, "code")
            elif percent := re.match(r" ?%", after):
                value = number.value / 1000 if number.doubtful else number.value
                yield Token(cell, start, end + percent.end(), "percent", value=value)
            else:
                sign = -1 if is_negative(cell.folded, start, end, signs) else 1
                value, decimals, doubtful = number
                doubtful = doubtful and not (self.counts_whole or _shows_thousands(cell.folded, start, end))
                yield Token(cell, start, end, "number", NO_SENSE, sign * value, decimals, doubtful=doubtful)

    def _is_one_number(self, cell: Cell, start: int, end: int) -> bool:
        """Whether `2 150.00` is one number, and not a quantity beside a price."""
        words = Token(cell, start, end).words
        gaps = [after.box[0] - before.box[2] for before, after in itertools.pairwise(words)]
        alone = not LETTERS.search(re.sub(r"\b[a-z]{1,3}\b|.*:", "", cell.folded[:start]))
        *others, last = cell.row.cells
        fills_cell = not re.search(r"\d|[^\W\d]{4}", cell.text[:start] + cell.text[end:])
        if cell is last and fills_cell and others and (len(others) == 1 or not others[-1].text[-1].isdigit()):
            return True
        if max(gaps, default=0) > (0.45 if self.mark == "." else 0.7) * cell.height:
            return False
        return alone or self.mark != "." or not gaps


def _shows_thousands(text: str, start: int, end: int) -> bool:
    """Rupiahs and forints have no thousandths, and dollars, pounds, rupees and yen none after a comma."""
    if re.search(r"\b(?:rp|idr|ft|huf|clp|cop)\b", text):
        return True
    signed = re.search(r"(?:[$£₹¥₩]|rs\.?|inr) ?$", text[:start]) or re.match(" ?[원円]", text[end:])
    return "," in text[start:end] and bool(signed)


def _mark_bases(tokens: list[Token]) -> None:
    """In "VAT 20% on 80.00" the amount is part of the label."""
    plain = [token for token in tokens if token.kind != "currency"]
    for rate, word, amount in zip(plain, plain[1:], plain[2:], strict=False):
        if rate.kind == "percent" and "upon" in word.senses and amount.kind == "number":
            amount.in_label = True


def _without_look_alikes(text: str) -> str:
    for pattern, meant in _LOOK_ALIKES:
        text = pattern.sub(meant, text)
    return text
