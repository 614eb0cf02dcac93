"""The field catalogue: each field's kind, label, parser and export column, for the invoice's own and a tenant's.

Nothing else may tell a field's nature from the spelling of its path.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, NamedTuple

from counterfoil.domain.errors import CounterfoilError, invalid
from counterfoil.domain.invoice import typed
from counterfoil.domain.invoice.custom import MAX_DEFINED, CustomField
from counterfoil.domain.invoice.kinds import Kind, Size, Value
from counterfoil.domain.invoice.model import (
    Header,
    Invoice,
    LineItem,
    Party,
    Payment,
    Section,
    TaxLine,
    Totals,
    declarations,
)
from counterfoil.domain.invoice.paths import CUSTOM, split
from counterfoil.domain.invoice.spelled import in_figures
from counterfoil.domain.names import squash


class Group(NamedTuple):
    key: str
    title: str
    model: type[Section] | None
    usual: tuple[str, ...] = ()
    """The fields that a reviewer is shown even when they are empty, in that order."""
    column_prefix: str | None = ""
    """None if a ledger has no columns for it."""
    row: str = ""
    """What one row is called, if the group is a table."""


GROUPS = {
    group.key: group
    for group in (
        Group(
            "invoice",
            "Invoice",
            Header,
            ("invoice_number", "invoice_date", "due_date", "currency", "invoice_type", "purchase_order"),
        ),
        Group("seller", "Seller", Party, ("name", "tax_id"), "seller_"),
        Group("buyer", "Buyer", Party, ("name",), "buyer_"),
        Group("totals", "Totals", Totals, ("taxable_amount", "tax", "total")),
        Group(CUSTOM, "Custom fields", None, (), "custom_"),
        Group(
            "line_items",
            "Lines",
            LineItem,
            ("description", "quantity", "unit_price", "taxable_amount"),
            "line_",
            "line",
        ),
        Group("tax_breakdown", "Taxes", TaxLine, ("name", "rate", "tax_amount"), None, "tax row"),
        Group("payment", "Payment", Payment, ("iban",)),
        Group("", "Notes", Invoice),
    )
}
"""In the order in which a reviewer sees them."""

KEY_FIELDS = ("invoice.invoice_number", "invoice.invoice_date", "seller.name", "totals.total")
"""Doubt about one of these holds a document."""

FLAT_PATHS = {
    "vendor": "seller.name",
    "buyer": "buyer.name",
    "invoice_number": "invoice.invoice_number",
    "date": "invoice.invoice_date",
    "due_date": "invoice.due_date",
    "currency": "invoice.currency",
    "subtotal": "totals.subtotal",
    "tax": "totals.tax",
    "total": "totals.total",
}
"""The names in `structured_fields`. Any other name there is a custom field's."""

# A bank account is never among these: a changed one must be read, so that it is noticed.
CONSTANT_IF_PRINTED = (
    "seller.name",
    "seller.address",
    "seller.tax_id",
    "seller.gstin",
    "buyer.name",
    "buyer.address",
)
"""A lesson gives these the value that was approved before, when the page shows it."""
CONSTANT_IF_MISREAD = (
    "seller.name",
    "invoice.currency",
    "seller.country",
    "seller.state",
    "seller.state_code",
)
"""And these, when they are misread as they were before."""


@dataclass(frozen=True, kw_only=True)
class Field:
    group: Group
    name: str
    kind: Kind
    label: str
    """To stand in a sentence: `invoice number`, `IFSC code`."""
    title: str
    """To stand over a box or a column, under its group's title."""
    size: Size = "short"
    choices: tuple[str, ...] = ()
    in_capitals: bool = False
    is_prose: bool = False
    """Two readings of it agree though a letter or two differ."""
    is_inferred: bool = False
    """Its words are a reason for the value, such as `€` for `EUR`, and not the value itself."""
    is_signed: bool = False
    """A minus sign on the page is part of the value."""
    reverses: bool = False
    """It is negative in a ledger's row for a credit note. Unless it is declared otherwise, an amount is."""
    added: int = 0
    """For a new field, more than any so far. Its column then follows the released ones, and none of them moves."""
    printed_labels: tuple[str, ...] = ()
    """What a custom field is looked for under."""
    is_required: bool = False
    """Of a custom field. The invoice's own have their rules."""

    @property
    def path(self) -> str:
        """A table's field has no row number here: `line_items.quantity`."""
        return f"{self.group.key}.{self.name}" if self.group.key else self.name

    @property
    def column(self) -> str:
        return "" if self.group.column_prefix is None else self.group.column_prefix + self.name

    @property
    def is_custom(self) -> bool:
        return self.group.key == CUSTOM

    @property
    def is_key(self) -> bool:
        return self.is_required or self.path in KEY_FIELDS

    @property
    def heading(self) -> str:
        return _capital(self.label)

    def parse(self, sent: object, path: str) -> Value | None:
        """What a person typed as the field's value, or an error that names `path`. Null clears the field."""
        if sent is None:
            return self.kind.unread
        value = typed.parse(self.kind, sent, path)
        return value.upper() if self.in_capitals and isinstance(value, str) else value

    def spell(self, value: Value) -> str:
        """One spelling for each value, which `parse` takes back unless it is a flag."""
        if isinstance(value, Decimal):
            figures = in_figures(value)
            return figures if self.kind is Kind.AMOUNT else figures.rstrip("0").rstrip(".")
        return str(value).lower() if isinstance(value, bool) else value

    def read(self, spelled: str) -> Value | None:
        """A custom field's stored text as a value. None if it was entered before the field had this kind."""
        try:
            return self.parse(spelled, self.path)
        except CounterfoilError:
            return None


def _capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def _field(group: Group, name: str, kind: Kind, **traits: Any) -> Field:
    label = traits.get("label", name.replace("_", " "))
    usual = {
        "label": label,
        "title": _capital(label),
        "is_signed": bool(group.row),
        "reverses": kind is Kind.AMOUNT,
    }
    return Field(group=group, name=name, kind=kind, **usual | traits)


def _declared(key: str) -> Iterator[Field]:
    group = GROUPS.get(key, GROUPS[""])
    assert group.model
    for name, declaration in declarations(group.model).items():
        yield _field(group, name, declaration.kind, **declaration.traits)


OWN_FIELDS = {field.path: field for key in Invoice.model_fields for field in _declared(key)}
"""In the invoice's order."""


def _custom(one: CustomField) -> Field:
    labels = tuple(one.labels) or (one.name,)
    traits = {"printed_labels": labels, "is_required": one.required, "is_signed": True, "reverses": False}
    return _field(GROUPS[CUSTOM], one.name, Kind(one.kind), **traits)


class Catalogue:
    """The invoice's own fields, and those that one tenant has defined."""

    def __init__(self, defined: Sequence[CustomField] = ()) -> None:
        self.custom = {one.name: _custom(one) for one in defined}

    def __iter__(self) -> Iterator[Field]:
        return iter((*OWN_FIELDS.values(), *self.custom.values()))

    def get(self, path: str) -> Field | None:
        """None for a custom field that is not defined, as for any other path that is no field's."""
        key, row, name = split(path)
        if key == CUSTOM:
            return self.custom.get(name)
        field = OWN_FIELDS.get(f"{key}.{name}" if key else name)
        return (
            field if field and field.group.key == key and bool(field.group.row) == (row is not None) else None
        )

    def __getitem__(self, path: str) -> Field:
        """For a path that a document has. A custom value with no definition is plain text."""
        if field := self.get(path):
            return field
        key, _, name = split(path)
        if key != CUSTOM:
            raise KeyError(path)
        return _field(GROUPS[CUSTOM], name, Kind.TEXT)

    def in_words(self, path: str) -> str:
        """A path as a sentence has it: `seller's GSTIN`, `total of line 3`, `line items`."""
        field, row = self.get(path), split(path)[1]
        if field is None:
            return path.replace("_", " ")
        if row is not None:
            return f"{field.label} of {field.group.row} {row + 1}"
        return f"{field.group.key}'s {field.label}" if field.group.model is Party else field.label


STANDARD = Catalogue()
"""With no custom fields."""


def require_definable(defined: Sequence[CustomField]) -> None:
    """Refuses a set of definitions whose names could be taken for one another, or for a flat field's."""
    if len(defined) > MAX_DEFINED:
        raise invalid(CUSTOM, f"at most {MAX_DEFINED} can be defined")
    taken = {squash(name): f"the invoice's own field {name}" for name in FLAT_PATHS}
    for one in defined:
        if other := taken.get(squash(one.name)):
            raise invalid("name", f"{one.name} is too like {other}")
        taken[squash(one.name)] = f"the custom field {one.name}"
