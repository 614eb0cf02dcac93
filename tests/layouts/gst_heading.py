"""The top of a GST invoice: boxed as accounting packages print it, or under a letterhead."""

from datetime import timedelta

from counterfoil.standards.gst import state_name
from events.samples.drawing import GREY
from tests.layouts import blocks
from tests.layouts.heading import distractors
from tests.layouts.parties import street

_BOXED_BLANKS = (
    "Mode/Terms of Payment",
    "Other References",
    "Dispatch Doc No.",
    "Dispatched through",
    "Destination",
    "Terms of Delivery",
)


def _facts(draft, day, credit):
    year = day.year - (day.month < 4)
    span = f"{year % 100}-{(year + 1) % 100}"
    number = draft.fill(
        draft.pick(
            f"@@/{span}/0###",
            f"1##/20{span}",
            "INV-00####",
            "2##",
            f"GST/1##/{span}",
            f"@@@{year % 100}####",
        )
    )
    facts = [
        (draft.say("credit_number" if credit else "number"), draft.note("invoice.invoice_number", number)),
        (draft.say("credit_date" if credit else "date"), draft.dated("invoice.invoice_date", day)),
    ]
    draft.note("invoice.due_date", None)
    if credit:
        facts.append((draft.say("original"), draft.fill(f"1###/{span}")))
    elif draft.chance(0.4):
        facts.append(
            (draft.say("due"), draft.dated("invoice.due_date", day + timedelta(draft.pick(7, 15, 30))))
        )
    facts += distractors(draft, day, 0.7)
    if draft.chance(0.3):
        facts += [("e-Way Bill No.", draft.fill("1###########")), ("Vehicle No.", draft.fill("MH1#@@####"))]
    return facts


def _lines(draft, party, address=None):
    state = (
        f"State Name : {state_name(party.state)}, Code : {party.state}"
        if draft.traits["style"] == "boxed"
        else f"State{draft.colon} {party.place}"
    )
    gstin = [f"{draft.say('gstin')}{draft.colon or ':'} {party.tax_id}"] * bool(party.tax_id)
    return [*(address or party.address), *gstin, state]


def _buyers(draft, buyer):
    """The blocks that name the buyer: label, name and lines."""
    parties = [(draft.say("bill_to"), buyer.name, _lines(draft, buyer))]
    if draft.chance(0.5):
        address = draft.pick(buyer.address, [street(draft), buyer.address[1]])
        parties.append((draft.say("ship_to"), buyer.name, _lines(draft, buyer, address)))
    return parties


def _boxed(draft, look, top, seller, buyer, facts):
    half, y = look.width / 2, top
    for label, name, lines in [("", seller.name, _lines(draft, seller)), *reversed(_buyers(draft, buyer))]:
        look.pages.rule(look.left, y, look.left + half, y)
        y = blocks.address(look, look.left + 4, y + 4, half - 8, label, name, lines) + 3
    cells = facts + [(label, "") for label in _BOXED_BLANKS[: 4 + len(facts) % 2]]
    bottom = max(y, blocks.above(look, look.left + half, top, half, cells, 2, boxed=True))
    look.pages.frame(look.left, top, look.right, bottom)
    look.pages.rule(look.left + half, top, look.left + half, bottom)
    return bottom


def _headed(draft, look, top, seller, buyer, facts):
    pages, half = look.pages, look.width / 2
    facts += [("Place of Supply", buyer.place)] + [("Reverse Charge", "No")] * draft.chance(0.4)
    framed, start = draft.chance(0.6), top
    align = draft.trait("seller", "left", "centre")
    width = half - 12 if align == "left" else look.width - 12
    big = look.pen.heavy.sized(draft.pick(12, 15, 18)).inked(look.colour)
    top = pages.paragraph(
        look.left + 6, top + 6, width, seller.name, big.fitted(seller.name, width - 2), align
    )
    contact = f"{draft.say('phone')}: {seller.phone}, Email: sales@{seller.site}"
    lines = _lines(draft, seller)
    for line in [
        ", ".join(lines[:2]),
        contact,
        *lines[2:],
        *[f"PAN: {seller.tax_id[2:12]}"] * draft.chance(0.4),
    ]:
        top = pages.paragraph(look.left + 6, top, width, line, look.pen, align)
    if align == "left":
        top = max(top, blocks.beside(look, look.left + half + 20, start + 8, half - 26, facts, draft.colon))
    else:
        pages.rule(look.left, top + 4, look.right, top + 4, GREY)
        split = -(-len(facts) // 2)
        sides = ((look.left + 6, facts[:split]), (look.left + half + 6, facts[split:]))
        top = max(blocks.beside(look, x, top + 9, half - 12, part, draft.colon) for x, part in sides)
    pages.rule(look.left, top + 5, look.right, top + 5, GREY)
    parties = enumerate(_buyers(draft, buyer))
    top = (
        max(
            blocks.address(look, look.left + 6 + i * half, top + 10, half - 12, *party)
            for i, party in parties
        )
        + 6
    )
    if framed:
        pages.frame(look.left, start, look.right, top)
    return top + 8 * (not framed)


def draw_heading(draft, look, seller, buyer, day, credit):
    pages = look.pages
    title = draft.say("credit_note" if credit else "invoice")
    top = pages.text(pages.width / 2, 28, title, look.pen.heavy.sized(13), "centre") + 4
    if draft.chance(0.8):
        pages.text(look.right, 32, draft.say("copy"), look.pen.sized(7), "right")
    if buyer.tax_id and draft.chance(0.2):
        facts = [
            ("IRN", f"{draft.dice.getrandbits(256):064x}"),
            ("Ack No.", draft.fill("1##############")),
            ("Ack Date", draft.day(day)),
        ]
        top = blocks.beside(look, look.left, top, look.width, facts, " :") + 4
    draw = _boxed if draft.traits["style"] == "boxed" else _headed
    return draw(draft, look, top, seller, buyer, _facts(draft, day, credit))
