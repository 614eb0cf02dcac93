"""Exports: the official rules over the corpus, and memory in bulk.

    python -m tests.benchmarks.exports [rules] [memory]

CORPUS names the corpus folder. READINGS may name a folder of stored readings, `invoices/FILE.json`,
which saves the OCR.
"""

import os
import resource
import sys
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

from pydantic import TypeAdapter

from counterfoil.domain.documents.page import PageReading
from counterfoil.domain.invoice.paths import leaves
from counterfoil.export.bulk import BULK_FORMATS, write_bulk
from counterfoil.export.formats import render
from counterfoil.export.record import ExportRecord
from counterfoil.reading.einvoice.parse import parse_einvoice
from tests.validation.invoices import VAT, extraction

CORPUS = Path(os.environ.get("CORPUS", "../shared/corpus"))
MOST_GROWTH = 1.25


def rules():
    imported = [parse_einvoice(path.read_bytes()).invoice for path in sorted((CORPUS / "xml").glob("*.xml"))]
    if not imported:
        sys.exit(f"No e-invoices in {CORPUS / 'xml'}. Set CORPUS.")
    met = _report("xml", imported, must_read_back=True)
    return _report("invoices", list(_extracted()), must_read_back=False) and met


def _extracted():
    from counterfoil.extraction.fields import find_fields
    from counterfoil.reading.reader import Reader

    with Reader(threads=1) as reader:
        for path in sorted((CORPUS / "invoices/files").iterdir()):
            stored = Path(os.environ.get("READINGS", CORPUS)) / "invoices" / f"{path.name}.json"
            if stored.is_file():
                readings = TypeAdapter(list[PageReading]).validate_json(stored.read_bytes())
            else:
                readings = [reading for reading, _ in reader.pages(path.read_bytes())]
            yield find_fields(readings).invoice


def _report(name, invoices, must_read_back):
    from tests.export.official import TARGETS, failures

    print(f"\n{name}: {len(invoices)} documents")
    met = True
    for target, (format, profile) in TARGETS.items():
        counts, gaps = Counter(), Counter()
        for invoice in invoices:
            rendered = render(format, ExportRecord("", "", invoice), profile)
            failed = bool(failures(rendered.content, target))
            counts["no failed rule"] += not failed
            counts["failed with a warning"] += failed and bool(rendered.warnings)
            counts["failed in silence"] += failed and not rendered.warnings
            gaps.update(rendered.warnings if failed else [])
            if must_read_back and target != "minimum":
                same = _values(parse_einvoice(rendered.content).invoice) == _values(invoice)
                counts["read back the same"] += same
                met &= same
        met &= not counts["failed in silence"]
        print(f"  {target:8}", ", ".join(f"{count} {what}" for what, count in counts.items()))
        print(" " * 10, "warnings on those that failed:", dict(gaps.most_common()))
    return met


def _values(invoice):
    return dict(leaves(invoice.filled()))


def memory():
    print("\nbulk: peak resident memory of a new process, two lines to a document")
    met = True
    for format in BULK_FORMATS:
        (small, _, _), (large, seconds, size) = (_in_new_process(format, count) for count in (1_000, 10_000))
        met &= large / small <= MOST_GROWTH
        print(
            f"  {format:8} 1,000: {small:.1f} MB  10,000: {large:.1f} MB  ratio {large / small:.2f}"
            f"  ({seconds:.1f} s of CPU, {size:.1f} MB written)"
        )
    return met


def _in_new_process(format, count):
    # A child starts with its parent's peak, so it is forked from a small server and not from here.
    with ProcessPoolExecutor(1, mp_context=get_context("forkserver")) as pool:
        return pool.submit(_measure, format, count).result()


class _Counting:
    size = 0

    def write(self, data):
        self.size += len(data)


def _measure(format, count):
    def records():
        for number in range(count):
            own = {"invoice.invoice_number": f"R-{number}", "seller.name": f"Holzwerk {number} GmbH"}
            yield ExportRecord(
                f"{number:036}", f"scan {number}.pdf", extraction(VAT | own).invoice, "word " * 300
            )

    stream, start = _Counting(), time.process_time()
    write_bulk(format, records(), stream, "en16931")
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return peak / 2**20, time.process_time() - start, stream.size / 2**20


if __name__ == "__main__":
    parts = {"memory": memory, "rules": rules}
    results = [parts[name]() for name in sys.argv[1:] or parts]
    sys.exit(0 if all(results) else "A target was missed.")
