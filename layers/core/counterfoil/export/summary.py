"""A few bullets that say what a document is, from its checked fields."""

from collections.abc import Iterator
from decimal import Decimal

from counterfoil.domain.invoice.catalogue import STANDARD
from counterfoil.domain.invoice.checks import Checks
from counterfoil.domain.invoice.extraction import Extraction
from counterfoil.domain.invoice.model import FilledInvoice, Invoice
from counterfoil.domain.invoice.paths import leaves, mirror
from counterfoil.domain.invoice.spelled import in_figures
from counterfoil.export.plain import one_line, with_clean_text

_MOST_NAMED_LINES = 3
_MOST_FAULTS = 3
_MOST_TEXT_LINES = 3
_LONGEST_QUOTE = 80


def summarise(invoice: Invoice, checks: Checks | None = None, text: str = "") -> list[str]:
    """Never empty. A document without fields is summed up by the first lines of its `text`."""
    clean = with_clean_text(invoice)
    bullets = [*_identity(clean), *_amounts(clean), *_lines(clean), *_payment(clean)]
    if not bullets:
        opening = [_quote(line) for line in map(one_line, text.splitlines()) if line]
        return ["No invoice fields were found", *opening[:_MOST_TEXT_LINES]]
    faults = [one_line(result.message) for result in (checks.results if checks else []) if not result.passed]
    bullets += [f"Failed check: {fault}" for fault in faults[:_MOST_FAULTS]]
    return bullets + (["More checks failed"] if faults[_MOST_FAULTS:] else [])


def summarise_page(extraction: Extraction, page: int, text: str = "") -> list[str]:
    """From the fields whose evidence is on that page. One with no place on any page counts for all."""
    values = dict(leaves(extraction.invoice))

    def on_page(path: str) -> object:
        evidence = extraction.evidence.get(path)
        elsewhere = evidence is not None and evidence.page not in (None, page)
        everywhere = path in ("invoice.currency", "invoice.invoice_type")
        return STANDARD[path].kind.unread if elsewhere and not everywhere else values[path]

    invoice = Invoice.model_validate(mirror(extraction.invoice, on_page))
    invoice.line_items = [item for item in invoice.line_items if item.description]
    return summarise(invoice, text=text)


def _identity(invoice: FilledInvoice) -> Iterator[str]:
    header = invoice.invoice
    parts = {
        "": header.invoice_number,
        "from ": invoice.seller.name,
        "to ": invoice.buyer.name,
        "dated ": header.invoice_date,
    }
    if said := [word + value for word, value in parts.items() if value]:
        yield " ".join([(header.invoice_type or "document").replace("_", " ").capitalize(), *said])
    if header.purchase_order:
        yield f"Purchase order: {header.purchase_order}"


def _amounts(invoice: FilledInvoice) -> Iterator[str]:
    totals = invoice.totals

    def listed(amounts: dict[str, Decimal]) -> str:
        return ", ".join(f"{name} {_money(invoice, amount)}" for name, amount in amounts.items() if amount)

    if totals.total:
        name = "Total credited" if invoice.invoice.invoice_type == "credit_note" else "Total"
        yield f"{name}: {_money(invoice, totals.total)}"
    gst = {"CGST": totals.cgst, "SGST": totals.sgst, "IGST": totals.igst, "cess": totals.cess}
    rows = invoice.tax_breakdown
    by_rate = ", ".join(
        f"{row.name or 'tax'} at {row.rate.normalize():f}% {_money(invoice, row.tax_amount)}"
        for row in rows
        if row.rate and row.tax_amount
    )
    if parts := listed(gst) or by_rate:
        yield f"Tax: {parts}"
    elif totals.tax:
        yield f"Tax: {_money(invoice, totals.tax)}"
    if invoice.invoice.reverse_charge:
        yield "Reverse charge: the buyer accounts for the tax"
    if extras := listed({"discount": totals.total_discount, "charges": totals.charges}):
        yield f"Includes {extras}"
    if totals.prepaid:
        yield f"Already paid: {_money(invoice, totals.prepaid)}"
    if totals.withheld:
        yield f"Withheld: {_money(invoice, totals.withheld)}"
    if totals.amount_due and totals.amount_due != totals.total:
        yield f"Amount due: {_money(invoice, totals.amount_due)}"


def _lines(invoice: FilledInvoice) -> Iterator[str]:
    items = sorted(invoice.line_items, key=lambda item: -(item.taxable_amount or item.total))
    named = [
        _quote(item.description) + (f" ({_money(invoice, amount)})" if amount else "")
        for item, amount in ((item, item.taxable_amount or item.total) for item in items[:_MOST_NAMED_LINES])
        if item.description
    ]
    if named:
        count = "1 line" if len(items) == 1 else f"{len(items)} lines"
        yield f"{count}{', the largest' if len(items) > len(named) else ''}: {'; '.join(named)}"


def _payment(invoice: FilledInvoice) -> Iterator[str]:
    payment = invoice.payment
    if invoice.invoice.due_date:
        yield f"Due on {invoice.invoice.due_date}"
    if payment.payment_terms:
        yield f"Payment terms: {_quote(one_line(payment.payment_terms), 2 * _LONGEST_QUOTE)}"
    if account := payment.iban or payment.account_number:
        yield "Bank account: " + ", ".join(filter(None, [account, payment.bic or payment.ifsc_code]))


def _money(invoice: FilledInvoice, amount: Decimal) -> str:
    return f"{invoice.invoice.currency} {in_figures(amount)}".lstrip()


def _quote(text: str, longest: int = _LONGEST_QUOTE) -> str:
    """Cut between words, since half a figure would be a wrong one."""
    return text if len(text) <= longest else text[:longest].rsplit(" ", 1)[0] + " …"
