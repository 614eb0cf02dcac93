"""What bills carry besides the invoice proper, each with figures that must not be taken for its own."""

from datetime import timedelta
from decimal import Decimal

from events.samples.drawing import GREY
from tests.layouts import blocks
from tests.layouts.draft import rounded


def _due(draft, sale):
    return draft.money(sale.bill.total - sale.bill.prepaid)


def banner(draft, look, top, sale):
    """The amount to pay in large type above the table, as online services print it."""
    pen = look.pen.heavy.sized(14)
    look.pages.fill(look.left, top, look.right, top + 30, blocks.SHADE)
    look.pages.text(look.left + 8, top + 8, f"{draft.say('payable')}{draft.colon} {_due(draft, sale)}", pen)
    return top + 44


def account(draft, look, top, sale):
    """A summary of the account, in which the last bill has been paid."""
    before = rounded(sale.bill.total * draft.dice.randint(40, 190) / 101)
    figures = [draft.money(amount) for amount in (before, -before, sale.bill.total)]
    return (
        blocks.strip(look, look.left, top, look.width, [draft.say("account").split(";"), figures], True) + 14
    )


def stub(draft, look, top, sale):
    """A slip to tear off, which names the seller where an envelope would name the buyer."""
    top = max(look.room(top + 12, 110), look.floor - 110)
    look.pages.rule(look.left, top, look.right, top, GREY)
    top = look.pages.text(look.left, top + 5, draft.say("stub"), look.pen.inked(GREY)) + 10
    half = look.width / 2
    blocks.address(look, look.left, top, half - 10, "", sale.seller.name, sale.seller.address)
    pairs = [
        (draft.say("number"), draft.fields["invoice.invoice_number"]),
        (draft.say("payable"), _due(draft, sale)),
    ]
    blocks.beside(look, look.left + half, top, half, pairs, draft.colon, "right")


def calls(draft, look, top, sale):
    """An appendix that looks like a table of lines and is none."""
    title, *headings = draft.say("calls").split(";")
    top = look.pages.text(look.left, look.room(top, look.pages.height), title, look.pen.heavy.sized(12)) + 8
    rows = [headings]
    for days in range(28, 0, -1):
        minutes = draft.dice.randint(1, 40)
        time = f"{draft.dice.randint(8, 19):02}:{draft.dice.randint(0, 59):02}"
        number, cost = draft.fill(draft.habit("phone")), draft.figure(minutes * Decimal("0.09"))
        rows.append([draft.day(sale.day - timedelta(days)), time, number, str(minutes), cost])
    blocks.strip(look, look.left, top, look.width, rows, False, "right")
