"""The invoice: one shape for GST, VAT and sales-tax invoices, credit notes and till receipts.

Each field is declared here once, and `catalogue.py` tells the rest of the code about it. A figure or a flag that
was not read is None, and text is empty. JSON gives 0 and false for them. Dates are ISO. A credit note holds
positive amounts.
"""

from decimal import Decimal
from functools import cache
from typing import TYPE_CHECKING, Annotated, Any, Generic, cast

from pydantic import BaseModel, ConfigDict, Field, PlainSerializer, SerializationInfo, WithJsonSchema
from typing_extensions import TypeVar

from counterfoil.domain.invoice.kinds import Declaration, Kind, declare

EXACT = {"exact": True}
"""Pass as the serialisation context to get amounts as exact strings, for storage and hashing."""

ZERO = Decimal(0)
INVOICE_TYPES = ("invoice", "tax_invoice", "credit_note", "debit_note", "proforma", "receipt")


def _amount_to_json(amount: Decimal | None, info: SerializationInfo) -> float | str | None:
    if info.context == EXACT:
        return None if amount is None else format(amount, "f")
    return 0.0 if amount is None else float(amount)


def _flag_to_json(flag: bool | None, info: SerializationInfo) -> bool | None:
    return flag if info.context == EXACT else bool(flag)


_Finite = Annotated[Decimal, Field(allow_inf_nan=False)]
_AS_JSON, _AS_NUMBER = PlainSerializer(_amount_to_json, when_used="json"), WithJsonSchema({"type": "number"})

Amount = Annotated[_Finite, _AS_JSON, _AS_NUMBER]
Flag = Annotated[
    bool | None, PlainSerializer(_flag_to_json, when_used="json"), WithJsonSchema({"type": "boolean"})
]
Figure = TypeVar("Figure", default=Annotated[_Finite | None, _AS_JSON, _AS_NUMBER])
"""`Decimal | None` as it was read, and `Decimal` once `Invoice.filled` has put in the zeros."""


class Section(BaseModel):
    model_config = ConfigDict(extra="forbid")

    def __getitem__(self, name: str) -> Any:
        """So that code written for the JSON reads this too: `invoice["totals"]["total"]`."""
        return self.__dict__[name]


class Header(Section):
    invoice_number: str = declare(Kind.REFERENCE, title="Number")
    invoice_date: str = declare(Kind.DATE, title="Date")
    due_date: str = declare(Kind.DATE)
    invoice_type: str = declare(Kind.CHOICE, title="Type", choices=INVOICE_TYPES, is_inferred=True)
    currency: str = declare(Kind.CURRENCY, in_capitals=True, is_inferred=True)
    place_of_supply: str = declare(Kind.TEXT)
    reverse_charge: Flag = declare(Kind.FLAG, is_inferred=True)
    irn: str = declare(Kind.IDENTIFIER, label="IRN", size="full")
    purchase_order: str = declare(Kind.REFERENCE)


class Party(Section):
    name: str = declare(Kind.NAME, size="long", is_prose=True)
    address: str = declare(Kind.ADDRESS, size="full", is_prose=True)
    gstin: str = declare(Kind.IDENTIFIER, label="GSTIN", in_capitals=True)
    pan: str = declare(Kind.IDENTIFIER, label="PAN", in_capitals=True)
    state: str = declare(Kind.TEXT, is_inferred=True)
    state_code: str = declare(Kind.REFERENCE, is_inferred=True)
    tax_id: str = declare(Kind.IDENTIFIER, label="tax ID")
    country: str = declare(Kind.TEXT, in_capitals=True, is_inferred=True)
    """ISO 3166 alpha-2."""


class LineItem(Section, Generic[Figure]):
    description: str = declare(Kind.TEXT, size="long", is_prose=True)
    hsn_sac_code: str = declare(Kind.REFERENCE, label="HSN SAC code", title="HSN/SAC")
    quantity: Figure = declare(Kind.NUMBER, title="Qty", reverses=True)
    unit: str = declare(Kind.TEXT)
    unit_price: Figure = declare(Kind.AMOUNT, reverses=False)
    discount: Figure = declare(Kind.AMOUNT)
    """An amount, never a percentage."""
    taxable_amount: Figure = declare(Kind.AMOUNT, title="Net")
    """The line without tax."""
    cgst_rate: Figure = declare(Kind.RATE, label="CGST rate", title="CGST %")
    cgst_amount: Figure = declare(Kind.AMOUNT, label="CGST amount", title="CGST")
    sgst_rate: Figure = declare(Kind.RATE, label="SGST rate", title="SGST %")
    sgst_amount: Figure = declare(Kind.AMOUNT, label="SGST amount", title="SGST")
    igst_rate: Figure = declare(Kind.RATE, label="IGST rate", title="IGST %")
    igst_amount: Figure = declare(Kind.AMOUNT, label="IGST amount", title="IGST")
    tax_rate: Figure = declare(Kind.RATE, title="Tax %")
    tax_amount: Figure = declare(Kind.AMOUNT, title="Tax")
    total: Figure = declare(Kind.AMOUNT)
    """The line with tax."""


class TaxLine(Section, Generic[Figure]):
    """The tax at one rate."""

    name: str = declare(Kind.TEXT, is_prose=True)
    """The kind of tax, such as `VAT`, `CGST` or `IGST`."""
    rate: Figure = declare(Kind.RATE, title="Rate %")
    taxable_amount: Figure = declare(Kind.AMOUNT, title="Net")
    tax_amount: Figure = declare(Kind.AMOUNT, title="Tax")
    category: str = declare(Kind.TEXT)
    """The EN 16931 category, where an e-invoice states one other than `S`: `Z`, `E`, `AE`, `K`, `G`, `O`."""
    exemption_reason: str = declare(Kind.TEXT)


class Totals(Section, Generic[Figure]):
    subtotal: Figure = declare(Kind.AMOUNT)
    total_discount: Figure = declare(Kind.AMOUNT, title="Discount")
    charges: Figure = declare(Kind.AMOUNT)
    """Freight, packing and the like, added below the lines."""
    taxable_amount: Figure = declare(Kind.AMOUNT, title="Net")
    cgst: Figure = declare(Kind.AMOUNT, label="CGST")
    sgst: Figure = declare(Kind.AMOUNT, label="SGST")
    igst: Figure = declare(Kind.AMOUNT, label="IGST")
    cess: Figure = declare(Kind.AMOUNT)
    tax: Figure = declare(Kind.AMOUNT)
    """All tax, GST and cess included."""
    round_off: Figure = declare(Kind.AMOUNT, title="Round-off", is_signed=True)
    total: Figure = declare(Kind.AMOUNT)
    prepaid: Figure = declare(Kind.AMOUNT)
    withheld: Figure = declare(Kind.AMOUNT, label="amount withheld", title="Withheld", added=1)
    """What the buyer keeps back, such as income tax that it pays to the state for the seller."""
    amount_due: Figure = declare(Kind.AMOUNT)
    amount_in_words: str = declare(Kind.TEXT, size="full", is_prose=True)


class Payment(Section):
    bank_name: str = declare(Kind.TEXT)
    account_number: str = declare(Kind.IDENTIFIER)
    ifsc_code: str = declare(Kind.IDENTIFIER, label="IFSC code", in_capitals=True)
    iban: str = declare(Kind.IDENTIFIER, label="IBAN", size="medium", in_capitals=True)
    bic: str = declare(Kind.IDENTIFIER, label="BIC", in_capitals=True)
    payment_terms: str = declare(Kind.PARAGRAPH, size="long")


class Invoice(Section, Generic[Figure]):
    invoice: Header = Field(default_factory=Header)
    seller: Party = Field(default_factory=Party)
    buyer: Party = Field(default_factory=Party)
    line_items: list[LineItem[Figure]] = []
    tax_breakdown: list[TaxLine[Figure]] = []
    totals: Totals[Figure] = Field(default_factory=Totals)
    payment: Payment = Field(default_factory=Payment)
    notes: str = declare(Kind.PARAGRAPH, size="full", is_prose=True)

    def filled(self) -> "FilledInvoice":
        """A copy with 0 and false for what was not read: for sums, and for what callers are given."""
        return cast("FilledInvoice", _filled(self))


if TYPE_CHECKING:
    FilledInvoice = Invoice[Decimal]
    FilledLine = LineItem[Decimal]
else:  # Pydantic would build a second set of classes, at every cold start.
    FilledInvoice, FilledLine = Invoice, LineItem


@cache
def declarations(section: type[Section]) -> dict[str, Declaration]:
    fields = section.model_fields.items()
    return {name: one for name, field in fields for one in field.metadata if isinstance(one, Declaration)}


def _filled(section: Section) -> Section:
    declared, update = declarations(type(section)), dict[str, object]()
    for name, value in vars(section).items():
        if value is None:
            update[name] = declared[name].kind.blank
        elif name not in declared:
            update[name] = [*map(_filled, value)] if isinstance(value, list) else _filled(value)
    return section.model_copy(update=update)
