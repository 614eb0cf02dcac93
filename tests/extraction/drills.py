"""Typed pages for `make train`. Each sets a few everyday traps, on a page so plain that only the trap can teach."""

from datetime import date, timedelta
from decimal import Decimal
from random import Random

from tests.extraction.bills import bill, line, total
from tests.extraction.test_documents import DOCUMENTS, fields_of, load
from tests.extraction.typed import readings


def pick(dice, texts):
    return dice.choice(texts.split("|"))


def plain_name(dice):
    return pick(dice, "Thornby|Calder|Westmoor|Larkin|Ferris|Oakhurst|Denholm|Marlow|Quill|Bexley|Ostler")


def company(dice):
    name, trade = plain_name(dice), pick(dice, "Fixings|Print|Timber|Joinery|Supplies|Catering|Glass|Media")
    if dice.random() < 0.75:
        return f"{name} {trade}{pick(dice, ' Ltd| Ltd| Limited| Inc.||')}"
    odd = pick(
        dice,
        "Total {t} Supplies|Bill {n} Roofing|No 9 Couriers|For Paws Grooming|24 Hours {t}|Welcome Lodge|"
        "Bank of {n}|{n}, Hale & Co.|{n} - Southern Ltd|Client Care Ltd|Berlin Bakery|4D {t} Ltd|=MAX(B2)|<i>y</i>",
    )
    return odd.format(n=name, t=trade)


def money(dice, least=5, most=400):
    return Decimal(dice.randrange(least * 100, most * 100, dice.choice((1, 5, 100, 500)))) / 100


def cents(amount):
    return amount.quantize(Decimal("0.01"))


def a_day(dice):
    return date(dice.randint(2016, 2026), dice.randint(1, 12), dice.randint(13, 28))


def a_number(dice):
    serial = dice.randint(1, 10 ** dice.randint(1, 6))
    return pick(dice, "{0}|{0}|INV-{0:04}|A-{0}|{0}-K|2025/{0}|2025 / {0}|25.{0:04}|SX/25-26/{0:03}").format(
        serial
    )


def facts(dice, is_credit):
    issued, style = a_day(dice), pick(dice, "%d/%m/%Y|%d %B %Y|%Y-%m-%d|%d-%b-%y")
    labels = {
        "invoice.invoice_number": (
            pick(dice, "Credit Note No|Document No")
            if is_credit
            else pick(
                dice, "Invoice No|Invoice No|Invoice #|Bill No|Document No|Voucher Number|Inv No|Rechnung Nr."
            ),
            a_number(dice),
            0.85,
        ),
        "invoice.invoice_date": (
            pick(dice, "Date|Date|Invoice date|Dated|Tax point|Issued|Statement date"),
            issued,
            0.9,
        ),
        "invoice.due_date": (
            pick(dice, "Due|Due date|Pay by"),
            issued + timedelta(dice.choice((7, 14, 30, 61))),
            0.4,
        ),
        "invoice.purchase_order": (
            pick(dice, "Order No|PO|Your order|Purchase order"),
            str(dice.randint(10, 99999)),
            0.3,
        ),
    }
    rows, fields = [], {}
    for path, (label, value, chance) in labels.items():
        fields[path] = str(value) if dice.random() < chance else None
        if fields[path]:
            rows.append(f"{label}: {value.strftime(style) if isinstance(value, date) else value}")
    others = (
        "Customer No|Account No|Quote Number|Waybill No|Crate No|Kundennr.|Original invoice no|Claim Number"
    )
    if is_credit and dice.random() < 0.3:  # the form was made for invoices
        rows = [row.replace(labels["invoice.invoice_number"][0], "Invoice No") for row in rows]
    elif is_credit or dice.random() < (0.4 if fields["invoice.invoice_number"] else 0.9):
        rows.insert(
            dice.randint(0, len(rows)),
            f"{'Invoice No' if is_credit else pick(dice, others)}: {a_number(dice)}",
        )
    if fields["invoice.invoice_date"] and dice.random() < 0.3:
        earlier = (issued - timedelta(dice.randint(1, 12))).strftime(style)
        rows.insert(dice.randint(0, len(rows)), f"{pick(dice, 'Order date|Delivery date')}: {earlier}")
    elif fields["invoice.invoice_date"] and dice.random() < 0.1:
        rows[:0] = pick(dice, "RECEIVED|POSTED"), f"Date: {(issued + timedelta(6)).strftime(style)}", ""
    return rows, fields


def after_the_total(dice, gross):
    part, note = cents(gross * dice.choice((1, 2, 3)) / 4), (gross // 50 + 1) * 50
    return dice.choice(
        [
            [("Cash tendered", note), ("Change", note - gross)],
            [("Paid", gross), ("Balance due", 0)],
            [("Payment received", -gross), ("Total due", 0)],
            [("Previous balance", 4 * part), ("Amount due", gross + 4 * part)],
            [("Credit limit", 8000)],
            [
                (pick(dice, "Deposit|Advance paid|Less deposit"), part),
                (pick(dice, "Due|Amount due"), gross - part),
            ],
            [("Withholding", -cents(part / 5)), ("Amount due", gross - cents(part / 5))],
        ]
    )


def sums(dice, net):
    """The rows under the lines. Now and then one is wrong, and is still what the page says."""
    rate = dice.choice((0, 5, 19, 20, 20))
    figures = {"taxable_amount": net, "tax": cents(net * rate / 100)}
    figures["total"] = net + figures["tax"]
    called = pick(dice, "Total|Total|Total|Grand total|Net payable|Invoice amount|Amount charged|Amount due")
    if dice.random() < 0.06:
        return [("Carried forward", net)], {"totals.total": None, "totals.tax": None}
    if not rate and dice.random() < 0.3:  # through an agency
        fee = cents(net * Decimal("0.15"))
        less = dice.choice((("Agency commission", fee), ("Commission", -fee)))
        rows = [
            (pick(dice, "Gross total|Gross amount"), net),
            less,
            (pick(dice, "Net total|Net amount due"), net - fee),
        ]
        return rows, {"totals.total": net - fee, "totals.tax": 0}
    if rate and dice.random() < 0.08:  # in two sections, of which one may be of returns
        other = money(dice, 500, 900) * dice.choice((1, 1, -1))
        rows = [("Total excl. tax", net), ("Tax", figures["tax"]), ("Total incl. tax", figures["total"])]
        signed = [(label, -figure if other < 0 else figure) for label, figure in rows]
        whole = abs(other) + signed[-1][1]
        rows = [(pick(dice, "Total exempt|Total goods"), abs(other)), *signed, ("Total payable", whole)]
        return rows, {"totals.total": whole} if whole > 0 else {}
    after = after_the_total(dice, figures["total"]) if "otal" in called and dice.random() < 0.5 else []
    if not rate:
        return [(called, net), *after], {"totals.total": net, "totals.tax": 0}
    if not after and dice.random() < 0.25:
        wrong = dice.choice(list(figures))
        figures[wrong] += cents(figures[wrong] * dice.randint(5, 80 if wrong == "total" else 30) / 100)
    elif not after and dice.random() < 0.1:
        called = ""
    labels = pick(dice, "Subtotal|Subtotal|Net"), f"VAT {rate}%", called
    rows = [*zip(labels, figures.values(), strict=True), *after]
    return rows, {f"totals.{name}": figure for name, figure in figures.items()}


def a_bill(dice):
    kinds = {
        "^INVOICE": "invoice",
        "^CREDIT NOTE": "credit_note",
        "^PROFORMA INVOICE": "proforma",
        "": "invoice",
    }
    title = dice.choices([*kinds, pick(dice, "^QUOTATION|^PURCHASE ORDER|^Estimate")], (20, 4, 1, 3, 2))[0]
    rows, fields = facts(dice, title == "^CREDIT NOTE")
    if title not in kinds:
        rows = [row for row in rows if "date" in row.lower()]
        fields = {}
    seller, buyer = company(dice), company(dice) if dice.random() < 0.85 else None
    buyer = None if buyer and buyer.split()[0] in seller else buyer
    street = f"{dice.randint(1, 99)} {plain_name(dice)} {pick(dice, 'Lane|Street|Road')}"
    town, sign, currency = dice.choice(
        [("York YO1 7HH", "£", "GBP"), ("York YO1 7HH", "€", "EUR"), ("Reno, NV 89501", "$", "USD"),
         ("Reno, NV 89501", "US$", "USD"), ("Halifax, NS B3H 1A1", "$", "CAD"), ("Halifax, NS B3H 1A1", "US$", "USD"),
         ("", "€", "EUR"), ("", "£", "GBP")]
    )  # fmt: skip
    if dice.random() < 0.1:
        currency = pick(dice, "SGD|AUD|NZD")
        sign = pick(dice, "$|")
        rows.append(dice.choice((f"Currency: {currency}", f"All amounts are in {currency}")))
    elif dice.random() < 0.15:
        sign, currency = "", None
    prices = [(dice.randint(1, 4), money(dice)) for _ in range(dice.randint(1, 3))]
    goods = "Shelf brackets|Labour|Oak panel|Delivery|Cash drawer|Site survey"
    lines = [line(pick(dice, goods), str(n), f"{price:.2f}", f"{n * price:.2f}") for n, price in prices]
    below, figures = sums(dice, sum(n * price for n, price in prices))
    owners = {
        "seller": ("VAT number|Our VAT no", "980 7806 84"),
        "buyer": ("Customer VAT no|Your VAT ID", "434 0314 94"),
    }
    vat_ids = {
        role: (pick(dice, labels), number)
        for role, (labels, number) in owners.items()
        if dice.random() < 0.15
    }
    fields |= {f"{role}.tax_id": f"GB{vat_ids[role][1]}" if role in vat_ids else None for role in owners}
    marked = 2 if len(below) > 2 and "VAT" in below[1][0] else 0
    head = f"^{seller}\n{street}\n{town}" if town else f"^{seller}"
    addressee = f"Bill to\n{buyer}\n7 Quay Road\nHull HU1 2AB" if buyer else ""
    if buyer and town and dice.random() < 0.08:  # the buyer bills itself, on its own paper
        head, addressee = f"^{buyer}\n7 Quay Road\nHull HU1 2AB", f"Supplier\n{seller}\n{street}\n{town}"
    text = bill(
        rows,
        lines if dice.random() < 0.9 else (),
        [total(label, f"{sign * (at == marked)}{figure:,.2f}") for at, (label, figure) in enumerate(below)],
        seller=head,
        buyer=addressee,
        title=title,
        foot="\n".join(f"{label}: GB {number}" for label, number in vat_ids.values()),
    )
    return text, {
        **fields,
        **figures,
        "invoice.invoice_type": kinds.get(title, "other_document"),
        "invoice.currency": currency,
        "seller.name": seller,
        "seller.address": f"{street}, {town}" if town else None,
        "buyer.name": buyer,
    }


def shop(dice):
    """What the till prints at its head, and the name in it."""
    name, trade = plain_name(dice), pick(dice, "Grill|Market|Kitchen|Provisions|Express|Noodles")
    printed, meant = dice.choice(
        [
            *[("^{n} {t}", "{n} {t}")] * 8,
            ("{n} {t}", "{n} {t}"),
            ("^{n}", "{n}"),
            *[(f"^{word}", word) for word in [pick(dice, "Gross|Balance|Rebate|Bonus|Quantity")]],
            ("Tell us how we did at www.example.com\n^{n}\nMore for less.", "{n}"),
            ("{N} {T}\nHOLLIN LEISURE 2004 LTD", "HOLLIN LEISURE 2004 LTD"),
            ("^{n} {t} Store #87", "{n} {t}"),
            ("^{n} {t} 614-555-0177", "{n} {t}"),
            ("^Store #87\n^{n} {t}", "{n} {t}"),
            ("Take Out\n{n} {t} #87", "{n} {t}"),
            ("{N} {T}\nRESTAURANT 2210", "{N} {T}"),
            ("^{N}\n^{T}", "{N} {T}"),
            ("^{N}  ^{T}", "{N} {T}"),
            ("^Cafe\n^{n}", "Cafe {n}"),
            ("^{n}\n^Sports Bar", "{n} Sports Bar"),
            ("{n} Pies Mash\n& Eels #4", "{n} Pies Mash & Eels"),
            ("^{garbled}\n{n} {t}", "{n} {t}"),
        ]
    )
    garbled = "".join(letter for letter in f"{name}{trade}".upper() if dice.random() < 0.85)
    words = {"n": name, "t": trade, "N": name.upper(), "T": trade.upper(), "garbled": garbled}
    return printed.format(**words), meant.format(**words)


def a_receipt(dice):
    head, name = shop(dice)
    street, day = f"{dice.randint(1, 999)} {plain_name(dice)} Street", a_day(dice)
    town, currency = dice.choice(
        [
            *[("Reno, NV 89501", "USD")] * 3,
            ("York YO1 7HH", "GBP"),
            ("775-555-0119", "USD"),
            ("416-555-0119", "CAD"),
        ]
    )
    when = day.strftime(pick(dice, "%d/%m/%Y" if currency == "GBP" else "%m/%d/%Y|%m/%d/%y|%b %d, %Y"))
    number = str(dice.randint(1, 10 ** dice.randint(1, 6)))
    numbered = pick(dice, "Check #{}    Table 6|Tbl 8/2    Chk {}    Gst 3|Receipt No: {}|Check:{}||||")
    other = pick(dice, "Store#0087|NO. ************4410|2 @ S1.25/each|Table 14|||||")
    items = [
        (pick(dice, "Soup|Bagel|Coffee|Pie|Salad"), money(dice, 2, 20)) for _ in range(dice.randint(1, 4))
    ]
    net = sum(price for _, price in items)
    tax, tip = cents(net * dice.choice((6, 7, 8, 9)) / 100), cents(net / 5) * (dice.random() < 0.15)
    gross, note = net + tax + tip, (net // 20 + 2) * 20
    rows = [*items, ("Subtotal", net), (pick(dice, "Tax|Tax|Tax|Sales Tax|Washoe Co"), tax)]
    rows += [("Gratuity", tip)] * bool(tip) + [("Total", gross)]
    rows += dice.choice(
        (
            [],
            [("Cash", note), ("Change", note - gross)],
            [("Visa", gross)],
            [("Gift card", -2), ("Balance due", gross - 2), ("Visa", gross - 2)],
        )
    )
    sign = "$" * (currency != "GBP" and ("555" in town or dice.random() < 0.4))
    rows += [("USD", cents(gross * Decimal("0.78")))] * (currency == "CAD" and dice.random() < 0.4)
    amounts = (f"{label:<28}{sign + format(amount, '.2f'):>8}" for label, amount in rows)
    parts = (head, street, town, f"{when} 12:41", numbered.format(number), other, *amounts)
    return "\n".join(filter(None, parts)), {
        "seller.name": name,
        "buyer.name": None,
        "invoice.invoice_number": number if numbered else None,
        "invoice.invoice_date": str(day),
        "invoice.due_date": None,
        "invoice.currency": currency,
        "totals.taxable_amount": net,
        "totals.tax": tax,
        "totals.total": gross,
    }


def typed_pages(seed, count):
    """A name, the pages and the labels of each: the tests' whole documents, and then `count` drills."""
    for path in DOCUMENTS:
        text, truth = load(path)
        for reader, confidence in (("pdf-text", 1.0), ("pp-ocr", 0.99), ("pp-ocr", 0.55)):
            yield path.stem, readings(text, reader=reader, confidence=confidence), as_labels(fields_of(truth))
    for index in range(count):
        dice = Random(f"{seed}/{index}")
        text, fields = (a_bill if index % 3 else a_receipt)(dice)
        is_scanned = not index % 3 or not index % 5
        scan = {"reader": "pp-ocr", "confidence": dice.choice((0.97, 0.99, 1.0))} if is_scanned else {}
        yield f"drill-{index}", readings(text, **scan), as_labels(fields)


def as_labels(fields):
    return {path: float(value) if isinstance(value, Decimal) else value for path, value in fields.items()}
