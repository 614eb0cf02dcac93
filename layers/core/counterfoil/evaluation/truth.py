"""The known answers: a `truth.jsonl` file with one labelled document a line."""

import json
import re
import unicodedata
from contextlib import suppress
from datetime import date
from difflib import get_close_matches
from enum import Enum
from pathlib import Path, PurePosixPath
from typing import Annotated

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, field_validator

from counterfoil.domain.errors import invalid
from counterfoil.domain.invoice.catalogue import OWN_FIELDS
from counterfoil.domain.invoice.kinds import Kind
from counterfoil.evaluation.jsonlines import bad_line, read_models

TRUTH_FILE = "truth.jsonl"

Label = tuple[str, ...] | float | bool | None
"""The accepted spellings of a text, an amount, a flag, or None for a field that is not printed."""

# In quotes, "1.180" could be meant as a thousand and more, so three decimals are refused there.
_QUOTED_NUMBER = re.compile(r"-?[0-9]+(\.[0-9]{1,2})?")
_LARGEST_NUMBER = 10**15


class Comparison(Enum):
    """How a field is compared. The value says what its label must be."""

    AMOUNT = "a number, such as 1180.50"
    DATE = 'a date, such as "2026-04-23"'
    FLAG = "true or false"
    NAME = "text, or a list of the spellings to accept"
    IDENTIFIER = "text in quotes"


_KIND_OF = {
    Kind.FLAG: Comparison.FLAG,
    Kind.DATE: Comparison.DATE,
    Kind.NAME: Comparison.NAME,
    Kind.ADDRESS: Comparison.NAME,
}
KINDS = {
    path: Comparison.AMOUNT if field.kind.is_figure else _KIND_OF.get(field.kind, Comparison.IDENTIFIER)
    for path, field in OWN_FIELDS.items()
    if not field.group.row
}


def _refusal(name: str, value: object, kind: Comparison) -> ValueError:
    return ValueError(
        f"{name} must be {kind.value}, not {json.dumps(value, ensure_ascii=False, default=str)}"
    )


def _number(value: object, name: str = "a quantity or amount in lines") -> float:
    figure = float(value) if isinstance(value, str) and _QUOTED_NUMBER.fullmatch(value.strip()) else value
    if isinstance(figure, int | float) and not isinstance(figure, bool) and abs(figure) < _LARGEST_NUMBER:
        return float(figure)
    raise _refusal(name, value, Comparison.AMOUNT)


def _label(path: str, value: object) -> Label:
    if path not in KINDS:
        near = get_close_matches(path, KINDS, n=1) or [known for known in KINDS if known.endswith(f".{path}")]
        raise ValueError(f'"{path}" is not a field' + (f'. Did you mean "{near[0]}"?' if near else ""))
    kind = KINDS[path]
    if value is None or (isinstance(value, str) and not value.strip()):
        return None
    if kind is Comparison.AMOUNT:
        return _number(value, path)
    if kind is Comparison.FLAG:
        if isinstance(value, bool):
            return value
    elif kind is Comparison.DATE:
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
