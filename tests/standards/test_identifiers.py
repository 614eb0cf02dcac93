import pytest

from counterfoil.standards.identifiers import is_bic, is_iban, is_tax_id, is_vat_id, vat_country


def test_an_iban_is_known_by_its_check_digits():
    assert is_iban("de89 3704 0044 0532 0130 00")
    assert not is_iban("DE89 3704 0044 0532 0130 01")
    assert not is_iban("")


def test_a_bic_needs_a_real_country():
    assert is_bic("ABCD DE FF XXX")
    assert not is_bic("ABCDQQFF")


@pytest.mark.parametrize(
    ("text", "country", "verdict"),
    [
        ("DE 136 695 976", "DE", True),
        ("DE136695977", "DE", False),
        ("ATU13585627", "AT", True),
        ("EL094259216", "GR", True),
        ("FR 40 303 265 045", "FR", True),
        ("CHE-107.787.577", "CH", True),
        ("CHE-107.787.577 TVA", "CH", True),
        ("NO 995 525 828", "NO", True),
        ("ESB58378431", "ES", True),
        ("201/113/40209", "", None),
        ("DEM010203AB1", "", None),
        ("DELIVERY", "", None),
        ("", "", None),
    ],
)
def test_only_a_prefixed_vat_id_is_checked(text, country, verdict):
    assert (vat_country(text), is_vat_id(text)) == (country, verdict)


@pytest.mark.parametrize(
    ("text", "country", "verdict"),
    [
        ("16.727.230/0001-97", "BR", True),
        ("16.727.230/0001-98", "BR", False),
        ("390.533.447-05", "BR", None),
        ("856-734-62-15", "PL", True),
        ("856-734-62-16", "PL", False),
        ("PL8567346215", "PL", True),
        ("MAB-930714-8T4", "MX", True),
        ("P&G851223B24", "MX", True),
        ("XAXX010101000", "MX", True),
        ("DEM010203AB1", "MX", True),
        ("MAB9313148T4", "MX", False),
        ("856-734-62-16", "US", None),
        ("DE136695977", "MX", False),
    ],
)
def test_a_national_tax_id_is_checked_in_its_own_country(text, country, verdict):
    assert is_tax_id(text, country) is verdict
