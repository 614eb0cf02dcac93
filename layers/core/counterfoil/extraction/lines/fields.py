"""The fields of the chosen lines."""

from decimal import Decimal

from counterfoil.extraction.lines.columns import TAX_KINDS
from counterfoil.extraction.lines.item import Item
from counterfoil.extraction.lines.tables import Table
from counterfoil.extraction.sums.taxes import CENT
from counterfoil.extraction.weighing import UNSURE, Fields, Found, plainly

_CHECKED, _UNCHECKED = 0.95, 0.65


def line_fields(table: Table, total: Decimal, tax: Decimal, rough: bool) -> Fields:
    """`total` and `tax` are the invoice's: they show whether an unmarked amount includes tax.

    On a `rough` page, a scanned till roll, a price that does not multiply out is a misreading and is left out.
    """
    credit = table.is_negative
    with_tax = bool(tax and table.sums) and abs(table.sums[-1] - total) < min(tax / 2, Decimal(1))
    fields = {}
    in_order = all(i.value("quantity") == n and not i.multiplies for n, i in enumerate(table.items, 1))
    for index, item in enumerate(table.items):
        if in_order and len(table.items) > 2 and not table.header:  # they number the lines
            del item.tokens["quantity"]
        if rough and not (item.multiplies or _times_price(item)):
            item.tokens.pop("unit_price", None)
        for name, found in _fields(item, table.adds_up, credit, with_tax).items():
            fields[f"line_items[{index}].{name}"] = found
        if rough and item.amounts[0] > 0 and item.anchor.role == "item":
            one = Found(Decimal(1), _UNCHECKED, note="A till's line with no count is for one.")
            fields.setdefault(f"line_items[{index}].quantity", one)
    return fields


def _fields(item: Item, adds_up: bool, credit: bool, with_tax: bool) -> Fields:
    fields: Fields = {}
    deducts = item.anchor.role == "adjustment" and "discount" in item.anchor.row.senses
    negative = (item.amounts[0] < 0) != credit or (deducts and item.amounts[0] < 0 and not credit)
    for name, token in item.tokens.items():
        signed = name in ("amount", "taxable_amount", "total") or name.endswith("_amount")
        value = -abs(token.value) if signed and negative else abs(token.value)
        if name == "unit_price" and negative:
            value = -value
        checked = item.multiplies if name in ("quantity", "unit_price") else adds_up
        if name == "amount":
            name = "total" if with_tax else "taxable_amount"
        fields[name] = Found(value, _CHECKED if checked else _UNCHECKED, [token])
    if item.description:
        text = " ".join(span.text for span in item.description)
        one_row = len(item.entries) == 1
        fields["description"] = plainly(text, item.description, 0.92 if adds_up and one_row else UNSURE)
    for name, span in item.texts.items():
        fields[name] = plainly(span.text, [span], 0.92 if adds_up else _UNCHECKED)
    if times := _times_price(item):
        fields["quantity"] = Found(times, _UNCHECKED, [item.tokens["unit_price"]], "From the price.")
    _work_out_discount(item, fields)
    if parts := [fields[name] for kind in TAX_KINDS[:3] if (name := f"{kind}_amount") in fields]:
        spans = [span for part in parts for span in part.spans]
        whole = sum((Decimal(part.value) for part in parts), Decimal(0))
        total = Found(whole, parts[0].confidence, spans, "The sum of the line's GST.")
        fields.setdefault("tax_amount", total)
    return fields


def _times_price(item: Item) -> Decimal | None:
    """The quantity of a line that shows none, if its amount is a whole number of times its price."""
    price = abs(item.value("unit_price"))
    if "quantity" in item.tokens or not price or not price <= abs(item.amounts[0]) < 100 * price:
        return None
    times, rest = divmod(abs(item.amounts[0]), price)
    return None if rest else times


def _work_out_discount(item: Item, fields: Fields) -> None:
    """A line's discount is an amount, so one printed as a percentage is worked out."""
    gross = abs(item.value("quantity") or Decimal(1)) * abs(item.value("unit_price"))
    rate, printed = item.discount_rate, item.tokens.get("discount")
    if printed and gross:
        as_amount, as_rate = gross - abs(printed.value), gross * (1 - abs(printed.value) / 100)
        net = abs(item.amounts[0])
        rate = printed if abs(as_rate - net) <= 2 * CENT < abs(as_amount - net) else None
    if rate and gross:
        amount = (gross * abs(rate.value) / 100).quantize(CENT)
        confidence = _CHECKED if item.multiplies else _UNCHECKED
        fields["discount"] = Found(amount, confidence, [rate], "Worked out from the percentage.")
