"""How much of the corpus comes out right, and how far confidence can be believed.

    python -m tests.benchmarks.accuracy [SET ...]

`training/corpus.py` says where the documents are. Of the held-out layouts only overall figures are shown.
"""

import sys
from bisect import bisect_right
from statistics import median

from training import risk
from training.corpus import SETS, report, samples

ACCURACY = {
    **dict.fromkeys(("invoices", "invoices-en", "sroie", "receipts"), 0.94),
    **dict.fromkeys(("gst", "gst-more", "receipts-us"), 0.93),
    "invoices-world": 0.92,
    "receipts-world": 0.88,
}
PRACTICE_ACCURACY = ACCURACY | {"invoices": 0.95, "gst": 0.95}
LINE_F1 = {"practice": 0.88, "held out": 0.85}
CONFIDENT, CONFIDENT_WRONG = 0.75, 0.01
PASSED, PASSED_WRONG_IN_ANY = 0.5, 0.05
PASSED_WRONG = {"practice": 0.01, "held out": 0.015}
BANDS = (0.6, 0.8, 0.9, 0.95)


def wrong_in_any(group):
    return sum(bool(report([sample]).misses) for sample in group if not sample.checks.needs_review)


def row(name, split, group):
    n = report(group).figures()
    lines = "" if n["line_f1"] is None else f"{n['line_f1']:.3f}"
    return (
        f"{name:<15} {split:<9} {n['documents']:>9} {n['fields']:>7} {n['field_accuracy']:>9.3f} {lines:>8}"
        f" {n['confident']:>10} {n['confident_wrong']:>6}"
        f" {n['straight_through']:>7} {n['straight_through_wrong']:>10} {wrong_in_any(group):>10}"
    )


def shortfalls(split, by_set):
    floors = PRACTICE_ACCURACY if split == "practice" else ACCURACY
    for name, group in by_set.items():
        scored = report(group)
        if scored.field_accuracy < floors.get(name, 0):
            yield f"{name}: field accuracy is under {floors[name]}"
        if scored.line_f1 is not None and scored.line_f1 < LINE_F1[split]:
            yield f"{name}: line F1 is under {LINE_F1[split]}"
    everything = [sample for group in by_set.values() for sample in group]
    n = report(everything).figures() | {"wrong_in_any": wrong_in_any(everything)}
    for figure, whole, least in (
        ("confident", "fields", CONFIDENT),
        ("straight_through", "documents", PASSED),
    ):
        if n[figure] < least * n[whole]:
            yield f"{figure} is under {least:.0%} of {whole}"
    for figure, whole, most in (
        ("confident_wrong", "confident", CONFIDENT_WRONG),
        ("straight_through_wrong", "straight_through", PASSED_WRONG[split]),
        ("wrong_in_any", "straight_through", PASSED_WRONG_IN_ANY),
    ):
        if n[figure] > most * n[whole]:
            yield f"{figure} is over {most:.1%} of {whole}"


def calibration(group):
    bands = [[] for _ in range(len(BANDS) + 1)]
    for mark in (mark for mark in report(group).marks if mark.confidence):
        bands[bisect_right(BANDS, mark.confidence)].append(mark.right)
    return "  ".join(
        f"from {low}: {sum(band)}/{len(band)}" for low, band in zip((0, *BANDS), bands, strict=True)
    )


def main():
    corpus, short = list(samples(sys.argv[1:] or SETS)), []
    print(
        "set             split     documents  fields  accuracy  line F1  confident  wrong  passed  key wrong  any wrong"
    )
    for split in ("practice", "held out"):
        group = [sample for sample in corpus if sample.is_held_out == (split == "held out")]
        by_set = {}
        for sample in group:
            by_set.setdefault(sample.set_name, []).append(sample)
        for name, members in (*by_set.items(), ("all", group)):
            print(row(name, split, members))
        print(f"Right, by confidence: {calibration(group)}\n")
        short += [f"{split}: {text}" for text in shortfalls(split, by_set)]
    for point in risk.curve(corpus):
        print(
            f"Held out, accepting {point.rate:.0%}: {point.passed} pass, {point.wrong} wrong in a key field"
        )
    seconds = median(sample.seconds for sample in corpus)
    print(f"\nExtraction takes a median {1000 * seconds:.0f} ms of CPU a document, after reading.")
    print(*(f"Short of the target. {text}" for text in short), sep="\n")
    sys.exit(bool(short))


if __name__ == "__main__":
    main()
