"""Each line as a quantity, a price and an amount, all without tax."""

from decimal import Decimal

from counterfoil.domain.invoice.model import ZERO, FilledLine
from counterfoil.export.einvoice.model import CENT, NetLine, Tax, cents
from counterfoil.export.einvoice.sums import printed_tax


def net_line(item: FilledLine, tax: Tax, amount: Decimal, includes_tax: bool) -> NetLine:
    net = amount
    if includes_tax:
        net = cents(amount - printed_tax(item) if printed_tax(item) else tax.without(amount))
    quantity, price, discount = item.quantity, item.unit_price, cents(item.discount)
    if not quantity and amount:
        quantity = _short((amount + discount) / price) if price else Decimal(1)

    def gives(figure: Decimal, wanted: Decimal) -> bool:
        return abs(figure - wanted) <= 2 * CENT

    extended = quantity * price
    if price and not gives(extended - discount, net):
        if gives(tax.without(extended - discount), net):
            price, discount = _short(tax.without(price)), cents(tax.without(discount))
        elif gives(extended, amount):  # the discount is shown here, and taken off in the totals
            price, discount = _short(tax.without(price)) if includes_tax else price, ZERO
        elif includes_tax:
            price, discount = _short(tax.without(price)), cents(tax.without(discount))
    elif not price and quantity:
        price = _short((net + discount) / quantity)
    if price < 0:  # EN 16931 puts the sign on the quantity
        quantity, price = -quantity, -price
    return NetLine(item, tax, quantity, price, discount, net)


def _short(quotient: Decimal) -> Decimal:
    return Decimal(f"{quotient:.6f}")
