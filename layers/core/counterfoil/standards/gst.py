"""Facts of India's Goods and Services Tax: GSTINs, states, rates and invoice reference numbers."""

import hashlib
import re
from datetime import date
from decimal import Decimal

from stdnum import luhn

STATES = {
    "01": "Jammu and Kashmir",
    "02": "Himachal Pradesh",
    "03": "Punjab",
    "04": "Chandigarh",
    "05": "Uttarakhand",
    "06": "Haryana",
    "07": "Delhi",
    "08": "Rajasthan",
    "09": "Uttar Pradesh",
    "10": "Bihar",
    "11": "Sikkim",
    "12": "Arunachal Pradesh",
    "13": "Nagaland",
    "14": "Manipur",
    "15": "Mizoram",
    "16": "Tripura",
    "17": "Meghalaya",
    "18": "Assam",
    "19": "West Bengal",
    "20": "Jharkhand",
    "21": "Odisha",
    "22": "Chhattisgarh",
    "23": "Madhya Pradesh",
    "24": "Gujarat",
    "25": "Daman and Diu",
    "26": "Dadra and Nagar Haveli and Daman and Diu",
    "27": "Maharashtra",
    "28": "Andhra Pradesh",
    "29": "Karnataka",
    "30": "Goa",
    "31": "Lakshadweep",
    "32": "Kerala",
    "33": "Tamil Nadu",
    "34": "Puducherry",
    "35": "Andaman and Nicobar Islands",
    "36": "Telangana",
    "37": "Andhra Pradesh",
    "38": "Ladakh",
    "96": "Other Country",
    "97": "Other Territory",
    "99": "Centre Jurisdiction",
}
ABROAD = "96"

# Codes that were retired when a state was split or merged, and the code that took over.
_SUCCESSORS = {"25": "26", "28": "37"}
_OTHER_NAMES = {
    "Andaman and Nicobar": "35",
    "Chattisgarh": "22",
    "Dadra and Nagar Haveli": "26",
    "Foreign Country": ABROAD,
    "NCT of Delhi": "07",
    "New Delhi": "07",
    "Orissa": "21",
    "Other Countries": ABROAD,
    "Outside India": ABROAD,
    "Pondicherry": "34",
    "Uttaranchal": "05",
}

GSTIN = re.compile(r"[0-9]{2}[A-Z]{4}[A-Z0-9][0-9]{4}[A-Z][0-9A-Z]{3}")
"""The shape alone. Tax deductors have a TAN (4 letters, 5 digits, a letter) where others have a PAN."""
PAN = re.compile(r"[A-Z]{5}[0-9]{4}[A-Z]")
IFSC = re.compile(r"[A-Z]{4}0[A-Z0-9]{6}")
IRN = re.compile(r"[0-9a-fA-F]{64}")

DOCUMENT_TYPES = {"INV": "tax_invoice", "CRN": "credit_note", "DBN": "debit_note"}
"""The e-invoice portal's document types, as invoice types."""

_BASE_36 = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"
_RATES = frozenset(map(Decimal, ("0", "0.1", "0.25", "1", "1.5", "3", "5", "6", "7.5", "12", "18", "28")))
_REFORM = date(2025, 9, 22)


def _letters(name: str) -> str:
    return re.sub(r"[^a-z]", "", name.casefold().replace("&", "and"))


_CODES = {_letters(name): code for code, name in STATES.items()} | {
    _letters(name): code for name, code in _OTHER_NAMES.items()
}


def is_gstin(text: str) -> bool:
    """Whether this is a GSTIN: the shape, a known state and the check character."""
    # stdnum's own GSTIN check rejects the valid state codes 38, 97 and 99.
    return bool(GSTIN.fullmatch(text)) and text[:2] in STATES and luhn.is_valid(text, _BASE_36)


def state_name(code: str) -> str:
    """The state's name, or "" for an unknown code."""
    return STATES.get(code.strip().zfill(2), "")


def state_code(name: str) -> str:
    """The state's two-digit code, or "". Case, spacing, digits and punctuation in the name are ignored."""
    return _CODES.get(_letters(name), "")


def place_code(place: str) -> str:
    """The state code of a place of supply: `Goa`, `30`, `30-GA`, `Goa (30)` or `Panaji, Goa`; else ""."""
    if named := state_code(place):
        return named
    numbers = re.findall(r"(?<![0-9])[0-9]{1,2}(?![0-9])", place)
    names = {state_code(part) for part in re.split(r"[,(/:-]", place)} - {""}
    if len(names) == 1:
        return names.pop()
    return str(numbers[0]).zfill(2) if len(numbers) == 1 and state_name(numbers[0]) else ""


def same_state(code: str, other: str) -> bool:
    """Whether two codes name one state, allowing for retired codes."""
    return _SUCCESSORS.get(code, code) == _SUCCESSORS.get(other, other)


def known_rates(day: date | None) -> frozenset[Decimal]:
    """The total GST rates in force on a day, or on any day when it is unknown."""
    return _RATES if day and day < _REFORM else _RATES | {Decimal(40)}


def financial_year(day: date) -> str:
    """India's April-to-March year, as `2022-23`."""
    start = day.year if day.month >= 4 else day.year - 1
    return f"{start}-{(start + 1) % 100:02d}"


def irn_candidates(seller_gstin: str, invoice_date: date, invoice_type: str, number: str) -> list[str]:
    """The IRNs that the portal could have given. Since June 2025 it upper-cases the number first."""
    kind = next((code for code, name in DOCUMENT_TYPES.items() if name == invoice_type), "INV")
    prefix = f"{seller_gstin}{financial_year(invoice_date)}{kind}"
    spellings = dict.fromkeys((number, number.upper()))
    return [hashlib.sha256(f"{prefix}{spelling}".encode()).hexdigest() for spelling in spellings]
