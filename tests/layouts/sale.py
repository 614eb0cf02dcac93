"""Who sold what to whom, settled before anything is drawn."""

from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal

from babel import Locale

from tests.layouts.bill import ZERO, Bill, Line, make_lines, misprint
from tests.layouts.draft import Draft, rounded
from tests.layouts.parties import Party, make_party, note_name
from tests.layouts.phrases import phrase


@dataclass
class Sale:
    seller: Party
    buyer: Party | None
    bill: Bill
    credit: bool
    number: str | None
    due: date
    due_in: str
    has_footer: bool = False
    brought: Decimal = ZERO
    """What is still owed on earlier bills."""
    withheld: Decimal = ZERO

    @property
    def payable(self):
        return self.bill.total - self.bill.prepaid - self.withheld + self.brought


def make_sale(draft, seller, buyer, bill, credit):
    note_name(draft, "seller", seller.name, seller.brand)
    if credit:
        draft.note("invoice.invoice_type", "credit_note")
    elif draft.has("paid", 0.1):
        bill.prepaid = bill.total
    elif draft.has("deposit", 0.08):
        bill.prepaid = draft.pick(rounded(bill.total * 3 / 10), rounded(bill.total / 2, Decimal(10)))
    places = ["facts"] * 6 + ["sentence", "sentence", "days"] + ["none"] * (10 if seller.state else 3)
    due_in = draft.trait("due", *(["none"] if credit or bill.prepaid == bill.total else places))
    due = draft.issued + timedelta(draft.pick(0, 7, 10, 14, 15, 21, 30, 30, 30, 45, 60))
    if due_in == "days":
        draft.leave_open("invoice.due_date")
    number = None if draft.has("no number", 0.04) else phrase(draft, draft.any("serials"))
    draft.note("invoice.invoice_number", number)
    return Sale(seller, buyer, bill, credit, number, due, due_in)


def _make_bill(draft, credit):
    american = draft.code in ("US", "CA")
    usual = ["net"] * 7 + ["net, tax by line", "inclusive", "inclusive"] * (not american)
    untaxed = draft.has("untaxed", 0.4 if american else 0.12)
    pricing = draft.trait("prices", *(["untaxed"] if untaxed else usual))
    lines = make_lines(draft, ["0"] if untaxed else draft.habit("rates").split())
    if not credit and lines[0].amount > 60 and draft.has("rebate row", 0.08):
        rebate = -Decimal(draft.pick("5", "12.50", "20"))
        lines.append(Line(draft.any("rebates"), Decimal(1), rebate, lines[0].rate))
    if pricing == "inclusive":
        for key in ("c_price", "subtotal"):
            draft.avoid(key, "HT|brut|líquido")
    if untaxed:
        draft.avoid("total", "{tax}|IVA")
    adjusted = pricing != "net, tax by line"
    off = draft.pick(2, 3, 5, 10) if adjusted and draft.has("discount", 0.13) else 0
    shipped = adjusted and draft.has("freight", 0.18)
    freight = Decimal(draft.pick("4.95", "12.50", "25", "68.40", draft.dice.randint(5, 90))) * shipped
    after_tax = shipped and pricing == "net" and draft.has("charges after tax", 0.6 if american else 0.1)
    bill = Bill(
        lines,
        inclusive=pricing == "inclusive",
        off=15 if draft.traits["sector"] == "broadcast" else off,
        freight=freight * (not after_tax),
        fee=freight * after_tax,
        coin=Decimal(draft.country.get("coin", "0.01")),
        taxing="by rate" if adjusted else "by line",
    )
    if pricing == "net" and draft.chance(0.04):
        misprint(draft, bill, "total", "tax", "line")
    return bill


def _make_buyer(draft, seller):
    if draft.has("no buyer", 0.04):
        return None
    private = draft.has("private buyer", 0.15)
    home = Draft(draft.dice, draft.pick("GB", "US", "DE", "FR", "NL", "ES", "AU", "CH"))
    if home.code == draft.code or not draft.has("foreign buyer", 0.15):
        home = draft
    buyer = make_party(home, "other_trades", unlike=seller, private=private)
    if home is not draft or draft.chance(0.1):
        for party, code in ((buyer, home.code), (seller, draft.code)):
            party.address += [Locale(draft.language).territories[code]] * (
                party is buyer or draft.chance(0.6)
            )
    shown = 0.7 if draft.language in ("es", "it", "pt") else 0.3
    if private or "US" in (home.code, draft.code) or not draft.chance(shown):
        buyer.tax_id = ""
    return buyer


def make_letter_sale(draft):
    credit = draft.has("credit note", 0.08)
    if credit:
        draft.sign = draft.pick(1, -1)
    seller = make_party(draft, private=draft.has("sole trader", 0.07))
    for key in ("brands", "branded"):
        draft.words.pop(key, None)
    if draft.has("no tax id", 0.75 if draft.code == "US" else 0.1):
        seller.tax_id = ""
    sale = make_sale(draft, seller, _make_buyer(draft, seller), _make_bill(draft, credit), credit)
    if not credit and not sale.bill.prepaid:
        if draft.has("arrears", 0.04):
            sale.brought = rounded(sale.bill.total * draft.dice.randint(10, 190) / 101)
        elif "withheld" in draft.words and sale.bill.tax and draft.has("withheld", 0.12):
            sale.withheld = rounded(sale.bill.net * 15 / 100)
    return sale
