"""A tenant's own fields, wherever a page may put them."""

import pytest

from counterfoil.domain.documents.page import PageReading
from counterfoil.domain.invoice.extraction import SURE
from counterfoil.extraction.fields import find_fields
from counterfoil.library import catalogue_of
from tests.extraction.bills import bill
from tests.extraction.typed import page, readings

CATALOGUE = catalogue_of(
    [
        {"name": "centre", "kind": "reference", "labels": ["Cost centre", "Kostenstelle", "成本中心"]},
        {"name": "Project"},
        {"name": "meter", "kind": "reference", "labels": ["Meter", "Zählernummer"]},
        {"name": "reading", "kind": "number", "labels": ["Reading", "Meter reading"]},
        {"name": "Read on", "kind": "date"},
        {"name": "levy", "kind": "amount", "labels": ["Climate levy"]},
    ]
)


def found(foot, **options):
    """Each value, and whether it is sure."""
    extraction = find_fields(readings(bill(foot=f"\n\n{foot}"), **options), catalogue=CATALOGUE)
    values = extraction.custom_fields.items()
    return {name: (text, extraction.confidence[f"custom_fields.{name}"] >= SURE) for name, text in values}


@pytest.mark.parametrize(
    ("foot", "values"),
    [
        ("Cost centre: CC-4410", {"centre": "CC-4410"}),
        ("COST CENTRE      4.10.200", {"centre": "4.10.200"}),
        ("Cost centre   :   CC 4410", {"centre": "CC 4410"}),
        ("Cost-centre no. 4410, Marketing", {"centre": "4410"}),
        ("Your cost centre #77", {"centre": "77"}),
        ("Kostenstelle\n4410", {"centre": "4410"}),
        ("成本中心：A-17", {"centre": "A-17"}),
        ("Cost centre        Meter\nCC-1               M-2", {"centre": "CC-1", "meter": "M-2"}),
        ("Cost centre: 12 | Project: North roof", {"centre": "12", "Project": "North roof"}),
        ("Cost centre: 12 Project: North roof", {"centre": "12", "Project": "North roof"}),
        ("Project: Café Żak, phase 2", {"Project": "Café Żak, phase 2"}),
        ("Project:      North roof", {"Project": "North roof"}),
        ("ZAHLERNUMMER 1 ESY11 6012 3456", {"meter": "1 ESY11 6012 3456"}),
        ("Meter reading (kWh): 10482", {"reading": "10482"}),
        ("Meter: K77     Reading: 1,048.25 kWh", {"meter": "K77", "reading": "1048.25"}),
        ("Previous reading: 900\nReading: 950", {"reading": "950"}),
        ("Read on 14 March 2026", {"Read on": "2026-03-14"}),
        ("Read on: 04/03/2026", {"Read on": "2026-03-04"}),
        ("Climate levy      £3.5", {"levy": "3.50"}),
        ("Climate levy: -£1,200.00", {"levy": "-1200.00"}),
        ("Climate levy: 0.00", {"levy": "0.00"}),
        ("Cost centre: 12\nCost centre: 12", {"centre": "12"}),
    ],
)
def test_a_plainly_labelled_value_is_sure(foot, values):
    assert found(foot) == {name: (text, True) for name, text in values.items()}


@pytest.mark.parametrize(
    ("foot", "values"),
    [
        ("Cost centre: 12\nCost centre: 13", {"centre": "12"}),
        ("Previous reading: 900", {"reading": "900"}),
        (
            "Item       Cost centre      Sum\nPaper      12               5\nPens       13               6",
            {"centre": "12"},
        ),
        ("Project\nNorth roof", {"Project": "North roof"}),
        ("Project: North roof Site manager: Ann", {"Project": "North roof Site"}),
        ("Climate levy      20.00      4.00      24.00", {"levy": "20.00"}),
        ("Cost centre: MKT-EU", {"centre": "MKT-EU"}),
    ],
)
def test_what_could_be_otherwise_is_not_sure(foot, values):
    assert found(foot) == {name: (text, False) for name, text in values.items()}


@pytest.mark.parametrize(
    "foot",
    [
        "",
        "Project management, 3 days",
        "Project manager: Ann Lee",
        "Projection: 12",
        "https://example.com/meter?id=4410",
        "Parameter: 12",
        "Cost centre:",
        "Cost centre:\nOrder: 7781",
        "Project:          Site: Leeds",
        "Cost centre: to follow",
        "Read on request",
        "Read on: 4410",
        "Climate levy 5%",
    ],
)
def test_a_label_with_no_value_of_its_kind_gives_nothing(foot):
    assert found(foot) == {}


def test_a_scans_label_may_have_a_slip_and_its_value_is_as_sure_as_it_was_read():
    assert found("C0st centre: 4410", reader="pp-ocr") == {"centre": ("4410", True)}
    assert found("Cost cenfre: 4410", reader="pp-ocr") == {"centre": ("4410", False)}
    assert found("Cost cenfre: 4410") == {}
    assert found("Cost centre: 4410", reader="pp-ocr", confidence=0.6) == {"centre": ("4410", False)}


def test_a_date_that_can_be_read_in_two_ways_is_not_sure():
    extraction = find_fields(readings("Read on: 04/03/2026"), catalogue=CATALOGUE)
    assert extraction.confidence["custom_fields.Read on"] < SURE


def test_it_points_at_its_words_and_changes_no_other_field():
    pages = readings(bill(foot="Cost centre: CC 4410"))
    extraction = find_fields(pages, catalogue=CATALOGUE)
    ids = extraction.evidence["custom_fields.centre"].token_ids
    assert [word.text for word in pages[0].page.words if word.id in ids] == ["CC", "4410"]
    assert extraction.invoice == find_fields(pages).invoice


def test_two_readings_that_differ_leave_it_in_doubt():
    first, second = (page(bill(foot=f"Cost centre: {code}"), reader="pp-ocr") for code in ("4410", "4470"))
    extraction = find_fields([PageReading(page=first, second=second)], catalogue=CATALOGUE)
    assert extraction.provenance["custom_fields.centre"] == "disagreement"
    assert extraction.confidence["custom_fields.centre"] < SURE
