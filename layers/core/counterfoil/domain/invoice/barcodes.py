"""What the QR codes on invoices say: GST e-invoice, UPI, EPC (SEPA), Swiss QR-bill and Mexican CFDI."""

import base64
import json
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from urllib.parse import unquote, unquote_plus

from counterfoil.standards.gst import DOCUMENT_TYPES
from counterfoil.standards.identifiers import compact, is_bic, is_iban

PAYMENT_KINDS = frozenset({"upi", "epc", "swiss"})
"""Codes that ask for a payment. Their amount is what is due, and their payee may trade under another name."""


@dataclass(frozen=True)
class CodePayload:
    kind: str
    """`gst`, `upi`, `epc`, `swiss` or `cfdi`."""
    fields: dict[str, str | Decimal]
    """Keyed by invoice field path. What the code leaves empty is left out."""


Fields = Mapping[str, str | Decimal | None]


def decode(text: str) -> CodePayload | None:
    """The invoice fields in a QR code's text, or None for any other code."""
    text = text.lstrip("\ufeff").strip()
    for kind, read in _READERS.items():
        if found := read(text):
            return CodePayload(kind, {path: value for path, value in found.items() if value})
    return None


def _amount(text: str) -> Decimal | None:
    if not re.fullmatch(r"[0-9]{1,20}(\.[0-9]{0,6})?", text):
        return None
    amount = Decimal(text)
    cents = amount.quantize(Decimal("0.01"))
    return cents if cents == amount else amount


def _iso_date(year: str, month: str, day: str) -> str:
    try:
        return date(int(year), int(month), int(day)).isoformat()
    except ValueError:
        return ""


def _day_first_date(text: str) -> str:
    match = re.fullmatch(r"([0-9]{1,2})[/-]([0-9]{1,2})[/-]([0-9]{4})", text)
    return _iso_date(match[3], match[2], match[1]) if match else ""


def _query(text: str, unescape: Callable[[str], str]) -> dict[str, str]:
    pairs = re.findall(r"[?&](?:amp;)?(\w+)=(.*?)(?=&(?:amp;)?\w+=|&?$)", text)
    return {key.lower(): unescape(value).strip() for key, value in pairs}


def _gst(text: str) -> Fields | None:
    """The portal's signed JWT. The signature is not checked, so it shows agreement, not authenticity."""
    match = re.fullmatch(r"[\w-]+\.([\w-]+)\.[\w-]*", text, re.ASCII)
    if not match:
        return None
    try:
        data = json.loads(base64.urlsafe_b64decode(match[1] + "=="), parse_float=str)["data"]
        data = json.loads(data, parse_float=str) if isinstance(data, str) else data
        claims = {key: str(value).strip() for key, value in data.items() if value is not None}
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        return None
    if "SellerGstin" not in claims:
        return None
    buyer = claims.get("BuyerGstin", "")
    return {
        "seller.gstin": claims["SellerGstin"],
        "buyer.gstin": "" if buyer == "URP" else buyer,  # an unregistered person, as on an export
        "invoice.invoice_number": claims.get("DocNo"),
        "invoice.invoice_type": DOCUMENT_TYPES.get(claims.get("DocTyp", "")),
        "invoice.invoice_date": _day_first_date(claims.get("DocDt", "")),
        "invoice.irn": claims.get("Irn", "").lower(),
        "totals.total": _amount(claims.get("TotInvVal", "")),
    }


def _upi(text: str) -> Fields | None:
    if not text.lower().startswith("upi://pay"):
        return None
    query = _query(text, unquote)
    return {
        "seller.name": _query(text, unquote_plus).get("pn"),
        "seller.gstin": query.get("gstin", "").upper(),
        "invoice.invoice_number": query.get("invoiceno"),
        "invoice.currency": query.get("cu", "").upper() or "INR",
        "totals.amount_due": _amount(query.get("am", "")),
    }


def _rows(text: str, count: int) -> list[str]:
    rows = [row.strip() for row in re.split(r"\r\n|\n|\r", text)]
    return rows + [""] * (count - len(rows))


def _epc(text: str) -> Fields | None:
    rows = _rows(text, 8)
    if rows[0] != "BCD" or not is_iban(rows[6]):
        return None
    currency = rows[7][:3] if rows[7][:3].isalpha() else ""
    return {
        "payment.bic": compact(rows[4]) if is_bic(rows[4]) else "",
        "seller.name": rows[5],
        "payment.iban": compact(rows[6]),
        "invoice.currency": currency.upper(),
        "totals.amount_due": _amount(rows[7].removeprefix(currency)),
    }


def _swiss_party(party: str, rows: list[str]) -> Fields:
    _, name, street, building, postcode, town, country = rows
    joint = " " if rows[0] == "S" else ", "  # otherwise the two rows are free address lines
    parts = (joint.join(filter(None, (street, building))), f"{postcode} {town}".strip())
    return {
        f"{party}.name": name,
        f"{party}.address": ", ".join(filter(None, parts)),
        f"{party}.country": country.upper(),
    }


def _swiss_billing(text: str) -> Fields:
    """Swico's billing information: `//S1/10/number/11/YYMMDD/30/UID`, with `\\/` for a slash in a value."""
    if not text.startswith("//S1/"):
        return {}
    parts = [part.replace("\\/", "/") for part in re.split(r"(?<!\\)/", text.removeprefix("//S1/"))]
    tags = dict(zip(parts[::2], parts[1::2], strict=False))
    day = tags.get("11", "")
    return {
        "invoice.invoice_number": tags.get("10"),
        "invoice.invoice_date": _iso_date(f"20{day[:2]}", day[2:4], day[4:]) if len(day) == 6 else "",
        "seller.tax_id": f"CHE{tags['30']}" if tags.get("30") else "",
    }


def _swiss(text: str) -> Fields | None:
    rows = _rows(text, 32)
    if rows[0] != "SPC" or not is_iban(rows[3]):
        return None
    return {
        "payment.iban": compact(rows[3]),
        **_swiss_party("seller", rows[4:11]),
        "totals.amount_due": _amount(rows[18]),
        "invoice.currency": rows[19].upper(),
        **_swiss_party("buyer", rows[20:27]),
        **_swiss_billing(rows[31]),
    }


def _cfdi(text: str) -> Fields | None:
    """The tax authority's look-up link. Its `id` is the stamp's UUID, which is not the invoice number."""
    query = _query(text, unquote)
    if not {"id", "re", "rr", "tt"} <= query.keys():
        return None
    return {
        "seller.tax_id": query["re"].upper().replace("&AMP;", "&"),
        "seller.country": "MX",
        "buyer.tax_id": query["rr"].upper().replace("&AMP;", "&"),
        "totals.total": _amount(query["tt"]),
    }


_READERS: dict[str, Callable[[str], Fields | None]] = {
    "gst": _gst,
    "upi": _upi,
    "epc": _epc,
    "swiss": _swiss,
    "cfdi": _cfdi,
}
