"""A VAT or sales-tax invoice, or a credit note, on letter paper."""

from datetime import timedelta

from tests.layouts import blocks, extras
from tests.layouts.columns import draw_lines
from tests.layouts.draft import rounded
from tests.layouts.footer import draw_footer
from tests.layouts.heading import draw_heading, place_seller
from tests.layouts.identifiers import make_iban
from tests.layouts.parties import coined, surname
from tests.layouts.phrases import phrase
from tests.layouts.sale import make_letter_sale
from tests.layouts.totals import draw_totals

_SECTORS = ("utility", "telecom", "airline", "hotel", "marketplace", "freight", "online", "online")


def open_market(draft):
    """A marketplace's name stands where a seller's would, and its operator in the footer."""
    draft.traits["platform"] = coined(draft)
    draft.traits["operator"] = f"{draft.traits['platform']} {draft.habit('forms')}".strip()


def _bank(draft):
    bank = f"{surname(draft)} {draft.any('banks')}"
    if "bban" not in draft.country:
        routing = {"US": "Routing #########", "CA": "Transit #####-###", "AU": "BSB ###-###"}.get(draft.code)
        account = "Account #########" if draft.language == "en" else "C/C ##########"
        return [bank, *map(draft.fill, filter(None, (routing, account)))]
    iban = draft.note("payment.iban", make_iban(draft))
    return [bank, f"IBAN{draft.colon} {iban}", f"BIC{draft.colon} {draft.fill(f'@@@@{draft.code}2@')}"]


def terms(draft, sale):
    texts, days = [], (sale.due - draft.issued).days
    if sale.due_in == "sentence":
        day = draft.dated("invoice.due_date", sale.due)
        if draft.chance(0.4):
            texts.append(
                draft.say("terms_amount", date=day, amount=draft.amount("totals.amount_due", sale.payable))
            )
        else:
            texts.append(draft.say("terms_date", date=day))
    if sale.due_in == "days" or (days and sale.due_in == "facts" and draft.chance(0.25)):
        texts.append(draft.say("terms_days", days=days or 30))
    if sale.due_in in ("facts", "sentence") and days > 10 and draft.has("early payment", 0.15):
        early = draft.day(draft.issued + timedelta(7))
        texts.insert(
            draft.pick(0, 1), draft.say("early", date=early, amount=draft.money(rounded(sale.payable / 50)))
        )
    return texts


def _closing(draft, sale):
    bill, texts = sale.bill, []
    if not bill.tax and draft.code not in ("US", "CA") and draft.chance(0.7):
        texts.append(draft.say("exempt"))
    if not sale.credit and not sale.brought and draft.chance(0.08):
        before = draft.money(rounded(bill.total * draft.dice.randint(40, 190) / 101))
        texts.append(draft.say("previous", amount=before, date=phrase(draft, "{past}")))
    if bill.prepaid and draft.chance(0.5):
        texts.append(phrase(draft, draft.any("received"), amount=draft.money(bill.prepaid)))
    texts += [phrase(draft, note) for note in draft.some("sector_notes", 0, 2)]
    return texts + [draft.say("thanks")] * draft.chance(0.5)


def draw_letter(draft):
    draft.go_abroad()
    sector = draft.enter(*["general"] * 9, *_SECTORS, *["broadcast"] * 5 * (draft.code == "US"))
    if sector == "marketplace":
        open_market(draft)
    if sector == "broadcast":
        # A station's "Order #" is its own booking, and the buyer's too.
        draft.leave_open("invoice.purchase_order")
    look, sale = blocks.make_look(draft), make_letter_sale(draft)
    place_seller(draft, sale)
    top = draw_heading(draft, look, sale)
    if not sale.credit and draft.chance(0.25):
        top = blocks.sentences(look, top, [phrase(draft, draft.any("intro"))]) + 6
    owing = not sale.credit and not sale.bill.prepaid
    if owing and not sale.withheld and draft.has("account", 0.04):
        top = extras.account(draft, look, top, sale)
    if sector == "utility" and draft.chance(0.7):
        top = extras.readings(draft, look, top)
    if summary_first := draft.has("totals first", 0.05):
        top = draw_totals(draft, look, top, sale, []) + 12
    top = draw_lines(draft, look, top, sale.bill)
    bank, aside = _bank(draft) if not sale.credit and draft.chance(0.65) else [], []
    if bank and not (sale.has_footer and draft.chance(0.6)):
        aside, bank = [draft.say("bank"), *bank], []
    notes = [terms(draft, sale) + _closing(draft, sale), aside]
    if not summary_first:
        beside = notes.pop() if draft.has("notes beside totals", 0.5) else []
        top = draw_totals(draft, look, top + 12, sale, beside)
    top = blocks.sentences(look, top + 8, [line for part in notes for line in part])
    small_print = [phrase(draft, note) for note in draft.some("notes", 0, draft.pick(0, 2, 4))]
    top = blocks.sentences(look, top + 6, small_print, look.pen.sized(look.pen.size - 1.5))
    if owing and draft.has("stub", 0.06):
        top = extras.stub(draft, look, top, sale)
    if draft.has("calls", 0.01):
        extras.calls(draft, look, top)
    draw_footer(draft, look, sale, bank)
    return look.pages
