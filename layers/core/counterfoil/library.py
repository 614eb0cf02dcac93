"""The pipeline as a Python call: `counterfoil.extract`."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import IO, Any, Self, get_args

from pydantic import ValidationError

from counterfoil.domain.documents.page import ParseMode
from counterfoil.domain.errors import Code, CounterfoilError, invalid
from counterfoil.domain.invoice.catalogue import Catalogue, require_definable
from counterfoil.domain.invoice.checks import RuleResult, Status
from counterfoil.domain.invoice.custom import CustomField
from counterfoil.domain.invoice.extraction import Evidence
from counterfoil.domain.invoice.model import FilledInvoice
from counterfoil.domain.limits import MAX_FILE_BYTES
from counterfoil.pipeline import Outcome, process
from counterfoil.reading.reader import Reader

Source = str | os.PathLike[str] | bytes | bytearray | memoryview | IO[bytes]


@dataclass(frozen=True)
class Result:
    """A document as the API gives it. What was not read is empty or 0, with a confidence of 0."""

    structured_data: FilledInvoice
    custom_fields: dict[str, str]
    confidence_scores: dict[str, Any]
    evidence: dict[str, Evidence]
    validation_status: Status
    validation_results: list[RuleResult]
    needs_review: bool
    review_reasons: list[str]
    notices: list[str]
    text: str

    @classmethod
    def of(cls, outcome: Outcome) -> Self:
        extraction, checks = outcome.extraction, outcome.checks
        return cls(
            structured_data=extraction.invoice.filled(),
            custom_fields=extraction.custom_fields,
            confidence_scores=extraction.confidence_scores(),
            evidence=extraction.evidence,
            validation_status=checks.validation_status,
            validation_results=checks.results,
            needs_review=checks.needs_review,
            review_reasons=checks.review_reasons,
            notices=outcome.notices,
            text=outcome.text,
        )


def extract(
    source: Source,
    *,
    mode: ParseMode = "single",
    custom_fields: Iterable[CustomField | Mapping[str, object]] = (),
) -> Result:
    """Reads and checks one file: a path, its bytes, or an open binary file.

    Raises a `CounterfoilError` that says why it cannot be read. Threads may call it, and take turns.
    """
    if mode not in get_args(ParseMode):
        raise invalid("mode", "must be single or dual")
    catalogue = catalogue_of(custom_fields)
    return Result.of(process(_bytes_of(source), _reader(os.getpid()), mode, catalogue))


def catalogue_of(definitions: Iterable[object]) -> Catalogue:
    defined = []
    for index, definition in enumerate(definitions):
        try:
            defined.append(CustomField.model_validate(definition))
        except ValidationError as error:
            first = error.errors()[0]
            place = ".".join([f"custom_fields[{index}]", *map(str, first["loc"])])
            raise invalid(place, first["msg"].removeprefix("Value error, ")) from None
    require_definable(defined)
    return Catalogue(defined)


def content(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return _bytes_of(file)
    except FileNotFoundError as error:
        raise CounterfoilError(Code.NOT_FOUND, "There is no such file.") from error
    except IsADirectoryError as error:
        raise CounterfoilError(Code.INVALID_REQUEST, "This is a folder. Name the files in it.") from error
    except OSError as error:
        raise CounterfoilError(
            Code.READING_FAILED, f"The file cannot be opened: {error.strerror}."
        ) from error


def _bytes_of(source: Source) -> bytes:
    if isinstance(source, str | os.PathLike):
        return content(Path(source))
    if isinstance(source, bytes | bytearray | memoryview):
        return bytes(source)
    if not (hasattr(source, "read") and isinstance(source.read(0), bytes)):
        raise TypeError(f"expected a path, bytes or a file opened as binary, not {type(source).__name__}")
    # One byte past the limit is enough to refuse the file. A pipe may give it in pieces.
    data = b""
    while piece := source.read(MAX_FILE_BYTES + 1 - len(data)):
        data += piece
    return data


@cache
def _reader(process_id: int) -> Reader:
    """One for each process, so that its models load once. A forked child must not share its parent's."""
    return Reader()
