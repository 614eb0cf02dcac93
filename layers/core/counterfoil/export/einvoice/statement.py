"""All that the CII and UBL writers need, settled once."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cache, cached_property

from counterfoil.domain.invoice.model import FilledLine, Invoice, Party
from counterfoil.domain.invoice.paths import leaves
from counterfoil.domain.invoice.spelled import in_figures
from counterfoil.export.einvoice.amounts import restate
from counterfoil.export.einvoice.model import Group, Tax
from counterfoil.export.einvoice.units import ONE, unit_code
from counterfoil.export.plain import iso_date, one_line, with_clean_text
from counterfoil.standards import en16931
from counterfoil.standards.identifiers import compact, vat_country

_POSTCODE_AND_CITY = re.compile(r"(?:(.+), )?([0-9]{4,6}|[0-9]{4} [A-Z]{2}) ([^\d,]+)")
# CLDR has these regions beside those of ISO 3166.
_NOT_COUNTRIES = "AC CP CQ DG EA EU EZ IC QO TA UN XA XB XK ZZ"
_WITHOUT_REASON = (en16931.STANDARD_RATE, en16931.ZERO_RATE, "L", "M")


@dataclass(frozen=True)
class Trader:
    name: str
    street: str
    postcode: str
    city: str
    state: str
    country: str
    vat_id: str
    """With its country's prefix."""
    tax_number: str
    """Any other, such as a GSTIN."""


class Statement:
    def __init__(self, read: Invoice, custom: Mapping[str, str] | None = None) -> None:
        """`custom` is the values of custom fields, by their labels."""
        self.invoice = invoice = with_clean_text(read)
        self._custom = custom or {}
        self.header = header = invoice.invoice
        self.type_code = en16931.TYPE_CODES.get(header.invoice_type, en16931.TYPE_CODES["invoice"])
        self.issued: date | None = iso_date(header.invoice_date)
        self.due: date | None = iso_date(header.due_date)
        self.currency = header.currency.upper() if re.fullmatch("[A-Za-z]{3}", header.currency) else ""
        self.seller, self.buyer = _trader(invoice.seller), _trader(invoice.buyer)
        self.amounts = restate(invoice)
        payment = invoice.payment
        self.iban = compact(payment.iban)
        self.account = self.iban or payment.account_number
        self.bank = (payment.bic or payment.ifsc_code) if self.account else ""

    @cached_property
    def notes(self) -> list[str]:
        """The invoice's own notes, then the fields that have no element."""
        sums, values = self.amounts.sums, dict(leaves(self.invoice))
        is_category = any(group.tax.category == en16931.REVERSE_CHARGE for group in self.amounts.groups)
        has_element = {
            "invoice.invoice_type": self.header.invoice_type != "receipt",
            "invoice.reverse_charge": is_category,
            "buyer.tax_id": bool(self.buyer.vat_id),
            "payment.account_number": self.account == self.invoice.payment.account_number,
            "payment.ifsc_code": self.bank == self.invoice.payment.ifsc_code,
        }
        notes = {
            label: values[path] for path, label in en16931.NOTE_LABELS.items() if not has_element.get(path)
        }
        names = {re.sub("^(C|S|I|UT)GST$", "GST", row.name) for row in self.invoice.tax_breakdown}
        if len(names) == 1 and names != {"VAT"}:
            notes[en16931.TAX_NAME_LABEL] = names.pop()
        if sums.gross is not None and sums.gross != self.invoice.totals.total and sums.rounding:
            notes[en16931.ROUNDED_TOTAL_LABEL] = sums.gross + sums.rounding
        labelled = [f"{label}: {_spelled(value)}" for label, value in notes.items() if value]
        custom = [f"{label}: {one_line(text)}" for label, text in self._custom.items()]
        return list(filter(None, [self.invoice.notes, *labelled, *custom]))


def unit_of(item: FilledLine) -> str:
    return unit_code(item.unit) or ONE


def attributes_of(item: FilledLine) -> list[tuple[str, str]]:
    values = dict(item) | ({"unit": ""} if item.unit == unit_of(item) else {})
    return [
        (label, _spelled(values[name])) for name, label in en16931.ATTRIBUTE_LABELS.items() if values[name]
    ]


def rate_of(tax: Tax) -> Decimal | None:
    return None if tax.category == en16931.NOT_SUBJECT else tax.rate


def reason_of(group: Group) -> str:
    if group.tax.category in _WITHOUT_REASON:
        return ""
    return group.reason or ("Reverse charge" if group.tax.category == en16931.REVERSE_CHARGE else "")


def _spelled(value: str | Decimal | bool) -> str:
    return in_figures(value) if isinstance(value, Decimal) else "yes" if value is True else str(value)


def _trader(party: Party) -> Trader:
    match = _POSTCODE_AND_CITY.fullmatch(party.address)
    street, postcode, city = match.groups("") if match else (party.address, "", "")
    vat_id = compact(party.tax_id) if vat_country(party.tax_id) else ""
    country = (
        party.country.upper()
        or vat_country(party.tax_id)
        or ("IN" if party.gstin or party.state_code else "")
    )
    tax_number = party.gstin if vat_id else party.tax_id or party.gstin
    return Trader(party.name, street, postcode, city, party.state, _known(country), vat_id, tax_number)


@cache
def _known(country: str) -> str:
    from babel.core import get_global

    is_country = len(country) == 2 and country in get_global("territory_languages")
    return country if (is_country or country == "XI") and country not in _NOT_COUNTRIES.split() else ""
