"""`counterfoil export`."""

import io
import sys
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from counterfoil.cli.remote.options import (
    ByField,
    DateFrom,
    DateTo,
    InCollection,
    Json,
    Timeout,
    custom_values,
)

if TYPE_CHECKING:
    from counterfoil.client import Export

_FORMAT_OF_ENDING = {
    ".json": "json",
    ".jsonl": "jsonl",
    ".csv": "csv",
    ".xlsx": "xlsx",
    ".txt": "txt",
    ".pdf": "facturx-pdf",
}
_MOST_WARNINGS = 20


class Status(StrEnum):
    APPROVED = "approved"
    PENDING = "pending"
    REJECTED = "rejected"
    COMPLETED = "completed"


def export(
    document_id: Annotated[
        str | None, typer.Argument(metavar="[ID]", help="One approved document.", show_default="many")
    ] = None,
    format: Annotated[
        str | None,
        typer.Option(
            "--format",
            "-f",
            help="For one: json, csv, txt, facturx, ubl, facturx-pdf. For many: csv, xlsx, jsonl, facturx, ubl.",
            show_default="by the file's ending, else json for one and csv for many",
        ),
    ] = None,
    profile: Annotated[str | None, typer.Option(help="For Factur-X: minimum or en16931.")] = None,
    output: Annotated[
        str,
        typer.Option("--output", "-o", metavar="PATH", help="A file, a folder, or - for standard output."),
    ] = ".",
    status: Annotated[
        Status | None,
        typer.Option(
            "--status",
            "-s",
            case_sensitive=False,
            help="completed is all that were read.",
            show_default="approved",
        ),
    ] = None,
    collection: InCollection = None,
    date_from: DateFrom = None,
    date_to: DateTo = None,
    field: ByField = None,
    timeout: Timeout = None,
    json: Json = False,
) -> None:
    """Export one approved document, or all that match."""
    from counterfoil.cli.remote import outcome
    from counterfoil.cli.remote.views import progress_bar

    custom = custom_values(field)
    with outcome.connected(json) as client:
        if document_id is not None and (status or collection or date_from or date_to or custom):
            outcome.misuse(
                "--status, --collection, --from, --to and --field choose among many. Leave out the id."
            )
        if json and output == "-":
            outcome.misuse("--json and --output - would share standard output. Use one.")
        ending = "" if Path(output).is_dir() else Path(output).suffix.lower()
        if not format and ending in (".xml", ".zip"):
            outcome.misuse("Say which XML: --format ubl or --format facturx.")
        format = format or _FORMAT_OF_ENDING.get(ending) or ("csv" if document_id is None else "json")
        screen = io.BytesIO()
        to = output if output != "-" else screen if sys.stdout.isatty() else sys.stdout.buffer
        if document_id is not None:
            done = client.export(document_id, to, format=format, profile=profile)
        else:
            with progress_bar() as bar:
                task = bar.add_task("Exporting", total=None)
                done = client.export_many(
                    to,
                    format=format,
                    profile=profile,
                    status=status or Status.APPROVED,
                    collection_id=outcome.collection_id(client, collection),
                    date_from=date_from,
                    date_to=date_to,
                    custom_fields=custom,
                    timeout=timeout,
                    on_progress=lambda count, total: bar.update(
                        task, completed=count, total=total, description=f"Exporting {count}/{total or '?'}"
                    ),
                )
        _print_safely(screen.getvalue())
        if json:
            outcome.emit(vars(done) | {"path": str(done.path)})
        elif done.path:
            outcome.say(f"Wrote {outcome.counted(done.documents, 'document')} to {done.path}")
        for remark in _remarks(done, status or Status.APPROVED):
            outcome.note(remark)


def _print_safely(data: bytes) -> None:
    from counterfoil.cli.remote.outcome import misuse, say

    if data.startswith((b"PK\x03\x04", b"%PDF-")):
        misuse("This format is not text. Name a file with --output, or redirect it.")
    for line in data.decode("utf-8-sig", errors="replace").splitlines():
        say(line)


def _remarks(done: "Export", status: Status) -> list[str]:
    remarks = [f"Warning: {name} has gaps: {', '.join(gaps)}" for name, gaps in done.warnings.items()]
    if len(remarks) > _MOST_WARNINGS:
        remarks[_MOST_WARNINGS:] = [
            f"... and {len(remarks) - _MOST_WARNINGS} more, in the ZIP's warnings.csv."
        ]
    if done.warnings:
        remarks.append("A receiver may refuse such a file. Correct the fields, approve, and export again.")
    if done.has_later_edits:
        remarks.append("Warning: this is the approved version. Approve again to export the later edits.")
    if status is not Status.APPROVED and done.documents:
        remarks.append("Warning: this export is not limited to approved documents, so values may be wrong.")
    if status is Status.APPROVED and not done.documents:
        remarks.append("No approved document matches. `--status completed` exports all that have been read.")
    return remarks
