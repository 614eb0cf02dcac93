"""The known answers: a `truth.jsonl` file with one labelled document a line."""

import json
import re
import unicodedata
from contextlib import suppress
from datetime import date
from decimal import Decimal
from difflib import get_close_matches
from enum import Enum
from pathlib import Path, PurePosixPath
from typing import Annotated

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, field_validator

from counterfoil.domain.errors import invalid
from counterfoil.domain.invoice.model import Invoice
from counterfoil.domain.invoice.paths import Value, leaves
from counterfoil.evaluation.jsonlines import bad_line, read_models

TRUTH_FILE = "truth.jsonl"

Label = tuple[str, ...] | float | bool | None
"""The accepted spellings of a text, an amount, a flag, or None for a field that is not printed."""

# In quotes, "1.180" could be meant as a thousand and more, so three decimals are refused there.
_QUOTED_NUMBER = re.compile(r"-?[0-9]+(\.[0-9]{1,2})?")
_LARGEST_NUMBER = 10**15


class Kind(Enum):
    """How a field is compared. The value says what its label must be."""

    AMOUNT = "a number, such as 1180.50"
    DATE = 'a date, such as "2026-04-23"'
    FLAG = "true or false"
    NAME = "text, or a list of the spellings to accept"
    IDENTIFIER = "text in quotes"


def _kind(path: str, empty: Value) -> Kind:
    if isinstance(empty, bool):
        return Kind.FLAG
    if isinstance(empty, Decimal):
        return Kind.AMOUNT
    if path.endswith("_date"):
        return Kind.DATE
    return Kind.NAME if path.endswith((".name", ".address")) else Kind.IDENTIFIER


KINDS = {path: _kind(path, empty) for path, empty in leaves(Invoice())}


def _refusal(name: str, value: object, kind: Kind) -> ValueError:
    return ValueError(
        f"{name} must be {kind.value}, not {json.dumps(value, ensure_ascii=False, default=str)}"
    )


def _number(value: object, name: str = "a quantity or amount in lines") -> float:
    figure = float(value) if isinstance(value, str) and _QUOTED_NUMBER.fullmatch(value.strip()) else value
    if isinstance(figure, int | float) and not isinstance(figure, bool) and abs(figure) < _LARGEST_NUMBER:
        return float(figure)
    raise _refusal(name, value, Kind.AMOUNT)


def _label(path: str, value: object) -> Label:
    if path not in KINDS:
        near = get_close_matches(path, KINDS, n=1) or [known for known in KINDS if known.endswith(f".{path}")]
        raise ValueError(f'"{path}" is not a field' + (f'. Did you mean "{near[0]}"?' if near else ""))
    kind = KINDS[path]
    if value is None or (isinstance(value, str) and not value.strip()):
        return None
    if kind is Kind.AMOUNT:
        return _number(value, path)
    if kind is Kind.FLAG:
        if isinstance(value, bool):
            return value
    elif kind is Kind.DATE:
        with suppress(ValueError):
            return (date.fromisoformat(str(value).strip()).isoformat(),)
    else:
        spellings = value if isinstance(value, list | tuple) else [value]
        if spellings and all(type(spelling) in (str, int) for spelling in spellings):
            return tuple(map(str, spellings))
    raise _refusal(path, value, kind)


Number = Annotated[float, BeforeValidator(_number)]


class Row(BaseModel):
    model_config = ConfigDict(extra="forbid")

    description: str
    quantity: Number | None = None
    amounts: list[Number] = Field(min_length=1)
    """The row's amount without tax, with tax, or both."""


class Labelled(BaseModel):
    """One document. Other keys, such as a note or a source, are ignored."""

    file: str = Field(min_length=1)
    fields: dict[str, Label]
    lines: list[Row] | None = None
    """None when the rows are not labelled; empty when the document has none."""

    @field_validator("fields", mode="before")
    @classmethod
    def _labels(cls, fields: object) -> dict[str, Label]:
        if not isinstance(fields, dict):
            raise ValueError('"fields" must be an object, such as {"totals.total": 1180.50}')
        return {path: _label(path, value) for path, value in fields.items()}


def path_steps(file: str) -> tuple[str, ...]:
    """A path's folders and name, spelled the same whichever system wrote it."""
    return PurePosixPath(unicodedata.normalize("NFC", file).replace("\\", "/")).parts


def read_truth(path: Path) -> list[Labelled]:
    documents = read_models(path, Labelled)
    if not any(document.fields or document.lines for document in documents.values()):
        raise invalid(str(path), "no labels to score against")
    first_lines: dict[tuple[str, ...], int] = {}
    for number, document in documents.items():
        first = first_lines.setdefault(path_steps(document.file), number)
        if first != number:
            raise bad_line(path, number, f'"{document.file}" is already labelled on line {first}')
    return list(documents.values())


def find_files(folder: Path, documents: list[Labelled]) -> list[Path]:
    """Where each document is: in `files` under the folder, or else in the folder itself."""
    found = {document.file: _find(folder, document.file) for document in documents}
    if missing := [file for file, path in found.items() if path is None]:
        more = f" and {len(missing) - 3} more" if len(missing) > 3 else ""
        names = ", ".join(f'"{file}"' for file in missing[:3])
        raise invalid(str(folder), f"{names}{more} labelled but not found here or in {folder / 'files'}")
    return [path for path in found.values() if path]


def _find(folder: Path, file: str) -> Path | None:
    composed = "/".join(path_steps(file))
    for place in (folder / "files", folder):
        for spelling in (file, composed, unicodedata.normalize("NFD", composed)):
            with suppress(OSError):
                if (place / spelling).is_file():
                    return place / spelling
    return None
