"""Restates an invoice's amounts so that every line, discount and charge belongs to one tax group."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from itertools import product
from typing import NamedTuple

from counterfoil.domain.invoice.model import ZERO, FilledInvoice
from counterfoil.export.einvoice import rates
from counterfoil.export.einvoice.lines import net_line
from counterfoil.export.einvoice.model import Adjustment, Amounts, Group, NetLine, Sums, Tax, cents, slack
from counterfoil.export.einvoice.sums import printed_amount, work_out_sums
from counterfoil.standards import en16931


class _Below(NamedTuple):
    """What lies between the lines and the total."""

    discount: Decimal
    charges: Decimal
    includes_tax: bool


def restate(invoice: FilledInvoice) -> Amounts:
    sums = work_out_sums(invoice)
    items = invoice.line_items
    printed = [printed_amount(item) for item in items]
    below = _below_the_lines(invoice, sums, printed)
    groups = rates.printed_groups(invoice, sums)
    bases = {tax: _expected_on_lines(group, below) for tax, group in groups.items()}
    # A basis worked back from its tax is only as exact as the tax's rounding allows.
    doubts = [slack(len(items)) * 100 / tax.rate for tax, g in groups.items() if tax.rate and not g.basis]
    doubt = max(doubts, default=ZERO)
    taxes = rates.line_taxes(invoice, sums, printed, bases, (below.discount + doubt, below.charges + doubt))
    lines = [net_line(*each, below.includes_tax) for each in zip(items, taxes, printed, strict=True)]

    none = next((tax for tax in groups if tax.rate == 0), rates.untaxed(invoice, sums))
    if not (taxes or groups) and sums.net is not None:
        taxes = [Tax(en16931.STANDARD_RATE, rates.implied_rate(sums.net, sums.tax)) if sums.tax else none]
    # Lines whose rate is unknown are somewhere in the printed groups, not beside them.
    unplaced = bool(groups) and rates.UNKNOWN in taxes and rates.UNKNOWN not in groups
    for tax in [] if unplaced else taxes:
        groups.setdefault(tax, Group(tax))
    groups = {tax: group for tax, group in groups.items() if tax in taxes or group.basis or group.amount}
    if below.includes_tax and (total := sum(printed, ZERO)):
        share = sum((line.net for line in lines), ZERO) / total
        below = below._replace(discount=cents(below.discount * share), charges=cents(below.charges * share))
    _fill_bases(groups, [] if unplaced else lines, below, sums)
    _fill_taxes(list(groups.values()), sums.tax, len(lines))
    if below.includes_tax and not (below.discount or below.charges):
        _spread_rounding(groups, lines, sums)
    _add_untaxed(groups, none, below, sums)

    adjustments = list(_adjustments(groups, lines, below, none, sums.cess))
    subtotal = sum((line.net for line in lines), ZERO) if lines else cents(invoice.totals.subtotal) or None
    return Amounts(sums, lines, list(groups.values()), adjustments, subtotal)


def _below_the_lines(invoice: FilledInvoice, sums: Sums, printed: Sequence[Decimal]) -> _Below:
    """The printed discount and charges may be in the lines already, and the lines may include tax."""
    discount, charges = cents(invoice.totals.total_discount), cents(invoice.totals.charges)
    usual = _Below(discount, charges, False)
    if sums.net is None or not printed:
        return usual
    in_lines = sum((cents(item.discount) for item in invoice.line_items), ZERO)
    discounts = [discount, max(discount - in_lines, ZERO), ZERO]
    rest = sums.net - sums.cess - sum(printed, ZERO)
    for includes_tax, off, extra in product((False, True), discounts, (charges, ZERO)):
        if abs(rest + (sums.tax if includes_tax else ZERO) + off - extra) <= slack(len(printed)):
            return _Below(off, extra, includes_tax)
    return usual


def _expected_on_lines(group: Group, below: _Below) -> Decimal:
    basis = group.basis or (group.amount * 100 / group.tax.rate if group.tax.rate else ZERO)
    return basis + group.amount if basis and below.includes_tax else basis


def _on_lines(groups: Mapping[Tax, Group], lines: Sequence[NetLine]) -> dict[Tax, Decimal]:
    return {tax: sum((line.net for line in lines if line.tax == tax), ZERO) for tax in groups}


def _share(amount: Decimal, weights: Mapping[Tax, Decimal]) -> dict[Tax, Decimal]:
    """Parts in proportion, which add up to the cent."""
    whole = sum(weights.values(), ZERO)
    parts = {tax: cents(amount * weight / whole) if whole else ZERO for tax, weight in weights.items()}
    parts[max(weights, key=lambda tax: abs(weights[tax]))] += amount - sum(parts.values(), ZERO)
    return parts


def _fill_bases(groups: Mapping[Tax, Group], lines: Sequence[NetLine], below: _Below, sums: Sums) -> None:
    """Where no basis is printed, the printed tax shows whether the discount and the charges were taxed."""
    on_lines = _on_lines(groups, lines)
    weights = {tax: on_lines[tax] for tax, group in groups.items() if not group.basis}
    if not weights:
        return
    rest = (sums.net or ZERO) - sums.cess - sum((group.basis for group in groups.values()), ZERO)
    if not lines:
        weights = {tax: groups[tax].amount / tax.rate if tax.rate else ZERO for tax in weights}
    start = sum(weights.values(), ZERO)
    wholes = [start + more for more in (below.charges - below.discount, -below.discount, below.charges, ZERO)]
    if not lines or (below.includes_tax and abs(rest - wholes[0]) <= slack(len(lines) + 2)):
        wholes = [rest]
    tax_left = sums.tax - sum((group.amount for group in groups.values() if group.basis), ZERO)

    def error(way: dict[Tax, Decimal]) -> Decimal:
        return max(abs(sum((tax.on(basis) for tax, basis in way.items()), -tax_left)), slack(len(lines)))

    ways = [_share(whole, weights) for whole in wholes]
    if lines and below.charges:  # Freight often bears one rate, whatever the goods do.
        goods = _share(start - below.discount, weights)
        ways[1:1] = [goods | {tax: goods[tax] + below.charges} for tax in goods]
    for tax, basis in min(ways, key=error).items():
        groups[tax].basis = basis


def _fill_taxes(groups: Sequence[Group], tax: Decimal, roundings: int) -> None:
    if not (open_groups := [group for group in groups if not group.amount and group.tax.rate != 0]):
        return
    for group in open_groups:
        group.amount = group.tax.on(group.basis)
    left = tax - sum((group.amount for group in groups), ZERO)
    # CGST and SGST are each rounded on every line.
    if len(open_groups) == 1 or abs(left) <= slack(2 * roundings + len(groups)):
        max(open_groups, key=lambda group: abs(group.basis)).amount += left


def _spread_rounding(groups: Mapping[Tax, Group], lines: Sequence[NetLine], sums: Sums) -> None:
    """Net amounts that were worked out one by one may miss the printed net by a few cents."""
    for tax, total in _on_lines(groups, lines).items():
        own = [line for line in lines if line.tax == tax]
        if own and abs(groups[tax].basis - total) <= slack(len(lines) + 2):
            max(own, key=lambda line: abs(line.net)).net += groups[tax].basis - total


def _add_untaxed(groups: dict[Tax, Group], none: Tax, below: _Below, sums: Sums) -> None:
    """A cess, and a charge or discount that comes after the tax, need a group without tax."""
    rest = (sums.net or ZERO) - sum((group.basis for group in groups.values()), ZERO)
    after_tax = rest - sums.cess
    if rest and sums.net is not None and (after_tax == -below.discount or 0 <= after_tax <= below.charges):
        groups.setdefault(none, Group(none)).basis += rest


def _adjustments(
    groups: Mapping[Tax, Group], lines: Sequence[NetLine], below: _Below, none: Tax, cess: Decimal
) -> Iterator[Adjustment]:
    if not groups:
        return
    on_lines = _on_lines(groups, lines)
    moves = {tax: g.basis - on_lines[tax] - (cess if tax == none else ZERO) for tax, g in groups.items()}
    off = {tax: max(-move, ZERO) for tax, move in moves.items()}
    extra = {tax: max(move, ZERO) for tax, move in moves.items()}
    # As far as the discount and the charges cancel out, they leave no trace in the bases.
    both = min(below.discount - sum(off.values(), ZERO), below.charges - sum(extra.values(), ZERO))
    unexplained = sum(moves.values(), ZERO) + below.discount - below.charges
    rounding = slack(len(lines) + 2) if below.includes_tax else ZERO
    if abs(unexplained) > rounding or both < -slack(len(lines) + 2):
        weights = {tax: group.basis for tax, group in groups.items()}
        off, extra = _share(below.discount, weights), _share(below.charges, weights)
    elif both > 0:
        largest = max(groups, key=lambda tax: groups[tax].basis)
        off[largest] += both
        extra[largest] += both
    yield from (
        Adjustment(False, part, tax, "Discount") for tax, part in off.items() if part and below.discount
    )
    yield from (
        Adjustment(True, part, tax, "Charges") for tax, part in extra.items() if part and below.charges
    )
    if cess:
        yield Adjustment(True, cess, none, "Cess")
