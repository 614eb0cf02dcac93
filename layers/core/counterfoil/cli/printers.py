"""How `counterfoil extract` prints each file's result. Data goes to stdout, and remarks to stderr."""

import json
import sys
from dataclasses import replace
from pathlib import Path
from typing import Protocol

from counterfoil.cli.terminal import remark
from counterfoil.domain.errors import Code, CounterfoilError
from counterfoil.export import as_csv
from counterfoil.export.formats import FORMATS, choose, choose_profile, render
from counterfoil.export.record import ExportRecord
from counterfoil.library import content
from counterfoil.pipeline import Outcome
from counterfoil.reading.reader import Reader

# Their output for many files is one valid stream: a table with one header, JSON values, or text.
_MANY_FILES = ("table", "jsonl", "csv", "json", "txt")


class Printer(Protocol):
    def success(self, file: str, outcome: Outcome) -> None: ...

    def failure(self, file: str, error: CounterfoilError) -> None: ...


def printer_for(format: str, profile: str | None, file_count: int) -> Printer:
    name = choose("format", format, ("table", "jsonl", *FORMATS))
    profile = choose_profile(profile)
    if file_count > 1 and name not in _MANY_FILES:
        message = f"{name} holds one invoice. Name one file, or use one of: {', '.join(_MANY_FILES)}."
        raise CounterfoilError(Code.INVALID_REQUEST, message)
    if name == "table":
        from counterfoil.cli.table import TablePrinter

        return TablePrinter()
    return _JsonLines() if name == "jsonl" else _Export(name, profile)


def _write(data: bytes) -> None:
    sys.stdout.buffer.write(data)
    sys.stdout.buffer.flush()


class _JsonLines:
    def success(self, file: str, outcome: Outcome) -> None:
        extraction, checks = outcome.extraction, outcome.checks
        for notice in outcome.notices:
            remark(file, notice)
        self._line(
            file=file,
            structured_data=extraction.invoice.model_dump(mode="json"),
            **({"custom_fields": extraction.custom_fields} if outcome.catalogue.custom else {}),
            confidence_scores=extraction.confidence_scores(),
            evidence={path: found.model_dump(mode="json") for path, found in extraction.evidence.items()},
            validation_status=checks.validation_status,
            needs_review=checks.needs_review,
            review_reasons=checks.review_reasons,
        )

    def failure(self, file: str, error: CounterfoilError) -> None:
        self._line(file=file, error={"code": error.code, "message": error.message})

    def _line(self, **fields: object) -> None:
        # Escaped to ASCII, a line survives any locale and any reader's idea of a line break.
        _write(f"{json.dumps(fields)}\n".encode())


class _Export:
    def __init__(self, format: str, profile: str) -> None:
        self._format = format
        self._profile = profile
        self._first = True

    def success(self, file: str, outcome: Outcome) -> None:
        record = ExportRecord(
            "",
            Path(file).name,
            outcome.extraction.invoice,
            outcome.text,
            custom_fields=outcome.extraction.custom_fields,
            catalogue=outcome.catalogue,
        )
        if self._format == "facturx-pdf":
            original = content(Path(file))
            record = replace(record, original=original, page_images=lambda: _page_images(original))
        rendered = render(self._format, record, self._profile)
        _write(as_csv.rows(record) if self._format == "csv" and not self._first else rendered.content)
        self._first = False
        # An export has no place for doubt, so it is said beside it.
        for notice in outcome.notices:
            remark(file, notice)
        if rendered.warnings:
            remark(file, f"the export lacks: {', '.join(rendered.warnings)}")
        for reason in outcome.checks.review_reasons:
            remark(file, f"needs review: {reason}")

    def failure(self, file: str, error: CounterfoilError) -> None:
        remark(file, error.message)


def _page_images(data: bytes) -> list[bytes]:
    with Reader(1) as reader:
        return [image.data for _, image in reader.pages(data, images=True) if image]
