"""A validation on the wire."""

from datetime import date, datetime
from typing import Any

from pydantic import BaseModel, Field, JsonValue

from counterfoil.domain.transfers.facts import Query, Slip
from counterfoil.domain.transfers.retries import Retries, RetryPolicy
from counterfoil.domain.transfers.transfer import EarlierValidation, Kind, Status, Validation
from counterfoil.transfers import accounts, banks

from .envelope import Resource

STAND_IN = "This result comes from a stand-in, not from Banxico. It says nothing about real money."


class ShownPolicy(BaseModel):
    enabled: bool = False
    max_retries: int | None = None
    interval_seconds: int | None = None
    outcomes: list[str] | None = None


class RetryState(ShownPolicy):
    attempts_completed: int
    next_attempt_at: datetime | None
    resolved_at: datetime | None
    exhausted_at: datetime | None
    cancelled_at: datetime | None
    terminal_state: str | None


class TransferFields(BaseModel):
    fecha: date | None
    monto: float | None
    clave_rastreo: str | None
    referencia_numerica: str | None
    emisor: str | None
    receptor: str | None
    cuenta_beneficiaria: str | None


class SlipFields(TransferFields):
    text: str


class ValidationAttributes(BaseModel):
    validation_id: str
    validation_type: Kind
    status: Status
    is_stand_in: bool = Field(description="True when the service asks a stand-in, not Banxico.")
    notice: str | None
    duplicate_of: EarlierValidation | None = Field(
        description="The validation that first found this transfer valid."
    )
    banxico_status: str | None
    error_code: str | None
    error_message: str | None
    normalized_data: TransferFields | None
    normalization_warnings: list[str]
    banxico_result: dict[str, JsonValue] | None
    ocr_result: SlipFields | None
    ocr_confidence: float | None
    is_masked: bool | None
    image_path: str | None
    image_retained: bool | None
    account_conflict: dict[str, str] | None
    candidate_match: dict[str, int | str] | None
    request_data: dict[str, JsonValue]
    client_ref: str | None
    amount: float | None
    tracking_key: str | None
    referencia_numerica: str | None
    beneficiary_account: str | None
    bank_name: str | None = Field(description="The receiving bank.")
    retry_state: RetryState
    etag_version: int
    created_at: datetime
    enqueued_at: datetime
    processing_started_at: datetime | None
    completed_at: datetime | None
    expires_at: datetime | None
    processing_time_ms: int | None
    is_playground: bool = False
    batch_id: int | None = None
    batch_position: int | None = None


def path_of(validation: Validation) -> str:
    return f"/v1/validations/{validation.id}"


def etag_of(validation: Validation) -> str:
    return f'W/"{validation.version}"'


def policy_fields(policy: RetryPolicy | None) -> dict[str, Any]:
    return policy.model_dump() if policy and policy.enabled else {}


def shown(validation: Validation) -> Resource[ValidationAttributes]:
    path, has_cep = path_of(validation), validation.status == "valid"
    links = {f"cep_{form}": f"{path}/cep?format={form}" if has_cep else None for form in ("xml", "pdf")}
    return Resource(
        type="validation", id=validation.id, attributes=_attributes(validation), links={"self": path, **links}
    )


def _attributes(one: Validation) -> ValidationAttributes:
    query, slip = one.queries[0] if one.queries else None, one.slip
    return ValidationAttributes(
        validation_id=one.id,
        validation_type=one.kind,
        status=one.status,
        is_stand_in=one.is_stand_in,
        notice=STAND_IN if one.is_stand_in else None,
        duplicate_of=one.duplicate_of,
        banxico_status=one.banxico_status,
        error_code=one.problem.code if one.problem else None,
        error_message=one.problem.message if one.problem else None,
        normalized_data=TransferFields(**_fields(query)) if query else None,
        normalization_warnings=[f"{warning.code}: {warning.message}" for warning in one.warnings],
        banxico_result=one.cep.model_dump(mode="json") if one.cep else dict(one.payment or {}) or None,
        ocr_result=SlipFields(**_fields(slip), text=slip.text) if slip else None,
        ocr_confidence=slip.confidence if slip else None,
        is_masked=accounts.is_masked(slip.account) if slip else None,
        image_path=f"{path_of(one)}/image" if one.image_type and one.keeps_image else None,
        image_retained=one.keeps_image if one.image_type else None,
        account_conflict=_conflict(one),
        candidate_match=_candidate(one),
        request_data=one.request,
        client_ref=one.client_ref,
        amount=float(query.amount) if query else None,
        tracking_key=(query.tracking_key or None) if query else None,
        referencia_numerica=(query.reference or None) if query else None,
        beneficiary_account=query.account if query else None,
        bank_name=banks.name_of(query.receiver) if query else None,
        retry_state=_retry_state(one.retries),
        etag_version=one.version,
        created_at=one.created_at,
        enqueued_at=one.created_at,
        processing_started_at=one.started_at,
        completed_at=one.completed_at,
        expires_at=one.expires_at if one.is_open else None,
        processing_time_ms=round((one.completed_at - one.created_at).total_seconds() * 1000)
        if one.completed_at
        else None,
    )


def _fields(facts: Query | Slip) -> dict[str, Any]:
    return {
        "fecha": facts.day,
        "monto": facts.amount,
        "clave_rastreo": facts.tracking_key or None,
        "referencia_numerica": facts.reference or None,
        "emisor": facts.sender or None,
        "receptor": facts.receiver or None,
        "cuenta_beneficiaria": facts.account or None,
    }


def _conflict(one: Validation) -> dict[str, str] | None:
    if one.slip and one.queries and any(warning.code == "account_conflict" for warning in one.warnings):
        return {"sent_last4": one.queries[0].account[-4:], "read_last4": one.slip.account[-4:]}
    return None


def _candidate(one: Validation) -> dict[str, int | str] | None:
    if one.status != "valid" or len(one.hints.accounts) < 2:
        return None
    account = one.queries[0].account
    return {"index": one.hints.accounts.index(account), "account_last4": account[-4:]}


def _retry_state(retries: Retries) -> RetryState:
    ends = {
        f"{state}_at": retries.ended_at if retries.state == state else None
        for state in ("resolved", "exhausted", "cancelled")
    }
    return RetryState(
        **policy_fields(retries.policy),
        **ends,
        attempts_completed=len(retries.attempts),
        next_attempt_at=retries.next_at,
        terminal_state=retries.state,
    )
