"""Pages typed as plain text: each character takes one step to the right, and each line one step down."""

import re

from counterfoil.domain.documents.page import Barcode, Page, PageReading, Word
from counterfoil.domain.invoice.paths import leaves
from counterfoil.extraction.fields import find_fields

PAGE_BREAK = "\n~~~~\n"
STEP, HEIGHT, PITCH = 9, 20, 26


def page(text, index=0, reader="pdf-text", confidence=1.0, codes=(), letter="w"):
    """Two spaces end a run. A run that starts with `^` is set in large type."""
    words, run_number = [], 0
    lines = text.strip("\n").split("\n")
    for row, line in enumerate(lines):
        middle = 60 + row * PITCH
        for run in re.finditer(r"[^ ]+(?: [^ ]+)*", line):
            half = HEIGHT * 3 // 4 if run[0].startswith("^") else HEIGHT // 2
            for word in re.finditer(r"[^ ^][^ ]*", run[0]):
                left = 40 + (run.start() + word.start()) * STEP
                box = (left, middle - half, left + len(word[0]) * STEP, middle + half)
                words.append(Word(f"p{index}{letter}{len(words)}", word[0], box, confidence, run_number))
            run_number += 1
    return Page(
        index=index,
        width=80 + STEP * max(map(len, lines)),
        height=120 + PITCH * len(lines),
        reader=reader,
        words=words,
        barcodes=[Barcode(code, (10, 10, 90, 90)) for code in codes],
    )


def readings(text, **options):
    return [PageReading(page=page(part, i, **options)) for i, part in enumerate(text.split(PAGE_BREAK))]


def read(text, **options):
    return find_fields(readings(text, **options))


def values(extraction):
    """As the API gives them."""
    return dict(leaves(extraction.invoice.filled()))
