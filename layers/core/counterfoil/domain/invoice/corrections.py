"""A person's corrections to an invoice."""

import re
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from pydantic import JsonValue

from counterfoil.domain.approval.version import FieldChange
from counterfoil.domain.errors import invalid
from counterfoil.domain.invoice.extraction import Evidence, Extraction
from counterfoil.domain.invoice.model import LineItem, Section, TaxLine
from counterfoil.domain.invoice.paths import Value, leaves
from counterfoil.domain.invoice.typed import typed_value

ROW_TYPES: dict[str, type[Section]] = {"line_items": LineItem, "tax_breakdown": TaxLine}

_ROW_PATH = re.compile(rf"({'|'.join(ROW_TYPES)})(?:\[(\d{{1,6}})\]|\.(\d{{1,6}}))(?:\.(\w+))?", re.ASCII)


def correct(
    read: Extraction, fields: Mapping[str, object], evidence: Mapping[str, Evidence] | None = None
) -> tuple[Extraction, list[FieldChange]]:
    """Apply corrections to a copy. Row numbers are those of `read`, whatever is removed.

    Sending a field's present value confirms it. The row after the last adds a row. Null for a whole
    row removes it. `evidence` is for the values that were taken from words.
    """
    fixed = read.model_copy(deep=True)
    cells, removals = _sort_out(fields)
    changes = [_set(fixed, path, typed) for path, typed in cells]
    fixed.evidence.update(evidence or {})
    for table, index in sorted(removals, reverse=True):
        changes.append(_remove_row(fixed, table, index))
    return fixed, changes


def keep_typed(fresh: Extraction, earlier: Extraction) -> Extraction:
    """A new reading, with everything that a person typed into the earlier one left as they typed it."""
    merged = fresh.model_copy(deep=True)
    typed = {path for path, source in earlier.provenance.items() if source == "manual_edit"}
    for table in ROW_TYPES:
        # A new reading may number its rows differently, so a table that was touched is kept whole.
        if any(path.startswith(table) for path in typed):
            setattr(merged.invoice, table, getattr(earlier.invoice, table))
            for ours, theirs in zip(_maps(merged), _maps(earlier), strict=True):
                for path in [path for path in ours if path.startswith(table)]:
                    del ours[path]
                ours.update({path: entry for path, entry in theirs.items() if path.startswith(table)})
    for path, value in leaves(earlier.invoice):
        if path in typed and not _ROW_PATH.fullmatch(path):
            _set(merged, path, plain(value))
            if path in earlier.evidence:
                merged.evidence[path] = earlier.evidence[path]
    return merged


def current_value(extraction: Extraction, path: str) -> Value:
    """A field of the row after the last is empty."""
    value: Value = getattr(*_locate(extraction.model_copy(deep=True), path))
    return value


def assign(extraction: Extraction, path: str, value: Value) -> None:
    setattr(*_locate(extraction, path), value)


def _sort_out(fields: Mapping[str, object]) -> tuple[list[tuple[str, object]], set[tuple[str, int]]]:
    """Split the request into single values, with rows in rising order, and rows to remove."""
    cells: list[tuple[int, str, object]] = []
    removals = set()
    for path, typed in fields.items():
        row = _ROW_PATH.fullmatch(path)
        if row is None:
            cells.append((-1, path, typed))
            continue
        table, index, column = row[1], int(row[2] or row[3]), row[4]
        if column:
            cells.append((index, f"{table}[{index}].{column}", typed))
        elif typed is None:
            removals.add((table, index))
        elif isinstance(typed, dict) and typed:
            cells += [(index, f"{table}[{index}].{name}", value) for name, value in typed.items()]
        else:
            raise invalid(path, "must be an object of the row's fields, or null to remove the row")
    return [(path, typed) for _, path, typed in sorted(cells, key=lambda cell: cell[0])], removals


def _set(extraction: Extraction, path: str, typed: object) -> FieldChange:
    section, name = _locate(extraction, path)
    old = getattr(section, name)
    new = typed_value(path, typed, old)
    if new != old:
        setattr(section, name, new)
        extraction.evidence.pop(path, None)
    if typed is None:
        extraction.confidence.pop(path, None)
    else:
        extraction.confidence[path] = 1.0
    extraction.provenance[path] = "manual_edit"
    return FieldChange(path=path, old=plain(old), new=plain(new))


def _locate(extraction: Extraction, path: str) -> tuple[Section, str]:
    parent, _, name = path.rpartition(".")
    section: object = extraction.invoice
    if row := _ROW_PATH.fullmatch(path):
        rows, index = getattr(section, row[1]), int(row[2])
        if index > len(rows):
            raise invalid(path, f"there are {len(rows)} rows, so a new one is {row[1]}[{len(rows)}]")
        if index == len(rows):
            rows.append(ROW_TYPES[row[1]]())
        section = rows[index]
    elif parent:
        section = dict(extraction.invoice).get(parent)
    if isinstance(section, Section) and isinstance(dict(section).get(name), Value):
        return section, name
    raise invalid(
        path[:100], "is not a field of the invoice; paths look like totals.total or line_items[0].quantity"
    )


def _remove_row(extraction: Extraction, table: str, index: int) -> FieldChange:
    rows = getattr(extraction.invoice, table)
    if index >= len(rows):
        raise invalid(f"{table}[{index}]", f"there are only {len(rows)} rows")
    removed = rows.pop(index)
    for entries in _maps(extraction):
        renumbered = {_after_removal(path, table, index): entry for path, entry in entries.items()}
        entries.clear()
        entries.update({path: entry for path, entry in renumbered.items() if path})
    for disagreement in extraction.disagreements:
        disagreement.path = _after_removal(disagreement.path, table, index)
    extraction.disagreements = [one for one in extraction.disagreements if one.path]
    extraction.provenance[table] = "manual_edit"
    return FieldChange(path=f"{table}[{index}]", old=removed.model_dump(mode="json"), new=None)


def _after_removal(path: str, table: str, removed: int) -> str:
    """What a path becomes when a row is removed: empty if it was in that row."""
    row = _ROW_PATH.fullmatch(path)
    if row is None or row[1] != table or int(row[2]) < removed:
        return path
    return "" if int(row[2]) == removed else f"{table}[{int(row[2]) - 1}].{row[4]}"


def _maps(extraction: Extraction) -> tuple[dict[str, Any], ...]:
    return extraction.confidence, extraction.evidence, extraction.provenance


def plain(value: Value) -> JsonValue:
    return float(value) if isinstance(value, Decimal) else value
