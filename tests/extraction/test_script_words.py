"""The words and dates of languages that are not written in Latin letters."""

import pytest

from counterfoil.extraction.text.folding import fold, squash
from tests.extraction.typed import read

RECEIPTS = {
    "ru": (
        "ООО «Ветер»",
        "Кассовый чек №",
        "12 октября 2025 г.",
        "ИТОГО",
        "в т.ч. НДС",
        "Наличными",
        "Сдача",
    ),
    "uk": ("ТОВ «Вітер»", "Фіскальний чек №", "12 жовтня 2025", "До сплати", "ПДВ", "Готівка", "Решта"),
    "el": ("Άνεμος ΕΠΕ", "Αριθμός απόδειξης", "12 Οκτωβρίου 2025", "ΣΥΝΟΛΟ", "ΦΠΑ", "Μετρητά", "Ρέστα"),
    "ko": ("주식회사 바람", "영수증 번호", "2025년 10월 12일", "합 계", "부가세", "받은금액", "거스름돈"),
    "ar": ("شركة الرياح", "رقم الفاتورة", "١٢ أكتوبر ٢٠٢٥", "الاجمالى", "الضريبة", "نقدا", "الباقي"),
    "hi": ("हवा भंडार", "रसीद संख्या", "12 अक्टूबर 2025", "कुल राशि", "जीएसटी", "नकद", "वापसी"),
}


@pytest.mark.parametrize("language", RECEIPTS)
def test_a_receipt(language):
    seller, number, day, *labels = RECEIPTS[language]
    amounts = ("600.00", "100.00", "1000.00", "400.00")
    sums = [f"{label:<24}{amount:>8}" for label, amount in zip(labels, amounts, strict=True)]
    invoice = read("\n".join([f"^{seller}", f"{number} 4417", day, "", *sums])).invoice
    header, totals = invoice.invoice, invoice.totals
    assert (invoice.seller.name, header.invoice_number, header.invoice_date) == (seller, "4417", "2025-10-12")
    assert (totals.total, totals.tax) == (600, 100)


@pytest.mark.parametrize(("one", "other"), [("합계", "할강"), ("कुल", "कल"), ("कर", "कार")])
def test_folding_keeps_words_apart_whose_vowels_differ(one, other):
    assert squash(one) != squash(other)
    assert len(fold(one)) == len(one)


@pytest.mark.parametrize(("one", "other"), [("СЧЁТ", "счет"), ("الإجمالي", "الاجمالى"), ("١٢٫٥٠", "12.50")])
def test_folding_makes_one_of_two_spellings(one, other):
    assert fold(one) == fold(other)
