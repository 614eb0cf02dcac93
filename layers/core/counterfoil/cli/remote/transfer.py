"""`counterfoil transfer check`."""

from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from counterfoil.cli.remote.options import Json, Timeout, day

if TYPE_CHECKING:
    from counterfoil.client import TransferCheck

app = typer.Typer(help="Check bank transfers.", no_args_is_help=True)

_VERDICTS = {
    "valid": "Valid. The transfer was credited. See that the amount and the account are what you expect.",
    "not_found": "NOT CONFIRMED. No such transfer was found. Check the details, or try again if it is very recent.",
    "cep_unavailable": "NOT CONFIRMED. There is no record that the transfer was credited.",
    "invalid": "NOT CONFIRMED.",
}


@app.command()
def check(
    slip: Annotated[Path | None, typer.Argument(help="A JPEG, PNG or WebP picture of the slip.")] = None,
    on: Annotated[
        date | None, typer.Option("--date", parser=day, metavar="YYYY-MM-DD", help="The transfer's day.")
    ] = None,
    amount: Annotated[str | None, typer.Option(metavar="PESOS")] = None,
    tracking_key: Annotated[str | None, typer.Option(help="The clave de rastreo.")] = None,
    reference: Annotated[str | None, typer.Option(help="The numeric reference, if there is no key.")] = None,
    from_bank: Annotated[str | None, typer.Option(help="A name or code; with a slip, a code.")] = None,
    to_bank: Annotated[str | None, typer.Option(help="Needless if the account is a CLABE.")] = None,
    account: Annotated[str | None, typer.Option(help="The payee's CLABE, card or phone number.")] = None,
    cep: Annotated[
        str | None, typer.Option(metavar="PATH", help="Save Banxico's record here: a PDF, or a .xml file.")
    ] = None,
    timeout: Timeout = None,
    json: Json = False,
) -> None:
    """Ask whether a SPEI transfer was credited. Exits 5 if not, or if it was shown before."""
    from counterfoil.cli.remote import outcome
    from counterfoil.cli.remote.outcome import Exit
    from counterfoil.cli.remote.views import progress_bar
    from counterfoil.client import ClientError
    from counterfoil.client.files import require_writable

    with outcome.connected(json) as client:
        if slip and (on or amount or tracking_key or reference):
            outcome.misuse("Give a slip, or --date, --amount and --tracking-key, but not both.")
        if cep:
            require_writable(cep)
        with progress_bar() as bar:
            bar.add_task("Checking", total=None)
            if slip:
                found = client.check_slip(
                    slip, from_bank=from_bank, to_bank=to_bank, account=account, timeout=timeout
                )
            elif on and amount and (tracking_key or reference):
                found = client.check_transfer(
                    day=on,
                    amount=amount,
                    tracking_key=tracking_key,
                    reference=reference,
                    from_bank=from_bank,
                    to_bank=to_bank,
                    account=account,
                    timeout=timeout,
                )
            else:
                outcome.misuse(
                    "Give a slip's picture, or --date, --amount, and --tracking-key or --reference."
                )
        if json:
            outcome.emit(found.raw | {"is_confirmed": found.is_confirmed})
        else:
            for line in _lines(found):
                outcome.say(line)
        if cep and found.status == "valid":
            # A second check would be a duplicate, so the verdict's exit status must survive a failure here.
            try:
                saved = client.save_cep(
                    found.id, cep, format="xml" if cep.lower().endswith(".xml") else "pdf"
                )
                outcome.note(f"Saved the CEP as {saved}")
            except ClientError as error:
                outcome.note(
                    f"The CEP was not saved. It is in the console. {outcome.sentence(error.message)}"
                )
    if found.is_confirmed:
        return
    if found.status == "error" or found.error_code == "banxico_unreachable":
        raise typer.Exit(Exit.UNAVAILABLE)
    raise typer.Exit(Exit.REFUSED if found.status == "failed" else Exit.NOT_CONFIRMED)


def _lines(found: "TransferCheck") -> list[str]:
    from counterfoil.cli.remote.views import money
    from counterfoil.domain.transfers.facts import Cep

    verdict = _VERDICTS.get(found.status, "NO VERDICT.")
    if earlier := found.duplicate_of:
        when = str(earlier.get("created_at", ""))[:16].replace("T", " ")
        verdict = f"SHOWN BEFORE. The transfer was credited, but it was already checked on {when} UTC."
    elif found.status == "valid" and not found.is_confirmed:
        verdict = "NOT CONFIRMED. The transfer was credited, but not to an account that you have registered."
    facts = {
        "Amount": money(found.amount, "MXN") if found.amount else None,
        "Tracking key": found.tracking_key,
        "To account": found.beneficiary_account,
        "To bank": found.bank_name,
    }
    if found.status == "valid" and isinstance(record := found.banxico_result, Cep):
        facts |= {"Payee": record.payee.name, "Payer": record.payer.name}
        facts["Credited"] = f"{record.operation_day} {record.time}"
    facts["Check"] = found.id
    warnings = [one for one in found.normalization_warnings if not one.startswith("duplicate")]
    return [
        *(
            [f"STAND-IN. {found.notice or 'This says nothing about real money.'}"]
            if found.is_stand_in
            else []
        ),
        f"{verdict} {found.error_message or ''}".strip(),
        *(f"  {name:<13} {value}" for name, value in facts.items() if value),
        *(f"Warning: {warning.partition(': ')[2] or warning}" for warning in warnings),
    ]
