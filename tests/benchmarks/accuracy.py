"""How much of the corpus comes out right, and how far confidence can be believed.

    python -m tests.benchmarks.accuracy [SET ...]

CORPUS names the corpus folder. READINGS may name a folder of stored readings, `SET/FILE.json`, which saves
the OCR. A third of the layouts are held out, and only their overall figures are shown: a miss that has been
looked at gets mended, and then no longer tells how an unseen layout will fare.
"""

import hashlib
import json
import os
import sys
import time
from bisect import bisect_right
from pathlib import Path
from statistics import median

from pydantic import TypeAdapter

from counterfoil.domain.documents.page import PageReading
from counterfoil.evaluation.report import score
from counterfoil.evaluation.results import Result
from counterfoil.evaluation.truth import read_truth
from counterfoil.extraction.fields import find_fields
from counterfoil.reading.reader import Reader
from counterfoil.validation.check import check

CORPUS = Path(os.environ.get("CORPUS", "../shared/corpus"))
SETS = ("invoices", "gst", "sroie", "receipts")
SPLITS = ("practice", "held out")
ACCURACY = {"invoices": (0.95, 0.88), "gst": (0.95, 0.88), "sroie": (0.92, 0.87), "receipts": (0.90, 0.82)}
LINE_F1 = (0.88, 0.75)
CONFIDENT = (0.65, 0.50)
STRAIGHT_THROUGH = (0.45, 0.30)
MOST_WRONG = (0.01, 0.02)
BANDS = (0.6, 0.8, 0.9, 0.95)


def is_held_out(layout):
    return int(hashlib.sha256(layout.encode()).hexdigest(), 16) % 3 == 0


def read(name, file, reader):
    data = (CORPUS / name / "files" / file).read_bytes()
    stored = Path(os.environ.get("READINGS", CORPUS)) / name / f"{file}.json"
    if stored.is_file():
        return TypeAdapter(list[PageReading]).validate_json(stored.read_bytes()), reader.embedded(data)
    return [reading for reading, _ in reader.pages(data)], reader.embedded(data)


def measure(name, reader, seconds):
    """The set's report for each split."""
    truth = CORPUS / name / "truth.jsonl"
    lines = [json.loads(line) for line in truth.read_text("utf-8").split("\n") if line.strip()]
    held = {line["file"] for line in lines if is_held_out(line["layout"])}
    documents, results = read_truth(truth), []
    for document in documents:
        readings, embedded = read(name, document.file, reader)
        start = time.process_time()
        extraction = find_fields(readings, embedded)
        seconds.append(time.process_time() - start)
        results.append(Result.of(document.file, extraction, check(extraction)))
    return [score([d for d in documents if (d.file in held) == split], results) for split in (False, True)]


def counts(reports):
    figures = [report.figures() for report in reports]
    names = (
        "documents",
        "fields",
        "confident",
        "confident_wrong",
        "straight_through",
        "straight_through_wrong",
    )
    return {name: sum(each[name] for each in figures) for name in names}


def row(name, split, reports):
    n = counts(reports)
    right = sum(mark.right for report in reports for mark in report.marks) / n["fields"]
    lines = reports[0].line_f1 if len(reports) == 1 else None
    return (
        f"{name:<9} {split:<9} {n['documents']:>9} {right:>9.3f} {'' if lines is None else f'{lines:.3f}':>8}"
        f" {n['confident'] / n['fields']:>10.0%} {n['confident_wrong']:>3}/{n['confident']:<5}"
        f" {n['straight_through'] / n['documents']:>7.0%} {n['straight_through_wrong']:>3}/{n['straight_through']}"
    )


def shortfalls(reports, place):
    for name, both in reports.items():
        report = both[place]
        if name in ACCURACY and report.field_accuracy < ACCURACY[name][place]:
            yield f"{name}: field accuracy is under {ACCURACY[name][place]}"
        if report.line_f1 is not None and report.line_f1 < LINE_F1[place]:
            yield f"{name}: line F1 is under {LINE_F1[place]}"
    n = counts([both[place] for both in reports.values()])
    for figure, whole, floors in (
        ("confident", "fields", CONFIDENT),
        ("straight_through", "documents", STRAIGHT_THROUGH),
    ):
        if n[figure] < floors[place] * n[whole]:
            yield f"{figure} is under {floors[place]:.0%} of {whole}"
        if n[f"{figure}_wrong"] > MOST_WRONG[place] * n[figure]:
            yield f"more than {MOST_WRONG[place]:.0%} of {figure} is wrong"


def calibration(reports):
    bands = [[] for _ in range(len(BANDS) + 1)]
    for mark in (mark for report in reports for mark in report.marks if mark.confidence):
        bands[bisect_right(BANDS, mark.confidence)].append(mark.right)
    return "  ".join(
        f"from {low}: {sum(band)}/{len(band)}" for low, band in zip((0, *BANDS), bands, strict=True)
    )


def main():
    names = sys.argv[1:] or SETS
    if missing := [name for name in names if not (CORPUS / name / "truth.jsonl").is_file()]:
        sys.exit(f"No {missing[0]}/truth.jsonl in {CORPUS}. Set CORPUS.")
    seconds = []
    with Reader(threads=1) as reader:
        reports = {name: measure(name, reader, seconds) for name in names}
    print("set       split     documents  accuracy  line F1  confident   wrong    passed   wrong")
    for place, split in enumerate(SPLITS):
        for name, both in reports.items():
            print(row(name, split, [both[place]]))
        print(row("all", split, [both[place] for both in reports.values()]))
    print("\nRight, by confidence")
    for place, split in enumerate(SPLITS):
        print(f"{split:<9}", calibration([both[place] for both in reports.values()]))
    print(f"\nExtraction takes a median {1000 * median(seconds):.0f} ms of CPU a document, after reading.")
    short = [f"{split}: {text}" for place, split in enumerate(SPLITS) for text in shortfalls(reports, place)]
    print(*(f"Short of the target. {text}" for text in short), sep="\n")
    sys.exit(bool(short))


if __name__ == "__main__":
    main()
