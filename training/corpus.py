"""Labelled documents, as pages of words.

CORPUS names a folder of sets, each with `truth.jsonl` and `files/`. READINGS names the folder in which to keep
what OCR read, for the next run. Empty it when the reader changes.
"""

import hashlib
import json
import os
import sys
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cache, lru_cache, partial
from pathlib import Path

from pydantic import TypeAdapter

from counterfoil.domain.documents.page import Box, PageReading
from counterfoil.domain.invoice.extraction import Extraction
from counterfoil.evaluation.truth import Labelled, read_truth
from counterfoil.extraction.fields import find_fields
from counterfoil.reading.reader import Reader
from training.parallel import in_parallel

CORPUS = Path(os.environ.get("CORPUS", "../shared/corpus"))
READINGS = Path(os.environ.get("READINGS", "build/readings"))
SETS = (
    *("invoices", "invoices-en", "invoices-world", "gst", "gst-more"),
    *("sroie", "receipts", "receipts-us", "receipts-world"),
)
FOLDS = 5
_READ = TypeAdapter(tuple[list[PageReading], Extraction | None])


class Source(IntEnum):
    """Made-up documents have habits of their own, which training keeps apart from those of real ones."""

    REAL = 0
    DISGUISED = 1
    GENERATED = 2
    TYPED = 3


@dataclass
class Example:
    set_name: str
    layout: str
    labelled: Labelled
    readings: list[PageReading]
    embedded: Extraction | None = None
    file: Path | None = None
    """For a second look."""
    weight: float = 1.0
    source: Source = Source.REAL

    @property
    def is_real(self) -> bool:
        return self.source is Source.REAL

    @property
    def is_held_out(self) -> bool:
        """Nobody looks at these misses: one that has been seen gets mended, and then tells nothing."""
        return self.set_name in SETS and self._lot % 6 == 0

    @property
    def fold(self) -> int:
        return self._lot // 6 % FOLDS

    @property
    def _lot(self) -> int:
        return int(hashlib.sha256(self.layout.encode()).hexdigest(), 16)

    def look_again(self, page: int, boxes: Sequence[Box]) -> list[list[tuple[str, float]]]:
        return _looks(self.set_name, self.file, page, boxes) if self.file else [[] for _ in boxes]


def real_examples(names: Sequence[str] = SETS) -> list[Example]:
    if missing := [name for name in names if not (CORPUS / name / "truth.jsonl").is_file()]:
        sys.exit(f"No {missing[0]}/truth.jsonl in {CORPUS}. Set CORPUS.")
    listed = []
    for name in names:
        truth = CORPUS / name / "truth.jsonl"
        lines = [json.loads(line) for line in truth.read_text("utf-8").split("\n") if line.strip()]
        layouts = {line["file"]: line["layout"] for line in lines}
        listed += [(name, layouts[labelled.file], labelled) for labelled in read_truth(truth)]
    alike = Counter(layout for _, layout, _ in listed)

    def load(name: str, layout: str, labelled: Labelled) -> Example:
        file = CORPUS / name / "files" / labelled.file
        # Ten bills of one supplier teach less than those of ten.
        return Example(name, layout, labelled, *read(name, file), file, alike[layout] ** -0.5)

    return in_parallel(lambda entry: load(*entry), listed)


def read(set_name: str, file: Path) -> tuple[list[PageReading], Extraction | None]:
    """A file's pages, and its e-invoice XML if it has any."""
    kept = READINGS / set_name / f"{file.name}.json"
    if not kept.is_file():
        data, reader = _contents(file), _reader(os.getpid())
        kept.parent.mkdir(parents=True, exist_ok=True)
        readings = [reading for reading, _ in reader.pages(data)]
        kept.write_bytes(_READ.dump_json((readings, reader.embedded(data))))
        # Only to save time: a second look is cheap now, and later means reading the page again.
        find_fields(readings, look_again=partial(_looks, set_name, file))
    return _READ.validate_json(kept.read_bytes())


def _looks(set_name: str, file: Path, page: int, boxes: Sequence[Box]) -> list[list[tuple[str, float]]]:
    kept = READINGS / set_name / f"{file.name}.looks"
    kept.mkdir(exist_ok=True)
    looks = []
    for box in boxes:
        look = kept / "-".join(map(str, (page, *box)))
        if not look.is_file():
            [readings] = _reader(os.getpid()).look_again(_contents(file), page, [box])
            # Another process may be about to read it, so it must appear whole.
            draft = kept / str(os.getpid())
            draft.write_text(json.dumps(readings), "utf-8")
            draft.replace(look)
        looks.append([(text, confidence) for text, confidence in json.loads(look.read_bytes())])
    return looks


@lru_cache(1)
def _contents(file: Path) -> bytes:
    """The reader keeps a file open for as long as it is given the same object."""
    return file.read_bytes()


@cache
def _reader(process: int) -> Reader:
    """One for each process, as a forked one must not share its parent's."""
    return Reader(threads=1)
