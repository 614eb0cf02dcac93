"""An Indian GST invoice: tax as rows in the table, as columns on each line, or under the table."""

from collections import defaultdict
from decimal import Decimal

from tests.layouts import blocks, totals
from tests.layouts.bill import ZERO, Bill, make_lines, misprint
from tests.layouts.footer import draw_footer
from tests.layouts.gst_heading import draw_heading
from tests.layouts.letter import open_market, terms
from tests.layouts.parties import make_party, note_name, surname
from tests.layouts.phrases import phrase
from tests.layouts.rupees import in_words
from tests.layouts.sale import make_sale
from tests.layouts.table import Column, Table, interject


def _parties(draft):
    home = draft.any("places")
    seller, private = make_party(draft, place=home), draft.has("private buyer", 0.12)
    place = draft.pick(home, draft.any("places"))
    buyer = make_party(draft, "other_trades", unlike=seller, place=place, private=private)
    if private or draft.chance(0.08):
        buyer.tax_id = ""
    if draft.chance(0.15) and not private:
        buyer.name = f"{draft.pick('M/s', 'M/s.', 'M/S')} {note_name(draft, 'buyer', buyer.name)}"
    return seller, buyer


def _unused(draft, heads):
    """Many forms have a place for every tax, and print a zero where one does not apply."""
    return [head for head in ("CGST", "SGST", "IGST") if head not in heads and "every tax" in draft.traits]


def _share(line, heads):
    return line.half_tax if len(heads) == 2 else line.tax


def _columns(draft, bill, heads, style):
    lines, figure = bill.lines, draft.figure

    def column(heading, cell, align="right", **more):
        return Column(heading, [cell(line) for line in lines], align, **more)

    def summed(heading, value, **more):
        return column(
            heading, lambda line: figure(value(line)), foot=figure(sum(map(value, lines))) * footed, **more
        )

    footed = style == "columns" and ("sums in table" in draft.traits or draft.chance(0.6))
    joined = style == "boxed" or draft.chance(0.4)
    columns = [
        Column(draft.say("c_position"), [str(i + 1) for i in range(len(lines))], "left"),
        column(
            draft.say("c_description"),
            lambda line: line.description,
            "left",
            wraps=True,
            foot="Total" * footed,
        ),
        column(draft.say("c_hsn"), lambda line: line.hsn, "left"),
        column(draft.say("c_quantity"), lambda line: draft.count(line.quantity) + f" {line.unit}" * joined),
        column(draft.say("c_price"), lambda line: figure(line.price)),
    ]
    counted = not draft.has("amounts only", 0.06)
    if not counted:
        del columns[3:5]
    if style != "columns" and (len(bill.taxes) > 1 or draft.chance(0.4)):
        columns.insert(
            3 if style == "boxed" else draft.pick(3, 5),
            column(draft.pick("GST Rate", "GST %"), lambda line: draft.percent(line.rate)),
        )
    if style == "boxed" and counted:
        columns.append(column("per", lambda line: line.unit, "left"))
    if any(line.off for line in lines):
        columns.append(column("Disc. %", lambda line: draft.percent(line.off) if line.off else ""))
    columns.append(summed(draft.say("c_base") if style == "columns" else "Amount", lambda line: line.amount))

    def gross(line):
        return line.amount + len(heads) * _share(line, heads) + bill.fee

    if style == "columns":
        setting = draft.trait("tax columns", "grouped", "flat", *["one cell"] * (not footed))
        for head in heads:
            if setting == "one cell":
                columns.append(
                    column(
                        head,
                        lambda line: (
                            f"{figure(_share(line, heads))} ({draft.percent(line.rate / len(heads))})"
                        ),
                    )
                )
                continue
            group, prefix = (head, "") if setting == "grouped" else ("", f"{head} ")
            columns.append(
                column(
                    f"{prefix}{'Rate' if group else '%'}",
                    lambda line: draft.percent(line.rate / len(heads)),
                    group=group,
                )
            )
            columns.append(summed(f"{prefix}Amt", lambda line: _share(line, heads), group=group))
        columns += [summed(head, lambda _: ZERO) for head in _unused(draft, heads)]
        if bill.fee:
            columns.append(Column(draft.say("c_untaxed"), [figure(bill.fee)], foot=figure(bill.fee)))
        columns.append(summed(draft.say("c_gross"), gross))
    for line in lines:
        amounts = [line.amount, gross(line)] if style == "columns" else [line.amount]
        row = {"description": line.description, "amounts": amounts}
        draft.lines.append(row | {"quantity": line.quantity} if counted else row)
    return columns


def _tax_rows(draft, bill, heads, by_rate):
    shares = [tax / len(heads) for _, _, tax in bill.taxes]
    printed = shares if by_rate else [sum(shares)]
    for head in heads:
        draft.note(f"totals.{head.lower()}", sum(shares), printed)
    draft.note("totals.tax", bill.tax, printed * len(heads))
    zeros = [(head, draft.pick(draft.figure(0), "-")) for head in _unused(draft, heads)]
    rows = [(head, draft.figure(sum(shares))) for head in heads]
    if by_rate:
        rows = [
            (
                draft.say("tax", tax=head, rate=draft.percent(rate / len(heads))),
                draft.figure(tax / len(heads)),
            )
            for rate, _, tax in bill.taxes
            for head in heads
        ]
    return zeros + rows if len(heads) == 1 else rows + zeros


def _boxed_table(draft, look, top, bill, heads):
    """Accounting packages print the taxes as more rows of the table, and the total as its foot."""
    columns, lines = _columns(draft, bill, heads, "boxed"), list(bill.lines)
    net = ("", totals.net_row(draft, bill, False, "net")[1])
    rows = [net] * (len(lines) > 1) + _tax_rows(draft, bill, heads, draft.chance(0.5))
    for label, figure in rows + totals.rounding(draft, bill):
        interject(columns, lines, len(lines), label, figure)
    columns[1].foot, columns[-1].foot = "Total", draft.amount("totals.total", bill.total)
    return Table(draft, look, columns, "columns").draw(top, lines, stretch=500)


def _open_table(draft, look, top, sale, heads, aside):
    bill, ruling = sale.bill, draft.trait("ruling", "grid", "grid", "columns", "band", "rows", "head")
    table = Table(draft, look, _columns(draft, bill, heads, draft.traits["style"]), ruling)
    top = table.draw(top, bill.lines, stretch=460 * (ruling == "columns"))
    marked = draft.chance(0.4)
    if "sums in table" in draft.traits:
        _tax_rows(draft, bill, heads, False)
        totals.net_row(draft, bill, False, "net")
        draft.amount("totals.total", bill.total, False)
        if bill.fee:
            draft.leave_open("totals.charges", bill.fee)
        return blocks.sentences(look, top + 8, aside)
    rows = totals.adjustments(draft, bill, marked)
    rows.append(totals.net_row(draft, bill, marked, "net" if rows or draft.chance(0.7) else "subtotal"))
    rows += _tax_rows(draft, bill, heads, draft.traits["style"] != "columns" or draft.chance(0.3))
    if draft.chance(0.3):
        rows.append((draft.say("tax_total"), draft.amount("totals.tax", bill.tax, marked)))
    rows += [
        *totals.rounding(draft, bill),
        (draft.say("total"), draft.amount("totals.total", bill.total, draft.chance(0.7))),
    ]
    strong = len(rows) - 1
    rows += totals.payments(draft, sale, marked)
    if len(rows) < 8 and draft.has("totals across", 0.12):
        cells = list(zip(*rows, strict=True))
        top = blocks.strip(look, look.left, look.room(top + 8, 48), look.width, cells, True)
        return blocks.sentences(look, top + 8, aside)
    return totals.ladder(draft, look, top + 8, rows, strong, aside)


def _hsn_summary(draft, look, top, bill, heads):
    groups = defaultdict(list)
    for line in bill.lines:
        groups[line.hsn].append(line)
    names = draft.pick(
        heads,
        [{"CGST": "Central Tax", "SGST": "State Tax", "IGST": "Integrated Tax"}[head] for head in heads],
    )
    rows = [
        [
            "HSN/SAC",
            "Taxable Value",
            *(f"{name} {part}" for name in names for part in ("Rate", "Amount")),
            "Total Tax",
        ]
    ]
    for hsn, lines in [*groups.items(), ("Total", bill.lines)]:
        share = sum(_share(line, heads) for line in lines)
        rate = "" if hsn == "Total" else draft.percent(lines[0].rate / len(heads))
        base = draft.figure(sum(line.amount for line in lines))
        rows.append([hsn, base, *[rate, draft.figure(share)] * len(heads), draft.figure(share * len(heads))])
    draft.note("totals.tax", bill.tax)
    top = look.room(top, len(rows) * (look.pen.leading + 5))
    top = blocks.strip(look, look.left, top, look.width, rows, True, "right") + 5
    return blocks.sentences(
        look, top, [f"Tax Amount (in words) : {draft.say('spelled', words=in_words(bill.tax))}"]
    )


def _bank(draft):
    account = draft.note("payment.account_number", draft.fill("5#############"))
    branch = draft.note("payment.ifsc_code", draft.fill("@@@@000####"))
    return [
        f"Bank Name{draft.colon} {surname(draft)} {draft.any('banks')}",
        f"A/c No.{draft.colon} {account}",
        f"{draft.pick('IFSC', 'IFSC Code', 'IFS Code')}{draft.colon} {branch}",
    ]


def _close(draft, look, top, sale, bank):
    notes = [phrase(draft, note) for note in draft.some("notes", 0, 2) + draft.some("sector_notes", 0, 2)]
    top = look.room(blocks.sentences(look, top + 4, terms(draft, sale) + notes) + 4, 90)
    half = look.width / 2
    blocks.address(look, look.left, top, half - 10, "", "", [*bank, draft.say("thanks")])
    if draft.chance(0.8):
        signer = f"{draft.pick('For', 'for', 'For,')} {sale.seller.name}"
        look.pages.paragraph(look.left + half, top, half, signer, look.pen.heavy, "right")
    look.pages.text(look.right, top + 52, "Authorised Signatory", look.pen, "right")


def _make_bill(draft, heads, style):
    adjusted = style == "plain" and draft.chance(0.5)
    in_table = style == "columns" and draft.has("sums in table", 0.25)
    by_rate, by_line = ("halves", "halves by line") if len(heads) == 2 else ("by rate", "by line")
    lines, flown = make_lines(draft), draft.traits["sector"] == "airline"
    bill = Bill(
        lines[:1] if flown and in_table else lines,
        off=draft.pick(0, 2, 5) * adjusted,
        freight=Decimal(draft.pick(0, 250, 1200) * adjusted),
        fee=Decimal(draft.dice.randint(150, 1400) * (flown and in_table)),
        coin=Decimal("0.01" if in_table else draft.pick("1", "1", "0.01")),
        taxing=by_rate if adjusted else by_line,
    )
    if bill.fee:
        draft.traits["charges after tax"] = True
    if any(line.off for line in bill.lines) and not bill.discount:
        draft.leave_open("totals.total_discount")
    if style == "plain" and draft.chance(0.06):
        misprint(draft, bill, "total")
    return bill


def draw_gst(draft):
    sector = draft.enter(*["general"] * 9, "airline", "airline", "hotel", "marketplace", "telecom", "freight")
    if sector == "marketplace":
        open_market(draft)
    look = blocks.make_look(draft)
    look.left, look.right = 30, look.pages.width - 30
    styles = (
        ["boxed", "boxed", "plain"] * (sector == "general")
        + ["columns", "columns"]
        + ["plain"] * (sector != "airline")
    )
    style, (seller, buyer) = draft.trait("style", *styles), _parties(draft)
    heads = ["CGST", "SGST"] if seller.state == buyer.state else ["IGST"]
    draft.has("every tax", 0.2)
    bill = _make_bill(draft, heads, style)
    buyer = None if "private buyer" in draft.traits and draft.has("no buyer", 0.2) else buyer
    sale = make_sale(draft, seller, buyer, bill, draft.has("credit note", 0.06))
    if style == "boxed" or "sums in table" in draft.traits:
        bill.prepaid = ZERO
    top = draw_heading(draft, look, sale)
    bank = _bank(draft) if draft.chance(0.7) else []
    if style == "boxed":
        top = _boxed_table(draft, look, top, bill, heads)
    else:
        aside, bank = (bank, []) if draft.has("notes beside totals", 0.5) else ([], bank)
        top = _open_table(draft, look, top, sale, heads, aside)
    if draft.chance(0.75):
        draft.note("invoice.currency", "INR")
        words = [draft.say("in_words") + draft.colon, draft.say("spelled", words=in_words(bill.total))]
        top = blocks.sentences(look, top + 6, draft.pick(words, [" ".join(words)]))
    if "by line" in bill.taxing and draft.chance(0.9 if style == "boxed" else 0.2):
        top = _hsn_summary(draft, look, top + 2, bill, heads)
    _close(draft, look, top, sale, bank)
    draw_footer(draft, look, sale, [])
    if draft.trait("copies", *[1] * 15, 3) == 3:
        look.pages.repeat(draft.say("copy"), ["DUPLICATE FOR TRANSPORTER", "TRIPLICATE FOR SUPPLIER"])
    return look.pages
