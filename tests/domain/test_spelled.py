from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from counterfoil.domain.invoice.spelled import in_figures, parse_amount_in_words


@pytest.mark.parametrize(
    ("text", "amount"),
    [
        ("Two Lakh Eighty Nine Thousand One Hundred Rupees Only", "289100"),
        ("RupeesTwoLakhEightyNineThousandOneHundredOnly", "289100"),
        ("INR Sev en Thou sand Six Only", "7006"),
        ("Indian Rupee Forty-Two and Seventy-Five Paise Only", "42.75"),
        ("Rupees One Hundred and Fifty Only", "150"),
        ("Rupees One Hundred and Fifty Paise Only", "100.50"),
        ("One Hundred and Five Rupees Five Paisa", "105.05"),
        ("Rs. Ten & Paise Fifty only/-", "10.50"),
        ("Nine Rupees and Zero Paise", "9"),
        ("One Thousand Two Hundred Crores Three Lacs", "12000300000"),
        ("Amount in words: ₹ Eighteen Thousand, Ninty only", "18090"),
        ("Twelve hundred dollars and 05/100", "1200.05"),
        ("One million two hundred thousand US dollars and one cent", "1200000.01"),
        ("Sixty point five", "60.50"),
        ("Sixty point twenty five", "60.25"),
        ("Ringgit Malaysia Seventeen and Sen Forty Only", "17.40"),
        ("MIL CIENTO SESENTA PESOS 00/100 M.N.", "1160"),
        ("Son: veintidós mil quinientos treinta y un pesos con cuarenta y dos centavos", "22531.42"),
    ],
)
def test_amounts_as_invoices_spell_them(text, amount):
    assert parse_amount_in_words(text) == Decimal(amount)


@pytest.mark.parametrize(
    "text",
    [
        "",
        "Rupees Only",
        "Two Thousnd Five Hundred",
        "Five Twenty",
        "Twenty Eleven",
        "Two Thousand Three Thousand",
        "Two Thousand 500",
        "Rupees Twenty Five Paise",
        "Ten Rupees and Two Hundred Paise",
        "Payment due in thirty days",
    ],
)
def test_doubtful_words_give_nothing(text):
    assert parse_amount_in_words(text) is None


SMALL = "one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen"
TENS = "twenty thirty forty fifty sixty seventy eighty ninety"


def spell(number):
    for scale, word in ((10**7, "crore"), (10**5, "lakh"), (1000, "thousand"), (100, "hundred")):
        if number >= scale:
            return spell(number // scale) + word + spell(number % scale)
    if number >= 20:
        return TENS.split()[number // 10 - 2] + spell(number % 10)
    return ["", *SMALL.split(), "seventeen", "eighteen", "nineteen"][number]


@settings(derandomize=True, max_examples=150, deadline=None)
@given(st.integers(1, 10**10), st.integers(1, 99))
def test_any_amount_survives_the_loss_of_every_space(rupees, paise):
    text = f"rupees{spell(rupees)}and{spell(paise)}paiseonly"
    assert parse_amount_in_words(text) == rupees + Decimal(paise) / 100


@pytest.mark.parametrize(
    ("amount", "text"), [("1E+3", "1000.00"), ("-0", "0.00"), ("12.5000", "12.50"), ("-0.125", "-0.125")]
)
def test_an_amount_has_one_spelling_in_figures(amount, text):
    assert in_figures(Decimal(amount)) == text
