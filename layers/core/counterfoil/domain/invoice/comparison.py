"""The differences between two versions' data."""

from collections.abc import Mapping

from pydantic import JsonValue

from counterfoil.domain.approval.version import FieldChange
from counterfoil.domain.invoice.corrections import plain
from counterfoil.domain.invoice.extraction import Extraction
from counterfoil.domain.invoice.paths import custom_path, leaves

TEXT_PATH = "ocr_text"


def between_extractions(old: Extraction, new: Extraction) -> list[FieldChange]:
    before, after = (
        {path: plain(value) for path, value in leaves(one.invoice.filled())} for one in (old, new)
    )
    # A row that only one side has would otherwise list each of its empty cells.
    changes = [change for change in between(before, after) if change.old or change.new]
    return changes + between(old.custom_fields, new.custom_fields, custom_path(""))


def between(
    old: Mapping[str, JsonValue], new: Mapping[str, JsonValue], prefix: str = ""
) -> list[FieldChange]:
    differing = (name for name in {**old, **new} if old.get(name) != new.get(name))
    return [FieldChange(path=prefix + name, old=old.get(name), new=new.get(name)) for name in differing]
