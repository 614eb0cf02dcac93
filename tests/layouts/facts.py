"""An invoice's title, its own number and dates, and the other numbers and dates that stand among them."""

import re
from dataclasses import dataclass

from tests.layouts.parties import note_tax_id, surname
from tests.layouts.phrases import pairs, phrase


@dataclass
class Facts:
    title: str
    under_title: list[str]
    pairs: list[tuple[str, str]]
    dateline: str = ""


def _strays(draft, count):
    """Numbers and dates under labels that differ from firm to firm."""
    for _ in range(count * ("stray_numbers" in draft.words)):
        if draft.chance(0.65):
            yield phrase(draft, draft.any("stray_numbers")), phrase(draft, draft.any("serials"))
        else:
            yield phrase(draft, draft.any("stray_dates")), phrase(draft, "{past~end~soon~future~long_ago}")


def _others(draft):
    """Groups of pairs. Those of one group stay together, as a bare "Date" belongs to the number before it."""
    odds, groups = draft.pick(0.3, 1, 1, 1.6), []

    def dated(pair, key):
        day = phrase(draft, "{past}" if key == "order_date" else "{end}")
        if "of_date" in draft.words and draft.chance(0.25):
            return [(pair[0], f"{pair[1]} {draft.say('of_date')} {day}")]
        return [pair, *[(draft.say(key), day)] * draft.chance(0.45)]

    if draft.chance(0.5 * odds):
        number = phrase(draft, "{1####~C-####~@@@0##~70######~###~####-####-##~D#####}")
        groups.append([(draft.say("customer"), number)])
    if draft.has("order", 0.35 * odds):
        order = phrase(draft, "{PO-####~45########~B##-###~1####~@@#######~4##-#######~PO/###/##}")
        groups.append(dated((draft.say("order"), draft.note("invoice.purchase_order", order)), "order_date"))
    elif draft.chance(0.12):
        groups.append([(draft.say("order"), "")])
    if draft.chance(0.25 * odds):
        groups.append(dated((draft.say("delivery"), phrase(draft, draft.any("serials"))), "delivery_date"))
    elif draft.chance(0.15 * odds):
        groups.append([(draft.say("delivery_date"), phrase(draft, "{end}"))])
    if draft.chance(0.2 * odds):
        groups.append([(draft.say("contact"), phrase(draft, "{person}"))])
    groups += [
        [pair] for pair in pairs(draft, "facts", 0, round(2 * odds)) + pairs(draft, "sector_facts", 2, 6)
    ]
    groups += [[pair] for pair in _strays(draft, draft.pick(0, 0, 0, 1, 1, 2))]
    draft.dice.shuffle(groups)
    return groups


def _title(draft, sale):
    title = draft.say("credit_note" if sale.credit else "invoice")
    if not sale.credit:
        taxed = re.search("(?i)(tax|gst) invoice", title)
        if taxed or not sale.seller.state:
            draft.note("invoice.invoice_type", "tax_invoice" if taxed else "invoice")
    return title


def make_facts(draft, sale, labelled=False):
    """`labelled` keeps the number and the date out of the title, for forms that have a box for each."""
    facts, prefix = Facts(_title(draft, sale), [], []), "credit_" * sale.credit
    day = draft.dated("invoice.invoice_date", draft.issued)
    timed = day + phrase(draft, " {time}") * draft.chance(0.07)
    number, date = [(draft.say(f"{prefix}number"), sale.number)], [(draft.say(f"{prefix}date"), timed)]
    ways = ["plain"] * 10 + ["number", "number", "number", "date", "under", "under", "joined", "none"]
    way = draft.trait("title", *(ways if sale.number and not labelled else ["plain"]))
    if way in ("number", "date"):
        facts.title = draft.say(f"title_{way}", title=facts.title, number=sale.number, date=day)
    elif way == "under":
        facts.under_title.append(draft.pick("", "#", "# ") + sale.number)
    elif way == "joined":
        number, date = [(number[0][0], f"{sale.number} {draft.say('of_date')} {day}")], []
    elif way == "none" and not sale.credit:
        facts.title = ""
        draft.leave_open("invoice.invoice_type")
    if way in ("number", "date", "under") or not sale.number:
        number = []
    if way == "date":
        date = []
    elif date and not labelled and draft.has("bare date", 0.14):
        date = []
        if facts.title and draft.chance(0.4):
            facts.under_title.append(day)
        else:
            facts.dateline = draft.say("dateline", town=surname(draft), date=day)
    own = [number, date] if draft.chance(0.75) else [date, number]
    if sale.due_in == "facts":
        due = [(draft.say("due"), draft.dated("invoice.due_date", sale.due))]
        own.insert(draft.pick(2, 2, 2, 2, 2, 0), due)
    days = (sale.due - draft.issued).days
    if sale.due_in == "facts" and draft.language == "en" and draft.chance(0.4):
        own.append([(draft.pick("Terms", "Payment Terms"), f"Net {days}" if days else "Due on receipt")])
    if (
        sale.buyer
        and sale.buyer.tax_id
        and "your_tax_id" in draft.words
        and draft.has("buyer's id in facts", 0.2)
    ):
        own.append([(draft.say("your_tax_id"), note_tax_id(draft, "buyer", sale.buyer))])
    if sale.credit:
        original = phrase(
            draft, draft.any("serials") + f" {draft.say('of_date')} {{past}}" * draft.chance(0.4)
        )
        own.append([(draft.say("original"), original)])
    mixed = draft.has("facts mixed", 0.3)
    for group in _others(draft):
        own.insert(draft.dice.randint(0, len(own)) if mixed else len(own), group)
    facts.pairs = [pair for group in own for pair in group]
    if not sale.number and any(re.search("(?i)r[eéi]f|kenmerk|zeichen", label) for label, _ in facts.pairs):
        # With no better number, the seller's reference may be taken for the invoice's, or not.
        draft.leave_open("invoice.invoice_number")
    return facts
