"""Everyday spellings of amounts, currencies and dates."""

from decimal import Decimal

import pytest

from counterfoil.domain.invoice.extraction import SURE
from counterfoil.extraction.text.document_text import DocumentText
from counterfoil.validation.check import check
from tests.extraction.bills import FACTS, bill, line, total
from tests.extraction.typed import page, read

NOWHERE = "^Ashgrove Tools"
AMERICA = "^Ashgrove Tools Inc.\n4 Foundry Street\nAustin, TX 78701"
CANADA = "^Ashgrove Tools Inc.\n4 Foundry Street\nOttawa, ON K1P 1N9"


def one_amount(printed, **parts):
    parts = {"seller": NOWHERE, "buyer": "Bill to\nPenrose Cycles"} | parts
    return read(bill(lines=(line("Repairs", amount=printed),), totals=(total("Total", printed),), **parts))


@pytest.mark.parametrize(
    ("printed", "amount"),
    [
        *((f"7{space}412,60", "7412.60") for space in " \u00a0\u202f\u2009\u2007"),
        ("7'412.60", "7412.60"),
        ("7’412.60", "7412.60"),
        ("7.412,60", "7412.60"),
        ("7,412.60", "7412.60"),
        ("7 412.60", "7412.60"),
        ("1 207 412,60 €", "1207412.60"),
        ("1,23,456.00", "123456"),
        ("Rs. 500/-", "500"),
        ("Rs.18,886.00", "18886"),
        ("₹1,23,456/-", "123456"),
        ("1.250,-", "1250"),
        ("CHF 1'250.–", "1250"),
        ("７４１２．６０", "7412.60"),
        ("12.500.000", "12500000"),
    ],
)
def test_an_amount_in_any_spelling(printed, amount):
    invoice = one_amount(printed).invoice
    assert invoice.totals.total == Decimal(amount)
    assert invoice.invoice.invoice_type == "invoice"


@pytest.mark.parametrize(("price", "amount"), [("590,00", "1180"), ("0.59", "1.180")])
def test_a_lone_separator_is_settled_by_the_other_amounts(price, amount):
    extraction = read(bill(lines=(line("Washers", "2", price, "1.180"),), totals=(total("Total", "1.180"),)))
    assert extraction.invoice.totals.total == Decimal(amount)


def test_a_lone_separator_that_nothing_settles_is_held():
    extraction = one_amount("1.180")
    assert "The total is not certain." in check(extraction).review_reasons


@pytest.mark.parametrize(
    "printed",
    [
        "62.15 CR",
        "62.15CR",
        "62.15-",
        "(62.15)",
        "-62.15",
        "−62.15",
        "-£62.15",
        "£-62.15",
        "($62.15)",
        "(-) 62.15",
    ],
)
def test_a_negative_amount(printed):
    assert [number.value for number in DocumentText.read([page(printed)]).rows[0].numbers] == [
        Decimal("-62.15")
    ]
    lines = (line("Wheel", "1", "100.00", "100.00"), line("Returned tyre", amount=printed))
    invoice = read(bill(lines=lines, totals=(total("Total", "37.85"),))).invoice
    assert [item.taxable_amount for item in invoice.line_items] == [100, Decimal("-62.15")]


@pytest.mark.parametrize(
    "printed", ["Total - 62.15", "Total: - 62.15", "Total ---- 62.15", "Total (62.15 due)"]
)
def test_a_dash_or_bracket_that_is_only_punctuation(printed):
    assert read(bill(lines=(), totals=(printed,))).invoice.invoice.invoice_type == "invoice"


@pytest.mark.parametrize(
    ("printed", "parts", "currency"),
    [
        ("75,00 $ US", {"seller": CANADA}, "USD"),
        ("US$75.00", {"seller": CANADA}, "USD"),
        ("75.00", {"facts": (*FACTS, "Currency: SGD")}, "SGD"),
        ("$75.00", {"facts": (*FACTS, "Currency: SGD")}, "SGD"),
        ("$75.00", {"seller": CANADA}, "CAD"),
        ("$75.00", {"seller": CANADA, "buyer": "Bill to\nPenrose Inc.\n9 Elm St\nAustin, TX 78701"}, "CAD"),
        ("$75.00", {"seller": AMERICA}, "USD"),
        ("$75.00", {"foot": "All amounts are in Australian dollars."}, "AUD"),
        ("75,00 €", {}, "EUR"),
        ("75,00 zł", {}, "PLN"),
        ("75.00", {}, ""),
        ("75.00", {"seller": AMERICA}, ""),
        ("$75.00", {}, ""),
    ],
)
def test_the_currency(printed, parts, currency):
    extraction = one_amount(printed, **parts)
    assert (extraction.invoice.invoice.currency, extraction.invoice.totals.total) == (currency, 75)


def dated(*facts, **parts):
    return one_amount("75.00", facts=("Invoice No: 5531", *facts), **parts)


@pytest.mark.parametrize(
    ("facts", "parts", "day"),
    [
        (("Issued 04/09/2026", "Due 04/23/2026"), {}, "2026-04-09"),
        (("Issued 04/09/2026", "Due 04/23/2026"), {"seller": "^Ashgrove Ltd\nLeeds LS1 4AP"}, "2026-04-09"),
        (("Issued 04/09/2026", "Due 23/09/2026"), {"seller": AMERICA}, "2026-09-04"),
        (("Issued 04/09/2026", "Due 05/09/2026", "Terms: Net 30"), {}, "2026-04-09"),
        (("Date: 04/09/2026",), {"seller": AMERICA}, "2026-04-09"),
        (("Date: 04/09/2026",), {"seller": "^Ashgrove Ltd\n4 Foundry Lane\nLeeds LS1 4AP"}, "2026-09-04"),
        (("Date: 04/04/2026",), {}, "2026-04-04"),
    ],
)
def test_the_order_of_day_and_month(facts, parts, day):
    extraction = dated(*facts, **parts)
    assert extraction.invoice.invoice.invoice_date == day
    assert extraction.confidence["invoice.invoice_date"] >= SURE


@pytest.mark.parametrize("seller", [NOWHERE, CANADA])
def test_an_order_that_nothing_shows_is_held(seller):
    assert (
        "The invoice date is not certain." in check(dated("Date: 04/09/2025", seller=seller)).review_reasons
    )


@pytest.mark.parametrize("facts", [(), ("Date:",), ("Date: 31/02/2026",), ("Due date: 23/04/2026",)])
def test_a_missing_date_stays_missing(facts):
    assert dated(*facts).invoice.invoice.invoice_date == ""


@pytest.mark.parametrize(
    ("printed", "day"),
    [
        ("23rd July 2026", "2026-07-23"),
        ("July 23rd, 2026", "2026-07-23"),
        ("14.02.26", "2026-02-14"),
        ("3 févr. 2026", "2026-02-03"),
        ("3 fe\u0301vr. 2026", "2026-02-03"),
        ("1er août 2026", "2026-08-01"),
        ("23-Jul-25", "2025-07-23"),
        ("23JUL2025", "2025-07-23"),
        ("7. März 2026", "2026-03-07"),
        ("8 de abril de 2026", "2026-04-08"),
        ("28 mrt 2025", "2025-03-28"),
        ("Sept. 5, 2025", "2025-09-05"),
        ("Thursday, 23 July 2026", "2026-07-23"),
        ("2026-07-23T23:59:00-11:00", "2026-07-23"),
        ("2026/07/23 00:10", "2026-07-23"),
        ("20260723", "2026-07-23"),
        ("23 / 07 / 2026", "2026-07-23"),
    ],
)
def test_a_date_in_any_spelling(printed, day):
    assert dated(f"Date: {printed}").invoice.invoice.invoice_date == day


@pytest.mark.parametrize(
    "printed", ["AmountDue91.20", "AMOUNTDUE:91.20", "Am ount D ue 91.20", "T O T A L 91.20"]
)
def test_a_total_whose_label_lost_or_gained_spaces(printed):
    assert read(bill(lines=(), totals=(printed,))).invoice.totals.total == Decimal("91.20")


@pytest.mark.parametrize(
    ("printed", "number"),
    [
        ("In voice N o 5531", "5531"),
        ("InvoiceNo5531", "5531"),
        ("Invoice No.5531", "5531"),
        ("Invoice #: INV-0042", "INV-0042"),
        ("Invoice number 2026 / 15", "2026 / 15"),
        ("Facture N°R2023-5", "R2023-5"),
        ("Fatura n.º FT 2026/15", "FT 2026/15"),
        ("Invoice No: NO-1187", "NO-1187"),
        ("Invoice No: 2024-01-0007", "2024-01-0007"),
        ("Invoice No: EUR-20417", "EUR-20417"),
        ("Invoice No: 24.0187", "24.0187"),
        ("Invoice No: 2024.15", "2024.15"),
        ("Invoice No: GST/24-25/018", "GST/24-25/018"),
        ("Invoice No: 7", "7"),
    ],
)
def test_an_invoice_number_in_any_spelling(printed, number):
    assert read(bill(facts=(printed, FACTS[1]))).invoice.invoice.invoice_number == number


@pytest.mark.parametrize(
    "name", ["=SUM(A1)", "<b>x</b>", "O'Neill, Żak & Söhne", "3M Tools Ltd", "+Plus Tools Ltd"]
)
def test_a_name_stays_as_it_is_printed(name):
    assert read(bill(seller=f"^{name}\n4 Foundry Lane\nLeeds LS1 4AP")).invoice.seller.name == name
