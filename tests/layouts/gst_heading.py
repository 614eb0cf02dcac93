"""The top of a GST invoice: boxed as accounting packages print it, or under a letterhead."""

from events.samples.drawing import GREY
from tests.layouts import addresses, blocks, heading
from tests.layouts.facts import make_facts
from tests.layouts.parties import note_address, note_name, tax_line
from tests.layouts.phrases import phrase

_BOXED_BLANKS = (
    "Mode/Terms of Payment",
    "Other References",
    "Dispatch Doc No.",
    "Dispatched through",
    "Destination",
    "Terms of Delivery",
)


def _buyers(draft, sale):
    """The blocks that name the buyer and the consignee: label, name and lines."""
    if not (buyer := sale.buyer):
        return []
    lines = addresses.buyer_lines(draft, buyer)
    parties = [(draft.say("bill_to"), note_name(draft, "buyer", buyer.name), lines)]
    if draft.has("ship to", 0.5):
        other = addresses.stranger(draft, sale)
        elsewhere = other.name, [*other.address, f"{draft.say('gstin')}: {other.tax_id}"]
        parties.append((draft.say("ship_to"), *(elsewhere if draft.chance(0.3) else (buyer.name, lines))))
    return parties


def _boxed(draft, look, top, sale, facts):
    half, y = look.width / 2, top
    seller = "", sale.seller.name, addresses.seller_lines(draft, sale)
    for label, name, lines in [seller, *reversed(_buyers(draft, sale))]:
        look.pages.rule(look.left, y, look.left + half, y)
        y = blocks.address(look, look.left + 4, y + 4, half - 8, label, name, lines) + 3
    cells = facts + [(label, "") for label in _BOXED_BLANKS[: 4 + len(facts) % 2]]
    bottom = max(y, blocks.above(look, look.left + half, top, half, cells, 2, boxed=True))
    look.pages.frame(look.left, top, look.right, bottom)
    look.pages.rule(look.left + half, top, look.left + half, bottom)
    return bottom


def _headed(draft, look, top, sale, facts):
    pages, half, seller = look.pages, look.width / 2, sale.seller
    framed, start = draft.chance(0.6), top
    align = draft.trait("seller", "left", "centre")
    width = half - 12 if align == "left" else look.width - 12
    big = look.pen.heavy.sized(draft.pick(12, 15, 18, 22)).inked(look.colour)
    gstin, contact = tax_line(draft, "seller", seller), f"{draft.say('phone')}: {seller.phone}"
    if gstin and draft.has("GSTIN above name", 0.3):
        top = pages.paragraph(look.left + 6, top + 4, width, f"{gstin.pop()}      {contact}", look.pen)
    top = pages.paragraph(
        look.left + 6, top + 6, width, seller.name, big.fitted(seller.name, width - 2), align
    )
    for line in [
        *[draft.any("slogans")] * draft.has("slogan", 0.35),
        ", ".join(note_address(draft, "seller", seller)),
        f"{contact}, Email: sales@{seller.site}",
        *gstin,
        *addresses.state_line(draft, seller),
        *[f"PAN: {seller.tax_id[2:12]}"] * (bool(seller.tax_id) and draft.chance(0.4)),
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
    parties = enumerate(_buyers(draft, sale))
    bottoms = [
        blocks.address(look, look.left + 6 + i * half, top + 10, half - 12, *party) for i, party in parties
    ]
    top = max(bottoms, default=top) + 6
    if framed:
        pages.frame(look.left, start, look.right, top)
    return top + 8 * (not framed)


def draw_heading(draft, look, sale):
    pages = look.pages
    free = "platform" in draft.traits or "landscape" in draft.traits or draft.has("free heading", 0.35)
    if free:
        heading.place_seller(draft, sale)
    if draft.chance(0.6) and draft.traits.get("seller") != "band":
        pages.text(look.right, 18, draft.say("copy"), look.pen.sized(7), "right")
    if free:
        return heading.draw_heading(draft, look, sale)
    facts = make_facts(draft, sale, labelled=True)
    top = pages.text(pages.width / 2, 28, facts.title, look.pen.heavy.sized(13), "centre") + 4
    if sale.buyer and sale.buyer.tax_id and draft.has("IRN", 0.25):
        codes = [
            ("IRN", f"{draft.dice.getrandbits(256):064x}"),
            ("Ack No.", draft.fill("1##############")),
            ("Ack Date", phrase(draft, "{today~soon}")),
        ]
        top = blocks.beside(look, look.left, top, look.width, codes, " :") + 4
    if draft.traits["style"] == "boxed":
        return _boxed(draft, look, top, sale, facts.pairs)
    supply = [("Place of Supply", (sale.buyer or sale.seller).place)] * draft.chance(0.7)
    return _headed(draft, look, top, sale, facts.pairs + supply)
