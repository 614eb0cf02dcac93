"""Words, dates, amounts and countries as tills around the world print them."""

import subprocess
import sys
import tomllib
from decimal import Decimal
from pathlib import Path

import pytest

from counterfoil import extraction
from counterfoil.extraction.finders.countries import find_country
from counterfoil.extraction.finders.damaged_dates import damaged_dates
from counterfoil.extraction.text.document_text import DocumentText
from counterfoil.extraction.text.folding import squash
from counterfoil.extraction.text.vocabulary import ALWAYS, phrases_of
from tests.extraction.typed import page

FILES = sorted((Path(extraction.__file__).parent / "languages").glob("*.toml"))
# The labels of a total, a tender and the change: all that a short receipt may have to be told by.
TILLS = {
    "bg": ("ОБЩА СУМА", "В БРОЙ", "РЕСТО"),
    "ca": ("Total", "Efectiu", "Canvi"),
    "cs": ("Celkem", "Hotově", "Vráceno"),
    "da": ("I alt", "Kontant", "Byttepenge"),
    "de": ("Summe", "Bar", "Rückgeld"),
    "el": ("ΣΥΝΟΛΟ", "ΜΕΤΡΗΤΑ", "ΡΕΣΤΑ"),
    "es": ("Total", "Efectivo", "Cambio"),
    "et": ("Kokku", "Sularaha", "Tagasi"),
    "fi": ("Yhteensä", "Käteinen", "Takaisin"),
    "fr": ("Total", "Espèces", "Rendu"),
    "hr": ("Ukupno", "Gotovina", "Povrat"),
    "hu": ("Összesen", "Készpénz", "Visszajáró"),
    "is": ("Samtals", "Reiðufé", "Til baka"),
    "it": ("Totale", "Contanti", "Resto"),
    "ja": ("合計", "お預り", "お釣り"),
    "ko": ("합 계", "현 금", "거스름돈"),
    "lt": ("Iš viso", "Grynaisiais", "Grąža"),
    "lv": ("Kopā", "Skaidra nauda", "Izdots"),
    "ms": ("Jumlah", "Tunai", "Kembali"),
    "nb": ("Totalt", "Kontant", "Vekslepenger"),
    "nl": ("Totaal", "Contant", "Wisselgeld"),
    "pl": ("Suma", "Gotówka", "Reszta"),
    "pt": ("Total", "Dinheiro", "Troco"),
    "ro": ("Total", "Numerar", "Rest"),
    "ru": ("ИТОГ", "НАЛИЧНЫМИ", "СДАЧА"),
    "sk": ("Spolu", "Hotovosť", "Výdavok"),
    "sl": ("Skupaj", "Gotovina", "Vračilo"),
    "sr": ("Укупно", "Готовина", "Повраћај"),
    "sv": ("Totalt", "Kontant", "Tillbaka"),
    "tr": ("TOPLAM", "NAKİT", "PARA ÜSTÜ"),
    "uk": ("СУМА", "ГОТІВКА", "РЕШТА"),
    "vi": ("Tổng cộng", "Tiền mặt", "Tiền thừa"),
    "zh": ("合计", "现金", "找零"),
}


def text_of(printed, language=None, **options):
    return DocumentText.read([page("\n".join([printed, *TILLS.get(language, ())]), **options)])


def tokens_of(printed, kind, language=None, **options):
    return [token for token in text_of(printed, language, **options).rows[0].tokens if token.kind == kind]


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_the_quick_reading_of_a_language_file_is_what_toml_says(path):
    listed = tomllib.loads(path.read_text("utf-8"))
    pairs = {(squash(phrase), sense) for sense in listed for phrase in listed[sense].split(",")}
    phrases = phrases_of(path.stem)
    assert set(phrases) == {phrase for phrase, _ in pairs} - {""}
    assert all(sense in phrases[phrase] for phrase, sense in pairs)
    assert set(listed) <= {sense for shared in ALWAYS for own in phrases_of(shared).values() for sense in own}


@pytest.mark.parametrize("language", TILLS)
def test_three_labels_tell_a_language(language):
    document = text_of("\n".join(f"{label:<20}40" for label in TILLS[language]))
    assert document.languages[0] == language
    for row, sense in zip(document.rows, ("total", "tender", "change"), strict=True):
        assert sense in row.senses


def test_foreign_dishes_do_not_change_the_language():
    dishes = "Cantina Verde\n40 Camino Alto\nPollo con mole\nCarne asada\nAgua fresca"
    assert text_of(f"{dishes}\nServer Ana\nSubtotal\nSales Tax\nTotal\nCash\nChange").languages == ()


@pytest.mark.parametrize(
    ("printed", "sense"),
    [
        ("本次消费合计", "total"),
        ("青石餐饮管理有限公司", "legal_form"),
        ("青石路18号", "street"),
        ("10%対象消費税額", "tax"),
        ("카드결제금액", "tender"),
        ("应付116.00", "due"),
    ],
)
def test_a_phrase_is_found_in_unspaced_text(printed, sense):
    assert sense in text_of(printed, "zh").rows[0].senses


@pytest.mark.parametrize(
    ("printed", "language", "sense"),
    [
        ("Tatal", None, "total"),
        ("UBTOTAL", None, "subtotal"),
        ("Arnount", None, "amount"),
        ("Descrlptlan", None, "description"),
        ("Tot ai", None, "total"),
        ("ТОТАL", None, "total"),
        ("Zu zahien", "de", "due"),
        ("Gesamtbetraq", "de", "grand"),
        ("Rechnunqsbetraq", "de", "grand"),
        ("ИTOГO", "ru", "total"),
        ("Ukupnu", "hr", "total"),
    ],
)
def test_a_garbled_label_is_mended(printed, language, sense):
    (token,) = tokens_of(printed, "word", language, reader="pp-ocr", confidence=0.8)
    assert sense in token.senses
    assert token.doubtful


@pytest.mark.parametrize(
    "word", ["Prime", "Spice", "Pollo", "Water", "Walter", "Today", "Orange", "Parking", "Destination", "Ost"]
)
def test_an_ordinary_word_is_not_mended_into_a_label(word):
    (token,) = tokens_of(word, "word", reader="pp-ocr", confidence=0.8)
    assert not token.senses


def test_a_typed_page_does_not_import_rapidfuzz():
    script = (
        "import sys; from tests.extraction.typed import page;"
        "from counterfoil.extraction.text.document_text import DocumentText;"
        "DocumentText.read([page('Tatal 4.00')]); print('rapidfuzz' in sys.modules)"
    )
    root = Path(__file__).parents[2]
    run = subprocess.run([sys.executable, "-c", script], cwd=root, capture_output=True, text=True, check=True)
    assert run.stdout.strip() == "False"


@pytest.mark.parametrize(
    ("printed", "language"),
    [
        ("令和5年11月23日", "ja"),
        ("R5.11.23", "ja"),
        ("2023年11月23日(木)14:33", "ja"),
        ("23년 11월 23일", "ko"),
        ("中華民國112年11月23日", "zh"),
        ("112/11/23 14:33", "zh"),
        ("23/11/2566", None),
        ("Ngày 23 tháng 11 năm 2023", "vi"),
        ("23.XI.2023", "pl"),
        ("23/11-23", "sv"),
        ("23/11 2023", "da"),
        ("2023. 11. 23. 14:33", "hu"),
        ("2023. gada 23. novembris", "lv"),
        ("2023Nov23", None),
        ("23rd day of November, 2023", None),
        ("23.11.2314:33", "de"),
    ],
)
def test_a_date(printed, language):
    assert [token.days[0].isoformat() for token in tokens_of(printed, "date", language)] == ["2023-11-23"]


@pytest.mark.parametrize(
    ("printed", "language", "day"),
    [
        ("23.11.2014:33", "de", "2020-11-23"),
        ("令和元年5月7日", "ja", "2019-05-07"),
        ("平成30年5月7日", "ja", "2018-05-07"),
        ("7. Mrz 2023", "de", "2023-03-07"),
        ("7 Agustus 2023", "ms", "2023-08-07"),
    ],
)
def test_other_dates(printed, language, day):
    assert [token.days[0].isoformat() for token in tokens_of(printed, "date", language)] == [day]


@pytest.mark.parametrize("printed", ["H30.13.2", "112/11/23", "2 x 2019", "1/2 20", "3/4-10/12"])
def test_what_is_no_date_on_an_english_page(printed):
    assert tokens_of(printed, "date") == []


@pytest.mark.parametrize("printed", ["004123.11.2023", "23.11.20230041", "00412023-11-23"])
def test_a_date_run_into_a_number_is_a_last_resort(printed):
    (token,) = damaged_dates(text_of(printed, reader="pp-ocr"))
    assert (token.days[0].isoformat(), token.doubtful) == ("2023-11-23", True)


@pytest.mark.parametrize(
    ("printed", "language", "value", "currency"),
    [
        ("Summe 12,-", "de", "12", ""),
        ("Totalt 1 250:-", "sv", "1250", ""),
        ("Totalt 12:50", "sv", "12.50", ""),
        ("ИТОГО 120-00", "ru", "120", ""),
        ("Total 12€50", "fr", "12.50", "EUR"),
        ("Rabatt 0,25-A", "de", "-0.25", ""),
        ("値引 △120円", "ja", "-120", "JPY"),
        ("합계 44.000원", "ko", "44000", "KRW"),
        ("合计 116元", "zh", "116", "¥"),
        ("Total Rp 25.000", "ms", "25000", "IDR"),
        ("Total 85.000đ", "vi", "85000", "VND"),
        ("Total KD 12.500", None, "12.5", "KWD"),
        ("Total Fr. 12.50", "de", "12.50", "CHF"),
        ("Total S/ 12.50", "es", "12.50", "PEN"),
        ("Ukupno 12,50 kn", "hr", "12.50", "HRK"),
        ("Összesen 1 250 Ft", "hu", "1250", "HUF"),
        ("Toplam 12,50 TL", "tr", "12.50", "TRY"),
        ("Viso 12,50 Eur", "lt", "12.50", "EUR"),
        ("Общо 12.50 лв.", "bg", "12.50", "BGN"),
        ("Итого 120.50 р.", "ru", "120.50", "RUB"),
        ("Total 12.50 د.إ", None, "12.50", "AED"),
        ("Total 12.50 د.أ", None, "12.50", "JOD"),
    ],
)
def test_an_amount(printed, language, value, currency):
    (token,) = tokens_of(printed, "number", language)
    assert (token.value, token.currency, token.doubtful) == (Decimal(value), currency, False)
    assert token.is_money


@pytest.mark.parametrize("printed", ["2023-11-23 12:50", "Kl. 12:50", "Öppet 10:00 - 18:00"])
def test_a_swedish_time_is_no_amount(printed):
    assert tokens_of(printed, "number", "sv") == []


@pytest.mark.parametrize(("printed", "language"), [("Fr. 23.11.2023", "de"), ("Lei 12.741/2012", "pt")])
def test_a_word_that_is_a_sign_elsewhere(printed, language):
    assert tokens_of(printed, "currency", language) == []


@pytest.mark.parametrize(
    ("printed", "country"),
    [
        ("UID ATU12345678", "AT"),
        ("CHE-123.456.789 MWST", "CH"),
        ("Org.nr 556123-4567", "SE"),
        ("C.U.I.T. 30-12345678-1", "AR"),
        ("P. IVA 01234567890", "IT"),
        ("TOPKDV *1,20", "TR"),
        ("上海市青石路18号", "CN"),
        ("〒100-0001", "JP"),
        ("사업자번호 123-45-67890", "KR"),
        ("Tel. 00372 555 0142", "EE"),
        ("Fairview, Ca. 95123", "US"),
        ("Fairview, Ohio", "US"),
    ],
)
def test_a_country(printed, country):
    document = text_of(printed)
    assert find_country(document, document.cells).value == country


@pytest.mark.parametrize("printed", ["Cheese nip", "Cep mushrooms", "Kra pao"])
def test_initials_in_small_letters_tell_no_country(printed):
    document = text_of(printed)
    assert find_country(document, document.cells) is None
