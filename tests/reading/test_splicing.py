"""Two readings of one line, made up, so that each kind of slip is sure to occur."""

import re

import numpy as np
import pytest

from counterfoil.reading.ocr.recogniser import Character, RecognisedLine
from counterfoil.reading.ocr.splicing import spliced
from counterfoil.reading.ocr.strip import Strip
from counterfoil.reading.ocr.tesseract import LineWord
from counterfoil.reading.ocr.voting import voted

LETTERS = re.compile("[\u0386-\u04ff\u0621-\u064a\uac00-\ud7a3]")


def first_reading(text, confidence=0.99):
    """A space is a place where nothing was seen."""
    characters = [
        Character(char, (index + 0.5) / len(text), confidence, 0.0)
        for index, char in enumerate(text)
        if char != " "
    ]
    picture = np.zeros((48, 24 * len(text), 3), np.uint8)
    picture[::3] = picture[1::3] = 255
    return RecognisedLine(Strip(0, 0, 24 * len(text), 48, 0), picture, characters)


def texts(words):
    return [word.text for word in words]


def test_a_sure_figure_is_not_overruled():
    again = [LineWord("[آآ5", 0, 0.55, 0.1), LineWord("80", 0.6, 1, 0.8)]
    assert texts(spliced(first_reading("27.80"), again, [], LETTERS)) == ["27.80"]


def test_a_figure_with_a_digit_lost_is_mended_and_keeps_its_unit():
    again = [LineWord("1,.90원", 0, 1, 0.8)]
    assert "".join(texts(spliced(first_reading("1,250     "), again, [], LETTERS))) == "1,250원"


def test_latin_letters_before_a_korean_name_do_not_become_digits():
    again = [LineWord("48푸른공원점", 0, 1, 0.2)]
    assert texts(spliced(first_reading("KB        ", 0.8), again, [], LETTERS)) == ["KB", "푸른공원점"]


@pytest.mark.parametrize(
    ("seen", "own", "in_english", "kept"),
    [("Room", "Βοοπι", 0.96, "Room"), ("NEPO", "ΝΕΡΟ", 0.96, "ΝΕΡΟ"), ("Bcero", "Всего", 0.8, "Всего")],
)
def test_a_word_is_latin_where_it_reads_more_surely_so(seen, own, in_english, kept):
    again, latin = [LineWord(own, 0, 1, 0.9)], [LineWord(seen, 0, 1, in_english)]
    assert texts(spliced(first_reading(seen), again, latin, LETTERS)) == [kept]


def test_readings_vote_word_by_word():
    def reading(one, other, confidence):
        return [LineWord(one, 0, 0.4, confidence), LineWord(other, 0.5, 1, confidence)]

    readings = [
        reading("Общая", "сунма", 0.8),
        reading("Обцая", "сумма", 0.6),
        reading("Общая", "сумма", 0.5),
        [],
    ]
    assert texts(voted(readings)) == ["Общая", "сумма"]
