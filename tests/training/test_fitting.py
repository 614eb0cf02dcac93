"""What training learns from choices whose pattern is known."""

from random import Random

import numpy as np
import pytest

from counterfoil.extraction.calibration import confidence_of, log_odds
from counterfoil.extraction.model import refine, weigh
from counterfoil.extraction.ranking import Option
from training.calibration import Verdict, fit_calibration, sure_from
from training.choices import Choice, right_options
from training.corpus import Source
from training.folds import fit_tables
from training.ranking import fit_table

TOTAL, TAX, NAME = "totals.total", "totals.tax", "seller.name"


def choices(names, pick, count=300, source=Source.REAL, till=False, fold=0):
    """Each has six options, of which `pick` tells the right one by its row of signals."""
    dice = np.random.default_rng(7)
    for _ in range(count):
        degrees = dice.random((6, len(names)), np.float32)
        right = np.arange(6) == np.argmax([pick(*row) for row in degrees])
        yield Choice("title", {"till": till}, names, degrees, right, 1.0, source, fold)


def test_a_signal_that_tells_is_worth_more_than_one_that_does_not():
    weights = fit_table(list(choices(["telling", "noise"], lambda telling, _: telling)))["sheet"]
    assert weights["telling"] > 5 > 1 > abs(weights.get("noise", 0))


def test_a_signal_cannot_turn_against_its_direction():
    weights = fit_table(list(choices(["alone", "free"], lambda alone, free: -alone - free, 30)))["sheet"]
    assert weights["free"] < -2 and weights.get("alone", 0) > -0.5


def test_tills_and_sheets_have_weights_of_their_own():
    table = fit_table([*choices(["up"], lambda up: up), *choices(["up"], lambda up: -up, till=True)])
    assert table["sheet"]["up"] > 0 > table["till"]["up"]


def test_real_documents_outweigh_a_habit_of_the_generator():
    made = choices(["up"], lambda up: up, 600, Source.GENERATED)
    assert fit_table([*made, *choices(["up"], lambda up: -up, 200)])["sheet"]["up"] < 0


def test_the_trees_learn_what_no_weight_can_and_the_same_each_time():
    middling = list(choices(["size"], lambda size: -abs(size - 0.5)))
    table = fit_table(middling)
    low, middle, high = (
        weigh(table["sheet"], {"size": size}) + refine(table["trees"], {"size": size})
        for size in (0.1, 0.5, 0.9)
    )
    assert middle > max(low, high) + 2
    assert fit_table(middling) == table


def test_a_fold_that_is_left_out_teaches_nothing():
    kept, left = list(choices(["up"], lambda up: up, 50)), choices(["up"], lambda up: -up, fold=1)
    assert fit_tables([*kept, *left], left_out=1) == {"title": fit_table(kept)}


@pytest.mark.parametrize(
    ("labels", "right"),
    [
        ({TOTAL: 12.0, TAX: 2.0}, [0]),
        ({TOTAL: 12.0}, [0, 1]),
        ({TOTAL: 12.0, TAX: 0.0}, [1]),
        ({TOTAL: 12.0, TAX: 7.0}, [1]),
        ({TOTAL: None}, [3]),
        ({TOTAL: 99.0}, [4]),
        ({}, [0, 1, 2, 3, 4]),
    ],
)
def test_the_right_options_are_those_that_no_label_speaks_against(labels, right):
    pairs = [(12, 2), (12, None), (10, 2), (None, None)]
    options = [*(Option({TOTAL: total, TAX: tax}, {}) for total, tax in pairs), Option({}, {})]
    assert right_options(options, labels) == right


def test_a_misread_name_is_the_right_choice_unless_a_clear_one_is_there():
    options = [Option({NAME: name}, {}) for name in ("Thank you", "HARL0W DEL1", "Harlow Deli")]
    assert right_options(options, {NAME: ("Harlow Deli",)}) == [2]
    assert right_options([*options[:2], Option({}, {})], {NAME: ("Harlow Deli",)}) == [1]


def test_calibration_finds_how_often_a_value_is_right_and_where_one_in_a_hundred_is_wrong():
    dice, chances = Random(3), {0.0: 0.998, 0.5: 0.957, 1.0: 0.5}
    verdicts = [
        Verdict(TOTAL, {"base": 1, "smudged": smudge}, dice.random() < chance, False, 1, Source.REAL, True, 0)
        for smudge, chance in [*chances.items()] * 2000
    ]
    calibration = fit_calibration(verdicts)
    for smudge, chance in chances.items():
        odds = weigh(calibration[TOTAL], {"base": 1, "smudged": smudge})
        assert odds == pytest.approx(log_odds(chance), abs=0.6)
    assert 0.93 < sure_from(verdicts, calibration) < 0.97


@pytest.mark.parametrize("sure", [0.9, 0.95, 0.98])
def test_confidence_keeps_the_order_of_chances_and_is_09_where_they_are_sure(sure):
    confidences = [confidence_of(odds / 2, sure) for odds in range(-12, 9)]
    assert confidences == sorted(set(confidences))
    assert confidence_of(log_odds(sure), sure) == pytest.approx(0.9)
