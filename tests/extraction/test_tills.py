"""What tills print differently from invoices, one habit at a time."""

from decimal import Decimal

import pytest

from counterfoil.domain.invoice.extraction import SURE
from tests.extraction.typed import read

AMERICAN = "41 Mill Street\nDayton, OH 45402"
BRITISH = "41 Mill Street\nLeeds LS1 4AP"
GERMAN = "Lindenstraße 41\n50674 Köln"
SUMS = ("Subtotal", "10.00"), ("Tax", "0.80"), ("Total", "10.80"), ("Cash", "20.00"), ("Change", "9.20")


def till(name="^Harlow Deli", address=AMERICAN, when="11/23/2019 19:14", sums=SUMS, foot=""):
    rows = (("Sandwich", "6.50"), ("Lemonade", "3.50"), *sums)
    amounts = (row if isinstance(row, str) else f"{row[0]:<28}{row[1]:>8}" for row in rows)
    return read("\n".join((name, address, when, *amounts, foot)), reader="pp-ocr", confidence=0.97)


def date_of(extraction):
    return extraction.invoice.invoice.invoice_date, extraction.confidence["invoice.invoice_date"] >= SURE


@pytest.mark.parametrize(
    "when",
    [
        "Sat Nov 23 19:14:07 2019",
        "Sat Nov 23 19:14:07 EST 2019",
        "19:1411/23/19",
        "19:14:0711/23/2019",
        "11/23/1919:14",
        "23.11.2019.19:14",
        "23.11.19,19:14",
        "23.11.2019 07.14 Uhr",
        "23/11/2019 19h14",
        "Nov23'19 07:14PM",
        "23 Nov '19 19:14",
        "2019年11月23日 19:14",
        "0412-11/23/19 19:14",
    ],
)
def test_a_date_that_runs_into_its_neighbours(when):
    assert date_of(till(when=when)) == ("2019-11-23", True)


@pytest.mark.parametrize(
    "when",
    [
        "2311/2019 19:14",
        "23/112019 19:14",
        "23~11-2019 19:14",
        "23,11.19 19:14",
        "23/11-2019 19:14",
        "23/11/2O19 19:14",
        "23/l1/2019 19:14",
        "Date: 231119",
        "23.11.     2019 19:14",
    ],
)
def test_a_damaged_date_is_offered_but_not_sure(when):
    extraction = till(address=BRITISH, when=when)
    assert date_of(extraction) == ("2019-11-23", False)
    assert extraction.evidence["invoice.invoice_date"].note


def test_a_dotted_time_is_no_amount_where_amounts_have_commas():
    sums = (("Summe", "10,00"), ("Bar", "20,00"), ("Rückgeld", "10,00"), ("MwSt 19%", "1,60"))
    assert date_of(till(address=GERMAN, when="23.11.19 19.14", sums=sums)) == ("2019-11-23", True)


def test_a_damaged_date_does_not_rival_a_whole_one():
    assert date_of(till(address=BRITISH, when="23/11/2019 19:14", foot="Ref 1203/2018")) == (
        "2019-11-23",
        True,
    )


@pytest.mark.parametrize("when", ["Receipt 1203/2018", "12,05.19", "Table 120519"])
def test_a_number_that_only_resembles_a_date(when):
    assert till(address=BRITISH, when=when).invoice.invoice.invoice_date == ""


@pytest.mark.parametrize(
    ("address", "sure"),
    [(BRITISH, True), (AMERICAN, False), ("41 Mill Street\nOttawa, ON K1P 1N9", False)],
)
def test_a_short_date_that_may_have_its_year_first(address, sure):
    assert date_of(till(address=address, when="19/11/23 19:14"))[1] == sure


def test_a_short_date_has_its_year_first_where_that_is_the_custom():
    extraction = till(address="Storgatan 41\n114 55 Stockholm\nSweden", when="19-11-23 19:14")
    assert date_of(extraction) == ("2019-11-23", False)


def test_a_stay_is_dated_by_its_end():
    when = "Einfahrt: 21.11.19 10:02\nAusfahrt: 23.11.19 13:40"
    assert date_of(till(address=GERMAN, when=when))[0] == "2019-11-23"


@pytest.mark.parametrize(
    ("printed", "name"),
    [
        ("^Harlow Deli (937) 555-0142", "Harlow Deli"),
        ("^Harlow Deli 937-555-0142", "Harlow Deli"),
        ("^Harlow Deli Tel. 555 0142", "Harlow Deli"),
        ("^Harlow®", "Harlow"),
        ("^Harlow Deli Store #412", "Harlow Deli"),
        ("^Harlow Filiale 412", "Harlow"),
        ("^Harlow sagt Danke", "Harlow"),
        ("^H A R L O W", "HARLOW"),
        ("^H A R L O W  ^D E L I", "HARLOW DELI"),
        ("^HARLOW  ^PROVISIONS", "HARLOW PROVISIONS"),
        ("^Restaurant\n^Harlow", "Restaurant Harlow"),
        ("^HARLOW\n^PROVISIONS", "HARLOW PROVISIONS"),
        ("^Bar Marisol", "Bar Marisol"),
        ("^Brutto", "Brutto"),
        ("口\n^Harlow Deli", "Harlow Deli"),
    ],
)
def test_the_name_without_what_stands_around_it(printed, name):
    address = GERMAN if any(word in printed for word in ("Filiale", "Danke", "Bar", "Brutto")) else AMERICAN
    assert till(name=printed, address=address).invoice.seller.name == name


@pytest.mark.parametrize(
    "sums",
    [
        (*SUMS[:3], "Suggested gratuity", "18% Tip 1.94  Total 12.74", "20% Tip 2.16  Total 12.96"),
        (*SUMS[:3], "Tip guide", "15% = 1.62   Total: 12.42", "20% = 2.16   Total: 12.96"),
        (SUMS[0], ("SLS TX", "0.80"), SUMS[2]),
        (SUMS[0], ("Montgomery Co 8%", "0.80"), SUMS[2]),
        (("Zws", "10.00"), ("MwSt1 8%", "0.80"), ("Summe", "10.80")),
        ("10.00  Subtotal", " 0.80  Tax", "10.80  Total", "20.00  Cash", " 9.20  Change"),
        (("小計", "10.00"), ("消費税", "0.80"), ("合計", "10.80")),
        (("小计", "10.00"), ("税额", "0.80"), ("合计", "10.80")),
        (("ΚΑΘΑΡΗ ΑΞΙΑ", "10.00"), ("ΦΠΑ 8%", "0.80"), ("ΣΥΝΟΛΟ", "10.80")),
    ],
)
def test_total_and_tax(sums):
    totals = till(sums=sums).invoice.totals
    assert (totals.total, totals.tax) == (Decimal("10.80"), Decimal("0.80"))


def test_a_tax_summary_with_a_column_for_each_rate():
    sums = (
        ("Summe EUR", "10,00"),
        "MwSt-Satz        7%          19%",
        "Netto          6,07         2,94",
        "MwSt           0,43         0,56",
        "Brutto         6,50         3,50",
    )
    invoice = till(address=GERMAN, when="23.11.2019 19:14", sums=sums).invoice
    assert (invoice.totals.total, invoice.totals.tax) == (10, Decimal("0.99"))
    assert [(row.rate, row.tax_amount) for row in invoice.tax_breakdown] == [
        (7, Decimal("0.43")),
        (19, Decimal("0.56")),
    ]


def test_a_receipt_whose_labels_are_not_understood_is_held_with_what_was_found():
    extraction = till(sums=(("Жиыны", "10.00"),))
    assert extraction.invoice.seller.name == "Harlow Deli"
    assert extraction.invoice.invoice.invoice_date == "2019-11-23"
    assert extraction.confidence["totals.total"] < SURE


def test_a_tax_with_no_name_is_not_sure():
    assert till(sums=(SUMS[0], ("Montgomery Co 8%", "0.80"), SUMS[2])).confidence["totals.tax"] < SURE


def test_a_tip_that_was_given_is_no_suggestion():
    sums = (*SUMS[:2], ("Tip 20%", "2.00"), ("Total", "12.80"))
    assert till(sums=sums).invoice.totals.charges == 2


def test_a_section_of_returned_goods_is_not_the_total():
    sums = (
        ("Total goods sold", "10.00"),
        ("Total returns excl. tax", "-3.00"),
        ("Tax", "-0.18"),
        ("Total returns incl. tax", "-3.18"),
        ("Total payable", "6.82"),
    )
    assert till(sums=sums).invoice.totals.total == Decimal("6.82")
