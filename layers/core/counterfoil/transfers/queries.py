"""Turns a slip, or typed fields, into the questions to put to Banxico."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date

from counterfoil.domain.errors import CounterfoilError
from counterfoil.domain.transfers.facts import Beneficiary, Query, Remark, Slip
from counterfoil.domain.transfers.transfer import Hints
from counterfoil.transfers import accounts, banks, keys
from counterfoil.transfers.refusals import refused

MOST_QUERIES = 4


@dataclass
class QueryPlan:
    queries: list[Query] = field(default_factory=list)
    warnings: list[Remark] = field(default_factory=list)
    problem: Remark | None = None
    """Why there is nothing to ask."""

    def warn(self, code: str, message: str) -> None:
        if all(warning.code != code for warning in self.warnings):
            self.warnings.append(Remark(code=code, message=message))


def for_fields(
    stated: Slip, hints: Hints, known: Sequence[Beneficiary], today: date, *, to_participant: bool
) -> QueryPlan:
    """The caller is still there, so what is missing is refused."""
    plan = QueryPlan()
    if not (stated.tracking_key or stated.reference):
        raise refused("clave_or_ref_required", "clave_rastreo: send it, or referencia_numerica")
    if not hints.accounts:
        raise refused("cuenta_required", "cuenta_beneficiaria: is required")
    sender = hints.sender or banks.of_tracking_key(stated.tracking_key)
    if not sender:
        raise refused("emisor_required", "emisor: is required, as a bank's name or participant code")
    if not hints.sender:
        plan.warn("sender_inferred", f"No emisor was sent. The key looks like {banks.name_of(sender)}'s.")
    for account in hints.accounts:
        receiver = hints.receiver or ("" if to_participant else _bank_of(account, known))
        if not receiver:
            raise refused(
                "receptor_required", "receptor: is required, since the account does not tell its bank"
            )
        plan.queries.append(_query(stated, sender, receiver, account, to_participant))
    _review(plan, known, today)
    return plan


def for_slip(slip: Slip, hints: Hints, known: Sequence[Beneficiary], today: date) -> QueryPlan:
    plan = QueryPlan(
        warnings=[doubt for doubt in slip.doubts if not (hints.sender and doubt.code == "sender_inferred")]
    )
    try:
        _require_complete(slip, hints)
        for account in _payee_accounts(plan, slip, hints, known):
            receiver = hints.receiver or _bank_of(account, known) or slip.receiver
            if not receiver:
                raise refused(
                    "slip_incomplete", "The slip does not show the receiving bank. Send banco_receptor."
                )
            plan.queries.append(_query(slip, hints.sender or slip.sender, receiver, account, False))
    except CounterfoilError as error:
        return QueryPlan([], plan.warnings, Remark(code=error.code.value, message=error.message))
    # The amount is never varied: a slip must not pass on the strength of a smaller transfer.
    first = plan.queries[0]
    if (key := keys.respelt(slip.tracking_key)) != slip.tracking_key:
        plan.queries.append(first.model_copy(update={"tracking_key": key}))
    if slip.other_day:
        plan.queries.append(first.model_copy(update={"day": slip.other_day}))
    del plan.queries[MOST_QUERIES:]
    _review(plan, known, today)
    return plan


def _query(facts: Slip, sender: str, receiver: str, account: str, to_participant: bool) -> Query:
    stated = facts.model_dump(include={"day", "amount", "tracking_key", "reference"})
    return Query(**stated, sender=sender, receiver=receiver, account=account, to_participant=to_participant)


def _require_complete(slip: Slip, hints: Hints) -> None:
    needed = {
        "the amount": slip.amount,
        "the date": slip.day,
        "a tracking key or numeric reference": slip.tracking_key or slip.reference,
        "the sending bank (send banco_emisor)": hints.sender or slip.sender,
        "the payee's account (send cuenta_beneficiaria)": hints.accounts or slip.account,
    }
    if missing := [name for name, value in needed.items() if not value]:
        raise refused("slip_incomplete", f"Not found on the slip: {'; '.join(missing)}.")


def _payee_accounts(plan: QueryPlan, slip: Slip, hints: Hints, known: Sequence[Beneficiary]) -> list[str]:
    shown = slip.account
    if hints.accounts:
        fitting = [account for account in hints.accounts if shown and accounts.fits(shown, account)]
        if shown and not fitting:
            plan.warn(
                "account_conflict", f"The slip shows an account ending in {shown[-4:]}, not the one sent."
            )
        return fitting or hints.accounts
    if accounts.fails_check(shown):
        raise refused("invalid_clabe_checksum", "The CLABE on the slip has a wrong check digit.")
    fitting = [
        one.account
        for one in known
        if accounts.fits(shown, one.account)
        and (not (bank := hints.receiver or slip.receiver) or not one.bank or banks.are_same(bank, one.bank))
    ]
    if not accounts.is_masked(shown):
        return fitting if len(fitting) == 1 else [shown]
    if not fitting:
        raise refused(
            "masked_account_unresolved",
            f"The slip shows the account as {shown}, which fits no beneficiary. "
            "Add it at /v1/beneficiaries, or send cuenta_beneficiaria.",
        )
    if len(fitting) > 1:
        raise refused(
            "masked_account_ambiguous",
            f"The slip shows the account as {shown}, which fits {len(fitting)} beneficiaries. "
            "Send cuenta_beneficiaria.",
        )
    return fitting


def _bank_of(account: str, known: Sequence[Beneficiary]) -> str:
    return accounts.bank_of(account) or next((one.bank for one in known if one.account == account), "")


def _review(plan: QueryPlan, known: Sequence[Beneficiary], today: date) -> None:
    for query in plan.queries:
        if known and not query.to_participant and all(one.account != query.account for one in known):
            plan.warn(
                "account_not_registered",
                f"The account ending in {query.account[-4:]} is no beneficiary of yours.",
            )
        if banks.are_same(query.sender, query.receiver):
            plan.warn(
                "same_bank", "A transfer within one bank does not go through SPEI, so Banxico has no record."
            )
        bank = accounts.bank_of(query.account)
        if bank and not query.to_participant and not banks.are_same(bank, query.receiver):
            plan.warn(
                "receiver_conflict", f"The CLABE is at {banks.name_of(bank)}, not at the bank that was sent."
            )
        if not query.tracking_key:
            plan.warn(
                "reference_only", "There is no tracking key, and a numeric reference need not be unique."
            )
    if plan.queries[0].day > today:
        plan.warn("date_in_future", f"The date {plan.queries[0].day} has not come yet in Mexico City.")
