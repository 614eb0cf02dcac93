"""`counterfoil extract`: the pipeline with no server."""

import atexit
import gc
import json
import os
import sys
from collections.abc import Iterator
from enum import StrEnum
from pathlib import Path
from typing import Annotated, TypeVar

import typer

Result = TypeVar("Result")


class Mode(StrEnum):
    SINGLE = "single"
    DUAL = "dual"


def extract(
    files: Annotated[
        list[str], typer.Argument(metavar="FILE...", help="PDFs, pictures, or UBL or CII e-invoices.")
    ],
    format: Annotated[
        str, typer.Option("--format", "-f", help="table, jsonl, json, csv, txt, facturx, ubl or facturx-pdf.")
    ] = "table",
    profile: Annotated[
        str | None, typer.Option(help="For Factur-X: minimum or en16931.", show_default="minimum")
    ] = None,
    jobs: Annotated[
        int | None, typer.Option("--jobs", "-j", min=1, help="Cores to use.", show_default="all")
    ] = None,
    mode: Annotated[
        Mode, typer.Option(case_sensitive=False, help="dual also reads each page with Tesseract.")
    ] = Mode.SINGLE,
    custom_fields: Annotated[
        Path | None,
        typer.Option(
            exists=True,
            dir_okay=False,
            help="A JSON list of fields to look for, each with a name, kind and labels.",
        ),
    ] = None,
) -> None:
    """Read invoices and receipts, check them, and print their data. Exits 1 if a file cannot be read."""
    _start_and_stop_quickly()
    from counterfoil.cli.batch import extract_files
    from counterfoil.cli.printers import printer_for
    from counterfoil.domain.errors import CounterfoilError
    from counterfoil.library import catalogue_of

    try:
        printer = printer_for(format, profile, len(files))
        catalogue = catalogue_of(_definitions(custom_fields) if custom_fields else ())
    except CounterfoilError as error:
        raise typer.BadParameter(error.message) from error
    results = extract_files(
        [Path(file) for file in files],
        jobs=jobs,
        mode="dual" if mode is Mode.DUAL else "single",
        catalogue=catalogue,
    )
    failed = False
    if len(files) > 1 and sys.stderr.isatty():
        results = _with_progress(results, len(files))
    for file, result in zip(files, results, strict=True):
        try:
            if isinstance(result.outcome, CounterfoilError):
                raise result.outcome
            printer.success(file, result.outcome)
        except CounterfoilError as error:
            failed = True
            printer.failure(file, error)
    raise typer.Exit(int(failed))


def _definitions(path: Path) -> list[object]:
    """A plain list, or the reply of `GET /api/v1/custom-fields` as it came."""
    data = path.read_bytes()
    try:
        try:
            found = json.loads(data)
        except UnicodeDecodeError:
            found = json.loads(data.decode("cp1252"))
    except ValueError as error:
        raise typer.BadParameter(f"{path} is not valid JSON: {error}.") from error
    found = found.get("data") if isinstance(found, dict) else found
    if not (isinstance(found, list) and all(isinstance(one, dict) for one in found)):
        raise typer.BadParameter(f'{path} must hold a list, such as [{{"name": "Cost centre"}}].')
    return [{name: value for name, value in one.items() if name != "id"} for one in found]


def _start_and_stop_quickly() -> None:
    """Searching loaded modules for garbage, and installed packages for plug-ins, is a quarter of a short run."""
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")


def _with_progress(results: Iterator[Result], total: int) -> Iterator[Result]:
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as progress:
        task = progress.add_task("Reading", total=total)
        for result in results:
            progress.advance(task)
            # Results may go to the same terminal, so the bar steps aside while one is printed.
            progress.stop()
            yield result
            progress.start()
