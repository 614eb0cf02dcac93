"""The bodies of requests for a validation."""

from typing import Annotated, Any

from pydantic import BaseModel, BeforeValidator, Field, StrictFloat, StrictInt, model_validator

from counterfoil.domain.transfers.facts import Slip
from counterfoil.domain.transfers.retries import RetryPolicy
from counterfoil.domain.transfers.transfer import Hints
from counterfoil.services.transfers.starting import TransferOrder
from counterfoil.transfers import accounts, amounts, banks, keys
from counterfoil.transfers.refusals import refused
from counterfoil.web.fields import Day, Line, OptionalId


def _as_text(value: object) -> object:
    return str(value) if type(value) is int else value


def _what_counts(policy: object) -> object:
    """A policy may be sent back as a reply showed it, with nulls. Of one that is off, nothing else matters."""
    if not isinstance(policy, dict):
        return policy
    if policy.get("enabled") is False:
        return {"enabled": False}
    return {name: value for name, value in policy.items() if value is not None}


Digits = Annotated[Line, BeforeValidator(_as_text)]
"""Text that a program may send as a JSON number."""
SentPolicy = Annotated[RetryPolicy, BeforeValidator(_what_counts)]


def bank_in(text: str | None, field: str) -> str:
    code = banks.named(text or "")
    if text and not code:
        raise refused("unknown_bank", f"{field}: is not the name or participant code of a bank in SPEI")
    return code


class ValidationOrder(BaseModel):
    cuenta_beneficiaria: Digits | None = Field(None, description="A CLABE, a card or a phone number.")
    cuentas_candidatas: list[Digits] | None = Field(None, description="Two or three accounts, tried in turn.")
    retry_policy: SentPolicy | None = None
    client_ref: Annotated[Digits, Field(max_length=64)] | None = None

    def order(self, sender: str, receiver: str, *, waits: bool) -> TransferOrder:
        hints = Hints(accounts=self._accounts(), sender=sender, receiver=receiver)
        request = self.model_dump(mode="json", exclude_unset=True, exclude={"image"})
        return TransferOrder(request, hints, self.retry_policy, self.client_ref or None, waits)

    def _accounts(self) -> list[str]:
        one, several = self.cuenta_beneficiaria, self.cuentas_candidatas
        if several is None:
            return [accounts.typed(one, "cuenta_beneficiaria")] if one else []
        if one:
            raise refused(
                "cuenta_y_candidatas_excluyentes", "cuentas_candidatas: send it or cuenta_beneficiaria"
            )
        if not 2 <= len(several) <= 3:
            raise refused(
                "cuentas_candidatas_invalidas", "cuentas_candidatas: must list two or three accounts"
            )
        return [accounts.typed(each, "cuentas_candidatas") for each in several]


class FieldsOrder(ValidationOrder):
    fecha: Day = Field(description="The calendar day of the transfer.")
    monto: StrictInt | StrictFloat | Line = Field(description="Pesos.", examples=[1250.5])
    clave_rastreo: Digits | None = None
    referencia_numerica: Digits | None = None
    emisor: Digits | None = Field(None, description="A bank's name or participant code.")
    receptor: Digits | None = Field(None, description="A CLABE makes it needless.")
    receptor_participante: bool | None = Field(
        None, description="1 if the payee is the receiving bank itself."
    )

    def stated(self) -> Slip:
        return Slip(
            day=self.fecha,
            amount=amounts.typed(self.monto, "monto"),
            tracking_key=keys.typed_key(self.clave_rastreo) if self.clave_rastreo else "",
            reference=keys.typed_reference(self.referencia_numerica) if self.referencia_numerica else "",
        )


class PictureOrder(ValidationOrder):
    image: str | None = Field(None, description="A JPEG, PNG or WebP picture in base64.")
    image_url: Annotated[str, Field(max_length=20_000)] | None = None
    file_id: OptionalId = Field(None, description="From POST /api/v1/uploads with `parse: false`.")
    banco_emisor: Digits | None = Field(None, description="A participant code. A name is ignored.")
    banco_receptor: Digits | None = Field(None, description="A participant code. A name is ignored.")
    retain_image: bool = True

    def overrides(self) -> tuple[str, str]:
        sender, receiver = (
            code if code and code.isascii() and code.isdecimal() and len(code) in (4, 5) else ""
            for code in (self.banco_emisor, self.banco_receptor)
        )
        return sender, receiver


class PolicyChange(BaseModel):
    retry_policy: SentPolicy

    @model_validator(mode="before")
    @classmethod
    def _bare_too(cls, body: Any) -> Any:
        return {"retry_policy": body} if isinstance(body, dict) and "enabled" in body else body
