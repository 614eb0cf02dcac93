"""Which tax each line bears. EN 16931 needs it on every line, and many invoices print it only at the foot."""

import re
from collections.abc import Mapping, Sequence
from decimal import Decimal
from itertools import product

from counterfoil.domain.invoice.model import ZERO, FilledInvoice
from counterfoil.export.einvoice.model import CENT, Group, Sums, Tax, cents, slack
from counterfoil.export.einvoice.sums import line_rate, printed_tax
from counterfoil.standards import en16931

UNKNOWN = Tax(en16931.STANDARD_RATE, None)
_MOST_WAYS = 4096


def untaxed(invoice: FilledInvoice, sums: Sums) -> Tax:
    """The category of an amount without tax, where no row of the breakdown names one."""
    reverse = invoice.invoice.reverse_charge and not sums.tax
    return Tax(en16931.REVERSE_CHARGE if reverse else en16931.ZERO_RATE, ZERO)


def printed_groups(invoice: FilledInvoice, sums: Sums) -> dict[Tax, Group]:
    """The tax breakdown, with CGST and SGST as one tax. A figure that is not printed is 0."""
    none = untaxed(invoice, sums)
    groups: dict[Tax, Group] = {}
    for row in invoice.tax_breakdown:
        name, category = row.name.upper(), row.category.strip().upper()
        unused = not (row.taxable_amount or row.tax_amount or category) and (not sums.tax or not row.rate)
        if "CESS" in name or unused or (none.category == en16931.REVERSE_CHARGE and row.rate):
            continue
        rate = row.rate * 2 if re.search("CGST|SGST|UTGST", name) else row.rate
        if rate or row.tax_amount:
            tax = Tax(
                category or en16931.STANDARD_RATE, rate or implied_rate(row.taxable_amount, row.tax_amount)
            )
        else:
            tax = Tax(category, ZERO) if category else none
        group = groups.setdefault(tax, Group(tax, reason=row.exemption_reason))
        group.amount += cents(row.tax_amount)
        group.basis += ZERO if re.search("SGST|UTGST", name) else cents(row.taxable_amount)
    if len(groups) > 1 and sums.net and all(_is_on_everything(group, sums.net) for group in groups.values()):
        # Federal and provincial taxes, say, on one amount.
        tax = Tax(en16931.STANDARD_RATE, sum((tax.rate or ZERO for tax in groups), ZERO))
        return {tax: Group(tax, sums.net, sum((group.amount for group in groups.values()), ZERO))}
    return groups


def _is_on_everything(group: Group, net: Decimal) -> bool:
    return bool(group.amount) and group.basis in (ZERO, net) and abs(group.tax.on(net) - group.amount) <= CENT


def implied_rate(net: Decimal, tax: Decimal) -> Decimal | None:
    """The round rate that gives this tax to the cent, if there is one."""
    if not net or tax / net <= 0:
        return None
    rates = (round(tax * 100 / net / step) * step for step in (Decimal(1), Decimal("0.5")))
    return next((rate for rate in rates if rate and abs(net * rate / 100 - tax) <= CENT), None)


def line_taxes(
    invoice: FilledInvoice,
    sums: Sums,
    amounts: Sequence[Decimal],
    bases: Mapping[Tax, Decimal],
    leeway: tuple[Decimal, Decimal],
) -> list[Tax]:
    """`bases` is what the lines at each rate come to, but for the discount and charges of `leeway`."""
    none = untaxed(invoice, sums)
    known: list[Tax | None] = []
    for item in invoice.line_items:
        rate = line_rate(item) or implied_rate(item.taxable_amount, printed_tax(item))
        if none.category == en16931.REVERSE_CHARGE or not rate:
            known.append(None)
        else:
            known.append(next((tax for tax in bases if tax.rate == rate), Tax(en16931.STANDARD_RATE, rate)))
    free = [tax for tax in bases if tax.rate == 0] or [none]
    if all(bases.values()) and bases and (found := _only_way(known, amounts, bases, free, leeway)):
        return found
    if not sums.tax:
        fallback = free[0]
    elif any(known):
        fallback = free[0] if set(bases) - set(free) <= set(known) else UNKNOWN
    elif bases:
        fallback = next(iter(bases)) if len(bases) == 1 else UNKNOWN
    else:
        basis = invoice.totals.taxable_amount or (sums.net or ZERO) - sums.cess
        fallback = Tax(en16931.STANDARD_RATE, implied_rate(basis, sums.tax))
    return [tax or fallback for tax in known]


def _only_way(
    known: Sequence[Tax | None],
    amounts: Sequence[Decimal],
    bases: Mapping[Tax, Decimal],
    free: Sequence[Tax],
    leeway: tuple[Decimal, Decimal],
) -> list[Tax] | None:
    """The one way to share the lines without a rate among the printed rates, if there is just one."""
    choices = list(dict.fromkeys([*free, *bases] if any(known) else [*bases, *free]))
    open_lines = [index for index, tax in enumerate(known) if tax is None and amounts[index]]
    discount, charges = (amount + slack(len(amounts)) for amount in leeway)
    wanted = {tax: bases.get(tax, ZERO) for tax in choices if tax in bases}
    for tax, amount in zip(known, amounts, strict=True):
        if tax in wanted:
            wanted[tax] -= amount

    def fits(way: Sequence[Tax]) -> bool:
        left = dict(wanted)
        for index, tax in zip(open_lines, way, strict=True):
            if tax in left:
                left[tax] -= amounts[index]
        return all(-discount <= rest <= charges for rest in left.values())

    ways = [way for way in ([tax] * len(open_lines) for tax in choices) if fits(way)][:1]
    if sum(amounts, ZERO) - sum(bases.values(), ZERO) <= discount:  # the printed rates cover every line
        choices = list(bases)
    if not ways and len(choices) ** len(open_lines) <= _MOST_WAYS:
        ways = [list(way) for way in product(choices, repeat=len(open_lines)) if fits(way)]
    if len(ways) != 1:
        return None
    chosen = dict(zip(open_lines, ways[0], strict=True))
    return [tax or chosen.get(index, choices[0]) for index, tax in enumerate(known)]
