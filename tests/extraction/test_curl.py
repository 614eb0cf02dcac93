"""Amounts that a curled till roll has set above or below their labels."""

from dataclasses import replace

import pytest

from counterfoil.extraction.text.arrangement import arrange
from tests.extraction.typed import PITCH, page

TILL = """
Lentil soup              6.50
Barley salad             8.25
  no onion

Subtotal                14.75
Tax                      1.18

Total                   15.93
"""


def rows_of(one):
    return [row.text for row in arrange(one)]


@pytest.mark.parametrize("rows", [-0.9, -0.5, 0.5, 0.9])
def test_amounts_go_back_to_their_labels(rows):
    flat, drop = page(TILL, reader="pp-ocr"), round(rows * PITCH)
    words = [
        replace(w, box=(w.box[0], w.box[1] + drop, w.box[2], w.box[3] + drop)) if "." in w.text else w
        for w in flat.words
    ]
    assert rows_of(flat.model_copy(update={"words": words})) == rows_of(flat)


def test_an_amount_on_a_row_of_its_own_stays_there():
    till = TILL.replace("  no onion", "Plum tart with cream\n                         4.00")
    assert rows_of(page(till, reader="pp-ocr")) == rows_of(page(till))
