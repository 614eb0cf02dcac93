"""The invoice: one shape for GST, VAT and sales-tax invoices, credit notes and till receipts.

An unread value is empty or 0. Dates are ISO. A credit note holds positive amounts.
"""

from decimal import Decimal
from typing import Annotated

from pydantic import BaseModel, ConfigDict, Field, PlainSerializer, SerializationInfo, WithJsonSchema

EXACT = {"exact": True}
"""Pass as the serialisation context to get amounts as exact strings, for storage and hashing."""

ZERO = Decimal(0)


def _amount_to_json(amount: Decimal, info: SerializationInfo) -> float | str:
    return format(amount, "f") if info.context == EXACT else float(amount)


Amount = Annotated[
    Decimal,
    Field(allow_inf_nan=False),
    PlainSerializer(_amount_to_json, when_used="json"),
    WithJsonSchema({"type": "number"}),
]


class Section(BaseModel):
    model_config = ConfigDict(extra="forbid")


class Header(Section):
    invoice_number: str = ""
    invoice_date: str = ""
    due_date: str = ""
    invoice_type: str = ""
    """`invoice`, `tax_invoice`, `credit_note`, `debit_note`, `proforma` or `receipt`."""
    currency: str = ""
    place_of_supply: str = ""
    reverse_charge: bool = False
    irn: str = ""
    purchase_order: str = ""


class Party(Section):
    name: str = ""
    address: str = ""
    gstin: str = ""
    pan: str = ""
    state: str = ""
    state_code: str = ""
    tax_id: str = ""
    country: str = ""
    """ISO 3166 alpha-2."""


class LineItem(Section):
    description: str = ""
    hsn_sac_code: str = ""
    quantity: Amount = ZERO
    unit: str = ""
    unit_price: Amount = ZERO
    discount: Amount = ZERO
    """An amount, never a percentage."""
    taxable_amount: Amount = ZERO
    """The line without tax."""
    cgst_rate: Amount = ZERO
    cgst_amount: Amount = ZERO
    sgst_rate: Amount = ZERO
    sgst_amount: Amount = ZERO
    igst_rate: Amount = ZERO
    igst_amount: Amount = ZERO
    tax_rate: Amount = ZERO
    tax_amount: Amount = ZERO
    total: Amount = ZERO
    """The line with tax."""


class TaxLine(Section):
    """The tax at one rate."""

    name: str = ""
    """The kind of tax, such as `VAT`, `CGST` or `IGST`."""
    rate: Amount = ZERO
    taxable_amount: Amount = ZERO
    tax_amount: Amount = ZERO
    category: str = ""
    """The EN 16931 category, where an e-invoice states one other than `S`: `Z`, `E`, `AE`, `K`, `G`, `O`."""
    exemption_reason: str = ""


class Totals(Section):
    subtotal: Amount = ZERO
    total_discount: Amount = ZERO
    charges: Amount = ZERO
    """Freight, packing and the like, added below the lines."""
    taxable_amount: Amount = ZERO
    cgst: Amount = ZERO
    sgst: Amount = ZERO
    igst: Amount = ZERO
    cess: Amount = ZERO
    tax: Amount = ZERO
    """All tax, GST and cess included."""
    round_off: Amount = ZERO
    total: Amount = ZERO
    prepaid: Amount = ZERO
    amount_due: Amount = ZERO
    amount_in_words: str = ""


class Payment(Section):
    bank_name: str = ""
    account_number: str = ""
    ifsc_code: str = ""
    iban: str = ""
    bic: str = ""
    payment_terms: str = ""


class Invoice(Section):
    invoice: Header = Field(default_factory=Header)
    seller: Party = Field(default_factory=Party)
    buyer: Party = Field(default_factory=Party)
    line_items: list[LineItem] = []
    tax_breakdown: list[TaxLine] = []
    totals: Totals = Field(default_factory=Totals)
    payment: Payment = Field(default_factory=Payment)
    notes: str = ""
