"""What a second reading of a doubtful key field changes."""

from dataclasses import replace
from decimal import Decimal

import pytest

from counterfoil.domain.invoice.extraction import SURE
from counterfoil.extraction.fields import find_fields
from tests.extraction.bills import TOTALS, bill, total
from tests.extraction.typed import readings

NUMBER, DATE, NAME, TOTAL = "invoice.invoice_number", "invoice.invoice_date", "seller.name", "totals.total"
FACTS = ("Invoice No:5531", "Date: 04/09/2026")


def looked_at(smudged, seen, text=None, clarity=0.8):
    """The extraction when one word is smudged and is then read as `seen`, and the boxes that were asked for."""
    [reading] = readings(text or bill(FACTS, lines=(), totals=(total("Total", "£120.00"),)), reader="pp-ocr")
    words, asked = reading.page.words, []
    words[:] = [replace(word, confidence=clarity) if word.text == smudged else word for word in words]

    def look_again(page, boxes):
        asked.extend((page, box) for box in boxes)
        return [seen for _ in boxes]

    return find_fields([reading], look_again=look_again), asked


def test_only_the_smudged_key_field_is_read_again():
    extraction, asked = looked_at("No:5531", [])
    assert asked == [(0, extraction.evidence[NUMBER].box)]
    assert looked_at("Foundry", [])[1] == []


def test_a_total_that_its_sums_bear_out_is_not_read_again():
    assert looked_at("£120.00", [], bill(totals=TOTALS))[1] == []


@pytest.mark.parametrize(
    ("path", "word", "other", "rival"),
    [
        (NUMBER, "No:5531", "No:5581", "5581"),
        (DATE, "04/09/2026", "04/08/2026", "2026-08-04"),
        (TOTAL, "£120.00", "£128.00", "128.00"),
    ],
)
def test_another_reading_of_a_figure_is_a_doubt_and_a_rival_but_is_not_taken(path, word, other, rival):
    alike, differing = (looked_at(word, [(text, 0.99)])[0] for text in (word, other))
    assert differing.values()[path] == alike.values()[path]
    assert differing.confidence[path] < min(SURE, alike.confidence[path])
    assert differing.evidence[path].rivals[0].value == rival


def test_a_lost_decimal_mark_is_no_agreement():
    extraction, _ = looked_at("£120.00", [("£12000", 0.99)])
    assert extraction.invoice.totals.total == Decimal("120.00")
    assert extraction.confidence[TOTAL] < SURE


@pytest.mark.parametrize(("sure", "name"), [(0.99, "Ashgrove Tools Ltd"), (0.7, "Ashqrove Tools Ltd")])
def test_a_name_is_mended_by_a_clear_reading(sure, name):
    text = bill().replace("Ashgrove", "Ashqrove")
    extraction, _ = looked_at("Ashqrove", [("Ashgrove Tools Ltd", sure)], text)
    assert extraction.invoice.seller.name == name
    assert ("more clearly" in extraction.evidence[NAME].note) == (sure > SURE)
    assert extraction.evidence[NAME].text == "Ashqrove Tools Ltd"
