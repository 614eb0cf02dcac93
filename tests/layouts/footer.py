"""What stands in the margins of every page: the seller's particulars, page numbers and print dates."""

from dataclasses import replace

from events.samples.drawing import BLACK, GREY
from tests.layouts.parties import note_address, tax_line
from tests.layouts.phrases import phrase


def _groups(draft, sale, bank):
    seller = sale.seller
    legal = tax_line(draft, "seller", seller)
    legal += [draft.fill(draft.say("registry"))] * bool(legal) + [
        phrase(draft, each) for each in draft.some("officers", 0, 1)
    ]
    contact = [f"{draft.say('phone')} {seller.phone}", f"info@{seller.site}", f"www.{seller.site}"]
    rest = [contact[: draft.pick(1, 2, 3)], legal, bank]
    draft.dice.shuffle(rest)
    named = [seller.name, *note_address(draft, "seller", seller)]
    if draft.has("name in a sentence", 0.15):
        named[0] = draft.say("legal", name=seller.name)
    rest.insert(draft.pick(0, 0, 0, 1), named)
    return [group for group in rest if group]


def draw_footer(draft, look, sale, bank):
    pages, pen = look.pages, look.pen.sized(draft.pick(6, 6.5, 7)).inked(draft.pick(GREY, BLACK))
    groups = _groups(draft, sale, bank) if sale.has_footer else []
    if "operator" in draft.traits:
        groups = [[phrase(draft, draft.any("operated"), operator=draft.traits["operator"])]]
    in_columns, numbered, last = draft.chance(0.5), draft.chance(0.4), pages.current
    printed = phrase(draft, draft.any("margins")) * draft.has("margin note", 0.2)
    printed_at = draft.pick(14, pages.height - 18)
    for pages.current in range(last + 1):
        if numbered or last:
            pages.text(
                look.right,
                pages.height - 18,
                draft.say("page", page=pages.current + 1, pages=last + 1),
                pen,
                "right",
            )
        if printed and not (printed_at == 14 and draft.traits.get("seller") == "band"):
            pages.text(look.left, printed_at, printed, pen)
        if pages.current:
            pages.text(look.left, 36, " - ".join(filter(None, (sale.seller.name, sale.number))), pen)
        if groups:
            _particulars(draft, look, groups, pen, in_columns)


def _particulars(draft, look, groups, pen, in_columns):
    top, pen = look.floor + 12, replace(pen, spacing=1.2)
    look.pages.rule(look.left, top - 5, look.right, top - 5, GREY)
    widths = [max(map(pen.width, group)) for group in groups]
    gap, x = (look.width - sum(widths)) / max(len(groups) - 1, 1), look.left
    for group, width in zip(groups, widths, strict=True):
        if in_columns and gap > 10:
            for index, line in enumerate(group):
                look.pages.text(x, top + index * pen.leading, line, pen)
            x += width + gap
        else:
            top = look.pages.paragraph(look.left, top, look.width, draft.dot.join(group), pen, "centre")
