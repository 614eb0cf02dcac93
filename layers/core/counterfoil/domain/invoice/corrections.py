"""A person's corrections to an invoice."""

import re
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from pydantic import JsonValue

from counterfoil.domain.approval.version import FieldChange
from counterfoil.domain.errors import invalid
from counterfoil.domain.invoice.catalogue import GROUPS, STANDARD, Catalogue, Field
from counterfoil.domain.invoice.extraction import Evidence, Extraction
from counterfoil.domain.invoice.kinds import Value
from counterfoil.domain.invoice.paths import CUSTOM, custom_path, leaves, split

TABLES = {key: group.model for key, group in GROUPS.items() if group.row and group.model}

_ROW_PATH = re.compile(rf"({'|'.join(TABLES)})(?:\[(\d{{1,6}})\]|\.(\d{{1,6}}))(?:\.(\w+))?", re.ASCII)


def correct(
    read: Extraction,
    fields: Mapping[str, object],
    evidence: Mapping[str, Evidence] | None = None,
    catalogue: Catalogue = STANDARD,
) -> tuple[Extraction, list[FieldChange]]:
    """Apply corrections to a copy. Row numbers are those of `read`, whatever is removed.

    Sending a field's present value confirms it. The row after the last adds a row. Null for a whole
    row removes it. `evidence` is for the values that were taken from words.
    """
    fixed = read.model_copy(deep=True)
    cells, removals = _sort_out(fields)
    changes = [_set(fixed, path, typed, catalogue) for path, typed in cells]
    fixed.evidence.update(evidence or {})
    for table, index in sorted(removals, reverse=True):
        changes.append(_remove_row(fixed, table, index))
    return fixed, changes


def set_untyped(extraction: Extraction, name: str, text: str) -> None:
    """Keeps any text under a name that no field has. Empty text removes it."""
    extraction.assign(custom_path(name), text)
    for entries in _maps(extraction):
        entries.pop(custom_path(name), None)


def keep_typed(fresh: Extraction, earlier: Extraction) -> Extraction:
    """A new reading, with everything that a person typed into the earlier one left as they typed it."""
    merged = fresh.model_copy(deep=True)
    typed = {path for path, source in earlier.provenance.items() if source == "manual_edit"}
    typed |= {path for path in map(custom_path, earlier.custom_fields) if path not in earlier.confidence}
    # A new reading may number its rows differently, so a table that was touched is kept whole.
    tables = tuple(table for table in TABLES if any(path.startswith(table) for path in typed))
    for table in tables:
        setattr(merged.invoice, table, earlier.invoice[table])
    before, now = _by_path(earlier), _by_path(fresh)
    for path in sorted(typed):
        if not path.startswith(tables):
            merged.assign(path, before.get(path))
    for ours, theirs in zip(_maps(merged), _maps(earlier), strict=True):
        for path in [path for path in ours if path in typed or path.startswith(tables)]:
            # Where the new reading found the typed value itself, its words are evidence for it.
            if ours is not merged.evidence or path.startswith(tables) or before.get(path) != now.get(path):
                del ours[path]
        ours.update(
            {path: entry for path, entry in theirs.items() if path in typed or path.startswith(tables)}
        )
    return merged


def field_to_correct(extraction: Extraction, path: str, catalogue: Catalogue) -> Field:
    """A custom value can be corrected whether or not its field is defined."""
    key, _, name = split(path)
    if catalogue.get(path) or (key == CUSTOM and name in extraction.custom_fields):
        return catalogue[path]
    if key == CUSTOM:
        raise invalid(path[:100], "is not a custom field that has been defined")
    raise invalid(
        path[:100], "is not a field of the invoice; paths look like totals.total or line_items[0].quantity"
    )


def _by_path(extraction: Extraction) -> dict[str, Value | None]:
    custom = {custom_path(name): text for name, text in extraction.custom_fields.items()}
    return dict(leaves(extraction.invoice)) | custom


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


def _set(extraction: Extraction, path: str, typed: object, catalogue: Catalogue) -> FieldChange:
    field = field_to_correct(extraction, path, catalogue)
    _make_row(extraction, path)
    old = _shown(extraction, path, field)
    extraction.assign(path, field.parse(typed, path), catalogue)
    new = _shown(extraction, path, field)
    if new != old:
        extraction.evidence.pop(path, None)
    if typed is None:
        extraction.confidence.pop(path, None)
    else:
        extraction.confidence[path] = 1.0
    extraction.provenance[path] = "manual_edit"
    return FieldChange(path=path, old=plain(old), new=plain(new))


def _shown(extraction: Extraction, path: str, field: Field) -> Value | None:
    """The value as the API gives it."""
    key, row, name = split(path)
    if key == CUSTOM:
        return extraction.custom_fields.get(name)
    section: Any = extraction.invoice[key] if key else extraction.invoice
    value: Value | None = (section if row is None else section[row])[name]
    return field.kind.blank if value is None else value


def _make_row(extraction: Extraction, path: str) -> None:
    table, index, _ = split(path)
    if index is None:
        return
    rows = extraction.invoice[table]
    if index > len(rows):
        raise invalid(path, f"there are {len(rows)} rows, so a new one is {table}[{len(rows)}]")
    if index == len(rows):
        rows.append(TABLES[table]())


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


def plain(value: Value | None) -> JsonValue:
    return float(value) if isinstance(value, Decimal) else value
