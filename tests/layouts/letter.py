"""A VAT or sales-tax invoice, or a credit note, on letter paper."""

from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal

from events.samples.drawing import GREY
from tests.layouts import blocks, extras
from tests.layouts.bill import ZERO, Bill, Line, make_day, make_lines
from tests.layouts.draft import rounded
from tests.layouts.heading import draw_heading
from tests.layouts.identifiers import make_iban
from tests.layouts.parties import Party, make_party, note_party, note_tax_id, surname
from tests.layouts.table import RULINGS, Column, Table
from tests.layouts.totals import draw_totals

_SELLER_PLACES = ("left", "left", "left", "right", "right", "centre", "band", "block", "block", "footer")


@dataclass
class Sale:
    seller: Party
    buyer: Party
    bill: Bill
    day: date
    due: date
    due_in: str
    credit: bool
    sales_tax: bool
    has_footer: bool
    tax_label: str
    tax_line: str


def _make_bill(draft, day, credit):
    usual = ("net",) * 7 + ("net, tax by line", "inclusive")
    pricing = draft.trait("prices", *(("net",) * 4 if draft.code in ("US", "CA") else usual), "untaxed")
    lines = make_lines(draft, day, ["0"] if pricing == "untaxed" else draft.habit("rates").split())
    if not credit and lines[0].amount > 60 and draft.chance(0.1):
        draft.traits["rebate row"] = True
        lines.append(
            Line(draft.any("rebates"), Decimal(1), -Decimal(draft.pick("5", "12.50", "20")), lines[0].rate)
        )
    if pricing == "inclusive":
        for key in ("c_price", "subtotal"):
            draft.avoid(key, "HT|brut|líquido")
    if pricing == "untaxed":
        draft.avoid("total", "{tax}|IVA")
    adjusted = pricing != "net, tax by line"
    bill = Bill(
        lines,
        inclusive=pricing == "inclusive",
        off=draft.pick(2, 3, 5, 10) if adjusted and draft.chance(0.15) else 0,
        freight=Decimal(draft.pick("4.95", "12.50", "25", "68.40"))
        if adjusted and draft.chance(0.2)
        else ZERO,
        coin=Decimal(draft.country.get("coin", "0.01")),
        taxing="by rate" if adjusted else "by line",
    )
    if not credit and draft.chance(0.15):
        bill.prepaid = draft.pick(
            bill.total, rounded(bill.total * 3 / 10), rounded(bill.total / 2, Decimal(10))
        )
    return bill


def _make_sale(draft):
    credit = draft.trait("type", *["invoice"] * 9, "credit note") == "credit note"
    if credit:
        draft.note("invoice.invoice_type", "credit_note")
        draft.sign = draft.pick(1, -1)
    seller = make_party(draft)
    buyer = make_party(draft, unlike=seller)
    note_party(draft, "seller", seller)
    note_party(draft, "buyer", buyer)
    place = draft.trait(
        "seller", *_SELLER_PLACES, *["sender line"] * {"de": 9, "nl": 1}.get(draft.language, 0)
    )
    has_footer = place in ("footer", "sender line") or draft.chance(0.5)
    day = make_day(draft)
    bill = _make_bill(draft, day, credit)
    settled = credit or bill.prepaid == bill.total
    due_in = draft.trait(
        "due", *(["none"] if settled else ["facts"] * 4 + ["sentence", "sentence", "days", "none"])
    )
    if due_in == "none":
        draft.note("invoice.due_date", None)
    due = day + timedelta(draft.pick(14, 15, 30, 30, 45, 60))
    label = draft.habit("tax_label") + draft.colon
    tax_line = f"{label} {note_tax_id(draft, 'seller', seller)}"
    return Sale(
        seller, buyer, bill, day, due, due_in, credit, draft.code in ("US", "CA"), has_footer, label, tax_line
    )


def _columns(draft, bill):
    lines, sign = bill.lines, draft.sign
    show = draft.money if draft.chance(0.35) else draft.figure
    count = draft.pick(draft.count, draft.count, lambda quantity: draft.figure(quantity, 2))
    units = draft.pick("none", "none", "column", "joined")

    def column(key, cell, align="right", **more):
        return Column(draft.say(f"c_{key}"), [cell(line) for line in lines], align, **more)

    words = [column("description", lambda line: line.description, "left", wraps=True)]
    if draft.chance(0.35):
        pattern = draft.pick("@@-####", "1#####", "##.###.##", "40###########")
        words.insert(draft.pick(0, 0, 0, 1), column("code", lambda _: draft.fill(pattern), "left"))
    quantity = [
        column("quantity", lambda line: count(line.quantity * sign) + f" {line.unit}" * (units == "joined"))
    ]
    if units == "column":
        quantity.append(column("unit", lambda line: line.unit, "left"))
    price = [column("price", lambda line: show(line.price))]
    order = draft.trait(
        "columns", *["words first"] * 5, "quantity first", "quantity first", "price first", "amounts only"
    )
    columns = {
        "words first": words + quantity + price,
        "quantity first": quantity + words + price,
        "price first": words + price + quantity,
        "amounts only": words,
    }[order]
    if draft.chance(0.4):
        step = draft.pick(1, 1, 10)
        columns.insert(
            0, Column(draft.say("c_position"), [str(step * (i + 1)) for i in range(len(lines))], "left")
        )
    if order != "amounts only" and any(line.off for line in lines):
        columns.append(column("discount", lambda line: draft.percent(line.off) if line.off else ""))
    by_line = bill.taxing == "by line"
    amounts = [column("gross" if bill.inclusive else "amount", lambda line: show(line.amount * sign))]
    if bill.tax and (len(bill.taxes) > 1 or by_line or (draft.code != "US" and draft.chance(0.25))):
        rate = draft.pick(draft.percent, draft.percent, draft.count)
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


def _bank(draft):
    bank = f"{surname(draft)} {draft.any('banks')}"
    if "bban" not in draft.country:
        routing = {"US": "Routing #########", "CA": "Transit #####-###", "AU": "BSB ###-###"}.get(draft.code)
        return [bank, *map(draft.fill, [routing, "Account #########"] if routing else ["Cuenta ##########"])]
    iban = draft.note("payment.iban", make_iban(draft))
    return [bank, f"IBAN{draft.colon} {iban}", f"BIC{draft.colon} {draft.fill(f'@@@@{draft.code}2@')}"]


def _closing(draft, sale):
    bill, texts = sale.bill, []
    if not bill.tax and not sale.sales_tax:
        texts.append(draft.say("exempt"))
    if sale.due_in == "sentence":
        texts.append(draft.say("terms_date", date=draft.dated("invoice.due_date", sale.due)))
    if sale.due_in == "days" or (sale.due_in == "facts" and draft.chance(0.4)):
        texts.append(draft.say("terms_days", days=(sale.due - sale.day).days))
    if sale.due_in in ("facts", "sentence") and not bill.prepaid and draft.chance(0.15):
        texts.append(
            draft.say(
                "early", date=draft.day(sale.day + timedelta(7)), amount=draft.money(rounded(bill.total / 50))
            )
        )
    if not sale.credit and draft.chance(0.12):
        before = rounded(bill.total * draft.dice.randint(40, 190) / 101)
        texts.append(
            draft.say("previous", amount=draft.money(before), date=draft.day(sale.day - timedelta(12)))
        )
    return texts + [draft.say("thanks")] * draft.chance(0.6)


def _footer(draft, look, sale, bank):
    seller, pages = sale.seller, look.pages
    pen = look.pen.sized(draft.pick(6.5, 7, 7.5)).inked(GREY)
    groups = [
        [seller.name, *seller.address],
        [f"{draft.say('phone')} {seller.phone}", f"info@{seller.site}", f"www.{seller.site}"],
        [sale.tax_line, draft.fill(draft.say("registry"))],
        *([bank] if bank else []),
    ]
    in_columns, numbered, last = draft.chance(0.5), draft.chance(0.4), pages.current
    for pages.current in range(last + 1):
        if numbered or last:
            words = draft.say("page", page=pages.current + 1, pages=last + 1)
            pages.text(look.right, pages.height - 28, words, pen, "right")
        if pages.current:
            pages.text(look.left, 36, f"{seller.name} - {draft.fields['invoice.invoice_number']}", pen)
        if not sale.has_footer:
            continue
        top = look.floor + 14
        pages.rule(look.left, top - 5, look.right, top - 5, GREY)
        widths = [max(map(pen.width, group)) for group in groups]
        gap, x = (look.width - sum(widths)) / (len(groups) - 1), look.left
        for group, width in zip(groups, widths, strict=True):
            if in_columns and gap > 10:
                for index, line in enumerate(group):
                    pages.text(x, top + index * pen.leading, line, pen)
                x += width + gap
            else:
                top = pages.paragraph(look.left, top, look.width, draft.dot.join(group), pen, "centre")


def draw_letter(draft):
    look, sale = blocks.make_look(draft), _make_sale(draft)
    top = draw_heading(draft, look, sale)
    extra = (
        "none" if sale.credit else draft.trait("extra", *["none"] * 12, "banner", "account", "stub", "calls")
    )
    if extra in ("banner", "account"):
        top = (extras.banner if extra == "banner" else extras.account)(draft, look, top, sale)
    table = Table(draft, look, _columns(draft, sale.bill), draft.trait("ruling", *RULINGS))
    top = table.draw(top, sale.bill.lines, carry=draft.chance(0.6), stretch=520 * (table.ruling == "columns"))
    top = draw_totals(draft, look, top + 12, sale)
    top = blocks.sentences(look, top + 18, _closing(draft, sale))
    bank = _bank(draft) if not sale.credit and draft.chance(0.8) else []
    if bank and not (sale.has_footer and draft.chance(0.7)):
        top = blocks.address(
            look, look.left, look.room(top + 8, 64), look.width, draft.say("bank"), bank[0], bank[1:]
        )
        bank = []
    if extra in ("stub", "calls"):
        (extras.stub if extra == "stub" else extras.calls)(draft, look, top, sale)
    _footer(draft, look, sale, bank)
    return look.pages
