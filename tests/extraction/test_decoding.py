"""Choices that rest on the page's arithmetic and layout, where labels are unknown or mislead."""

from decimal import Decimal

import pytest

from counterfoil.domain.invoice.extraction import SURE
from counterfoil.validation.check import check
from tests.extraction.bills import BUYER, FACTS, SELLER, TOTALS, bill, line, total
from tests.extraction.test_tills import AMERICAN, SUMS, till
from tests.extraction.typed import PAGE_BREAK, read


def test_total_and_tax_under_labels_in_no_known_language():
    unknown = [
        (label, amount)
        for label, (_, amount) in zip(("Vorpa", "Kelm", "Zudri", "Polva", "Irnek"), SUMS, strict=True)
    ]
    extraction = till(sums=unknown)
    assert (extraction.invoice.totals.total, extraction.invoice.totals.tax) == (
        Decimal("10.80"),
        Decimal("0.80"),
    )
    assert extraction.confidence["totals.tax"] < SURE


def test_a_year_beside_a_tax_word_is_not_the_tax():
    totals = till(sums=(("Total", "10.00"),), foot="Issued under GST Regulations 2014").invoice.totals
    assert (totals.total, totals.tax) == (10, None)


@pytest.mark.parametrize("arrears", ["Past due", "Balance brought forward", "Solde antérieur"])
def test_arrears_are_not_part_of_the_total(arrears):
    below = (*TOTALS, total(arrears, "55.00"), total("Total due", "£175.00"))
    assert read(bill(totals=below)).invoice.totals.total == 120


def test_tax_that_a_french_total_includes():
    below = (
        total("Montant TTC", "120,00 €"),
        total("TVA incluse (20%)", "20,00"),
        total("Net à payer", "120,00"),
    )
    totals = read(bill(lines=(), totals=below, title="^FACTURE")).invoice.totals
    assert (totals.total, totals.tax) == (120, 20)


def test_thousands_set_apart_by_a_space_beside_a_currency():
    below = (
        total("Subtotal", "2 000.00 EUR"),
        total("VAT 20%", "400.00 EUR"),
        total("Total", "2 400.00 EUR"),
    )
    text = bill(lines=(line("Frames", "4", "500.00", "2000.00"),), totals=below)
    assert read(text).invoice.totals.total == 2400


def test_a_misread_line_does_not_hold_a_receipt_whose_own_sums_agree():
    agreeing, other = (("Subtotal", "10.50"), ("Tax", "0.84"), ("Total", "11.34")), ("Total", "11.94")
    assert [reason for reason in check(till(sums=agreeing)).review_reasons if "gives" in reason] == []
    assert any("gives" in reason for reason in check(till(sums=(*agreeing[:2], other))).review_reasons)


def test_a_weekday_is_not_the_dates_label():
    facts = (
        FACTS[0],
        "Booked on    Thursday, 5 March 2026",
        "Date issued    Monday, 23 March 2026",
        "Payment due    Monday, 6 April 2026",
    )
    header = read(bill(facts)).invoice.invoice
    assert (header.invoice_date, header.due_date) == ("2026-03-23", "2026-04-06")


def test_in_a_list_of_facts_the_value_above_is_not_the_label():
    rows = (("Invoice No", "5531"), ("Payment", "Cheque"), ("Date", "23.03.2026"), ("Printed", "27.03.2026"))
    facts = [f"{label:<45}{value}" for label, value in rows]
    assert read(bill(facts)).invoice.invoice.invoice_date == "2026-03-23"


def test_to_go_is_not_togo():
    invoice = till(address=f"{AMERICAN}\nTo Go").invoice
    assert (invoice.seller.country, invoice.invoice.currency) == ("US", "USD")


def test_a_number_that_a_till_does_not_call_its_own_is_left_out_unless_it_is_sure():
    extraction = till(when="11/23/2019 19:14\nTable 4        #40031        #77")
    assert extraction.invoice.invoice.invoice_number == ""
    assert "The invoice number is not certain." not in check(extraction).review_reasons


def test_a_name_in_two_scripts_is_offered_in_each():
    extraction = till(name="^Harlow Noodles 哈洛面馆", address="41 Mill Street")
    offered = {extraction.invoice.seller.name, *(r.value for r in extraction.evidence["seller.name"].rivals)}
    assert offered & {"Harlow Noodles", "哈洛面馆"}


def test_a_tills_own_number_is_not_the_day():
    assert till(when="LANE 7 NOV 23 19 19:14").invoice.invoice.invoice_date == "2019-11-23"


def test_the_date_under_a_stamp_is_the_buyers():
    facts = ("POSTED", "Date: 30 March 2026", "", FACTS[0], "Date: 23 March 2026")
    assert read(bill(facts)).invoice.invoice.invoice_date == "2026-03-23"


def test_a_number_keeps_a_letter_that_stands_apart():
    assert read(bill(("Invoice No: 5531 C", FACTS[1]))).invoice.invoice.invoice_number == "5531 C"


def test_what_a_gift_card_leaves_to_pay_is_not_the_total():
    sums = (*SUMS[:3], ("Gift card", "-5.00"), ("Amount due", "5.80"), ("Debit", "5.80"))
    assert till(sums=sums).invoice.totals.total == Decimal("10.80")


def test_a_buyer_that_bills_itself_is_not_the_seller():
    text = bill(seller=BUYER.replace("Bill to\n", "^"), buyer=SELLER.replace("^", "Supplier\n"))
    assert read(text).invoice.seller.name == "Ashgrove Tools Ltd"


def test_the_mail_that_passed_an_invoice_on_is_not_part_of_it():
    mail = "From: Jo <jo@penrose.example>\nTo: Accounts\nDate: 30 March 2026\nSubject: Bill\n\nPenrose Cycles Ltd"
    invoice = read(mail + PAGE_BREAK + bill()).invoice
    assert (invoice.seller.name, invoice.invoice.invoice_date) == ("Ashgrove Tools Ltd", "2026-03-23")


def test_a_shops_trade_or_town_is_not_its_name():
    assert till(name="harlow\nMexican Restaurant").invoice.seller.name.startswith("harlow")
    assert till(name="Harlow\nDayton").invoice.seller.name == "Harlow"
