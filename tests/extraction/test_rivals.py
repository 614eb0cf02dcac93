"""A doubtful field keeps its next likeliest values, each with its place."""

from counterfoil.domain.documents.page import PageReading
from counterfoil.extraction.fields import find_fields
from tests.extraction.test_tills import till
from tests.extraction.typed import page, read

HEAD = "^Harlow Supplies Ltd\n41 Mill Street\nLeeds LS1 4AP\n\n"
BILL = HEAD + "Invoice No: {}\nDate: 23/11/2025\n\nTotal      £120.00"


def rivals(extraction, path):
    return [rival.value for rival in extraction.evidence[path].rivals]


def test_a_second_number_is_a_rival_with_its_own_words():
    text = BILL.format("A-101\nInvoice No: A-202")
    extraction = read(text)
    [rival] = extraction.evidence["invoice.invoice_number"].rivals
    assert {extraction.invoice.invoice.invoice_number, rival.value} == {"A-101", "A-202"}
    [word] = [word for word in page(text).words if word.id in rival.token_ids]
    assert (word.text, word.box, rival.page) == (rival.value, rival.box, 0)


def test_a_second_total_is_a_rival():
    extraction = read(BILL.format("A-101") + "\nTotal      £150.00")
    assert {str(extraction.invoice.totals.total), *rivals(extraction, "totals.total")} == {"120.00", "150.00"}


def test_a_date_that_could_be_read_either_way_offers_the_other():
    extraction = till(address="41 Mill Street", when="04/09/2025 19:14")
    read_as = extraction.invoice.invoice.invoice_date
    assert {read_as, *rivals(extraction, "invoice.invoice_date")} == {"2025-04-09", "2025-09-04"}


def test_a_short_year_is_not_offered_as_the_day_unless_that_is_the_doubt():
    extraction = till(address="41 Mill Street", when="06/10/17 19:14")
    read_as = extraction.invoice.invoice.invoice_date
    assert {read_as, *rivals(extraction, "invoice.invoice_date")} == {"2017-06-10", "2017-10-06"}


def test_the_other_reading_is_the_first_rival_and_points_at_the_served_words():
    first, second = page(BILL.format("A-101")), page(BILL.format("A-107"), letter="s")
    extraction = find_fields([PageReading(page=first, second=second)])
    evidence = extraction.evidence["invoice.invoice_number"]
    assert [(rival.value, rival.token_ids) for rival in evidence.rivals] == [("A-107", evidence.token_ids)]


def test_a_sure_field_has_none_and_its_evidence_does_not_mention_them():
    extraction = read(BILL.format("A-101\nOrder No: 55"))
    assert "rivals" not in extraction.evidence["invoice.invoice_number"].model_dump()
