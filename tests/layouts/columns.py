"""The columns of an invoice's table, and the rows in it that are not lines."""

from tests.layouts.draft import rounded
from tests.layouts.phrases import pairs, phrase
from tests.layouts.table import RULINGS, Column, Table, interject


def sector_columns(draft, count):
    """Dates, times and references that a line of business prints on every line."""
    chosen = (each.split("; ") for each in draft.some("sector_columns", 1, 4))
    return [Column(label, [phrase(draft, value) for _ in range(count)], "left") for label, value in chosen]


def _columns(draft, bill, show):
    lines, sign = bill.lines, draft.sign
    count = draft.pick(draft.count, draft.count, lambda quantity: draft.figure(quantity, 2))
    units = draft.pick("none", "none", "column", "joined")

    def column(key, cell, align="right", **more):
        return Column(draft.say(f"c_{key}"), [cell(line) for line in lines], align, **more)

    words = [column("description", lambda line: line.description, "left", wraps=True)]
    if "sector_columns" in draft.words:
        for extra in sector_columns(draft, len(lines)):
            words.insert(draft.pick(0, len(words)), extra)
    elif draft.chance(0.35):
        pattern = draft.pick("@@-####", "1#####", "##.###.##", "40###########")
        words.insert(draft.pick(0, 0, 0, 1), column("code", lambda _: draft.fill(pattern), "left"))
    quantity = [
        column("quantity", lambda line: count(line.quantity * sign) + f" {line.unit}" * (units == "joined"))
    ]
    if units == "column":
        quantity.append(column("unit", lambda line: line.unit, "left"))
    price = [column("price", lambda line: show(line.price))]
    orders = [*["words first"] * 5, "quantity first", "quantity first", "price first"]
    order = draft.trait("columns", *(["amounts only"] if draft.has("amounts only", 0.12) else orders))
    columns = {
        "words first": words + quantity + price,
        "quantity first": quantity + words + price,
        "price first": words + price + quantity,
        "amounts only": words,
    }[order]
    if draft.chance(0.3):
        step = draft.pick(1, 1, 10)
        columns.insert(
            0, Column(draft.say("c_position"), [str(step * (i + 1)) for i in range(len(lines))], "left")
        )
    if order != "amounts only" and any(line.off for line in lines):
        columns.append(column("discount", lambda line: draft.percent(line.off) if line.off else ""))
    by_line = bill.taxing == "by line"
    amounts = [column("gross" if bill.inclusive else "amount", lambda line: show(line.amount * sign))]
    if bill.tax and (by_line or (draft.code != "US" and draft.chance(0.8 if len(bill.taxes) > 1 else 0.25))):
        rate = draft.pick(draft.percent, draft.percent, draft.count, draft.figure)
        amounts.insert(draft.pick(0, 0, 1), column("rate", lambda line: rate(line.rate)))
    if by_line:
        amounts.append(column("tax", lambda line: show(line.tax * sign)))
        amounts.append(column("gross", lambda line: show((line.amount + line.tax) * sign)))
    for line in lines:
        row = {
            "description": line.description,
            "amounts": [line.amount, line.amount + line.tax][: 1 + by_line],
        }
        draft.lines.append(row if order == "amounts only" else row | {"quantity": line.quantity})
    return columns + amounts


def _interjections(draft, bill, columns, show):
    rows = list(bill.lines)
    if bill.taxing == "by line":
        return rows
    at = next(
        i
        for i, column in enumerate(columns)
        if column.cells[0] == show(rows[0].amount * draft.sign) and i >= len(columns) - 2
    )
    if len(rows) > 3 and draft.has("sections", 0.2):
        cut = draft.dice.randint(2, len(rows) - 2)
        for start, end in ((cut, len(rows)), (0, cut)):
            amount = sum(line.amount for line in bill.lines[start:end])
            name = phrase(draft, draft.any("sections"))
            interject(columns, rows, end, draft.say("section_sum", name=name), show(amount * draft.sign), at)
            interject(columns, rows, start, name)
    elif draft.has("sub-rows", 0.08):
        for index in reversed(range(len(rows))):
            if rows[index].amount > 20 and draft.chance(0.5):
                part = rounded(rows[index].amount * draft.dice.randint(1, 9) / 100)
                interject(columns, rows, index + 1, draft.say("of_which"), show(part * draft.sign), at)
    elif draft.has("reference row", 0.12):
        interject(columns, rows, 0, " ".join(pairs(draft, "row_references", 1, 1)[0]))
    if "c_credits" in draft.words and bill.prepaid:
        columns.append(Column(draft.say("c_credits"), [""] * len(rows)))
        interject(columns, rows, len(rows), phrase(draft, draft.any("settlements")), show(bill.prepaid))
    return rows


def draw_lines(draft, look, top, bill):
    show = draft.money if draft.chance(0.35) else draft.figure
    columns = _columns(draft, bill, show)
    rows = _interjections(draft, bill, columns, show)
    ruling = draft.trait("ruling", *RULINGS, "bare")
    if len(columns) < 5 and draft.has("no headings", 0.08):
        for column in columns:
            column.heading = ""
    stretch = draft.pick(480, 560) * (ruling == "columns" or draft.chance(0.1))
    return Table(draft, look, columns, ruling).draw(top, rows, carry=draft.chance(0.5), stretch=stretch)
