"""Settles which of a line's numbers is which, by what multiplies and adds up."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import chain, pairwise, permutations

from counterfoil.extraction.lines import counts
from counterfoil.extraction.lines.columns import TAX_KINDS, Column
from counterfoil.extraction.lines.counts import is_measured, is_multiplier, opens_row
from counterfoil.extraction.lines.entries import among_words, is_wordy
from counterfoil.extraction.lines.item import Item, kind_under
from counterfoil.extraction.sums.taxes import CENT, is_rate_of
from counterfoil.extraction.text.layout import Token

_MOST_NUMBERS, _MANY = 9, 20
_UNHEADED = ("", "other", "description", "unit")


def _multiplying(item: Item, numbers: list[Token]) -> Iterator[tuple[Token, Token]]:
    """Each quantity and price that give one of the line's amounts, allowing for discount, tax and rounding."""
    off, share_off = abs(item.value("discount")), abs(item.discount_rate.value) if item.discount_rate else 0
    rate = sum(item.value(f"{kind}_rate") for kind in TAX_KINDS)
    tax = sum(abs(item.value(f"{kind}_amount")) for kind in TAX_KINDS)
    amounts = [abs(amount) for amount in item.amounts if amount]
    for quantity, price in permutations(numbers, 2):
        count, gross = abs(quantity.value), abs(quantity.value * price.value)
        nets = {gross, gross - off, gross - off * count, *(gross * (100 - s) / 100 for s in (off, share_off))}
        results = {result for net in nets for result in (net, net + tax, net * (100 + rate) / 100)}
        slack = CENT + min(count * CENT / 2, gross / 200)
        if count % 1 and gross > 100 and not any(amount % 1 for amount in amounts):
            slack = Decimal("0.5")  # a weight, in a currency without cents
        if count and any(abs(result - amount) <= slack for result in results for amount in amounts):
            yield quantity, price


def read_quantity_and_price(item: Item, values: list[tuple[Token, Column | None]]) -> None:
    """A pair that multiplies out, else what stands under its heading, else what is set like a count."""
    taken, row = set(item.tokens.values()), item.anchor.row
    kinds = {t: kind_under(c) for t, c in values if t.kind == "number" and t not in taken}
    numbers = [token for token in kinds if len(token.text) < 14][:_MOST_NUMBERS]
    loose = [token for token in numbers if kinds[token] in _UNHEADED]
    extras = [token for token in numbers if token.row.index > row.index and among_words(token)]
    headed = next((token for token in numbers if kinds[token] == "quantity" and token not in extras), None)

    def is_credible(quantity: Token, price: Token) -> bool:
        """Among many numbers, two may multiply out by chance."""
        if headed and headed is not price and kinds[quantity] != "quantity":
            return quantity in loose and (is_multiplier(quantity) or is_measured(quantity))
        is_named = kinds[quantity] == "quantity" or kinds[price] == "price" or is_multiplier(quantity)
        return is_named or (quantity in loose and price in loose)

    def preference(pair: tuple[Token, Token]) -> tuple[int, ...]:
        quantity, price = pair
        return (
            (kinds[quantity] == "quantity" or is_measured(quantity)) + (kinds[price] == "price"),
            sum(token in loose or kinds[token] in ("quantity", "price") for token in pair),
            is_measured(quantity) and not is_measured(price),
            price.value != 1 or quantity.value < _MANY or bool(price.currency),
            price.is_money and not quantity.is_money,
            counts.is_whole(quantity) * (1 + (quantity.value < price.value)),
            is_multiplier(quantity),
            sum(token.row is row for token in pair),
        )

    if pairs := [pair for pair in _multiplying(item, numbers) if is_credible(*pair)]:
        item.tokens["quantity"], item.tokens["unit_price"] = max(pairs, key=preference)
        item.multiplies = True
        return
    if quantity := headed or _count(item, loose, kinds):
        item.tokens["quantity"] = quantity
    prices = [token for token in numbers if kinds[token] == "price"]
    if not (prices or quantity):
        beside = [t for t in loose if t.is_money and t.row is row and not among_words(t)]
        prices = [token for token in beside if 0 < token.value <= item.amounts[0] < _MANY * token.value]
        prices = [token for token in prices if not item.amounts[0] % token.value]
    if prices:
        item.tokens["unit_price"] = max(prices, key=lambda token: token.is_money)


def _count(item: Item, numbers: list[Token], kinds: dict[Token, str]) -> Token | None:
    """The quantity of a line that prints no price. A named row beneath the amount counts an extra."""
    row, amount = item.anchor.row, item.anchor.amount
    own = [t for t in numbers if amount and (t.row.index, t.left) < (row.index, amount.left)]
    bare = [token for token in numbers if not any(map(is_wordy, token.row.tokens))]
    placed = [t for t in own if not kinds[t] or (kinds[t] == "other" and is_measured(t))]
    unlike_prices = [t for t in placed if not t.is_money or abs(item.amounts[0]) > _MANY * t.value]
    likeliest_first = chain(
        filter(counts.is_marked_as_count, own + bare),
        filter(counts.stands_alone, reversed(unlike_prices)),
        filter(opens_row, placed + [t for t in bare if len(t.row.tokens) == 2 and is_measured(t)]),
        (t for t, price in pairwise(placed) if is_measured(t) and price.is_money and price.cell is t.cell),
    )
    return next(likeliest_first, None)


def find_discount(item: Item, values: list[tuple[Token, Column | None]]) -> None:
    """A spare figure that explains why the amount is less than quantity × price, whatever its heading."""
    gross, net = abs(item.value("quantity") * item.value("unit_price")), abs(item.amounts[0])
    if item.multiplies or gross <= net:
        return
    for token, _ in values:
        if any(token is item.tokens.get(name) for name in ("quantity", "unit_price")):
            continue
        if abs(gross * (1 - abs(token.value) / 100) - net) <= CENT:
            item.tokens = {name: other for name, other in item.tokens.items() if other is not token}
            item.discount_rate, item.multiplies = token, True
        elif token.is_money and abs(gross - abs(token.value) - net) <= CENT:
            item.tokens["discount"], item.multiplies = token, True
        if item.multiplies:
            return


def find_price_among_amounts(item: Item) -> None:
    """Under "Amount" and "Total", the first may be the price of one."""
    tokens = item.tokens
    if "unit_price" in tokens or not tokens.keys() >= {"quantity", "taxable_amount", "total"}:
        return
    if item.value("quantity") * item.value("taxable_amount") == item.value("total"):
        tokens["unit_price"], tokens["amount"] = tokens.pop("taxable_amount"), tokens.pop("total")
        item.multiplies = True


def tell_net_from_gross(item: Item, values: list[tuple[Token, Column | None]]) -> None:
    """Headings such as "Net amount" mean either, so the line's own tax decides."""
    amounts = [item.tokens[name] for name in ("taxable_amount", "amount", "total") if name in item.tokens]
    last = max(amounts, key=lambda token: token.left)
    tax = sum(abs(item.value(f"{kind}_amount")) for kind in TAX_KINDS[:3]) or abs(item.value("tax_amount"))
    rate = sum(item.value(f"{kind}_rate") for kind in TAX_KINDS[:3]) or item.value("tax_rate")
    figures = [token for token, _ in values if token.kind == "number" and token is not last]
    net = abs(last.value) - tax if tax else abs(last.value) * 100 / (100 + rate)
    if net == abs(last.value) or (tax and rate and not is_rate_of(tax, net, rate)):
        return
    extended = abs(item.value("quantity") * item.value("unit_price")) - abs(item.value("discount"))
    extended *= 1 - abs(item.discount_rate.value) / 100 if item.discount_rate else 1
    printed = [token for token in figures if abs(abs(token.value) - net) <= 2 * CENT]
    printed = [token for token in printed if token is not item.tokens.get("unit_price")]
    if printed or abs(extended - net) <= 2 * CENT:
        item.tokens = {name: token for name, token in item.tokens.items() if token not in amounts}
        item.tokens |= {"total": last} | ({"taxable_amount": printed[-1]} if printed else {})
