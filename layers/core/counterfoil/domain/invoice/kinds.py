"""The kinds of value that a field can hold, and how the model declares a field."""

from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from typing import Any, Literal, TypedDict, Unpack

from pydantic import Field

Value = str | Decimal | bool
Size = Literal["short", "medium", "long", "full"]


class Kind(StrEnum):
    TEXT = "text"
    NAME = "name"
    ADDRESS = "address"
    PARAGRAPH = "paragraph"
    """Text whose line breaks matter."""
    REFERENCE = "reference"
    """A number or a code, kept as it is printed."""
    IDENTIFIER = "identifier"
    """A number whose spacing means nothing, such as an IBAN."""
    CURRENCY = "currency"
    CHOICE = "choice"
    DATE = "date"
    AMOUNT = "amount"
    NUMBER = "number"
    RATE = "rate"
    """In percent."""
    FLAG = "flag"

    @property
    def is_figure(self) -> bool:
        return self in _FIGURES

    @property
    def blank(self) -> Value:
        """What the API and the exports give for a value that was not read."""
        return Decimal(0) if self in _FIGURES else False if self is Kind.FLAG else ""

    @property
    def unread(self) -> str | None:
        """What the model holds for it. Empty text cannot be taken for a value, as 0 and false can."""
        return "" if self.blank == "" else None


_FIGURES = frozenset({Kind.AMOUNT, Kind.NUMBER, Kind.RATE})


class Traits(TypedDict, total=False):
    """What a declaration may say beside its kind. `catalogue.Field` explains each."""

    label: str
    title: str
    size: Size
    choices: tuple[str, ...]
    in_capitals: bool
    is_prose: bool
    is_inferred: bool
    is_signed: bool
    reverses: bool
    added: int


@dataclass(frozen=True, eq=False)
class Declaration:
    kind: Kind
    traits: Traits


def declare(kind: Kind, **traits: Unpack[Traits]) -> Any:
    """The default of a model's field, which also enters it in the catalogue."""
    shown: Any = {"default": 0 if kind.is_figure else kind.blank}
    field: Any = Field(kind.unread, json_schema_extra=shown)
    field.metadata.append(Declaration(kind, traits))
    return field
