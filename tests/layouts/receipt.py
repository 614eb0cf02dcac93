"""A till receipt, a restaurant's check or a ticket, on a narrow roll."""

from decimal import Decimal

from tests.layouts.bill import Bill, Line
from tests.layouts.draft import rounded
from tests.layouts.parties import make_party
from tests.layouts.phrases import phrase
from tests.layouts.roll import Roll
from tests.layouts.till_heading import draw_shop, draw_stamp
from tests.layouts.till_sums import Sums

_TAX_ADDED = {"US": 1, "CA": 1, "IN": 0.8, "ID": 0.6, "MY": 0.3, "JP": 0.3}


def _price(draft):
    cents = draft.dice.randint(9, draft.pick(69, 69, 290)) * 10 + draft.pick(0, 0, 5, 9)
    step = draft.country.get("price_step", Decimal(10) ** -draft.decimals)
    scale = 40 if draft.code == "IN" else draft.country.get("scale", 1)
    return rounded(Decimal(cents) / 100 * scale, Decimal(step))


def _make_bill(draft, dining):
    added = draft.chance(_TAX_ADDED.get(draft.code, 0))
    draft.traits["prices"] = "net" if added else "inclusive"
    rates = [Decimal(rate) for rate in draft.habit("rates").split()][: 1 if added else 2]
    cent = Decimal(10) ** -draft.decimals
    wares = list(enumerate(draft.words["dishes" if dining else "wares"].split("|")))
    lines = []
    for index, name in draft.dice.sample(wares, min(len(wares), draft.pick(1, 1, 2, 2, 3, 4, 5, 6, 8, 12))):
        # Each language lists six foods, then household goods. Britain's lower rate is not for food.
        rate = rates[-1 if index < 6 and draft.code != "GB" and not dining else 0]
        lines.append(Line(name, Decimal(draft.pick(1, 1, 1, 1, 2, 3)), _price(draft), rate))
    fee = 0
    if "fee" in draft.words and dining and draft.has("charges after tax", 0.15):
        fee = rounded(sum(line.amount for line in lines) * draft.pick(10, 18) / 100, cent)
    coin = Decimal(draft.country.get("coin", cent)) if "rounding" in draft.words else cent
    off = draft.pick(5, 10, 20) if "discount" in draft.words and draft.has("discount", 0.1) else 0
    taxing = "halves" if draft.code == "IN" and added else "by rate"
    return Bill(lines, inclusive=not added, off=off, fee=Decimal(fee), coin=coin, cent=cent, taxing=taxing)


def _items(draft, roll, bill, dining):
    setting = draft.trait(
        "quantities", "before", "before", "below", "above", "second line", "columns", "coded"
    )
    lettered = bill.inclusive and draft.chance(0.5)
    codes = draft.any("tax_codes").split()
    letters = {rate: f" {letter}" * lettered for letter, (rate, _, _) in zip(codes, bill.taxes, strict=False)}
    case = draft.pick(str, str.upper)
    times = draft.pick("x", "X", "*", "@" if draft.language == "en" else "x")
    show = draft.money if draft.chance(0.15) else draft.figure
    if setting == "columns" and "headings" in draft.words:
        first, *rest = draft.say("headings").split(";")
        roll.cells(rest, first)
    for line in bill.lines:
        name, amount = case(line.description), show(line.amount) + letters[line.rate]
        each, several = f"  {line.quantity} {times} {draft.figure(line.price)}", line.quantity > 1
        rows = {
            "before": [(f"{line.quantity} {name}", amount)],
            "below": [(name, amount), *[(each, "")] * several],
            "above": [*[(each, "")] * several, (name, amount)],
            "second line": [(name, ""), (each, amount)],
            "coded": [(name, ""), (draft.fill("9###########") + each, amount)],
            "columns": [],
        }[setting]
        for row in rows:
            roll.pair(*row)
        if setting == "columns":
            roll.cells([str(line.quantity), draft.figure(line.price), amount], name)
        if draft.chance(0.15):
            for words in draft.some("sides" if dining else "remarks", 1, 1):
                roll.pair(phrase(draft, words), indent=0.08)
        counted = {"quantity": line.quantity} if several or setting not in ("below", "above") else {}
        draft.lines.append({"description": line.description, "amounts": [line.amount]} | counted)
    return letters


def _draw_ticket(draft, shop):
    """A fare or a fee: one price, often with no label, and a second date on which it runs out."""
    roll = Roll(draft, (200, 240))
    foot = draw_shop(draft, roll, shop)
    price, rate = _price(draft), Decimal(draft.habit("rates").split()[0])
    title, *lines = phrase(draft, draft.any("tickets")).split("; ")
    draft.lines = None
    draft.traits["prices"] = "inclusive"
    draft.leave_open("invoice.invoice_number")
    roll.line(title, roll.big)
    day = f"{draft.dated('invoice.invoice_date', draft.issued)} {phrase(draft, '{time}')}"
    lines.insert(draft.pick(0, 0, len(lines)), draft.pick(day, f"{draft.fill('#### ###')}  {day}"))
    for line in lines:
        roll.line(line, None, "left")
    roll.pair(
        draft.pick("", draft.say("fare"), draft.say("card")), draft.amount("totals.total", price), roll.big
    )
    if draft.code not in ("US", "CA") and draft.chance(0.5):
        tax = rounded(price * rate / (100 + rate))
        roll.pair(draft.say("included", rate=draft.percent(rate)), draft.amount("totals.tax", tax, False))
    for line in foot:
        roll.line(line)
    return roll.tear()


def _draw_slip(draft, shop):
    """What a card terminal prints, kept for want of the bill."""
    roll, price = Roll(draft), _price(draft) * draft.pick(1, 4)
    foot = draw_shop(draft, roll, shop)
    draft.lines = None
    draft.avoid("slip", "today")
    draft.leave_open("invoice.invoice_number")
    roll.pair("")
    lines = [phrase(draft, words).split("; ") for words in draft.some("slip", 5, 9)]
    stamp = [draft.dated("invoice.invoice_date", draft.issued), phrase(draft, "{time}")]
    lines.insert(draft.dice.randint(0, len(lines)), stamp)
    label = draft.any("charged") if "charged" in draft.words else draft.say("total")
    lines.insert(draft.dice.randint(3, len(lines)), [label, draft.amount("totals.total", price), roll.big])
    for line in lines:
        roll.pair(*line)
    for line in [*foot, draft.say("thanks")]:
        roll.line(line)
    return roll.tear()


def draw_receipt(draft):
    draft.note("invoice.invoice_type", "receipt")
    # What was handed over at a till is no deposit, though it may be called paid, and the total may be called due.
    draft.leave_open("totals.prepaid")
    draft.leave_open("totals.amount_due")
    place = draft.any("places") if draft.code == "IN" else None
    if "tickets" in draft.words and not place and draft.has("ticket", 0.07):
        draft.words["branded"] = 0
        return _draw_ticket(draft, make_party(draft, "carriers"))
    if draft.has("card slip only", 0.04):
        return _draw_slip(draft, make_party(draft, "shops", place=place))
    dining = "dishes" in draft.words and draft.has("restaurant", 0.75 if draft.code == "US" else 0.4)
    roll, bill = Roll(draft), _make_bill(draft, dining)
    foot = draw_shop(draft, roll, make_party(draft, "eateries" if dining else "shops", place=place))
    roll.divide()
    if draft.chance(0.5):
        roll.line(draft.say("receipt"), draft.pick(roll.pen.heavy, roll.big))
    stamped_first = draft.trait("date", "top", "top", "bottom") == "top"
    if stamped_first:
        draw_stamp(draft, roll)
        roll.divide()
    letters = _items(draft, roll, bill, dining)
    roll.divide()
    count = f"{draft.say('count')}{draft.colon} {sum(line.quantity for line in bill.lines)}"
    counted = draft.pick("first", "last", "", "")
    if counted == "first":
        roll.pair(count)
    sums = Sums(draft, roll, bill)
    sums.to_total()
    summed = draft.code not in ("US", "CA", "IN") and draft.chance(0.85 if bill.inclusive else 0.4)
    for step in draft.pick((0, 1), (0, 1), (0, 1), (1, 0)):
        if step == 0:
            sums.payment()
        elif summed:
            roll.divide()
            sums.tax_summary(letters)
    if counted == "last":
        roll.pair(count)
    if "tip_guide" in draft.words and dining and not bill.fee and draft.chance(0.5):
        sums.tips()
    if not stamped_first:
        roll.pair("")
        draw_stamp(draft, roll)
    if draft.traits["paid"] == "card" and draft.has("card slip", 0.5):
        sums.card_slip()
    roll.pair("")
    lines = [phrase(draft, words) for words in draft.some("closers", 0, 3)] + [draft.say("thanks")]
    for line in draft.pick(lines + foot, foot + lines):
        roll.line(line)
    return roll.tear()
