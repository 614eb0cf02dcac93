"""The blocks that name someone: seller, buyer, and those who are neither.

Each function gives a block: something to call with a left edge, a top, a width and an alignment.
"""

from counterfoil.standards.gst import state_name
from events.samples.drawing import GREY
from tests.layouts import blocks
from tests.layouts.parties import coined, make_party, note_address, note_name, person, street, tax_line
from tests.layouts.phrases import phrase


def _block(draft, look, label, name, lines):
    setting = draft.traits["addresses"] if label else "stacked"

    def draw(left, top, width, align):
        start, words = top, label + draft.colon * bool(label)
        if setting == "form":
            top = look.pages.paragraph(left, top, width, label, look.pen.heavy) + 2
            indent = look.label.width(draft.say("name_label") + ":") + 8
            look.pages.text(left, top, draft.say("name_label") + ":", look.label)
            return blocks.address(look, left + indent, top, width - indent, "", name, lines)
        if setting == "hanging" and (indent := look.label.width(words) + 8) < width * 0.4:
            look.pages.text(left, top, words, look.label)
            return blocks.address(look, left + indent, top, width - indent, "", name, lines)
        if setting == "run":
            return blocks.address(
                look, left, top, width, "", f"{label}{draft.colon or ':'} {name}", lines, align
            )
        top = blocks.address(look, left, top, width, words, name, lines, align)
        if setting == "boxed":
            look.pages.frame(left - 4, start - 4, left + width + 4, top + 2)
        return top

    return draw


def _folded(draft, address):
    return [", ".join(address)] if draft.chance(0.15) else address


def state_line(draft, party):
    if not party.state or draft.chance(0.3):
        return []
    name = state_name(party.state)
    return [
        draft.pick(
            f"State Name : {name}, Code : {party.state}",
            f"State: {party.place}",
            f"State Code: {party.state}",
        )
    ]


def seller_lines(draft, sale):
    seller = sale.seller
    lines = _folded(draft, note_address(draft, "seller", seller))
    if draft.chance(0.75):
        lines.append(f"{draft.say('phone')}{draft.colon} " * draft.chance(0.8) + seller.phone)
    if draft.chance(0.6):
        lines.append(draft.pick("www.", "info@", "billing@") + seller.site)
    if not sale.has_footer or draft.chance(0.2):
        lines += tax_line(draft, "seller", seller)
    return lines + state_line(draft, seller)


def seller(draft, look, sale, label=""):
    return _block(draft, look, label, sale.seller.name, seller_lines(draft, sale))


def letterhead(draft, look, sale):
    """The seller's name in large type over its address."""
    name = sale.seller.brand if sale.has_footer and draft.chance(0.4) else sale.seller.name
    big, lines = (
        look.pen.heavy.sized(draft.pick(10, 11, 13, 16, 19)).inked(look.colour),
        seller_lines(draft, sale),
    )
    lines = [draft.any("slogans")] * draft.has("slogan", 0.15) + lines

    def draw(left, top, width, align):
        top = look.pages.paragraph(left, top, width, name, big.fitted(name, width * 1.3), align) + 2
        for line in lines:
            top = look.pages.paragraph(left, top, width, line, look.pen, align)
        return top

    return draw


def logo(draft, look, sale):
    """A picture, perhaps with a word beside it that is shorter than the legal name, or unlike it."""
    kind = draft.trait("logo", "picture", "picture", "word", "word", "brand", "stacked", "other brand")
    words = {
        "picture": "",
        "word": sale.seller.word
        if sale.seller.word.lower() in sale.seller.name.lower()
        else sale.seller.brand,
        "other brand": coined(draft),
    }.get(kind, sale.seller.brand)
    if platform := draft.traits.get("platform"):
        words = platform
    elif words:
        note_name(draft, "seller", words)
    words = draft.pick(str, str.upper, str.lower)(words)
    pen = look.pen.heavy.sized(draft.pick(14, 18, 22, 28)).inked(look.colour)
    slogan = draft.any("slogans") * draft.has("slogan", 0.25)

    def draw(left, top, width, align):
        x = left + width - 34 if align == "right" else left
        for step in range(3):
            look.pages.fill(
                x + step * 12, top + draft.pick(0, 8, 16), x + step * 12 + 9, top + 30, look.colour
            )
        side, below = ("right", top) if align == "right" else ("left", top + 4)
        for part in words.split(" ", 1) if kind == "stacked" else [words]:
            below = look.pages.text(
                x - 8 if side == "right" else x + 42, below, part, pen.fitted(part, width - 44), side
            )
        return look.pages.paragraph(left, max(below, top + 34), width, slogan, look.pen.inked(GREY), side)

    return draw


def buyer_lines(draft, party):
    lines = (
        []
        if draft.has("buyer without address", 0.07)
        else _folded(draft, note_address(draft, "buyer", party))
    )
    if draft.chance(0.2):
        lines.append(draft.pick(f"{draft.say('phone')}{draft.colon} {party.phone}", f"accounts@{party.site}"))
    return lines + tax_line(draft, "buyer", party) + state_line(draft, party)


def buyer(draft, look, sale, labelled):
    party = sale.buyer
    name, lines = note_name(draft, "buyer", party.name), buyer_lines(draft, party)
    if "private buyer" in draft.traits:
        if draft.chance(0.4):
            name = note_name(draft, "buyer", f"{draft.any('honorifics')} {name}")
    elif draft.has("attention", 0.25):
        attention = draft.say("attention", person=person(draft))
        if draft.chance(0.25) and party.name != party.brand:
            name, lines = draft.pick(attention, person(draft)), [name, *lines]
        else:
            lines.insert(0, draft.pick(attention, attention, person(draft)))
    elif draft.chance(0.06):
        name = note_name(draft, "buyer", name + phrase(draft, " {(####)~- 1#####}"))
    block = _block(draft, look, draft.say("bill_to") * labelled, name, lines)
    if draft.traits["seller"] != "sender line":
        return block
    line = draft.dot.join([sale.seller.name, *note_address(draft, "seller", sale.seller)])

    def draw(left, top, width, _):
        small = look.pen.sized(6.5).fitted(line, width).inked(GREY)
        top = look.pages.text(left, top, line, small) + 8
        look.pages.rule(left, top - 8, left + small.width(line), top - 8, GREY)
        return block(left, top, width, "left")

    return draw


def stranger(draft, sale):
    place = draft.any("places") if sale.seller.state else None
    return make_party(draft, "other_trades", unlike=sale.seller, place=place)


def ship_to(draft, look, sale):
    other = stranger(draft, sale)
    name = draft.pick(sale.buyer.name, sale.buyer.name, person(draft), other.name)
    same = name == sale.buyer.name and draft.fields.get("buyer.address") and draft.chance(0.5)
    return _block(draft, look, draft.say("ship_to"), name, sale.buyer.address if same else other.address)


def remit_to(draft, look, sale):
    """The seller again, at the address to which payments go, unless this is its only one."""
    own = draft.traits["seller"] in ("remit to", "footer")
    lines = seller_lines(draft, sale) if own else [street(draft), stranger(draft, sale).address[-1]]
    return _block(draft, look, draft.say("remit_to"), sale.seller.name, lines)


def third_party(draft, look, sale):
    """An advertiser, a shipper, a carrier or the like."""
    party = stranger(draft, sale)
    return _block(draft, look, draft.any("third_parties"), party.name, party.address * draft.chance(0.7))
