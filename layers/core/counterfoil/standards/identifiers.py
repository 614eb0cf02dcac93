"""Bank and tax identifiers that carry their own check. Spaces, dots, hyphens and letter case are ignored."""

import re
from importlib import import_module

# Countries whose VAT numbers are written with a prefix. Elsewhere two leading letters are part of the
# number: a Mexican RFC that starts with `DE` is not German.
_VAT_PREFIXES = {
    prefix: {"EL": "GR", "XI": "GB"}.get(prefix, prefix)
    for prefix in re.findall(
        "[A-Z]{2}",
        "AT BE BG CH CY CZ DE DK EE EL ES FI FR GB GR HR HU IE IT LT LU LV MT NL NO PL PT RO SE SI SK XI",
    )
}
_PREFIXED_VAT_ID = re.compile(r"([A-Z]{2})(?:[A-Z]?[0-9]|(?<=FR)[A-Z]{2}[0-9]{9}$|(?<=GB)(?:GD|HA)[0-9])")
_NATIONAL_TAX_IDS = {"MX": ("rfc", (12, 13)), "BR": ("cnpj", (14,)), "PL": ("nip", (10,))}
"""Numbers that are printed with no prefix: python-stdnum's name for each, and its lengths."""


def compact(text: str) -> str:
    """An identifier without its spacing and punctuation, in capitals: the form to compare."""
    return re.sub(r"[\W_]", "", text).upper()


def is_iban(text: str) -> bool:
    """Whether this has its country's IBAN layout and the right check digits."""
    from stdnum import iban

    # National checks need bank lists that go out of date.
    return iban.is_valid(compact(text), check_country=False)


def is_bic(text: str) -> bool:
    """Whether this has the shape of a BIC, with a real country. A BIC has no check digit."""
    from stdnum import bic

    return bic.is_valid(compact(text))


def vat_country(text: str) -> str:
    """The ISO 3166 country of a prefixed European VAT id (`EL…` gives `GR`), or ""."""
    number = compact(text)
    match = _PREFIXED_VAT_ID.match(number)
    if not match or (_is_rfc(number) and not _passes_vat_check(number)):
        return ""
    return _VAT_PREFIXES.get(match[1], "")


def is_vat_id(text: str) -> bool | None:
    """Whether a prefixed European VAT id passes its country's check. None for any other tax number."""
    return _passes_vat_check(compact(text)) if vat_country(text) else None


def is_tax_id(text: str, country: str) -> bool | None:
    """Whether a party's tax id passes its check. None for a number of a kind that is not known here."""
    name, lengths = _NATIONAL_TAX_IDS.get(country, ("", ()))
    # An RFC may hold an ampersand.
    number = re.sub(r"[^\w&]", "", text).upper()
    if len(number) not in lengths or vat_country(text):
        return is_vat_id(text)
    return bool(import_module(f"stdnum.{country.lower()}.{name}").is_valid(number))


def _is_rfc(number: str) -> bool:
    """By its form and its date. Not by its check character, which is wrong in some that were issued."""
    if len(number) not in (12, 13) or not number[2].isalpha():
        return False
    from stdnum.mx import rfc

    return rfc.is_valid(number)


def _passes_vat_check(number: str) -> bool:
    from stdnum import vatin

    # Swiss and Norwegian numbers are often printed without the suffix that marks them as VAT numbers.
    suffix = {"CH": "MWST", "NO": "MVA"}.get(number[:2], "") if number[-1].isdigit() else ""
    return number[:2] in _VAT_PREFIXES and vatin.is_valid(number + suffix)
