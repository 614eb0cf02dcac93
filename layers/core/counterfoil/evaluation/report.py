"""The figures: how much was right, how much was claimed as sure, and how much of that was wrong."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from counterfoil.domain.invoice.catalogue import KEY_FIELDS
from counterfoil.domain.invoice.extraction import SURE
from counterfoil.evaluation.matching import count_right_rows, field_is_right
from counterfoil.evaluation.results import Result, pair
from counterfoil.evaluation.truth import Label, Labelled


@dataclass(frozen=True)
class Mark:
    """The verdict on one labelled field of one document."""

    file: str
    path: str
    found: object
    label: Label
    confidence: float
    right: bool

    @property
    def confident(self) -> bool:
        return bool(self.found) and self.confidence >= SURE

    def __str__(self) -> str:
        label = self.label
        wanted = " or ".join(map(repr, label)) if isinstance(label, tuple) else repr(label)
        read = f"read {self.found!r} at confidence {self.confidence:.2f}" if self.found else "read nothing"
        return f"{self.file} {self.path}: {read}, labelled {'as absent' if label is None else wanted}"


@dataclass(frozen=True)
class RowCount:
    file: str
    right: int
    found: int
    labelled: int

    def __str__(self) -> str:
        return f"{self.file} lines: {self.right} right of {self.labelled} labelled, {self.found} read"


@dataclass
class Report:
    documents: int = 0
    marks: list[Mark] = field(default_factory=list)
    rows: list[RowCount] = field(default_factory=list)
    straight_through: int = 0
    straight_through_wrong: int = 0
    unread: dict[str, str] = field(default_factory=dict)
    """Why each document without an extraction has none. Its labels count as misses."""

    @property
    def misses(self) -> list[Mark]:
        return [mark for mark in self.marks if not mark.right]

    @property
    def row_misses(self) -> list[RowCount]:
        return [count for count in self.rows if not count.right == count.found == count.labelled]

    @property
    def field_accuracy(self) -> float | None:
        return _share(sum(mark.right for mark in self.marks), len(self.marks))

    @property
    def line_f1(self) -> float | None:
        right = sum(count.right for count in self.rows)
        return _share(2 * right, sum(count.found + count.labelled for count in self.rows))

    def figures(self) -> dict[str, Any]:
        """The report as JSON values. It quotes nothing from the documents."""
        verdicts: dict[str, list[bool]] = defaultdict(list)
        for mark in self.marks:
            verdicts[mark.path].append(mark.right)
        return {
            "documents": self.documents,
            "fields": len(self.marks),
            "field_accuracy": self.field_accuracy,
            "line_f1": self.line_f1,
            "confident": sum(mark.confident for mark in self.marks),
            "confident_wrong": sum(mark.confident for mark in self.misses),
            "straight_through": self.straight_through,
            "straight_through_wrong": self.straight_through_wrong,
            "by_field": {path: f"{sum(verdicts[path])}/{len(verdicts[path])}" for path in sorted(verdicts)},
        }


def score(documents: list[Labelled], results: Iterable[Result]) -> Report:
    report = Report(documents=len(documents))
    for document, paired in zip(documents, pair(documents, results), strict=True):
        result = paired or Result(file=document.file, structured_data={})
        if paired is None or result.error:
            report.unread[document.file] = result.error.message if result.error else "not in the results"
        marks = _marks(document, result)
        report.marks += marks
        if document.lines is not None:
            items = result.value("line_items") or []
            right = count_right_rows(items, document.lines)
            report.rows.append(RowCount(document.file, right, len(items), len(document.lines)))
        if result.needs_review is False:
            report.straight_through += 1
            report.straight_through_wrong += any(m.path in KEY_FIELDS and not m.right for m in marks)
    return report


def _marks(document: Labelled, result: Result) -> list[Mark]:
    marks = []
    for path, label in document.fields.items():
        found = result.value(path)
        right = field_is_right(path, found, label)
        # Reading nothing at all would get every absent field right, so those count only when wrong.
        if label or not right:
            marks.append(Mark(document.file, path, found, label, result.confidence(path), right))
    return marks


def _share(part: int, whole: int) -> float | None:
    return round(part / whole, 3) if whole else None
