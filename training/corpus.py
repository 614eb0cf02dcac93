"""The labelled documents, read and extracted.

CORPUS names a folder of sets, each with `truth.jsonl` and `files/`. READINGS may name a folder in which to keep
what OCR read, for the next run. Empty it when the reader changes.
"""

import hashlib
import json
import os
import sys
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from pydantic import TypeAdapter

from counterfoil.domain.documents.page import PageReading
from counterfoil.domain.invoice.checks import Checks
from counterfoil.domain.invoice.extraction import Extraction
from counterfoil.evaluation.report import Report, score
from counterfoil.evaluation.results import Result
from counterfoil.evaluation.truth import Labelled, read_truth
from counterfoil.extraction.fields import find_fields
from counterfoil.reading.reader import Reader
from counterfoil.validation.check import check

CORPUS = Path(os.environ.get("CORPUS", "../shared/corpus"))
SETS = (
    *("invoices", "invoices-en", "invoices-world", "gst", "gst-more"),
    *("sroie", "receipts", "receipts-us", "receipts-world"),
)
FOLDS = 5
_READINGS = TypeAdapter(list[PageReading])


@dataclass
class Sample:
    set_name: str
    layout: str
    labelled: Labelled
    extraction: Extraction
    checks: Checks
    seconds: float = 0.0
    """Of CPU, to extract it after reading."""

    @property
    def is_held_out(self) -> bool:
        """Nobody looks at these misses: one that has been seen gets mended, and then tells nothing."""
        return self._lot % 3 == 0

    @property
    def fold(self) -> int:
        return self._lot // 3 % FOLDS

    @property
    def _lot(self) -> int:
        return int(hashlib.sha256(self.layout.encode()).hexdigest(), 16)


def report(samples: Sequence[Sample]) -> Report:
    labelled = [s.labelled.model_copy(update={"file": f"{s.set_name}/{s.labelled.file}"}) for s in samples]
    results = [Result.of(one.file, s.extraction, s.checks) for one, s in zip(labelled, samples, strict=True)]
    return score(labelled, results)


def samples(names: Sequence[str] = SETS) -> Iterator[Sample]:
    if missing := [name for name in names if not (CORPUS / name / "truth.jsonl").is_file()]:
        sys.exit(f"No {missing[0]}/truth.jsonl in {CORPUS}. Set CORPUS.")
    with Reader(threads=1) as reader:
        for name in names:
            truth = CORPUS / name / "truth.jsonl"
            lines = [json.loads(line) for line in truth.read_text("utf-8").split("\n") if line.strip()]
            layouts = {line["file"]: line["layout"] for line in lines}
            for labelled in read_truth(truth):
                readings, embedded = read(name, labelled.file, reader)
                start = time.process_time()
                extraction = find_fields(readings, embedded)
                seconds = time.process_time() - start
                yield Sample(name, layouts[labelled.file], labelled, extraction, check(extraction), seconds)


def read(set_name: str, file: str, reader: Reader) -> tuple[list[PageReading], Extraction | None]:
    """A file's pages, and its e-invoice XML if it has any."""
    data = (CORPUS / set_name / "files" / file).read_bytes()
    kept = Path(folder, set_name, f"{file}.json") if (folder := os.environ.get("READINGS")) else None
    if kept and kept.is_file():
        return _READINGS.validate_json(kept.read_bytes()), reader.embedded(data)
    readings = [reading for reading, _ in reader.pages(data)]
    if kept:
        kept.parent.mkdir(parents=True, exist_ok=True)
        kept.write_bytes(_READINGS.dump_json(readings))
    return readings, reader.embedded(data)
