"""Values that must have a certain form or check digit."""

import re
from collections.abc import Callable, Iterator

from counterfoil.standards import gst
from counterfoil.standards.identifiers import is_iban, is_tax_id
from counterfoil.validation.facts import Facts, parse_date
from counterfoil.validation.rule import Finding, Rule, Test

INVALID = "has invalid format"


def _form(path: str, fits: Callable[[str], object], expected: str, fault: str = INVALID) -> Test:
    def test(facts: Facts) -> Iterator[Finding]:
        if text := facts.text(path):
            yield Finding(path, bool(fits(text)), expected, text, fault)

    return test


def _pattern(path: str, pattern: str | re.Pattern[str], expected: str) -> Test:
    return _form(path, re.compile(pattern).fullmatch, expected)


def _date(path: str) -> Test:
    return _form(path, parse_date, "a real date, as YYYY-MM-DD", "is not a real date")


def _is_currency(code: str) -> bool:
    from babel.core import get_global

    return code in get_global("all_currencies")


def _tax_id(party: str) -> Test:
    def test(facts: Facts) -> Iterator[Finding]:
        path = f"{party}.tax_id"
        text = facts.text(path)
        if (valid := is_tax_id(text, facts.text(f"{party}.country"))) is not None:
            yield Finding(path, valid, "a VAT id with valid check digits", text, "fails its country's check")

    return test


def _gstin(path: str) -> Test:
    def test(facts: Facts) -> Iterator[Finding]:
        text = facts.text(path)
        shaped = gst.GSTIN.fullmatch(text) and text[:2] in gst.STATES
        fault = "has a wrong check digit" if shaped else INVALID
        yield from _form(path, gst.is_gstin, "15-character GSTIN with its check digit", fault)(facts)

    return test


def _state_code(path: str) -> Test:
    return _form(path, lambda code: code in gst.STATES, "2-digit GST state code", "is not a GST state code")


def _pan(path: str) -> Test:
    return _pattern(path, gst.PAN, "5 letters, 4 digits, a letter")


def _hsn_codes(facts: Facts) -> Iterator[Finding]:
    # The tariff itself prints its codes in groups, as `8471 30 10`.
    for line in facts.lines:
        yield from _pattern(line.path("hsn_sac_code"), r"[0-9]{4}([ .]?[0-9]){0,4}", "4-8 digit code")(facts)


_CURRENCY = _form("invoice.currency", _is_currency, "ISO 4217 code", "is not an ISO 4217 code")
_IBAN = _form("payment.iban", is_iban, "an IBAN with valid check digits", "fails its check")
_IFSC = _pattern("payment.ifsc_code", gst.IFSC, "4 letters, 0, 6 letters or digits")
_ACCOUNT = _pattern("payment.account_number", r"([0-9][ -]?){9,18}", "9-18 digits")
_NUMBER = _pattern("invoice.invoice_number", r"[A-Za-z0-9/-]{1,16}", "up to 16 letters, digits, - or /")

RULES = [
    Rule("Format: Invoice Date", "error", _date("invoice.invoice_date")),
    Rule("Format: Due Date", "warning", _date("invoice.due_date")),
    Rule("Format: Currency", "warning", _CURRENCY),
    Rule("Format: IBAN", "warning", _IBAN),
    Rule("Format: Seller VAT ID", "warning", _tax_id("seller")),
    Rule("Format: Buyer VAT ID", "warning", _tax_id("buyer")),
    Rule("Format: Seller GSTIN", "error", _gstin("seller.gstin"), reconciles=True, gst=True),
    Rule("Format: Buyer GSTIN", "error", _gstin("buyer.gstin"), reconciles=True, gst=True),
    Rule("Format: Seller State Code", "error", _state_code("seller.state_code"), reconciles=True, gst=True),
    Rule("Format: Buyer State Code", "error", _state_code("buyer.state_code"), reconciles=True, gst=True),
    Rule("Format: Seller PAN", "error", _pan("seller.pan"), gst=True),
    Rule("Format: Buyer PAN", "error", _pan("buyer.pan"), gst=True),
    Rule("Format: IRN", "error", _pattern("invoice.irn", gst.IRN, "64 hexadecimal digits"), gst=True),
    Rule("Format: IFSC Code", "warning", _IFSC, gst=True),
    Rule("Format: Account Number", "warning", _ACCOUNT, gst=True),
    Rule("Format: HSN/SAC Code", "warning", _hsn_codes, gst=True),
    Rule("Format: Invoice Number", "warning", _NUMBER, gst=True),
]
