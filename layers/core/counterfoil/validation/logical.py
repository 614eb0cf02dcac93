"""What common sense and the tenant's earlier documents say about this one."""

from collections.abc import Iterator

from counterfoil.standards.identifiers import compact
from counterfoil.validation.facts import GST_TAXES, Facts, parse_date
from counterfoil.validation.rule import WHOLE_DOCUMENT, Finding, Rule

_LINE_AMOUNTS = ("taxable_amount", "total", "quantity", "unit_price", "tax_amount")
_TOTALS = ("subtotal", "total_discount", "taxable_amount", *GST_TAXES, "cess", "tax", "total")


def _has_lines(facts: Facts) -> Iterator[Finding]:
    count = len(facts.lines)
    if count or not facts.is_receipt:
        yield Finding("line_items", count > 0, "at least 1", str(count), "are missing")


def _not_negative(facts: Facts, paths: list[str], excepted: bool = False) -> Iterator[Finding]:
    """One finding for a group of amounts, on the first that is negative."""
    present = [path for path in paths if facts.has(path)]
    negative = [] if excepted else [path for path in present if facts.amount(path) < 0]
    for path in (negative or present)[:1]:
        yield Finding(path, not negative, "0 or more", facts.text(path), "is negative")


def _lines_not_negative(facts: Facts) -> Iterator[Finding]:
    fields = [*_LINE_AMOUNTS, *(f"{tax}_amount" for tax in GST_TAXES)]
    for line in facts.lines:
        # A discount, a return or a deposit: a row that takes off no more than the others charge.
        deduction = line.amount < 0 <= facts.sum_of_lines
        yield from _not_negative(facts, [line.path(field) for field in fields], excepted=deduction)


def _totals_not_negative(facts: Facts) -> Iterator[Finding]:
    return _not_negative(facts, [f"totals.{field}" for field in reversed(_TOTALS)])


def _not_in_future(facts: Facts) -> Iterator[Finding]:
    if day := parse_date(facts.header.invoice_date):
        passed = day <= facts.today
        yield Finding("invoice.invoice_date", passed, "today or earlier", str(day), "is in the future")


def _new_number(facts: Facts) -> Iterator[Finding]:
    path = "invoice.invoice_number"
    if facts.has(path):
        fault = "is on an earlier document from this seller"
        yield Finding(
            path, not facts.history.same_number, "a number not seen before", facts.text(path), fault
        )


def _new_file(facts: Facts) -> Iterator[Finding]:
    seen = facts.history.same_file
    actual = "seen before" if seen else "not seen before"
    yield Finding(WHOLE_DOCUMENT, not seen, "not seen before", actual, "is the same file as an earlier one")


def _same_account(facts: Facts) -> Iterator[Finding]:
    earlier = compact(facts.history.earlier_account)
    paths = [path for path in ("payment.iban", "payment.account_number") if facts.has(path)]
    if earlier and paths:
        passed = any(compact(facts.text(path)) == earlier for path in paths)
        # The earlier account comes from a document that this one's readers may not be allowed to see.
        expected = f"the account ending in {earlier[-4:]}"
        fault = "is not the account that this seller gave before"
        yield Finding(paths[0], passed, expected, facts.text(paths[0]), fault)


RULES = [
    Rule("Logical: At Least One Line Item", "error", _has_lines, reconciles=True),
    Rule("Logical: Line Amounts Not Negative", "error", _lines_not_negative),
    Rule("Logical: Totals Not Negative", "error", _totals_not_negative),
    Rule("Logical: Date Not in Future", "warning", _not_in_future, holds=True),
    Rule("Logical: Duplicate Invoice", "warning", _new_number, holds=True),
    Rule("Logical: Duplicate File", "warning", _new_file, holds=True),
    Rule("Logical: Bank Account Changed", "warning", _same_account, holds=True),
]
