"""A till receipt from its subtotal down: tax, total, payment, and the figures that follow them."""

from decimal import Decimal

from tests.layouts.draft import rounded
from tests.layouts.phrases import phrase


class Sums:
    def __init__(self, draft, roll, bill):
        self.draft, self.roll, self.bill = draft, roll, bill
        self.setting = draft.trait(
            "sums", "spread", "spread", "spread", "indented", "indented", "right", "dotted", "run"
        )
        self.marked = draft.chance(0.25)

    def show(self, amount):
        return (self.draft.money if self.marked else self.draft.figure)(amount)

    def row(self, label, figure, pen=None):
        roll, label = self.roll, label + self.draft.colon
        if self.setting == "dotted":
            label += "." * int(
                (roll.width - (pen or roll.pen).width(f"{label}   {figure}")) / (pen or roll.pen).width(".")
            )
        if self.setting == "run":
            roll.pair(f"{label} {figure}", "", pen)
        elif self.setting == "right":
            roll.pair(label, figure, pen, max(0, 0.68 - (pen or roll.pen).width(label) / roll.width))
        else:
            roll.pair(label, figure, pen, 0.25 * (self.setting == "indented"))

    def answer(self, label, path, amount, sign=1):
        self.row(label, self.show(self.draft.note(path, amount) * sign))

    def to_total(self):
        draft, bill = self.draft, self.bill
        zeros = "discount" in draft.words and draft.has("zero rows", 0.12)
        if "departments" in draft.words and len(bill.lines) > 1 and draft.has("departments", 0.12):
            first = bill.lines[0].amount
            for name, amount in zip(
                draft.say("departments").split(";"), (bill.subtotal - first, first), strict=True
            ):
                self.row(name, self.show(amount))
        if "subtotal" in draft.words and (
            bill.discount or bill.fee or draft.chance(0.3 if bill.inclusive else 0.92)
        ):
            label = draft.say("subtotal")
            if "sum" in draft.words and bill.total != bill.subtotal and draft.has("net called total", 0.08):
                label = draft.words["sum"]
                draft.avoid("total", f"(?i)^{label}$")
            self.answer(label, "totals.subtotal", bill.subtotal)
            if not bill.inclusive and not bill.discount:
                draft.note("totals.taxable_amount", bill.net)
        if bill.discount or (zeros and "totals.total_discount" not in draft.unlabelled):
            self.answer(draft.say("discount"), "totals.total_discount", bill.discount, draft.pick(1, -1, -1))
        steps = [self._fee] * bool(bill.fee) + [self._added_tax] * (not bill.inclusive)
        if bill.inclusive and bill.tax and "net" in draft.words and draft.has("net before total", 0.15):
            self.answer(draft.say("net"), "totals.taxable_amount", bill.net)
            steps = [self._added_tax, *steps]
        for step in steps[:: draft.pick(1, -1)]:
            step()
        if bill.round_off or (zeros and "rounding" in draft.words):
            if "rounded" in draft.words and draft.chance(0.6):
                self.row(draft.say("unrounded"), self.show(bill.total - bill.round_off))
                draft.words["total"] = draft.words["rounded"]
                if "totals.subtotal" not in draft.fields:
                    draft.leave_open("totals.subtotal", bill.subtotal)
            self.answer(draft.say("rounding"), "totals.round_off", bill.round_off)
        self._total()

    def _fee(self):
        self.answer(phrase(self.draft, self.draft.any("fee")), "totals.charges", self.bill.fee)

    def _added_tax(self):
        draft, bill = self.draft, self.bill
        rate, base, _ = bill.taxes[0]
        if "local_taxes" in draft.words and bill.tax and draft.has("two taxes", 0.25):
            first = min(rounded(base * 5 / 100), bill.tax)
            shares = [first, bill.tax - first]
            names = draft.say("local_taxes").split(";")
        elif draft.code == "IN":
            shares, names = (
                [bill.tax / 2] * 2,
                [f"{head} {draft.percent(rate / 2)}" for head in ("CGST", "SGST")],
            )
        else:
            rated = len(bill.taxes) == 1 and draft.chance(0.45)
            shares, names = (
                [bill.tax],
                [draft.say("tax", rate=draft.percent(rate)) if rated else draft.say("tax_total")],
            )
        draft.note("totals.tax", bill.tax, shares)
        for name, share in zip(names, shares, strict=True):
            self.row(name, self.show(share))

    def _total(self):
        draft, roll = self.draft, self.roll
        label, coded = draft.say("total"), draft.has("currency in label", 0.15)
        if coded:
            label += " " + draft.note("invoice.currency", draft.country["currency"])
        figure = draft.amount(
            "totals.total", self.bill.total, not coded and (self.marked or draft.chance(0.4))
        )
        if draft.has("total on next row", 0.05):
            roll.pair(label)
            roll.pair("", figure, roll.big)
        else:
            self.row(label, figure, roll.big)

    def payment(self):
        draft, total = self.draft, self.bill.total
        way = draft.trait(
            "paid", "cash", "cash", "card", "card", "split", *["unpaid"] * (4 if draft.code == "US" else 1)
        )
        if way == "split":
            part = rounded(total * draft.dice.randint(20, 80) / 100, self.bill.coin)
            self.row(draft.say("card"), self.show(part))
            total -= part
        if way == "card":
            self.row(draft.say("card"), self.show(total))
            if draft.chance(0.3):
                self.row(
                    draft.any("after_card") if "after_card" in draft.words else draft.say("change"),
                    self.show(0),
                )
        elif way != "unpaid":
            note = Decimal(draft.pick(1, 5, 10, 20, 50, 100)) * 10 ** (
                len(str(draft.country.get("scale", 1))) - 1
            )
            tendered, pen = (
                draft.pick(total, *[(total // note + 1) * note] * 4),
                draft.pick(None, None, self.roll.big),
            )
            change = (tendered - total) * draft.pick(1, 1, 1, 1, -1)
            rows = [(draft.say("cash"), self.show(tendered)), (draft.say("change"), self.show(change))]
            if draft.chance(0.1):
                self.roll.pair(*map(" ".join, rows))
                return
            for row in rows:
                self.row(*row, pen)
        elif "payable" in draft.words and draft.chance(0.3):
            self.row(draft.say("payable"), self.show(total), self.roll.big)

    def tax_summary(self, letters):
        draft, roll, bill = self.draft, self.roll, self.bill
        ways = ["table"] * 3 + ["formula"] + ["sentence"] * 2 * ("included" in draft.words)
        way, taxes = draft.trait("tax", *ways), [tax for _, _, tax in bill.taxes]
        if "totals.tax" not in draft.fields:
            draft.note("totals.tax", bill.tax, taxes)
        if way == "sentence":
            for rate, _, tax in bill.taxes:
                roll.pair(draft.say("included", rate=draft.percent(rate)), self.show(tax))
            return
        if "totals.taxable_amount" not in draft.fields:
            draft.note("totals.taxable_amount", bill.net, [base for _, base, _ in bill.taxes])
        headings, percent = (
            draft.say("columns").split(";"),
            draft.pick(draft.percent, draft.percent, lambda rate: draft.figure(rate, 2)),
        )
        if way == "formula":
            for rate, base, tax in bill.taxes:
                roll.pair(
                    f"{draft.percent(rate)} {headings[1]} {draft.figure(base)}",
                    f"{headings[2]} {draft.figure(tax)}",
                )
            return
        order = draft.pick((0, 1, 2, 3), (0, 2, 1, 3), (0, 3, 1, 2), (0, 1, 2), (0, 2, 1), (0, 1, 3, 2))
        rows = [headings] + [
            [f"{letters[rate]} {percent(rate)}".strip(), *map(draft.figure, (base, tax, base + tax))]
            for rate, base, tax in bill.taxes
        ]
        if draft.chance(0.3):
            rows.append(
                [draft.words.get("sum", ""), *map(draft.figure, (bill.net, bill.tax, bill.net + bill.tax))]
            )
        for title in draft.some("summary", 1, 1):
            roll.pair(title)
        for row in rows:
            roll.cells([row[index] for index in order])

    def tips(self):
        draft, roll, bill = self.draft, self.roll, self.bill
        way = draft.trait("tips", "list", "list", "with totals", "one line", "blank", "added")
        tips = [
            (f"{rate}%", rounded(bill.subtotal * rate / 100))
            for rate in draft.pick((15, 18, 20), (18, 20, 22, 25))
        ]
        roll.pair("")
        if way == "blank":
            for label in ("Tip", "Total"):
                self.row(label, "__________")
        elif way == "added":
            self.row("Tip", self.show(tips[0][1]))
            self.row(draft.pick("Total", "Total paid"), self.show(bill.total + tips[0][1]))
            draft.leave_open("totals.total", bill.total)
            draft.leave_open("totals.charges", bill.fee)
        else:
            roll.line(draft.any("tip_guide"))
            show = draft.pick(draft.money, draft.figure)
            each = draft.pick("{} = {}", "{} Tip: {}", "{}  {}", "[ ] {} ({})")
            lines = [
                each.format(rate, show(tip)) + f"  Total {show(bill.total + tip)}" * (way == "with totals")
                for rate, tip in tips
            ]
            for line in [" ".join(lines)] if way == "one line" else lines:
                roll.line(line)

    def card_slip(self):
        draft, roll = self.draft, self.roll
        roll.divide()
        lines = [phrase(draft, words) for words in draft.some("slip", 4, 8)]
        lines.insert(draft.dice.randint(0, len(lines)), f"{draft.say('card')}; {self.show(self.bill.total)}")
        for line in lines:
            roll.pair(*line.split("; "))
        if "invoice.invoice_number" not in draft.fields:
            draft.leave_open("invoice.invoice_number")
