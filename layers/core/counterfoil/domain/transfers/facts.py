"""What is said of a SPEI transfer: by a slip, by the question put to Banxico, and by Banxico's record."""

from datetime import date
from decimal import Decimal

from pydantic import BaseModel

from counterfoil.domain.record import Entity


class Remark(BaseModel):
    """A cause for doubt or refusal, for a program and for a person."""

    code: str
    message: str


class Slip(BaseModel):
    """What a slip shows. A field that was not read is empty."""

    amount: Decimal | None = None
    day: date | None = None
    other_day: date | None = None
    """A second date that could be the transfer's, such as the day that the bank applied it."""
    tracking_key: str = ""
    reference: str = ""
    sender: str = ""
    receiver: str = ""
    account: str = ""
    """The payee's, with `*` for each stretch of hidden digits."""
    confidence: float = 0
    doubts: list[Remark] = []
    text: str = ""


class Query(BaseModel):
    """One question for Banxico. Banks are participant codes."""

    day: date
    amount: Decimal
    tracking_key: str = ""
    reference: str = ""
    sender: str
    receiver: str
    account: str
    to_participant: bool = False
    """The payee is the receiving bank itself, and `account` is then the payer's."""


class Party(BaseModel):
    bank: str
    name: str
    account: str
    tax_id: str


class Cep(BaseModel):
    """Banxico's record that a transfer was credited: the Comprobante Electrónico de Pago."""

    tracking_key: str
    operation_day: date
    time: str
    amount: Decimal
    concept: str
    payer: Party
    payee: Party
    certificate: str


class Beneficiary(Entity):
    """An account that the tenant is paid into."""

    account: str
    bank: str = ""
    label: str = ""
