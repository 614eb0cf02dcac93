"""The document's totals. A printed total is never changed to make them add up."""

from decimal import Decimal

from counterfoil.domain.invoice.model import ZERO, FilledInvoice, FilledLine
from counterfoil.export.einvoice.model import Sums, cents

_SMALL_CHANGE = Decimal("0.025")
_HALF_A_RUPEE = Decimal("0.50")


def printed_amount(item: FilledLine) -> Decimal:
    """The line's amount, without tax if that is printed."""
    return cents(item.taxable_amount or item.total or item.quantity * item.unit_price - item.discount)


def printed_tax(item: FilledLine) -> Decimal:
    return item.cgst_amount + item.sgst_amount + item.igst_amount or item.tax_amount


def work_out_sums(invoice: FilledInvoice) -> Sums:
    totals = invoice.totals
    total, rounding, cess = map(cents, (totals.total, totals.round_off, totals.cess))
    # EN 16931 has no other way to take an amount off what is due. A note says how much of it is withheld.
    prepaid = cents(totals.prepaid + totals.withheld)
    tax, nets = cents(_tax(invoice)), [cents(net + cess) for net in _nets(invoice)]
    if not total and not (nets and nets[0] + tax == 0):
        return Sums(
            nets[0] if nets else None, tax, cess, None, rounding, prepaid, cents(totals.amount_due) or None
        )

    # Under reverse charge the tax may be shown without being charged.
    if invoice.invoice.reverse_charge and total - rounding in nets and total - rounding - tax not in nets:
        tax = ZERO
    # Most invoices round the total. EN 16931 rounds only the amount due.
    gross = total if total - tax in nets and total - rounding - tax not in nets else total - rounding
    net = min(nets, key=lambda net: abs(gross - tax - net), default=gross - tax)
    in_whole_rupees = invoice.invoice.currency == "INR" and total == total.to_integral_value()
    if abs(gross - tax - net) <= (_HALF_A_RUPEE if in_whole_rupees else _SMALL_CHANGE):
        gross, rounding = net + tax, rounding + gross - tax - net
    elif totals.taxable_amount or (totals.subtotal and gross not in nets):
        net = nets[0]
    else:  # No net is printed, or the prices include tax.
        net = gross - tax
    return Sums(
        net, tax, cess, gross, rounding, prepaid, cents(totals.amount_due) or gross + rounding - prepaid
    )


def _tax(invoice: FilledInvoice) -> Decimal:
    """All tax but cess, from the most direct figures."""
    totals = invoice.totals
    rows = (row.tax_amount for row in invoice.tax_breakdown if "CESS" not in row.name.upper())
    return (
        totals.cgst + totals.sgst + totals.igst
        or (totals.tax and totals.tax - totals.cess)
        or sum(rows, ZERO)
        or sum(map(printed_tax, invoice.line_items), ZERO)
        or sum((cents(item.taxable_amount * line_rate(item) / 100) for item in invoice.line_items), ZERO)
    )


def line_rate(item: FilledLine) -> Decimal:
    """The rate of all the line's taxes together."""
    return item.cgst_rate + item.sgst_rate + item.igst_rate or item.tax_rate


def _nets(invoice: FilledInvoice) -> list[Decimal]:
    """What the total without tax may be, likeliest first. Discounts and charges may come after tax."""
    totals = invoice.totals
    discount, charges = totals.total_discount, totals.charges
    nets = []
    if totals.taxable_amount:
        nets += [totals.taxable_amount + more for more in (ZERO, charges, -discount, charges - discount)]
    starts = [totals.subtotal] if totals.subtotal else []
    if any(map(printed_amount, invoice.line_items)):
        starts.append(sum(map(printed_amount, invoice.line_items), ZERO))
    return nets + [
        start + more for start in starts for more in (charges - discount, charges, -discount, ZERO)
    ]
