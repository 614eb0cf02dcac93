"""Pages in scripts that the first reader lacks."""

import os
import subprocess

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFilter, ImageFont, features

from counterfoil.extraction.text.folding import squash
from counterfoil.pipeline import process
from counterfoil.reading.reader import Reader
from tests.reading.files import ink_outside_boxes, saved

SANS = "DejaVuSans.ttf"
RUSSIAN = ["ООО «Северный ветер»", "Кассовый чек № 4417", "Дата: 12.10.2025", "Итого к оплате|615.00"]
UKRAINIAN = ["ТОВ «Північний вітер»", "Хліб пшеничний", "Молоко відбірне", "До сплати|615.00"]
GREEK = ["Βόρειος Άνεμος", "Απόδειξη λιανικής πώλησης", "Οδός Δάσους 12, Αθήνα", "Σύνολο|6,20"]
ARABIC = ["شركة الرياح الشمالية", "ضريبة القيمة المضافة", "شكرا لزيارتكم", "115.00|الإجمالي"]
KOREAN = ["주식회사 푸른바람", "거래일시: 2018년 10월 12일", "이용해 주셔서 감사합니다", "공급가액|10,000원"]
HINDI = ["उत्तरी हवा भंडार", "गांधी मार्ग, नई दिल्ली", "आपका धन्यवाद", "कुल राशि|600.00"]
GEORGIAN = ["შპს ჩრდილოეთის ქარი", "ხორბლის პური", "გმადლობთ შენაძენისთვის", "სულ გადასახდელი|100.00"]
ENGLISH = ["North Wind Stores Ltd", "Receipt number 4417", "Thank you for shopping", "Total to pay|6.00"]


def require(condition, what):
    """As with programs: a laptop may lack it, and CI may not."""
    if not condition:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{what} is not installed")


@pytest.fixture
def packs(tesseract):
    listed = subprocess.run(["tesseract", "--list-langs"], capture_output=True, text=True).stdout.split()
    require({"ara", "ell", "hin", "kor", "rus", "ukr"} <= set(listed), "A language of Tesseract")


def drawn(lines, font_name=SANS):
    """What follows a bar is set at the right margin."""
    try:
        font = ImageFont.truetype(font_name, 28)
    except OSError:
        require(False, font_name)
    if any("\u0600" <= char < "\u0980" for char in "".join(lines)):
        require(features.check("raqm"), "FriBiDi, which Pillow needs to join letters,")
    image = Image.new("RGB", (640, 60 + 48 * len(lines)), "white")
    draw = ImageDraw.Draw(image)
    for row, line in enumerate(lines):
        left, _, right = line.partition("|")
        draw.text((30, 60 + 48 * row), left, "black", font, anchor="ls")
        draw.text((610, 60 + 48 * row), right, "black", font, anchor="rs")
    return image


def reading_of(reader, image):
    ((reading, _),) = reader.pages(saved(image))
    return reading


def text_of(lines):
    return "\n".join(lines).replace("|", "\n")


@pytest.mark.parametrize(
    ("lines", "font"),
    [
        pytest.param(RUSSIAN, SANS, id="Russian"),
        pytest.param(UKRAINIAN, SANS, id="Ukrainian"),
        pytest.param(GREEK, SANS, id="Greek"),
        pytest.param(ARABIC, SANS, id="Arabic"),
        pytest.param(KOREAN, "NanumGothic.ttf", id="Korean"),
        pytest.param(HINDI, "Lohit-Devanagari.ttf", id="Hindi"),
    ],
)
def test_the_script_is_found_and_read(packs, reader, lines, font):
    ((reading, image),) = reader.pages(saved(drawn(lines, font)), images=True)
    assert (reading.page.text, reading.page.reader, reading.holds) == (text_of(lines), "pp-ocr+tesseract", [])
    assert ink_outside_boxes(reading.page, image) < 0.1


@pytest.mark.parametrize("degrees", [90, 180])
def test_a_page_with_nothing_that_the_first_reader_knows_is_turned_upright(packs, reader, degrees):
    image = drawn(HINDI[:3], "Lohit-Devanagari.ttf").rotate(degrees, expand=True)
    assert reading_of(reader, image).page.text == text_of(HINDI[:3])


def test_latin_words_among_others_stay_latin(packs, reader):
    lines = [*RUSSIAN, "Спасибо за покупку", "Golden Grill House"]
    assert reading_of(reader, drawn(lines)).page.text == text_of(lines)


@pytest.mark.parametrize(
    "lines",
    [
        pytest.param(
            ["ТОРГ МАСТЕР", "КАССА|2", "СМЕНА|114", "САХАР|64.00", "МОЛОКО|89.90", "ИТОГ|153.90"],
            id="Russian",
        ),
        pytest.param(
            ["ΚΑΦΕ ΤΟ ΚΥΜΑ", "ΜΠΥΡΑ|4,00", "ΣΥΝΟΛΟ|4,00", "ΜΕΤΡΗΤΑ|5,00", "ΕΥΧΑΡΙΣΤΟΥΜΕ"], id="Greek"
        ),
    ],
)
def test_capitals_that_pass_for_latin_ones_are_noticed(packs, reader, lines):
    reading = reading_of(reader, drawn(lines, "DejaVuSansMono.ttf"))
    assert (squash(reading.page.text), reading.holds) == (squash(text_of(lines)), [])


def test_labels_in_two_scripts_keep_both(packs, reader):
    lines = [*GREEK, "Δωμάτιο / Room", "Σελίδα / Page", "Λογαριασμός / Account"]
    assert reading_of(reader, drawn(lines)).page.text == text_of(lines)


@pytest.mark.parametrize(
    "spoil",
    [
        pytest.param(lambda shades: shades * np.where(np.arange(640) < 200, 0.35, 1), id="half in shadow"),
        pytest.param(lambda shades: 255 - shades, id="light on dark"),
    ],
)
def test_another_script_is_read_whatever_the_paper(packs, reader, spoil):
    shades = spoil(np.asarray(drawn(RUSSIAN).convert("L")))
    page = reading_of(reader, Image.fromarray(shades.astype(np.uint8))).page
    assert page.text.split() == text_of(RUSSIAN).split()


def test_rules_of_asterisks_are_no_script(reader):
    rule = "*" * 34
    lines = [rule, ENGLISH[0], rule, ENGLISH[1], rule, ENGLISH[3], rule]
    reading = reading_of(reader, drawn(lines, "ipag.ttf"))
    assert (reading.page.reader, reading.holds) == ("pp-ocr", [])
    assert squash(reading.page.text) == squash(text_of(lines))


def test_a_spaced_heading_is_kept_on_a_japanese_page(reader):
    lines = ["あおかぜ食堂 新宿店", "領 収 書", "2024年3月12日", "お預り|5,000", "ありがとうございました"]
    image = drawn(lines, "ipag.ttf")
    page = reading_of(reader, image.resize((400, image.height * 3 // 4))).page
    assert len(squash(page.text)) == len(squash(text_of(lines)))


def test_a_russian_receipt_gives_its_fields(packs, reader):
    invoice = process(saved(drawn(RUSSIAN)), reader).extraction.invoice
    assert (invoice.seller.name, invoice.invoice.invoice_number) == (RUSSIAN[0], "4417")
    assert (invoice.invoice.invoice_date, invoice.totals.total) == ("2025-10-12", 615)


def test_japanese_needs_no_second_reader_and_loses_no_character(reader):
    lines = ["株式会社あおかぜ", "2018年10月12日", "消費税", "ありがとうございました"]
    page = reading_of(reader, drawn(lines, "ipag.ttf")).page
    assert (squash(page.text), page.reader) == (squash(text_of(lines)), "pp-ocr")


def test_an_unknown_script_holds_the_document(packs, reader):
    outcome = process(saved(drawn(GEORGIAN)), reader)
    assert outcome.extraction.holds[0].startswith("Much of a page could not be read. Its script")
    assert outcome.checks.needs_review
    assert "100.00" in outcome.text


def test_arabic_digits_hold_the_document(packs, reader):
    lines = [*ARABIC[:3], "المجموع ١٠٠", "الإجمالي ١١٥", "المدفوع ٢٠٠", "رقم الفاتورة ١٥١٠"]
    (hold,) = reading_of(reader, drawn(lines)).holds
    assert "Arabic or Devanagari digits" in hold


@pytest.mark.parametrize(
    ("languages", "cause"),
    [
        (None, "is not installed"),
        ("eng ara kor hin ell", "failed on a page"),
        ("eng", "has no data for the language rus, ara, kor, hin, ell"),
    ],
)
def test_without_a_working_tesseract_the_document_is_held_and_says_why(
    tmp_path, monkeypatch, languages, cause
):
    if languages:
        program = tmp_path / "tesseract"
        answers = f"--version) echo tesseract 5.3.0;; --list-langs) printf '%s\\n' {languages};;"
        program.write_text(f'#!/bin/sh\ncase "$1" in {answers} *) exit 3;; esac\n')
        program.chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    with Reader(1) as reader:
        outcome = process(saved(drawn([*RUSSIAN, "Спасибо за покупку"])), reader)
    reason = f"A page seems to be in a script other than Latin, and could not be read: Tesseract {cause}."
    assert (outcome.extraction.holds[0], outcome.readers) == (reason, ["pp-ocr"])
    assert "615.00" in outcome.text


def noisy(image):
    shades = np.asarray(image.convert("L").filter(ImageFilter.GaussianBlur(2)))
    noise = np.random.default_rng(1).normal(0, 90, shades.shape)
    return Image.fromarray(np.clip(shades + noise, 0, 255).astype(np.uint8))


@pytest.mark.parametrize(
    "spoil",
    [
        pytest.param(lambda image: image, id="clean"),
        pytest.param(lambda image: image.filter(ImageFilter.GaussianBlur(3.5)), id="blurred"),
        pytest.param(lambda image: image.reduce(5), id="tiny"),
        pytest.param(noisy, id="noisy"),
    ],
)
def test_a_poor_latin_page_is_not_taken_for_another_script(reader, spoil):
    reading = reading_of(reader, spoil(drawn(ENGLISH * 2)))
    assert (reading.page.reader, reading.holds) == ("pp-ocr", [])
