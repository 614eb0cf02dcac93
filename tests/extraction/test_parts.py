"""Files that hold copies, several invoices, or none."""

import pytest

from counterfoil.domain.invoice.paths import leaves
from counterfoil.extraction.fields import NO_INVOICE, find_fields
from counterfoil.validation.check import check
from tests.extraction.bills import FACTS, HEADINGS, LINES, TOTALS, bill, line, total
from tests.extraction.typed import PAGE_BREAK, read

COPIES = ("ORIGINAL FOR RECIPIENT", "DUPLICATE FOR TRANSPORTER", "TRIPLICATE FOR SUPPLIER")
PUMP = (line("Pump", "1", "9.00", "9.00"),), (total("Total", "£9.00"),)
TILL = """\
Corner Shop
4 Mill Road
Leeds LS1 4AP
{day}/03/2026 09:15
Milk carton      {amount}
TOTAL           £{amount}"""


def two_pages(facts=FACTS, foot=""):
    return bill(facts, LINES[:1], (), foot=foot) + PAGE_BREAK + "\n".join((HEADINGS, LINES[1], "", *TOTALS))


@pytest.mark.parametrize("make", [bill, two_pages])
def test_copies_are_one_invoice_with_its_rows_once(make):
    extraction = read(PAGE_BREAK.join(make(foot=copy) for copy in COPIES))
    assert len(extraction.invoice.line_items) == 2
    assert (extraction.holds, extraction.parts) == ([], [])
    assert not check(extraction).needs_review


@pytest.mark.parametrize(
    ("second", "parts"),
    [
        (bill(("Invoice No: 5532", FACTS[1])), [(0, 0), (1, 1)]),
        (two_pages(("Invoice No: 5532", FACTS[1])), [(0, 0), (1, 2)]),
        (bill(("Invoice No: 5531", "Date: 2 May 2026"), *PUMP), [(0, 0), (1, 1)]),
        (TILL.format(day=24, amount="1.20"), [(0, 0), (1, 1)]),
    ],
    ids=["another number", "a longer one", "another day", "a receipt"],
)
def test_two_invoices_are_held_and_never_merged(second, parts):
    extraction = read(bill() + PAGE_BREAK + second)
    assert extraction.parts == parts
    assert (extraction.invoice.invoice.invoice_number, len(extraction.invoice.line_items)) == ("5531", 2)
    assert "2 different invoices" in check(extraction).review_reasons[0]


def test_one_number_with_two_totals_is_held():
    assert check(read(bill() + PAGE_BREAK + bill(FACTS, *PUMP))).needs_review


def test_two_receipts_without_numbers():
    text = TILL.format(day=24, amount="1.20") + PAGE_BREAK + TILL.format(day=24, amount="2.40")
    assert read(text).parts == [(0, 0), (1, 1)]


def test_two_invoices_on_one_page_are_held():
    assert check(read(bill() + "\n\n" + bill(("Invoice No: 5532", FACTS[1])))).needs_review


@pytest.mark.parametrize(
    "attachment",
    [
        "^Terms and conditions\n1. Goods remain ours until the invoice is paid in full.\n2. Interest is 8% a year.",
        "^Payment slip\nInvoice No: 5531\nAmount due     £120.00",
        "^DELIVERY NOTE\nDelivery note no: 8810\nDate: 20 March 2026\nTorque wrench       2",
    ],
)
def test_an_attachment_is_no_second_invoice(attachment):
    extraction = read(bill() + PAGE_BREAK + attachment)
    assert not check(extraction).needs_review


@pytest.mark.parametrize(
    "text",
    [
        "^Minutes of the allotment society\n12 March 2026\nPresent: A. Holt, B. Okoro\nA total of 14 plots are free.",
        "Dear Ms Holt,\n\nThank you for your letter of 3 March 2026 about invoice 5531.\n"
        "We agree that the total of £120.00 was too high and will write again.\n\nYours sincerely\nB. Okoro",
        "^Lunch menu\nSoup of the day           4.50\nCheese sandwich           5.20\nApple pie                 3.80",
        "Region      2024     2025\nNorth        410      455\nSouth        380      362\nTotal        790      817",
        "^Ashgrove Tools Ltd\n4 Foundry Lane\nLeeds LS1 4AP",
        "·",
    ],
    ids=["minutes", "letter", "menu", "statistics", "letterhead", "speck"],
)
def test_a_page_that_is_no_invoice_has_no_fields_and_is_held(text):
    extraction = read(text)
    assert [path for path, value in leaves(extraction.invoice) if value] == []
    assert (extraction.holds, extraction.confidence) == ([NO_INVOICE], {})


def test_a_file_without_words_is_held():
    assert find_fields([]).holds == [NO_INVOICE]


@pytest.mark.parametrize("title", ["QUOTATION", "PURCHASE ORDER", "Estimate"])
def test_a_quotation_is_read_but_held(title):
    extraction = read(bill(("No: 5531", "Date: 23 March 2026"), title=f"^{title}"))
    assert extraction.invoice.totals.total == 120
    assert title in extraction.holds[0]
