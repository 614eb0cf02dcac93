"""How much of the corpus comes out right, and how far confidence can be believed.

    python -m tests.benchmarks.accuracy

The shipped weights have learned from every document, so this trains anew and cross-validates.
`training/corpus.py` says where the documents are.
"""

import sys

from training import figures
from training.folds import all_examples, report, train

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


def shortfalls(split, by_set):
    floors = PRACTICE_ACCURACY if split == "practice" else ACCURACY
    for name, group in by_set.items():
        scored = report(group)
        if scored.field_accuracy < floors.get(name, 0):
            yield f"{name}: field accuracy is under {floors[name]}"
        if scored.line_f1 is not None and scored.line_f1 < LINE_F1[split]:
            yield f"{name}: line F1 is under {LINE_F1[split]}"
    everything = [sample for group in by_set.values() for sample in group]
    n = figures.figures_of(everything)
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


def main():
    _, judged = train(all_examples())
    print(*figures.lines(judged), sep="\n")
    short = []
    for split in ("practice", "held out"):
        group = [one for one in judged if one.example.is_held_out == (split == "held out")]
        short += [f"{split}: {text}" for text in shortfalls(split, figures.by_set(group))]
    print(*(f"Short of the target. {text}" for text in short), sep="\n")
    sys.exit(bool(short))


if __name__ == "__main__":
    main()
