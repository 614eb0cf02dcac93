"""The chance of a wrong key field, and what a tenant's accepted error rate holds."""

import json
import random

import pytest

from counterfoil.domain.invoice.catalogue import KEY_FIELDS
from counterfoil.domain.invoice.corrections import correct
from counterfoil.validation.check import check
from counterfoil.validation.risk import MODEL_FILE, chance_of_error, log_odds
from tests.extraction.test_tills import till
from training.risk import fit


def receipt(**confidences):
    extraction = till()
    extraction.confidence |= {path.replace("__", "."): value for path, value in confidences.items()}
    return extraction


def reasons(extraction, rate):
    return check(extraction, accepted_error_rate=rate).review_reasons


def test_the_model_has_a_rising_line_for_each_key_field_and_nothing_else():
    model = json.loads(MODEL_FILE.read_text("utf-8"))
    assert list(model) == list(KEY_FIELDS)
    assert all(set(line) == {"intercept", "slope"} and line["slope"] > 0 for line in model.values())


def test_each_doubt_adds_to_the_chance():
    both = receipt(seller__name=0.8, totals__total=0.8)
    assert (
        0
        < chance_of_error(receipt())
        < chance_of_error(receipt(seller__name=0.8))
        < chance_of_error(both)
        < 1
    )


def test_a_rate_passes_a_slight_doubt_that_the_default_holds():
    doubted = receipt(totals__total=0.88)
    assert reasons(doubted, None) == ["The total is not certain."]
    assert reasons(doubted, chance_of_error(doubted)) == []


def test_a_strict_rate_holds_what_the_default_passes_and_names_the_weakest_field():
    nearly = receipt(seller__name=0.91)
    assert reasons(nearly, None) == []
    [reason] = reasons(nearly, 0.01)
    assert reason.endswith("and you accept 1%. The seller's name is the least certain.")


def test_a_guess_or_a_broken_rule_is_held_at_any_rate():
    assert reasons(receipt(invoice__invoice_date=0.6), 1) == ["The invoice date is not certain."]
    broken = till(sums=(("Subtotal", "10.00"), ("Tax", "0.80"), ("Total", "19.80")))
    assert any("19.80" in reason for reason in reasons(broken, 1))


def test_what_a_person_has_confirmed_carries_no_risk():
    typed = {"seller.name": "Harlow Deli", "invoice.invoice_date": "2019-11-23", "totals.total": "10.80"}
    confirmed, _ = correct(receipt(seller__name=0.5), typed)
    assert (chance_of_error(confirmed), reasons(confirmed, 0)) == (0, [])


def test_training_finds_the_field_that_is_less_often_right_than_it_claims():
    draw = random.Random(7)
    observed = []
    for path in KEY_FIELDS * 4000:
        confidence = draw.choice((0.7, 0.9, 0.97))
        odds = 2.718 ** (log_odds(confidence) - (1.5 if path == "seller.name" else 0))
        observed.append((path, confidence, draw.random() < odds / (1 + odds)))
    model = fit(observed)
    assert model["seller.name"]["intercept"] == pytest.approx(-1.5, abs=0.25)
    assert model["totals.total"]["intercept"] == pytest.approx(0, abs=0.25)
    assert model["totals.total"]["slope"] == pytest.approx(1, abs=0.15)
