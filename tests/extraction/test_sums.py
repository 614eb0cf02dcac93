"""Which figure is the total, and that no figure is changed to make a sum work."""

from decimal import Decimal

import pytest

from counterfoil.domain.invoice.extraction import SURE
from counterfoil.validation.check import check
from tests.extraction.bills import HEADINGS, LINES, TOTALS, bill, line, total
from tests.extraction.typed import PAGE_BREAK, read


def failures(extraction):
    return [(result.rule_name, result.severity) for result in check(extraction).results if not result.passed]


def test_the_total_comes_from_the_page_after_a_sum_carried_forward():
    first = bill(lines=LINES[:1], totals=(total("Carried forward", "80.00"),))
    second = "\n".join((HEADINGS, total("Brought forward", "80.00"), LINES[1], "", *TOTALS))
    extraction = read(first + PAGE_BREAK + second)
    assert extraction.invoice.totals.total == 120
    assert extraction.evidence["totals.total"].page == 1
    assert [item.taxable_amount for item in extraction.invoice.line_items] == [80, 20]
    assert failures(extraction) == []


def test_a_first_page_alone_does_not_pass():
    extraction = read(bill(lines=LINES[:1], totals=(total("Carried forward", "80.00"),)))
    assert extraction.invoice.totals.total is None
    assert extraction.invoice.invoice.invoice_number == "5531"


@pytest.mark.parametrize(
    "after",
    [
        (total("Cash tendered", "150.00"), total("Change", "30.00")),
        (total("Paid", "120.00"), total("Balance due", "0.00")),
        (total("Payment received", "-120.00"), total("Total due", "£0.00")),
        (total("Previous balance", "300.00"), total("Amount due", "420.00")),
        (total("Credit limit", "5,000.00"),),
    ],
)
def test_what_follows_the_total_is_not_the_total(after):
    extraction = read(bill(totals=(*TOTALS, *after)))
    assert extraction.invoice.totals.total == 120
    assert extraction.confidence["totals.total"] >= SURE
    assert failures(extraction) == []


@pytest.mark.parametrize("deposit", ["Deposit", "Less deposit paid", "Advance received"])
def test_a_deposit_gives_three_values(deposit):
    totals = (total("Total", "£600.00"), total(deposit, "450.00"), total("Due", "150.00"))
    extraction = read(bill(lines=(line("Frame", "1", "600.00", "600.00"),), totals=totals))
    figures = extraction.invoice.totals
    assert (figures.total, figures.prepaid, figures.amount_due) == (600, 450, 150)
    assert failures(extraction) == []


def test_tax_within_a_gross_price_is_accepted_as_printed():
    totals = (total("Net", "8.39"), total("VAT 19%", "1.60"), total("Total", "€9.99"))
    extraction = read(bill(lines=(line("Bell", "1", "9.99", "9.99"),), totals=totals))
    figures = extraction.invoice.totals
    assert [figures.taxable_amount, figures.tax, figures.total] == [*map(Decimal, ("8.39", "1.60", "9.99"))]
    assert failures(extraction) == []


def test_a_rounded_price_leaves_the_amount_as_printed():
    extraction = read(
        bill(lines=(line("Spokes", "2,000", "0.03", "68.00"),), totals=(total("Total", "£68.00"),))
    )
    (item,) = extraction.invoice.line_items
    assert (item.quantity, item.unit_price, item.taxable_amount) == (2000, Decimal("0.03"), 68)
    assert failures(extraction) == [("Math: Line Item Taxable Amount", "warning")]


@pytest.mark.parametrize("title", ["^CREDIT NOTE", "^INVOICE"])
@pytest.mark.parametrize(("quantity", "price"), [("-2", "40.00"), ("2", "-40.00"), ("2", "40.00")])
def test_a_credit_note_with_minus_signs_has_positive_amounts(title, quantity, price):
    totals = (total("Subtotal", "-80.00"), total("VAT 20%", "-16.00"), total("Total", "-£96.00"))
    extraction = read(bill(title=title, lines=(line("Wrench", quantity, price, "-80.00"),), totals=totals))
    invoice = extraction.invoice
    (item,) = invoice.line_items
    assert invoice.invoice.invoice_type == "credit_note"
    assert (invoice.totals.taxable_amount, invoice.totals.tax, invoice.totals.total) == (80, 16, 96)
    assert (item.quantity, item.unit_price, item.taxable_amount) == (2, 40, 80)
    assert failures(extraction) == []


@pytest.mark.parametrize(
    ("place", "wrong", "field"),
    [(0, "110.00", "taxable_amount"), (1, "26.00", "tax"), (2, "£210.00", "total")],
)
def test_a_wrong_figure_is_reported_as_printed_and_held(place, wrong, field):
    totals = list(TOTALS)
    totals[place] = total(("Subtotal", "VAT 20%", "Total")[place], wrong)
    extraction = read(bill(totals=totals))
    assert getattr(extraction.invoice.totals, field) == Decimal(wrong.lstrip("£"))
    assert check(extraction).needs_review


def test_a_second_total_that_nothing_explains_is_held():
    assert check(read(bill(totals=(*TOTALS, total("Amount due", "£210.00"))))).needs_review


def test_a_wrong_tax_is_reported_though_the_lines_give_the_right_one():
    table = (
        "Description              Qty      Unit price       VAT amount        Net amount\n"
        "Torque wrench              2           50.00            20.00            100.00"
    )
    totals = (TOTALS[0], total("VAT", "26.00"), TOTALS[2])
    extraction = read(bill(lines=(), totals=totals).replace(HEADINGS, table))
    assert extraction.invoice.totals.tax == 26
    assert check(extraction).needs_review


def test_tax_is_broken_down_by_rate():
    totals = (
        total("Subtotal", "100.00"),
        total("VAT 20% on 80.00", "16.00"),
        total("VAT 5% on 20.00", "1.00"),
        total("Total", "£117.00"),
    )
    invoice = read(bill(totals=totals)).invoice
    assert [(row.name, row.rate, row.taxable_amount, row.tax_amount) for row in invoice.tax_breakdown] == [
        ("VAT", 20, 80, 16),
        ("VAT", 5, 20, 1),
    ]
    assert invoice.totals.tax == 17


def test_a_total_without_a_label_is_found_by_its_sum():
    assert read(bill(totals=(*TOTALS[:2], total("", "120.00")))).invoice.totals.total == 120


def test_a_tax_given_only_as_a_rate_is_worked_out_and_says_so():
    extraction = read(bill(totals=(TOTALS[0], total("Sales tax", "20%"), TOTALS[2])))
    assert (extraction.invoice.totals.taxable_amount, extraction.invoice.totals.tax) == (100, 20)
    assert "Worked out" in extraction.evidence["totals.tax"].note
    assert failures(extraction) == []


@pytest.mark.parametrize(
    ("below", "expected"),
    [
        ((total("Withholding", "-15.00"), total("Amount due", "105.00")), (None, 15, 105)),
        ((total("Deposit paid", "20.00"), total("Amount due", "100.00")), (20, None, 100)),
        (
            (total("Deposit paid", "20.00"), total("Withholding", "15.00"), total("Amount due", "85.00")),
            (20, 15, 85),
        ),
        ((total("Amount paid", "120.00"), total("Amount due", "0.00")), (120, None, 0)),
        ((), (None, None, None)),
    ],
)
def test_what_is_withheld_is_apart_from_what_is_prepaid_and_a_printed_0_from_no_figure(below, expected):
    extraction = read(bill(totals=(*TOTALS, *below)))
    figures = extraction.invoice.totals
    assert (figures.total, figures.prepaid, figures.withheld, figures.amount_due) == (120, *expected)
    assert [result.message for result in check(extraction).results if not result.passed] == []
