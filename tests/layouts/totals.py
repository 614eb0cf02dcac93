"""The sums under the table, as label and figure in a ladder or across a strip."""

from decimal import Decimal

from events.samples.drawing import WHITE
from tests.layouts import blocks
from tests.layouts.bill import ZERO
from tests.layouts.draft import rounded
from tests.layouts.phrases import pairs


def adjustments(draft, bill, marked):
    """The rows that lead from the sum of the lines to the amount that is taxed."""
    rows, zeros = [], draft.has("zero rows", 0.12)
    if any(line.off or line.amount < 0 for line in bill.lines) and not bill.discount:
        draft.leave_open("totals.total_discount")
    if bill.discount or (zeros and "totals.total_discount" not in draft.unlabelled):
        draft.note("totals.total_discount", bill.discount)
        figure = (draft.money if marked else draft.figure)(bill.discount * draft.pick(-1, -1, 1) * draft.sign)
        rows.append((draft.say("discount") + f" {draft.percent(bill.off)}" * draft.chance(0.5), figure))
    if bill.freight or (zeros and not bill.fee):
        rows.append((draft.say("freight"), draft.amount("totals.charges", bill.freight, marked)))
    if rows:
        rows.insert(0, (draft.say("subtotal"), draft.amount("totals.subtotal", bill.subtotal, marked)))
    return rows


def net_row(draft, bill, marked, key):
    """Under "Subtotal" the net is the subtotal too. Under another label it may be called so or not."""
    if key == "subtotal":
        draft.note("totals.subtotal", bill.subtotal)
    elif "totals.subtotal" not in draft.fields:
        draft.leave_open("totals.subtotal", bill.subtotal)
    label = draft.say(key)
    if not bill.inclusive and bill.tax and draft.has("net called total", 0.1):
        label = draft.words["sum"]
        draft.avoid("total", f"(?i)^{label}$")
    return label, draft.amount("totals.taxable_amount", bill.net, marked)


def rounding(draft, bill):
    if not bill.round_off:
        return []
    return [(draft.say("rounding"), draft.amount("totals.round_off", bill.round_off, marked=False))]


def payments(draft, sale, marked):
    """The rows that lead from the total to what is left to pay."""
    show, bill, rows = draft.money if marked else draft.figure, sale.bill, []
    if "total called due" in draft.traits:
        return rows
    if bill.prepaid or (not sale.credit and not sale.brought and draft.has("nothing paid", 0.1)):
        rows.append(
            (draft.say("prepaid"), show(draft.note("totals.prepaid", bill.prepaid) * draft.pick(1, -1)))
        )
    if sale.withheld:
        rows.append((draft.say("withheld"), show(-draft.note("totals.withheld", sale.withheld))))
    if sale.brought:
        draft.unlabelled["brought"] = sale.brought
        rows.append((draft.say("arrears"), show(sale.brought)))
    if rows or (not sale.credit and draft.has("due repeats total", 0.12)):
        rows.append((draft.say("payable"), draft.amount("totals.amount_due", sale.payable)))
    return rows


def ladder(draft, look, top, rows, strong, aside=()):
    """`strong` is the index of the row that stands out. `aside` are lines of other matter, to its left."""
    pen, pages = look.pen, look.pages
    step = pen.leading + draft.pick(1, 3, 6)
    top = look.room(top, max(step * len(rows), pen.leading * len(aside)) + 10)
    figures = max(pen.heavy.width(figure) for _, figure in rows) * 1.15 + draft.pick(14, 40)
    labels = max(pen.heavy.width(label + draft.colon) for label, _ in rows) * 1.15
    align = draft.pick("left", "left", "right", "right", "far" if not aside else "left")
    left = look.left + 3 if align == "far" else look.right - figures - labels
    accent, below = draft.pick("bold", "rule", "band", "grid", "none"), top
    for line in aside:
        below = pages.text(look.left, below, line, pen.fitted(line, left - look.left - 16))
    for index, (label, figure) in enumerate(rows):
        ink = pen
        if index == strong and accent != "none":
            ink, top = pen.heavy.sized(pen.size + draft.pick(0, 1)), top + 3 * (accent != "grid")
            if accent == "band":
                pages.fill(left - 3, top - 3, look.right, top + step - 2, look.colour)
                ink = ink.inked(WHITE)
            if accent == "rule":
                pages.rule(left - 3, top - 3, look.right, top - 3)
        if accent == "grid":
            pages.frame(left - 3, top - 2, look.right, top + step - 2)
        x, side = (look.right - figures, "right") if align == "right" else (left, "left")
        pages.text(x, top, label + draft.colon * bool(label), ink, side)
        pages.text(look.right - 3, top, figure, ink, "right")
        top += step
    return max(top, below)


def _tax_rows(draft, bill, marked, summed):
    show = draft.money if marked else draft.figure
    if summed:
        return [(draft.say("tax_total"), draft.amount("totals.tax", bill.tax, marked))]
    if "local_taxes" in draft.words and draft.has("two taxes", 0.25):
        rate, base, _ = bill.taxes[0]
        first = min(rounded(base * 5 / 100), bill.tax)
        shares = [first, bill.tax - first]
        draft.note("totals.tax", bill.tax, shares)
        names = zip(draft.say("local_taxes").split(";"), (5, rate - 5), shares, strict=True)
        rated = draft.chance(0.6)
        return [
            (name + f" {draft.percent(part)}" * rated, show(tax * draft.sign)) for name, part, tax in names
        ]
    draft.note("totals.tax", bill.tax, [tax for _, _, tax in bill.taxes])
    key = "included" if bill.inclusive else "tax_on" if len(bill.taxes) > 1 and draft.chance(0.5) else "tax"
    return [
        (draft.say(key, rate=draft.percent(rate), base=show(base * draft.sign)), show(tax * draft.sign))
        for rate, base, tax in bill.taxes
    ]


def _tax_table(draft, look, top, bill):
    order = draft.pick((0, 1, 2), (0, 1, 2), (1, 0, 2), (0, 1, 2, 3), (0, 2, 1, 3))
    rows = [[draft.say(key) for key in ("c_rate", "c_base", "c_tax", "c_gross")]]
    percent = draft.pick(draft.percent, lambda rate: draft.figure(rate, 2))
    if "totals.taxable_amount" not in draft.fields:
        draft.note("totals.taxable_amount", bill.net, [base for _, base, _ in bill.taxes])
    for rate, base, tax in bill.taxes:
        rows.append(
            [percent(rate), *(draft.figure(amount * draft.sign) for amount in (base, tax, base + tax))]
        )
    rows = [[row[index] for index in order] for row in rows]
    return blocks.strip(
        look, look.left, look.room(top, 22 * len(rows)), 70 * len(order), rows, draft.chance(0.5), "right"
    )


def _second_currency(draft, bill):
    code = draft.pick(*(code for code in ("EUR", "USD", "GBP", "CHF") if code != draft.country["currency"]))
    rate = Decimal(draft.dice.randint(7000, 14000)) / 10000
    key, amount = draft.pick(
        ("converted", bill.total), ("converted_tax", bill.tax) if bill.tax else ("converted", bill.total)
    )
    label = draft.say(key, code=code, rate=draft.figure(rate, 4))
    return label, f"{draft.figure(rounded(amount * rate) * draft.sign)} {code}"


def _sums(draft, sale, marked, tabled):
    """The rows down to the total, and those that follow it."""
    bill, american = sale.bill, draft.code in ("US", "CA")
    rows, taxes, net = adjustments(draft, bill, marked), [], []
    if bill.tax:
        summed = tabled or (len(bill.taxes) == 1 and draft.chance(0.25))
        taxes = _tax_rows(draft, bill, marked, summed)
    elif draft.has("zero tax", 0.4):
        taxes = [
            (
                draft.say(draft.pick("tax", "tax_total"), rate=draft.percent(0)),
                draft.amount("totals.tax", ZERO, marked),
            )
        ]
    if not rows and not bill.inclusive and (taxes or draft.chance(0.4)):
        net = [net_row(draft, bill, marked, "subtotal" if american or draft.chance(0.3) else "net")]
    elif taxes and not american and draft.chance(0.5 if bill.inclusive else 0.8):
        net = [net_row(draft, bill, marked, "net")]
    elif not bill.tax and not bill.round_off and draft.traits["sector"] != "broadcast":
        draft.note("totals.taxable_amount", bill.net)
    fee = [(draft.say("freight"), draft.amount("totals.charges", bill.fee, marked))] if bill.fee else []
    key = "credit_total" if sale.credit else "total"
    if (
        not sale.credit
        and not (bill.prepaid or sale.withheld or sale.brought)
        and draft.has("total called due", 0.25)
    ):
        key = "payable"
        draft.note("totals.amount_due", bill.total)
    label = draft.say(key)
    if coded := draft.has("currency in label", 0.1):
        label += draft.pick(" {}", " ({})").format(draft.note("invoice.currency", draft.country["currency"]))
    total = [
        *fee,
        *rounding(draft, bill),
        (label, draft.amount("totals.total", bill.total, not coded and draft.chance(0.9))),
    ]
    if bill.inclusive and draft.chance(0.7):
        return rows + total, taxes + net
    return rows + net + taxes + total, []


def draw_totals(draft, look, top, sale, aside):
    bill, marked = sale.bill, draft.chance(0.55)
    if "totals first" not in draft.traits and draft.has("totals at foot", 0.15):
        top = max(top, look.floor - 230)
    tabled = (
        bill.tax
        and draft.code not in ("US", "CA")
        and draft.has("tax table", 0.5 if len(bill.taxes) > 1 else 0.15)
    )
    table_first = draft.chance(0.6)
    if tabled and table_first:
        top = _tax_table(draft, look, top, bill) + 10
    rows, after = _sums(draft, sale, marked, tabled)
    after += payments(draft, sale, marked)
    if len(rows) == 3 and bill.tax and not after and not bill.inclusive and draft.has("bare sums", 0.05):
        # The labels are part of the printed stationery. Only arithmetic and place tell the figures apart.
        rows = [("", figure) for _, figure in rows]
        for path in ("totals.subtotal", "totals.amount_due"):
            draft.leave_open(path, draft.fields.get(path))
    if draft.has("count row", 0.1):
        rows = pairs(draft, "counts", 1, 1) + rows
    if "invoice.currency" in draft.fields and draft.has("second currency", 0.07):
        after.append(_second_currency(draft, bill))
    strong = len(rows + after) - 1 if bill.prepaid and draft.chance(0.6) else len(rows) - 1
    rows += after
    across = 2 < len(rows) < 8 and draft.has("totals across", 0.2)
    if across and all(label for label, _ in rows) and draft.chance(0.2):
        line = "     ".join(f"{label}{draft.colon} {figure}" for label, figure in rows)
        top = look.pages.text(
            look.right, look.room(top, 30), line, look.pen.fitted(line, look.width), "right"
        )
    elif across:
        width, align = min(look.width, 110 * len(rows)), draft.pick("centre", "right")
        cells = list(zip(*rows, strict=True))
        top = blocks.strip(
            look, look.right - width, look.room(top, 48), width, cells, draft.chance(0.6), align
        )
    else:
        top, aside = ladder(draft, look, top, rows, strong, aside), []
    if tabled and not table_first:
        top = _tax_table(draft, look, top + 10, bill)
    return blocks.sentences(look, top + 6, aside)
