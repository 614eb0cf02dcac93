"""Two readings of one page."""

from counterfoil.domain.documents.page import PageReading
from counterfoil.domain.invoice.extraction import SURE
from counterfoil.extraction.fields import find_fields
from counterfoil.validation.check import check
from tests.extraction.bills import GSTIN, LINES, bill, gst_bill
from tests.extraction.typed import page, read

BAD_GSTIN = GSTIN[:-1] + "K"


def both(first, second, confidence=1.0):
    pages = page(first, reader="pp-ocr", confidence=confidence), page(second, reader="tesseract", letter="s")
    return find_fields([PageReading(page=pages[0], second=pages[1])])


def test_a_single_reading_has_no_provenance():
    assert read(bill()).provenance == {}


def test_readings_that_agree():
    extraction = both(bill(), bill())
    assert set(extraction.provenance.values()) == {"agree"}
    assert extraction.provenance.keys() == extraction.confidence.keys()
    assert not check(extraction).needs_review


def test_agreement_makes_a_smudged_number_sure():
    assert read(bill(), reader="pp-ocr", confidence=0.6).confidence["invoice.invoice_number"] < SURE
    assert both(bill(), bill(), confidence=0.6).confidence["invoice.invoice_number"] >= SURE


def test_a_disagreement_keeps_the_first_reading_and_is_held():
    extraction = both(bill(), bill().replace("5531", "5581"))
    assert extraction.invoice.invoice.invoice_number == "5531"
    assert extraction.provenance["invoice.invoice_number"] == "disagreement"
    assert "5581" in extraction.evidence["invoice.invoice_number"].note
    assert check(extraction).review_reasons == ["The two readings of the invoice number disagree."]


def test_a_smudged_second_reading_does_not_unsettle_a_clear_first():
    second = page(bill().replace("5531", "5581"), reader="tesseract", confidence=0.4)
    extraction = find_fields([PageReading(page=page(bill(), reader="pp-ocr"), second=second)])
    assert extraction.provenance["invoice.invoice_number"] == "primary"
    assert not check(extraction).needs_review


def test_a_field_that_only_one_reading_has():
    without = bill().replace("Invoice No: 5531", "")
    assert both(bill(), without).provenance["invoice.invoice_number"] == "primary"
    extraction = both(without, bill())
    assert extraction.provenance["invoice.invoice_number"] == "secondary"
    assert extraction.invoice.invoice.invoice_number == "5531"


def test_evidence_names_the_words_of_the_reading_that_is_served():
    extraction = both(bill().replace("Invoice No:", "Xxxxxxx Xx:"), bill())
    (token_id,) = extraction.evidence["invoice.invoice_number"].token_ids
    assert {word.id: word.text for word in page(bill()).words}[token_id] == "5531"


def test_the_reading_that_passes_its_check_wins():
    for first, second, source in (
        (GSTIN, BAD_GSTIN, "primary_format"),
        (BAD_GSTIN, GSTIN, "secondary_format"),
    ):
        extraction = both(gst_bill(first), gst_bill(second))
        assert (extraction.invoice.seller.gstin, extraction.provenance["seller.gstin"]) == (GSTIN, source)


def test_the_table_that_adds_up_is_kept_whole():
    broken = bill(lines=LINES[:1])
    for first, second in ((broken, bill()), (bill(), broken)):
        assert [item.taxable_amount for item in both(first, second).invoice.line_items] == [80, 20]


def test_a_second_reading_of_nothing_changes_nothing():
    extraction = both(bill(), "~")
    assert set(extraction.provenance.values()) == {"primary"}
    assert extraction.invoice == read(bill()).invoice
