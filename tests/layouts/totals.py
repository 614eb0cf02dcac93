"""The sums under the table, as label and figure in a ladder or across a strip."""

from events.samples.drawing import WHITE
from tests.layouts import blocks


def adjustments(draft, bill, marked):
    """The rows that lead from the sum of the lines to the amount that is taxed."""
    rows = []
    if bill.discount or bill.freight:
        rows.append((draft.say("subtotal"), draft.amount("totals.subtotal", bill.subtotal, marked)))
    if bill.discount:
        draft.note("totals.total_discount", bill.discount)
        figure = (draft.money if marked else draft.figure)(bill.discount * draft.pick(-1, -1, 1) * draft.sign)
        rows.append((draft.say("discount") + f" {draft.percent(bill.off)}" * draft.chance(0.6), figure))
    if bill.freight:
        rows.append((draft.say("freight"), draft.amount("totals.charges", bill.freight, marked)))
    return rows


def rounding(draft, bill):
    if not bill.round_off:
        return []
    return [(draft.say("rounding"), draft.amount("totals.round_off", bill.round_off, marked=False))]


def payments(draft, bill, marked):
    if not bill.prepaid:
        return []
    draft.note("totals.prepaid", bill.prepaid)
    paid = (draft.money if marked else draft.figure)(bill.prepaid * draft.pick(1, -1))
    return [
        (draft.say("prepaid"), paid),
        (draft.say("payable"), draft.amount("totals.amount_due", bill.total - bill.prepaid)),
    ]


def ladder(draft, look, top, rows, strong):
    """`strong` is the index of the row that stands out."""
    pen, pages = look.pen, look.pages
    step = pen.leading + draft.pick(1, 3, 6)
    top = look.room(top, step * len(rows) + 10)
    figures = max(pen.heavy.width(figure) for _, figure in rows) * 1.15 + draft.pick(14, 40)
    labels = max(pen.heavy.width(label + draft.colon) for label, _ in rows) * 1.15
    align = draft.pick("left", "left", "right", "right", "far")
    left = look.left + 3 if align == "far" else look.right - figures - labels
    accent = draft.pick("bold", "rule", "band", "grid")
    for index, (label, figure) in enumerate(rows):
        ink = pen
        if index == strong:
            ink, top = pen.heavy.sized(pen.size + draft.pick(0, 1)), top + 3 * (accent != "grid")
            if accent == "band":
                pages.fill(left - 3, top - 3, look.right, top + step - 2, look.colour)
                ink = ink.inked(WHITE)
            if accent == "rule":
                pages.rule(left - 3, top - 3, look.right, top - 3)
        if accent == "grid":
            pages.frame(left - 3, top - 2, look.right, top + step - 2)
        x, side = (look.right - figures, "right") if align == "right" else (left, "left")
        pages.text(x, top, label + draft.colon, ink, side)
        pages.text(look.right - 3, top, figure, ink, "right")
        top += step
    return top


def _tax_rows(draft, bill, marked, summed):
    show = draft.money if marked else draft.figure
    if summed:
        return [(draft.say("tax_total"), draft.amount("totals.tax", bill.tax, marked))]
    draft.note("totals.tax", bill.tax, [tax for _, _, tax in bill.taxes])
    key = "included" if bill.inclusive else "tax_on" if len(bill.taxes) > 1 and draft.chance(0.5) else "tax"
    return [
        (draft.say(key, rate=draft.percent(rate), base=show(base * draft.sign)), show(tax * draft.sign))
        for rate, base, tax in bill.taxes
    ]


def _tax_table(draft, look, top, bill):
    rows = [(draft.say("c_rate"), draft.say("c_base"), draft.say("c_tax"))]
    for rate, *amounts in bill.taxes:
        rows.append((draft.percent(rate), *(draft.figure(amount * draft.sign) for amount in amounts)))
    top = look.room(top, 20 * len(rows))
    return blocks.strip(look, look.left, top, 220, rows, draft.chance(0.5), "right")


def draw_totals(draft, look, top, sale):
    bill, marked = sale.bill, draft.chance(0.6)
    setting = draft.trait("totals", "ladder", "ladder", "ladder", "ladder", "strip")
    taxed = bool(bill.tax)
    tabled = taxed and not sale.sales_tax and draft.chance(0.5 if len(bill.taxes) > 1 else 0.12)
    if tabled:
        top = _tax_table(draft, look, top, bill) + 10
    rows = adjustments(draft, bill, marked)
    taxes = (
        _tax_rows(draft, bill, marked, tabled or (len(bill.taxes) == 1 and draft.chance(0.2)))
        if taxed
        else []
    )
    shows_net = (
        not rows
        if sale.sales_tax
        else draft.chance(0.5)
        if bill.inclusive
        else taxed and (not rows or draft.chance(0.8))
    )
    net = []
    if shows_net:
        key = (
            "subtotal" if not rows and not bill.inclusive and (sale.sales_tax or draft.chance(0.3)) else "net"
        )
        net = [(draft.say(key), draft.amount("totals.taxable_amount", bill.net, marked))]
    key = "credit_total" if sale.credit else "payable" if not bill.prepaid and draft.chance(0.25) else "total"
    total = [(draft.say(key), draft.amount("totals.total", bill.total))]
    after = []
    if bill.inclusive and setting == "ladder":
        after = taxes + net
    else:
        rows += net + taxes
    rows += rounding(draft, bill) + total
    strong = len(rows) - 1
    rows += after + payments(draft, bill, marked)
    if not taxed:
        draft.note("totals.tax", 0)
    if setting == "strip" and 2 < len(rows) < 7:
        return blocks.strip(
            look, look.left, look.room(top, 44), look.width, list(zip(*rows, strict=True)), True
        )
    draft.traits["totals"] = "ladder"
    return ladder(draft, look, top, rows, len(rows) - 1 if bill.prepaid and draft.chance(0.6) else strong)
