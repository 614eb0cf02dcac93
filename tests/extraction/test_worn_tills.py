"""Receipts as cameras and thermal paper leave them, and what tills print where a name or number might be."""

from dataclasses import replace
from decimal import Decimal

import pytest

from counterfoil.domain.invoice.extraction import SURE
from counterfoil.extraction.fields import find_fields
from tests.extraction.test_tills import AMERICAN, date_of, till
from tests.extraction.typed import PITCH, read, readings


@pytest.mark.parametrize(
    ("printed", "name"),
    [
        ("^Store #412\n^Harlow Express", "Harlow Express"),
        ("Dine In\nHarlow Deli #412", "Harlow Deli"),
        ("HARLOW CHICKEN\nRESTAURANT 5451", "HARLOW CHICKEN"),
        ("Harlow di Mare\nStore#0511", "Harlow di Mare"),
        ("^Harlow\n^Family Restaurant", "Harlow Family Restaurant"),
        ("^HRLOWPROVISNS\nHarlow Provisions", "Harlow Provisions"),
        ("Harlow Burgers Fries\n& Shakes #19", "Harlow Burgers Fries & Shakes"),
        ("1873 Brewing Company", "1873 Brewing Company"),
    ],
)
def test_the_name_among_words_that_any_shop_prints(printed, name):
    assert till(name=printed).invoice.seller.name == name


@pytest.mark.parametrize(
    ("when", "sure"),
    [
        ("Nov2319 07:14PM", True),
        ("Nov23:19 07:14PM", True),
        ("N0v2319 07:14PM", True),
        ("Nbv 23, 2019", False),
    ],
)
def test_a_date_whose_month_or_apostrophe_is_worn(when, sure):
    assert date_of(till(when=when)) == ("2019-11-23", sure)


@pytest.mark.parametrize("row", ["Jbn 23, 2019", "Nov2319", "Box 23, 2019"])
def test_what_could_be_two_months_or_a_code_is_no_date(row):
    assert till(when=row).invoice.invoice.invoice_date == ""


@pytest.mark.parametrize(
    ("row", "number"),
    [("Tbl 34/1    Chk 2763    Gst 2", "2763"), ("Check #4    Table 21", "4"), ("Check:500592", "500592")],
)
def test_a_restaurants_check_number_is_its_number(row, number):
    extraction = till(when=f"11/23/2019 19:14\n{row}")
    assert extraction.invoice.invoice.invoice_number == number
    assert extraction.confidence["invoice.invoice_number"] >= SURE


@pytest.mark.parametrize("row", ["Store#0511", "NO. ************2825", "1 @ S3.50/each"])
def test_a_branch_a_card_or_a_price_is_not_the_number(row):
    assert till(when=f"11/23/2019 19:14\n{row}").invoice.invoice.invoice_number == ""


@pytest.mark.parametrize("tip", ["Gratuity", "GRAT 18"])
def test_a_tip_is_not_part_of_the_taxable_amount(tip):
    sums = ("Subtotal", "10.00"), ("Tax", "0.75"), (tip, "2.50"), ("Total", "13.25")
    totals = till(sums=sums).invoice.totals
    assert (totals.taxable_amount, totals.total) == (10, Decimal("13.25"))


@pytest.mark.parametrize("label", ["LoTax", "TXTL", "IUA 8%"])
def test_a_tax_under_a_tills_own_or_misread_label(label):
    totals = till(sums=(("Subtotal", "10.00"), (label, "0.80"), ("TOTL", "10.80"))).invoice.totals
    assert (totals.tax, totals.total) == (Decimal("0.80"), Decimal("10.80"))


@pytest.mark.parametrize(("phone", "currency"), [("604-555-0145", "CAD"), ("937 555-0145", "USD")])
def test_the_area_code_says_whose_dollars_they_are(phone, currency):
    sums = ("Subtotal", "$10.00"), ("Tax", "$0.80"), ("Total", "$10.80")
    assert till(address=f"41 Mill Street\n{phone}", sums=sums).invoice.invoice.currency == currency


def test_a_sum_in_other_dollars_for_visitors_is_not_the_currency():
    sums = ("Subtotal", "$10.00"), ("Tax", "$0.80"), ("Total", "$10.80"), ("USD", "$8.91")
    assert till(address="41 Mill Street\n604-555-0145", sums=sums).invoice.invoice.currency == "CAD"


@pytest.mark.parametrize("commission", ["Agency Commission      246.00", "Commission            -246.00"])
def test_an_agencys_commission_comes_off_the_gross(commission):
    rows = ("Gross Total          1,640.00", commission, "NET TOTAL           $1,394.00")
    page = "\n".join(("^Harlow Radio LLC", AMERICAN, "Invoice No: 5512", "Date: 11/23/2019", "", *rows))
    totals = read(page).invoice.totals
    assert (totals.total, totals.total_discount) == (1394, 246)


@pytest.mark.parametrize("rows", [0.6, -0.6])
def test_amounts_that_a_curled_roll_has_moved_towards_the_next_label(rows):
    sums = (
        ("Sandwich", "6.50"),
        ("Lemonade", "3.50"),
        ("Subtotal", "10.00"),
        ("Tax", "0.80"),
        ("Total", "10.80"),
    )
    amounts = (f"{label:<28}{amount:>8}" for label, amount in sums)
    text = "\n".join(("^Harlow Deli", AMERICAN, "11/23/2019 19:14", "", *amounts))
    [reading] = readings(text, reader="pp-ocr", confidence=0.97)
    drop = round(rows * PITCH)
    reading.page.words[:] = [
        replace(word, box=(word.box[0], word.box[1] + drop, word.box[2], word.box[3] + drop))
        if word.box[0] > 280
        else word
        for word in reading.page.words
    ]
    totals = find_fields([reading]).invoice.totals
    assert (totals.taxable_amount, totals.tax, totals.total) == (10, Decimal("0.80"), Decimal("10.80"))


@pytest.mark.parametrize(
    ("label", "printed", "total", "currency"),
    [
        ("합계", "11,000원", 11000, "KRW"),
        ("合計", "1,100円", 1100, "JPY"),
        ("Итого", "615.00 тг", 615, "KZT"),
    ],
)
def test_a_currency_in_another_script(label, printed, total, currency):
    invoice = till(address="41 Mill Street", sums=((label, printed),)).invoice
    assert (invoice.totals.total, invoice.invoice.currency) == (total, currency)


def test_thousands_that_ocr_has_parted_from_their_hundreds():
    assert till(sums=(("Total", "¥1, 100"),)).invoice.totals.total == 1100


def test_a_language_of_many_countries_does_not_give_the_currency():
    sums = ("Итого к оплате", "10.00"), ("Наличными", "10.00"), ("Сдача", "0.00")
    invoice = till(name="^ООО Ветер", address="Кассовый чек", sums=sums).invoice
    assert (invoice.totals.total, invoice.invoice.currency) == (10, "")
