"""What bills carry besides the invoice proper, each with figures that must not be taken for its own."""

from datetime import timedelta
from decimal import Decimal

from events.samples.drawing import GREY
from tests.layouts import blocks
from tests.layouts.draft import rounded
from tests.layouts.parties import street
from tests.layouts.phrases import phrase


def _due(draft, sale):
    return draft.amount("totals.amount_due", sale.payable)


def _due_date(draft, sale):
    if sale.due_in not in ("facts", "sentence"):
        return []
    return [(draft.say("due"), draft.dated("invoice.due_date", sale.due))]


def amount_box(draft, look, sale):
    """The amount to pay in large type above the table, as online services and utilities print it."""
    label, figure, pen = draft.say("payable"), _due(draft, sale), look.pen.heavy.sized(draft.pick(11, 14, 18))
    dated, stacked = _due_date(draft, sale) * draft.chance(0.4), draft.chance(0.5)

    def draw(left, top, width, align):
        start, words = top, figure if stacked else f"{label}{draft.colon} {figure}"
        if stacked:
            top = look.pages.paragraph(left, top, width, label, look.label, align)
        top = look.pages.paragraph(left, top, width, words, pen.fitted(words, width - 2), align)
        top = blocks.beside(
            look, left, top, width, dated, draft.colon, "flush" if align == "right" else "run"
        )
        look.pages.fill(left - 4, start - 4, left + width + 4, top + 2, blocks.SHADE)
        return top

    return draw


def account(draft, look, top, sale):
    """A summary of the account: the last bill, what was paid of it, and this one."""
    paid = rounded(sale.bill.total * draft.dice.randint(40, 190) / 101)
    figures = [draft.money(amount) for amount in (paid + sale.brought, -paid, sale.bill.total)]
    labels = [phrase(draft, label) for label in draft.any("account").split(";")]
    rows = [*zip(labels, figures, strict=True), (draft.say("payable"), _due(draft, sale))]
    top = look.room(top, 80)
    if draft.chance(0.5):
        return blocks.strip(look, look.left, top, look.width, list(zip(*rows, strict=True)), True) + 14
    return (
        blocks.beside(look, draft.pick(look.left, look.right - 280), top, 280, rows, draft.colon, "right")
        + 14
    )


def stub(draft, look, top, sale):
    """A slip to tear off, which names the seller where an envelope would name the buyer."""
    top = max(look.room(top + 12, 175), look.floor - 175)
    look.pages.rule(look.left, top, look.right, top, GREY)
    top = look.pages.text(look.left, top + 5, draft.say("stub"), look.pen.inked(GREY)) + 8
    half, late = look.width / 2, rounded(sale.payable * Decimal("1.05"))
    rows = [
        *[(draft.say("number"), sale.number)] * bool(sale.number),
        *_due_date(draft, sale),
        (draft.say("payable"), _due(draft, sale)),
        *[(phrase(draft, draft.any("late")), draft.money(late))] * draft.chance(0.4),
        *[(draft.say("enclosed"), "__________")] * draft.chance(0.6),
    ]
    top = blocks.strip(look, look.left, top, look.width, list(zip(*rows, strict=True)), draft.chance(0.6)) + 8
    address = sale.seller.address if draft.chance(0.5) else [street(draft), sale.seller.address[-1]]
    label = draft.say("remit_to") * (address != sale.seller.address or draft.chance(0.5))
    blocks.address(look, look.left + half, top, half, label, sale.seller.name, address)
    if sale.buyer and draft.fields.get("buyer.address") and draft.chance(0.6):
        blocks.address(look, look.left, top, half - 10, "", sale.buyer.name, sale.buyer.address)
    look.pages.text(look.left, look.floor - 12, draft.fill("#########0000####### ####000####"), look.pen)
    return look.floor


def calls(draft, look, top):
    """An appendix that looks like a table of lines and is none."""
    title, *headings = draft.say("calls").split(";")
    top = look.pages.text(look.left, look.room(top, look.pages.height), title, look.pen.heavy.sized(12)) + 8
    rows = [headings]
    for days in range(draft.dice.randint(6, 16), 0, -1):
        minutes = draft.dice.randint(1, 40)
        day, cost = draft.day(draft.issued - timedelta(days)), draft.figure(minutes * Decimal("0.09"))
        rows.append([day, phrase(draft, "{time}"), phrase(draft, "{phone}"), str(minutes), cost])
    return blocks.strip(look, look.left, top, look.width, rows, False, "right")


def readings(draft, look, top):
    """A meter's readings, in a table of their own before that of the charges."""
    before, used = draft.dice.randint(1000, 90000), draft.dice.randint(40, 2500)
    row = [
        phrase(draft, each) for each in ("{@########}", "{start}", str(before), "{end}", str(before + used))
    ]
    rows = [draft.say("readings").split(";"), [*row, str(used)]]
    return blocks.strip(look, look.left, look.room(top, 50), look.width, rows, draft.chance(0.5)) + 14
