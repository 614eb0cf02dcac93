"""A document as the rules see it: which values are present, which pack applies, how exact sums are."""

import re
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property

from counterfoil.domain.invoice.catalogue import Catalogue
from counterfoil.domain.invoice.checks import History
from counterfoil.domain.invoice.extraction import Extraction
from counterfoil.domain.invoice.kinds import Value
from counterfoil.domain.invoice.model import ZERO, FilledLine

GST_TAXES = ("cgst", "sgst", "igst")
GST_TOLERANCE = Decimal(1)


def parse_date(text: str) -> date | None:
    """A real date written `YYYY-MM-DD`, else None."""
    try:
        return date.fromisoformat(text) if re.fullmatch(r"[0-9]{4}-[0-9]{2}-[0-9]{2}", text) else None
    except ValueError:
        return None


def plain(number: Decimal) -> str:
    """A rate or quantity without trailing zeros."""
    return f"{number.normalize():f}"


def tax_within(gross: Decimal, rate: Decimal) -> Decimal:
    """The tax in an amount that includes it."""
    return gross * rate / (100 + abs(rate))


@dataclass(frozen=True)
class CheckedLine:
    item: FilledLine
    prefix: str
    present: frozenset[str]

    def path(self, field: str) -> str:
        return f"{self.prefix}.{field}"

    def has(self, *fields: str) -> bool:
        return self.present.issuperset(fields)

    def gst(self, tax: str) -> tuple[Decimal, Decimal]:
        """The rate and amount of `cgst`, `sgst` or `igst`."""
        return getattr(self.item, f"{tax}_rate"), getattr(self.item, f"{tax}_amount")

    @property
    def amount_field(self) -> str:
        """Where the line's amount is: without tax if that is known. Empty if the line has no amount."""
        return next((field for field in ("taxable_amount", "total") if self.has(field)), "")

    @property
    def amount(self) -> Decimal:
        return self.item.taxable_amount if self.has("taxable_amount") else self.item.total

    @property
    def rate(self) -> Decimal:
        """The rate of all the line's taxes together."""
        return sum((self.gst(tax)[0] for tax in GST_TAXES), ZERO) or self.item.tax_rate

    @property
    def tax(self) -> Decimal:
        """The line's tax as printed, else as its rate gives it."""
        printed = sum((self.gst(tax)[1] for tax in GST_TAXES), ZERO) or self.item.tax_amount
        return printed or self.tax_at(self.rate)

    def tax_at(self, rate: Decimal) -> Decimal:
        if self.has("taxable_amount"):
            return self.item.taxable_amount * rate / 100
        return (self.item.total - tax_within(self.item.total, self.rate or rate)) * rate / 100


class Facts:
    """For the sums, what was not read counts as 0. `has` tells it from a 0 that is printed."""

    def __init__(self, extraction: Extraction, history: History, today: date, catalogue: Catalogue) -> None:
        self.extraction = extraction
        self.history = history
        self.today = today
        self.catalogue = catalogue
        self.invoice = extraction.invoice.filled()
        self.header = self.invoice.invoice
        self.totals = self.invoice.totals
        self.values = extraction.values(catalogue)
        self.is_receipt = self.header.invoice_type == "receipt"

    def has(self, *paths: str) -> bool:
        return all(is_present(self.values[path]) for path in paths)

    def amount(self, path: str) -> Decimal:
        return Decimal(self.values[path] or ZERO)

    def text(self, path: str) -> str:
        value = self.values[path]
        return (
            self.money(value) if isinstance(value, Decimal) else "" if value is None else str(value).strip()
        )

    def set_by_person(self, path: str) -> bool:
        return self.extraction.provenance.get(path) == "manual_edit"

    @cached_property
    def lines(self) -> list[CheckedLine]:
        lines = []
        for index, item in enumerate(self.invoice.line_items):
            prefix = f"line_items[{index}]"
            present = frozenset(field for field, _ in item if self.has(f"{prefix}.{field}"))
            lines.append(CheckedLine(item, prefix, present))
        return lines

    @cached_property
    def sum_of_lines(self) -> Decimal:
        return sum((line.amount for line in self.lines), ZERO)

    @cached_property
    def is_gst(self) -> bool:
        """Whether this is an Indian GST invoice. A foreign one that prints the buyer's GSTIN is not."""
        seller = self.invoice.seller
        if seller.gstin or self.header.irn or any(getattr(self.totals, tax) for tax in GST_TAXES):
            return True
        if any(any(line.gst(tax)) for line in self.lines for tax in GST_TAXES):
            return True
        domestic = seller.country in ("", "IN") and self.header.currency in ("", "INR")
        return domestic and bool(self.invoice.buyer.gstin)

    @cached_property
    def rates(self) -> set[Decimal]:
        """Every tax rate above 0 that the document names. CGST and SGST count together."""
        rows = self.invoice.tax_breakdown
        rates = {row.rate * (2 if is_half_of_gst(row.name) else 1) for row in rows}
        return {rate for rate in rates | {line.rate for line in self.lines} if rate > 0}

    @cached_property
    def unit(self) -> Decimal:
        """The smallest step in which the document's amounts are printed."""
        from babel.core import get_global

        fractions = get_global("currency_fractions")
        digits, _, cash_digits, _ = fractions.get(self.header.currency, fractions["DEFAULT"])
        # Forints, rupiahs and the like have hundredths that most invoices leave out, and some print.
        amounts = [value for _, value in self.totals if isinstance(value, Decimal)]
        whole = all(amount == amount.to_integral_value() for amount in amounts)
        return Decimal(1).scaleb(-(min(digits, cash_digits) if whole else max(digits, 2)))

    def near(self, expected: Decimal, actual: Decimal, roundings: int | None = None) -> bool:
        """Whether rounding explains the difference. By default, one rounding for each line."""
        count = max(1, len(self.lines) if roundings is None else roundings)
        tolerance = GST_TOLERANCE if self.is_gst else self.unit * (count + 1) / 2
        return abs(expected - actual) <= tolerance

    def money(self, amount: Decimal) -> str:
        return f"{amount + 0:.{-self.unit.adjusted()}f}"


def is_present(value: Value | None) -> bool:
    return bool(value.strip()) if isinstance(value, str) else value is not None


def is_half_of_gst(tax_name: str) -> bool:
    return bool(re.search("CGST|SGST|UTGST", tax_name.upper()))
