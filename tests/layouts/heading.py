"""Everything above the table of a VAT or sales-tax invoice: who, to whom, which and when."""

from datetime import timedelta
from functools import partial

from events.samples.drawing import GREY, WHITE
from tests.layouts import blocks
from tests.layouts.bill import make_number
from tests.layouts.parties import note_tax_id, person, street


def distractors(draft, day, odds=1.0):
    """The other numbers and dates that stand beside an invoice's own."""
    earlier = partial(draft.dice.randint, 1, 20)
    makers = [
        (0.5, "customer", lambda: draft.fill(draft.pick("1####", "C-####", "@@@0##", "70######"))),
        (
            0.4,
            "order",
            lambda: draft.note(
                "invoice.purchase_order", draft.fill(draft.pick("PO-####", "45########", "B##-###"))
            ),
        ),
        (0.2, "order_date", lambda: draft.day(day - timedelta(8 + earlier()))),
        (0.25, "delivery", lambda: draft.fill(draft.pick("L#####", "80######", f"{day.year}-###"))),
        (0.3, "delivery_date", lambda: draft.day(day - timedelta(earlier() // 3))),
        (0.2, "contact", lambda: person(draft)),
    ]
    return [(draft.say(key), make()) for chance, key, make in makers if draft.chance(chance * odds)]


def _facts(draft, sale):
    """The title, and the labelled facts that it does not already give."""
    title = draft.say("credit_note" if sale.credit else "invoice")
    number = draft.note("invoice.invoice_number", make_number(draft, sale.day))
    day = draft.dated("invoice.invoice_date", sale.day)
    prefix = "credit_" * sale.credit
    own = [(draft.say(f"{prefix}number"), number), (draft.say(f"{prefix}date"), day)]
    in_title = draft.trait("title", "plain", "plain", "plain", "plain", "number", "number", "date")
    if in_title != "plain":
        title = draft.say(f"title_{in_title}", title=title, number=number, date=day)
        own = own[1:] if in_title == "number" else []
    if draft.chance(0.2):
        own.reverse()
    if sale.due_in == "facts":
        own.append((draft.say("due"), draft.dated("invoice.due_date", sale.due)))
    if sale.credit:
        own.append((draft.say("original"), make_number(draft, sale.day)))
    others = distractors(draft, sale.day)
    facts = own + others
    if draft.chance(0.25):
        facts = others[:1] + own + others[1:]
    return title, facts


def seller_lines(draft, sale):
    seller = sale.seller
    lines = [*seller.address, f"{draft.say('phone')}{draft.colon} {seller.phone}"]
    if draft.chance(0.6):
        lines.append(draft.pick(f"www.{seller.site}", f"info@{seller.site}"))
    if not sale.has_footer:
        lines.append(sale.tax_line)
    return lines


def _logo(draft, look, x, top):
    for step in range(3):
        look.pages.fill(x + step * 12, top + draft.pick(0, 8, 16), x + step * 12 + 9, top + 32, look.colour)
    return top + 36


def _letterhead(draft, look, sale, place):
    """Gives its bottom, and the side that it leaves free."""
    pages, half, seller = look.pages, look.width / 2 - 10, sale.seller
    big = look.pen.heavy.sized(draft.pick(11, 13, 16, 19)).inked(look.colour)
    if place in ("sender line", "footer", "block"):
        side = draft.pick("left", "right")
        x = look.left if side == "left" else look.right - 34
        bottom = _logo(draft, look, x, 40)
        if place != "footer" and draft.chance(0.6):
            pages.text(x + 42 if side == "left" else x - 8, 52, seller.word.upper(), big, side)
        return bottom, "right" if side == "left" else "left"
    lines = seller_lines(draft, sale)
    if place in ("centre", "band"):
        pen, top = look.pen.sized(look.pen.size - 1), 34
        if place == "band":
            pages.fill(0, 0, pages.width, 96, look.colour)
            big, pen = big.inked(WHITE), pen.inked(WHITE)
        align = "left" if place == "band" else "centre"
        top = pages.paragraph(look.left, top, look.width, seller.name, big, align)
        for part in (lines[:2], lines[2:]):
            top = pages.paragraph(look.left, top, look.width, draft.dot.join(part), pen, align)
        return max(top, 96 * (place == "band")) + 4, ""
    left = look.left if place == "left" else look.right - half
    name = seller.brand if sale.has_footer and draft.chance(0.4) else seller.name
    top = pages.paragraph(left, 40, half, name, big.fitted(name, half * 1.15), place) + 2
    for line in lines:
        top = pages.paragraph(left, top, half, line, look.pen, place)
    return top, "right" if place == "left" else "left"


def _buyer(draft, look, sale, labelled, left, top, width):
    if draft.traits["seller"] == "sender line":
        line = draft.dot.join([sale.seller.name, *sale.seller.address])
        small = look.pen.sized(6.5).fitted(line, width).inked(GREY)
        top = look.pages.text(left, top, line, small) + 6
        look.pages.rule(left, top - 6, left + small.width(line), top - 6, GREY)
    lines = list(sale.buyer.address)
    if draft.chance(0.25):
        lines.insert(0, draft.say("attention", person=person(draft)))
    if draft.code not in ("US", "CA") and draft.chance(0.7 if draft.language in ("es", "it", "pt") else 0.2):
        lines.append(f"{sale.tax_label} {note_tax_id(draft, 'buyer', sale.buyer)}")
    label = draft.say("bill_to") + draft.colon if labelled else ""
    return blocks.address(look, left, top, width, label, sale.buyer.name, lines)


def draw_heading(draft, look, sale):
    title, facts = _facts(draft, sale)
    place = draft.traits["seller"]
    setting = draft.trait("facts", "beside", "beside", "beside", "above", "strip", "strip", "one line")
    top, free = _letterhead(draft, look, sale, place)
    title_pen = look.pen.heavy.sized(
        draft.pick(14, 18, 24) if draft.traits["title"] == "plain" else 13
    ).inked(look.colour)

    def draw_facts(left, top, width):
        if setting == "above":
            return blocks.above(look, left, top, width, facts, 2 if len(facts) > 2 else 1)
        return blocks.beside(look, left, top, width, facts, draft.colon, draft.pick("left", "right", "run"))

    pending = bool(facts) and setting in ("beside", "above")
    if free and draft.chance(0.6):
        width = min(look.width / 2 - 20, 215)
        left = look.left if free == "left" else look.right - width
        x, align = (look.right, "right") if free == "right" and draft.chance(0.5) else (left, "left")
        below = look.pages.text(x, 40, title, title_pen.fitted(title, width), align) + 6
        title = ""
        if pending and draft.chance(0.6):
            below, pending = draw_facts(left, below, width), False
        top = max(top, below)

    ships = place != "sender line" and draft.chance(0.3) and not (place == "block" and pending)
    labelled = (
        ships
        or place == "block"
        or (place != "sender line" and draft.chance(0.8 if draft.language == "en" else 0.45))
    )
    draft.traits["buyer"] = "beside ship-to" if ships else "labelled" if labelled else "bare"
    row = [partial(_buyer, draft, look, sale, labelled)]
    if ships:
        name = draft.pick(sale.buyer.name, person(draft))
        lines = [street(draft), draft.fill(draft.habit("towns"))]
        ship_to = partial(
            blocks.address, look, label=draft.say("ship_to") + draft.colon, name=name, lines=lines
        )
        row.insert(draft.pick(1, 1, 0), ship_to)
    if place == "block":
        label = (draft.say("seller") + draft.colon) * draft.chance(0.75)
        row.insert(
            0,
            partial(
                blocks.address, look, label=label, name=sale.seller.name, lines=seller_lines(draft, sale)
            ),
        )
    # In much of Europe the envelope's window is on the right.
    window_right = draft.language in ("fr", "it", "es", "pt") and len(row) == 1 and draft.chance(0.7)
    if pending or window_right:
        row.insert(0 if window_right else len(row), draw_facts if pending else lambda left, top, width: top)
    top += draft.pick(18, 28, 44)
    cell = (look.width + 24) / max(len(row), 2)
    top = max(draw(look.left + index * cell, top, cell - 24) for index, draw in enumerate(row)) + draft.pick(
        16, 30
    )

    if title:
        top = look.pages.text(look.left, top, title, title_pen.fitted(title, look.width)) + 6
    if facts and setting == "strip":
        width = min(look.width, 125 * len(facts))
        top = (
            blocks.strip(
                look,
                look.left,
                top,
                width,
                list(zip(*facts, strict=True)),
                draft.chance(0.5),
                draft.pick("left", "centre"),
            )
            + 14
        )
    if facts and setting == "one line":
        for start in range(0, len(facts), 3):
            line = "   |   ".join(
                f"{label}{draft.colon or ':'} {value}" for label, value in facts[start : start + 3]
            )
            top = look.pages.text(look.left, top, line, look.pen.fitted(line, look.width))
        top += 12
    if not sale.credit and draft.chance(0.3):
        top = blocks.sentences(look, top, [draft.say("intro")]) + 6
    return top
