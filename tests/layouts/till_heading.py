"""Who a till receipt is from, and its number and date among the till's other references."""

from tests.layouts.parties import coined, note_address, note_name, surname, tax_line
from tests.layouts.phrases import phrase


def draw_shop(draft, roll, shop):
    """Gives the lines that the shop keeps for the foot of the receipt."""
    align, foot = draft.pick("centre", "centre", "centre", "centre", "left"), []
    if draft.has("words above name", 0.25):
        for words in draft.some("openers", 1, 2):
            roll.line(phrase(draft, words), draft.pick(roll.pen, roll.big))
    ways = [*["name"] * (30 if draft.code == "MY" else 1 if draft.code == "US" else 5), *["brand"] * 7]
    ways += ["brand over name", "other brand", "other brand", "stacked", "stacked", "foot"]
    way = draft.trait("sign", *ways, *["welcome"] * ("welcome" in draft.words))
    unnamed = way == "name" and draft.has("no name", 0.04)
    if way == "foot" or unnamed or draft.chance(0.2):
        roll.picture()
    sign = {"name": shop.name, "other brand": coined(draft)}.get(way, shop.brand)
    sign = draft.pick(*[str] * 7, *[str.upper] * 4, str.lower)(sign)
    note_name(draft, "seller", shop.name, shop.brand)
    company = [shop.name] * (way in ("brand over name", "other brand", "foot"))
    # Where a Malaysian receipt names its company, that is the seller, and not the brand above it.
    if not (company and draft.code == "MY"):
        note_name(draft, "seller", sign)
    if unnamed:
        draft.note("seller.name", None)
    elif way == "stacked":
        for part in sign.split(" ", 1):
            roll.line(part, roll.pen.heavy.sized(draft.pick(12, 16, 20)), align)
    elif way == "welcome":
        roll.line(draft.say("welcome", name=sign), None, align)
    elif way != "foot":
        roll.line(
            sign + phrase(draft, " #{###}") * draft.chance(0.06),
            draft.pick(roll.pen, roll.big, roll.big),
            align,
        )
    lines = [phrase(draft, words) for words in draft.some("taglines", 1, 1) if draft.has("tagline", 0.3)]
    if company and way != "foot" and "run_by" in draft.words and draft.chance(0.25):
        company = [draft.say("run_by", name=shop.name)]
    if way == "foot" or (draft.code != "MY" and draft.chance(0.3)):
        foot, company = company, []
    lines += company
    if not company and way in ("brand", "stacked") and draft.has("branch", 0.2):
        lines.append(note_name(draft, "seller", f"{shop.brand} {surname(draft)}"))
    if "registration" in draft.words and draft.chance(0.8):
        lines.append(phrase(draft, draft.any("registration")))
    if not draft.has("no address", 0.06):
        address = note_address(draft, "seller", shop)
        lines += draft.pick(
            address, address, [", ".join(address)], [f"{line}," for line in address[:-1]] + address[-1:]
        )
        # A receipt often shows no currency: the shop's country gives it.
        draft.note("invoice.currency", draft.country["currency"])
    contact = [f"{draft.say('phone')}{draft.colon} " * draft.chance(0.6) + shop.phone] * draft.chance(0.8)
    contact += [f"www.{shop.site}"] * (not unnamed and draft.chance(0.2))
    if draft.code != "US" and draft.chance(0.8):
        (foot if draft.chance(0.25) else contact).extend(tax_line(draft, "seller", shop))
    draft.dice.shuffle(contact)
    for line in lines + contact:
        roll.line(line, None, align)
    return foot


def draw_stamp(draft, roll):
    day, time = draft.dated("invoice.invoice_date", draft.issued), phrase(draft, "{time}")
    if draft.has("no date", 0.02):
        day = draft.note("invoice.invoice_date", None) or ""
        draft.avoid("slip", "today")
    labelled = f"{draft.say('date')}{draft.colon} {day}" if day and draft.chance(0.4) else day
    parts = [draft.pick(f"{labelled} {time}", f"{labelled} {time}", f"{time} {labelled}", labelled).strip()]
    if draft.has("numbered", 0.65):
        number = phrase(draft, "{1###~00#####~0###-00##~T0#/1#####~1##~@@0000####~2#####~##-####-######}")
        parts.append(f"{draft.say('number')}{draft.colon} {draft.note('invoice.invoice_number', number)}")
    elif draft.chance(0.6):
        # With no better number, a transaction's may be taken for the receipt's, or not.
        draft.leave_open("invoice.invoice_number")
    if "invoice.invoice_number" in draft.unlabelled or ("numbered" in draft.traits and draft.chance(0.5)):
        parts += [phrase(draft, words) for words in draft.some("references", 1, 3)]
    parts += [f"{draft.say('till')}{draft.colon} {draft.dice.randint(1, 40)}"] * draft.chance(0.7)
    parts += [f"{draft.say('cashier')}{draft.colon} {draft.any('forenames')}"] * draft.chance(0.6)
    parts += [phrase(draft, words) for words in draft.some("service", 0, 2)]
    draft.dice.shuffle(parts)
    joined = draft.pick(0, 0.6, 0.9)
    while parts:
        first = parts.pop()
        fits = parts and roll.pen.width(f"{first}  {parts[-1]}") < roll.width
        second = parts.pop() if fits and draft.chance(joined) else ""
        roll.pair(*draft.pick((first, second), (first, second), (f"{first} {second}".strip(),)))
