"""Everything above the table: who, to whom, which and when, as blocks dealt into rows and columns."""

from events.samples.drawing import WHITE
from tests.layouts import addresses, blocks, extras
from tests.layouts.facts import make_facts

_SELLER_PLACES = (
    *["letterhead"] * 6,
    *("under logo", "under logo", "opposite logo", "opposite logo", "centre", "centre", "band"),
    *("block", "block", "block", "footer", "footer", "remit to", "after buyer"),
)


def place_seller(draft, sale):
    senders = ["sender line"] * {"de": 14, "nl": 2}.get(draft.language, 0) * bool(sale.buyer)
    place = draft.trait("seller", *(["block"] if "platform" in draft.traits else [*_SELLER_PLACES, *senders]))
    sale.has_footer = "platform" not in draft.traits and (
        place in ("footer", "sender line", "after buyer") or (place != "remit to" and draft.chance(0.4))
    )
    draft.trait("addresses", *["stacked"] * 6, "boxed", "boxed", "hanging", "hanging", "run", "form")


def _row(draft, look, top, cells, flush=False):
    """Columns side by side, each a stack of blocks. `flush` sets the last against the right margin."""
    top = look.room(top, 130) if any(cells) else top
    step, bottom = (look.width + 24) / len(cells), top
    for index, stack in enumerate(cells):
        y, last = top + draft.pick(0, 0, 0, 5, 14) * bool(stack), index == len(cells) - 1
        width = min(step - 24, 240)
        left = look.right - width if last and index else look.left + index * step
        for block in stack:
            y = block(left, y, width, "right" if flush and last else "left") + draft.pick(8, 12, 18)
        bottom = max(bottom, y)
    return bottom


def _banner(draft, look, sale, band):
    """A letterhead across the whole page."""
    pages, lines = look.pages, addresses.seller_lines(draft, sale)
    big = look.pen.heavy.sized(draft.pick(11, 14, 18, 22)).inked(WHITE if band else look.colour)
    pen, align = look.pen.sized(look.pen.size - 0.5), "left" if band else "centre"
    top = pages.paragraph(
        look.left, 34, look.width, sale.seller.name, big.fitted(sale.seller.name, look.width - 2), align
    )
    split = len(sale.seller.address)
    for part in (lines[:split], lines[split:]):
        top = pages.paragraph(
            look.left, top, look.width, draft.dot.join(part), pen.inked(WHITE) if band else pen, align
        )
    if band:
        pages.fill(0, 0, pages.width, top + 6, look.colour)
    return top + 16


def _title(draft, look, facts):
    size = draft.pick(11, 14, 18, 24) if len(facts.title) < 20 else draft.pick(10, 13)
    pen = look.pen.heavy.sized(size).inked(look.colour)

    def draw(left, top, width, align):
        top = look.pages.paragraph(left, top, width, facts.title, pen.fitted(facts.title, width - 2), align)
        for words in facts.under_title:
            top = look.pages.paragraph(left, top, width, words, look.pen.sized(look.pen.size + 1), align)
        return top

    return draw


def _facts(draft, look, pairs, setting):
    way = draft.pick("left", "left", "right", "run", "spine")

    def draw(left, top, width, align):
        if setting == "beside":
            flush = "flush" if align == "right" and way == "run" else way
            return blocks.beside(look, left, top, width, pairs, draft.colon, flush)
        return blocks.above(look, left, top, width, pairs, 2 if len(pairs) > 2 else 1, setting == "boxes")

    return draw


def _wide_facts(draft, look, top, pairs, setting):
    step = 3 if setting == "one line" else draft.pick(4, 5, 6)
    ruled, align, gap = draft.chance(0.5), draft.pick("left", "centre"), draft.pick("   |   ", "      ", "  ")
    for start in range(0, len(pairs), step):
        part, top = pairs[start : start + step], look.room(top, 40)
        if setting == "strip":
            width = min(look.width, 130 * len(part))
            top = blocks.strip(look, look.left, top, width, list(zip(*part, strict=True)), ruled, align) + 4
        else:
            line = gap.join(f"{label}{draft.colon or ':'} {value}" for label, value in part if value)
            top = look.pages.text(look.left, top, line, look.pen.fitted(line, look.width))
    return top + 10


def _head(draft, look, sale, own):
    """Gives the top of the first row, and puts the seller's marks into `own`, its two sides."""
    place = draft.traits["seller"]
    if place in ("centre", "band"):
        return _banner(draft, look, sale, place == "band")
    if place == "letterhead":
        own[0].append(addresses.letterhead(draft, look, sale))
    elif place in ("under logo", "opposite logo") or draft.chance(0.8):
        own[0].append(addresses.logo(draft, look, sale))
    if place in ("under logo", "opposite logo"):
        own[place == "opposite logo"].append(addresses.seller(draft, look, sale))
    return draft.pick(36, 40, 56)


def _parties(draft, look, sale):
    place, row = draft.traits["seller"], []
    if sale.buyer:
        ships = place != "sender line" and draft.has("ship to", 0.28)
        usual = 0.15 if place == "sender line" else 0.75 if draft.language == "en" else 0.4
        labelled = draft.chance(0.9 if ships or place == "block" else usual)
        draft.traits["buyer"] = "labelled" if labelled else "bare"
        row.append(addresses.buyer(draft, look, sale, labelled))
        if ships:
            row.insert(draft.pick(1, 1, 0), addresses.ship_to(draft, look, sale))
    if place == "block":
        told = draft.traits.get("buyer") != "labelled" or "platform" in draft.traits or draft.chance(0.6)
        at = draft.pick(0, 0, 0, len(row)) if told else 0
        row.insert(at, addresses.seller(draft, look, sale, draft.say("seller") * told))
    if place == "after buyer":
        row.append(addresses.seller(draft, look, sale))
    if place == "remit to" or draft.has("remit to", 0.2 if draft.code == "US" else 0.03):
        row.insert(draft.pick(0, len(row), len(row)), addresses.remit_to(draft, look, sale))
    if draft.has("third party", 0.05):
        row.insert(draft.pick(0, len(row), len(row)), addresses.third_party(draft, look, sale))
    return row


def draw_heading(draft, look, sale):
    facts, sides = make_facts(draft, sale), ([], [])
    top, row = _head(draft, look, sale, sides), _parties(draft, look, sale)
    title, middle = _title(draft, look, facts), []
    title_at = draft.trait("title at", "head", "head", "head", "above", "below", "below")
    if title_at == "head":
        (middle if sides[1] and draft.chance(0.5) else sides[draft.chance(0.85)]).append(title)
    if draft.traits["seller"] == "after buyer" and len(row) > 1 and draft.has("buyer first", 0.6):
        sides[1].append(row.pop(0))
    if facts.dateline:
        dateline = _line(look, facts.dateline)
        if not (dated_below := draft.chance(0.6)):
            sides[1].append(dateline)

    cut = draft.dice.randint(2, 5) if len(facts.pairs) > 7 or draft.chance(0.3) else len(facts.pairs)
    wide, under = [], []
    for pairs in filter(None, (facts.pairs[:cut], facts.pairs[cut:])):
        setting = draft.trait("facts", *["beside"] * 6, "above", "boxes", "strip", "strip", "one line")
        if setting in ("strip", "one line"):
            wide.append((pairs, setting))
        else:
            stack = draft.pick(row, under, *[sides[1]] * 2 * (len(sides[1]) < 2))
            stack.insert(
                draft.pick(0, len(row), len(row)) if stack is row else 9, _facts(draft, look, pairs, setting)
            )
    if not sale.credit and draft.has("amount box", 0.14):
        draft.pick(sides[1], row, under).append(extras.amount_box(draft, look, sale))

    head = [sides[0], *[middle] * bool(middle), sides[1]]
    top = _row(draft, look, top, head[:: draft.pick(1, 1, 1, -1)], draft.chance(0.5)) + draft.pick(0, 8, 24)
    if title_at == "above":
        top = title(look.left, top, look.width, draft.pick("left", "centre", "centre")) + 12
    # In much of Europe the envelope's window is on the right.
    window_right = len(row) == 1 and draft.chance(0.7 if draft.language in ("fr", "it", "es", "pt") else 0.1)
    columns = 3 if len(row) in (3, 5, 6) else 2
    cells = [[]] * window_right + [[block] for block in row]
    for start in range(0, len(cells), columns):
        top = _row(draft, look, top, [*cells[start:], [], []][:columns], draft.chance(0.15))
    if facts.dateline and dated_below:
        top = dateline(look.left, look.room(top, 30), look.width, draft.pick("left", "right")) + 6
    if title_at == "below":
        top = title(look.left, look.room(top + 6, 70), look.width, "left") + 8
    top = _row(draft, look, top, [[block] for block in under] + [[]] * (2 - len(under)))
    for pairs, setting in wide:
        top = _wide_facts(draft, look, top, pairs, setting)
    return top + 4


def _line(look, words):
    return lambda left, top, width, align: look.pages.paragraph(left, top, width, words, look.pen, align)
