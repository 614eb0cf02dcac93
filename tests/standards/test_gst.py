from datetime import date
from decimal import Decimal

import pytest
from stdnum import luhn

from counterfoil.standards import gst


def with_check_character(stem):
    return stem + luhn.calc_check_digit(stem, "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ")


@pytest.mark.parametrize("state", ["01", "29", "38", "97", "99"])
def test_a_gstin_of_any_known_state_passes(state):
    assert gst.is_gstin(with_check_character(f"{state}AABCU9603R1Z"))


@pytest.mark.parametrize(
    "text",
    ["29AABCU9603R1ZM", "29AABCU9603R1Z", "", "29AABCU96O3R1ZJ", with_check_character("45AABCU9603R1Z")],
)
def test_a_wrong_check_character_shape_or_state_fails(text):
    assert not gst.is_gstin(text)


@pytest.mark.parametrize(
    ("name", "code"),
    [
        ("TAMILNADU", "33"),
        ("Jammu & Kashmir", "01"),
        ("Orissa", "21"),
        ("Andhra Pradesh", "37"),
        ("Bavaria", ""),
    ],
)
def test_state_names_in_common_spellings(name, code):
    assert gst.state_code(name) == code


def test_state_codes_have_names():
    assert [gst.state_name(code) for code in ("7", "29", "45", "")] == ["Delhi", "Karnataka", "", ""]


@pytest.mark.parametrize("place", ["Goa", "30", "30-GA", "Goa (30)", "Panaji, Goa", "Sector 12, Goa"])
def test_a_place_of_supply_gives_its_state(place):
    assert gst.place_code(place) == "30"


@pytest.mark.parametrize("place", ["", "Panaji", "403001", "45"])
def test_an_unknown_place_gives_no_state(place):
    assert gst.place_code(place) == ""


def test_the_irn_follows_the_portals_recipe():
    assert gst.irn_candidates("01AMBPG7773M002", date(2023, 3, 31), "tax_invoice", "SINV-CFY-00067") == [
        "706daeccda0ef6f818da78f3a2a05a1288731057373002289b46c3229289a2e7"
    ]


def test_a_lower_case_number_has_two_possible_irns():
    arguments = ("29AABCU9603R1ZJ", date(2025, 7, 1), "credit_note")
    as_written, upper_cased = gst.irn_candidates(*arguments, "cn-1")
    assert [upper_cased] == gst.irn_candidates(*arguments, "CN-1") != [as_written]


def test_forty_percent_exists_from_the_2025_reform():
    assert Decimal(40) not in gst.known_rates(date(2025, 9, 21))
    assert Decimal(40) in gst.known_rates(date(2025, 9, 22))
