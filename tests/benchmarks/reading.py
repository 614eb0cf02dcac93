"""What reading costs beside stock RapidOCR, Tesseract and pdfium, in CPU time on one thread. Linux only.

python -m tests.benchmarks.reading [--every N] [scans] [typed] [memory]
"""

import argparse
import os
import resource
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from statistics import mean, median

# The libraries read these as they load.
os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_THREAD_LIMIT="1", ORT_DISABLE_TELEMETRY="1")

import cv2
import pypdfium2
import pytesseract
from PIL import Image

from counterfoil.domain.documents.page import PageReading
from counterfoil.evaluation.report import score
from counterfoil.evaluation.results import Result
from counterfoil.evaluation.truth import find_files, read_truth
from counterfoil.extraction.fields import find_fields
from counterfoil.pipeline import process
from counterfoil.reading.raw_page import RawPage, RawWord, in_reading_order, split_at_columns
from counterfoil.reading.reader import Reader, numbered
from counterfoil.validation.check import check

CORPUS = Path(os.environ.get("CORPUS", "../shared/corpus"))
COMMAND = [
    sys.executable,
    "-c",
    "from counterfoil.cli.main import app; app()",
    "extract",
    "--format",
    "jsonl",
]
LONG_DOCUMENT = """
import re, sys
from counterfoil.pipeline import process
from counterfoil.reading.reader import Reader
with Reader(1) as reader:
    process(open(sys.argv[1], "rb").read(), reader)
    files = [f"/proc/{pid}/status" for pid in ("self", reader.process_id)]
    print(sum(int(re.search(r"VmHWM:\\s*(\\d+)", open(file).read())[1]) for file in files))
"""


def cpu(reader=None):
    """Seconds used by this process, its ended children, and the reader's process."""
    ended = resource.getrusage(resource.RUSAGE_CHILDREN)
    # This is the number that clock_getcpuclockid(3) gives to a process's clock.
    live = time.clock_gettime(~reader.process_id << 3 | 2) if reader else 0
    return time.process_time() + ended.ru_utime + ended.ru_stime + live


@contextmanager
def timed(seconds, reader=None):
    before = cpu(reader)
    yield
    seconds.append(cpu(reader) - before)


def verdict(what, figure, reach):
    print(f"  {what}: {figure:.2f} (reach {reach}: {'met' if figure <= reach else 'MISSED'})")


@cache
def receipts():
    documents = read_truth(CORPUS / "sroie" / "truth.jsonl")
    return list(zip(documents, find_files(CORPUS / "sroie", documents), strict=True))


@cache
def stock():
    from rapidocr import RapidOCR

    threads = {f"EngineConfig.onnxruntime.{kind}_op_num_threads": 1 for kind in ("intra", "inter")}
    engine = RapidOCR(params={**threads, "Global.log_level": "error"})
    engine(receipts()[0][1])
    return engine


def stock_runs(output):
    """RapidOCR gives lines. Each word gets its share of the line's box, by its characters."""
    for corners, text, confidence in zip(output.boxes, output.txts, output.scores, strict=True):
        (x0, y0), (x1, y1), (_, y2), (_, y3) = corners.tolist()
        run, start = [], 0
        for word in text.split(" "):
            low, high = start / len(text), (start + len(word)) / len(text)
            middle = (y0 + y3) / 2 + (low + high) / 4 * (y1 + y2 - y0 - y3)
            half = 0.4 * (y3 - y0)
            box = (x0 + low * (x1 - x0), middle - half, x0 + high * (x1 - x0), middle + half)
            run += [RawWord(word, box, confidence)] if word else []
            start += len(word) + 1
        yield run


def tesseract_runs(table):
    lines = defaultdict(list)
    for row in (dict(zip(table, values, strict=True)) for values in zip(*table.values(), strict=True)):
        if str(row["text"]).strip():
            box = (row["left"], row["top"], row["left"] + row["width"], row["top"] + row["height"])
            line = row["block_num"], row["par_num"], row["line_num"]
            lines[line].append(RawWord(str(row["text"]), box, row["conf"] / 100))
    return [run for line in lines.values() for run in split_at_columns(line)]


def through_extraction(file, runs):
    page = numbered(RawPage(Image.open(file).size, "pp-ocr", in_reading_order(runs)), 0)
    extraction = find_fields([PageReading(page=page)])
    return Result.of(file.name, extraction, check(extraction))


def scans(every):
    sample = receipts()[::every]
    seconds, results = defaultdict(list), defaultdict(list)
    engine = stock()
    with Reader(1) as reader:
        process(sample[0][1].read_bytes(), reader)
        for _, file in sample:
            with timed(seconds["Counterfoil, whole pipeline"], reader):
                outcome = process(file.read_bytes(), reader)
            results["Counterfoil, whole pipeline"].append(
                Result.of(file.name, outcome.extraction, outcome.checks)
            )
            with timed(seconds["RapidOCR as shipped"]):
                output = engine(file)
            results["RapidOCR as shipped"].append(through_extraction(file, stock_runs(output)))
            with timed(seconds["Tesseract, --psm 6"]):
                table = pytesseract.image_to_data(str(file), config="--psm 6", output_type="dict")
            results["Tesseract, --psm 6"].append(through_extraction(file, tesseract_runs(table)))
    print(f"{len(sample)} scanned receipts. Each reader's words go through the same extraction.")
    for name, times in seconds.items():
        report = score([document for document, _ in sample], results[name])
        print(f"  {name:28} {mean(times):.3f} s a page, field accuracy {report.field_accuracy}")
    ours, rapid, tesseract = map(sum, seconds.values())
    verdict("to RapidOCR", ours / rapid, 0.35)
    verdict("to Tesseract", ours / tesseract, 1)


def bare_read(data):
    with pypdfium2.PdfDocument(data) as pdf:
        for page in pdf:
            text = page.get_textpage()
            text.get_text_range()
            for index in range(text.count_chars()):
                text.get_charbox(index)


def command_seconds(files):
    """The command's times, and those of the stock OCR pages that it takes turns with.

    With bytecode, as an installed copy has. A first run compiles it.
    """
    seconds, stock_pages, engine = [], [], stock()
    with tempfile.TemporaryDirectory() as folder:
        environment = {**os.environ, "PYTHONPYCACHEPREFIX": folder, "PYTHONDONTWRITEBYTECODE": ""}
        subprocess.run([*COMMAND, *files], env=environment, check=True, capture_output=True)
        for index, file in enumerate(files):
            with timed(seconds):
                subprocess.run([*COMMAND, file], env=environment, check=True, capture_output=True)
            if index % 3 == 0:
                with timed(stock_pages):
                    engine(receipts()[6 * index % len(receipts())][1])
    return seconds, stock_pages


def typed(_):
    groups = defaultdict(lambda: defaultdict(list))
    with Reader(1) as reader:
        for file in sorted(
            file for name in ("invoices", "gst") for file in CORPUS.glob(f"{name}/files/*.pdf")
        ):
            data = file.read_bytes()
            readers = {reading.page.reader for reading, _ in reader.pages(data)}
            if "pp-ocr" in readers:
                continue
            group = groups["with words in pictures" if "pdf-text+pp-ocr" in readers else "sound and complete"]
            group["files"].append(file)
            # This loads the word lists of the file's languages, unless an earlier file has.
            with timed(group["first"], reader):
                process(file.read_bytes(), reader)
            for _ in range(3):
                with timed(group["bare"]):
                    bare_read(data)
                # A copy, so that the reader opens the file anew.
                with timed(group["read"], reader):
                    list(reader.pages(file.read_bytes()))
                with timed(group["whole"], reader):
                    process(file.read_bytes(), reader)
    for name, group in sorted(groups.items()):
        group["command"], stock_page = command_seconds(group["files"])
        bare, read, whole = (mean(group[key]) for key in ("bare", "read", "whole"))
        command = median(group["command"])
        print(f"{len(group['files'])} typed PDFs, {name}")
        print(
            f"  pdfium {bare * 1000:.1f} ms, reading {read * 1000:.1f} ms, whole pipeline {whole * 1000:.1f} ms"
        )
        first = mean(group["first"])
        print(
            f"  whole pipeline, the first time for each file {first * 1000:.1f} ms ({first / bare:.1f} times)"
        )
        print(f"  the command {command:.2f} s (median), {max(group['command']):.2f} s at most")
        print(f"  a stock OCR page {mean(stock_page):.2f} s")
        if name == "sound and complete":
            verdict("reading to pdfium", read / bare, 10)
            verdict("whole pipeline to pdfium", whole / bare, 10)
            verdict("the command to a stock OCR page", command / mean(stock_page), 0.25)


def memory(_):
    peaks, seconds = [], []
    pages = [Image.open(file).convert("RGB") for _, file in receipts()[:10]]
    print("A scanned PDF: the same ten receipts, over and over. Peak memory is that of both processes.")
    for count in (10, 100):
        with tempfile.NamedTemporaryFile(suffix=".pdf") as file:
            first, *rest = pages * (count // 10)
            first.save(file.name, save_all=True, append_images=rest, resolution=200)
            with timed(seconds):
                run = subprocess.run(
                    [sys.executable, "-c", LONG_DOCUMENT, file.name], capture_output=True, check=True
                )
        peaks.append(int(run.stdout) / 1024)
        print(f"  {count} pages: {peaks[-1]:.0f} MB, {seconds[-1] / count:.2f} s a page")
    verdict("peak in GB", max(peaks) / 1024, 1)
    verdict("memory, 100 pages to 10", peaks[1] / peaks[0], 1.2)
    verdict("time a page, 100 pages to 10", seconds[1] / seconds[0] / 10, 1.2)


if __name__ == "__main__":
    PARTS = {"scans": scans, "typed": typed, "memory": memory}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=list(PARTS))
    parser.add_argument("--every", type=int, default=4, help="take every Nth receipt")
    options = parser.parse_args()
    cv2.setNumThreads(1)
    for part in options.parts:
        PARTS[part](options.every)
