import base64
import random

import cv2
import numpy as np
import pytest
from PIL import Image, ImageFilter

from counterfoil.reading.ocr.recogniser import Recogniser
from counterfoil.reading.reader import Reader
from tests.reading.files import LINES, TEXT, ink_outside_boxes, picture, qr_code, saved, typed

A4 = (595, 842)


@pytest.mark.parametrize("degrees", [0, 90, 180, 270, 5, -5, 93, 174, 30])
def test_a_turned_page_comes_out_upright_with_boxes_on_its_words(reader, degrees):
    turned = picture().rotate(degrees, Image.Resampling.BICUBIC, expand=True, fillcolor="white")
    ((reading, image),) = reader.pages(saved(turned), images=True)
    page = reading.page
    assert page.text == TEXT
    assert ink_outside_boxes(page, image) < 0.05
    first, last = page.words[0].box, page.words[2].box
    assert abs(first[3] - last[3]) <= 2


def test_rows_are_level_in_a_photo_taken_from_one_side(read):
    def table(canvas):
        typed(canvas, [f"Copper pan with lid number {row}" for row in range(12)], top=260)
        typed(canvas, [f"{row}9.50" for row in range(1, 13)], left=340, top=260)

    flat = picture(table, (400, 290))
    width, height = flat.size
    corners = np.float32([(0, 0), (width, 0), (width, height), (0, height)])
    seen = np.float32([(0, 0), (width, 50), (width, height - 50), (0, height)])
    matrix = cv2.getPerspectiveTransform(corners, seen)
    photo = cv2.warpPerspective(np.asarray(flat), matrix, flat.size, borderValue=(255, 255, 255))
    (page,) = read(saved(Image.fromarray(photo)))
    rows = [f"Copper pan with lid number {row}\n{row + 1}9.50" for row in range(12)]
    assert page.text == "\n".join(rows)


def test_small_print_on_a_full_page_is_read(read):
    footer = ["Registered in Leeds number 4417092", "Account 20581736 sort code 30-41-77"]

    def letter(canvas):
        typed(canvas, top=780, size=14)
        typed(canvas, footer, top=30, size=4.5)

    (page,) = read(saved(picture(letter, A4, dpi=300)))
    assert page.text == "\n".join(LINES + footer)


def test_every_line_of_a_very_long_till_roll_is_read_once(read):
    lines = [f"Tea {number}" for number in range(100, 290)]
    roll = picture(lambda canvas: typed(canvas, lines, "Courier", top=3100, size=9), (200, 3130))
    assert read(saved(roll))[0].text == "\n".join(lines)


def test_a_tight_column_of_single_digits_keeps_its_rows(read):
    def table(canvas):
        for row, name in enumerate(["Kettle", "Saucepan", "Ladle", "Skillet", "Whisk", "Grater"]):
            typed(canvas, [name], top=90 - 11 * row, size=10)
            typed(canvas, ["112131"[row]], left=150, top=90 - 11 * row, size=10)

    assert read(saved(picture(table)))[0].text.split()[1::2] == list("112131")


def test_a_run_ends_at_a_column_and_not_at_a_tills_wide_space(read):
    lines = ["GREEN TEA 1.10      2.20", "OAT MILK            1.85"]
    (page,) = read(saved(picture(lambda canvas: typed(canvas, lines, "Courier"))))
    assert page.text.split("\n") == ["GREEN TEA 1.10", "2.20", "OAT MILK", "1.85"]


def test_accents_and_currency_signs_are_kept(read):
    lines = ["Gebühr für Übergröße 12,50 €", "Café crème £3.20"]
    assert read(saved(picture(lambda canvas: typed(canvas, lines), dpi=200)))[0].text == "\n".join(lines)


def test_words_and_ids_do_not_depend_on_the_number_of_threads(read):
    with Reader(2) as other:
        assert [reading.page for reading, _ in other.pages(saved(picture()))] == read(saved(picture()))


@pytest.mark.parametrize(
    "payload",
    [
        "upi://pay?pa=marlow@examplebank&pn=Marlow%20Kettle&am=54.00",
        "BCD\n002\n1\nSCT\n\nKüche Marlow\nDE02120300000000202051\nEUR54.00",
        "SPC\r\n0200\r\n1\r\nCH4431999123000889012\r\n",
    ],
)
def test_a_qr_code_is_passed_on_exactly_with_its_place_on_the_upright_page(read, payload):
    image, code = Image.new("RGB", (700, 300), "white"), qr_code(payload)
    image.paste(picture())
    image.paste(code, (450, 20))
    (page,) = read(saved(image.rotate(90, expand=True)))
    (barcode,) = page.barcodes
    assert barcode.text == payload
    assert barcode.box == pytest.approx((466, 36, 434 + code.width, 4 + code.height), abs=4)


def test_a_dense_code_is_decoded_from_a_soft_scan(read):
    payload = base64.urlsafe_b64encode(random.Random(1).randbytes(700)).decode()
    code = qr_code(payload, scale=8)
    soft = code.resize((code.width * 3 // 10, code.height * 3 // 10), Image.Resampling.BOX)
    image = Image.new("RGB", (800, 400), "white")
    image.paste(picture())
    image.paste(soft.filter(ImageFilter.GaussianBlur(0.8)), (450, 20))
    assert [barcode.text for barcode in read(saved(image))[0].barcodes] == [payload]


@pytest.mark.parametrize(
    ("between", "apostrophe", "text"), [("42", 0.2, "4'2"), ("42", 0.01, "42"), ("ab", 0.2, "ab")]
)
def test_a_faint_apostrophe_between_digits_is_kept(between, apostrophe, text):
    recogniser = Recogniser()
    alphabet = [recogniser._alphabet[each] for each in recogniser._latin]
    steps = [{between[0]: 1}, {"": 0.6 - apostrophe, ":": 0.25, ".": 0.15, "'": apostrophe}, {between[1]: 1}]
    scores = np.log([[step.get(each, 1e-9) for each in alphabet] for step in steps]) + 30
    # With an output layer that changes nothing, the features are the scores.
    recogniser._latin_weights, recogniser._biases = np.eye(len(alphabet)), np.zeros_like(recogniser._biases)
    assert "".join(each.text for each in recogniser._decode(scores, False)) == text
