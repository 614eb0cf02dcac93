"""Runs the pipeline over many files, on as many cores as it is given."""

import signal
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path

from counterfoil.domain.documents.page import ParseMode
from counterfoil.domain.errors import Code, CounterfoilError
from counterfoil.domain.invoice.catalogue import STANDARD, Catalogue
from counterfoil.library import content
from counterfoil.pipeline import Outcome, process
from counterfoil.reading.reader import Reader, usable_cores


@dataclass(frozen=True)
class FileResult:
    path: Path
    outcome: Outcome | CounterfoilError


def extract_files(
    paths: Sequence[Path],
    *,
    jobs: int | None = None,
    mode: ParseMode = "single",
    catalogue: Catalogue = STANDARD,
) -> Iterator[FileResult]:
    """A result for each file, in the order given. A file that fails does not stop the rest."""
    cores = jobs or usable_cores()
    workers = min(cores, len(paths))
    if workers <= 1:
        with Reader(cores) as reader:
            yield from (_extract_file(path, reader, mode, catalogue) for path in paths)
        return

    from concurrent.futures import ProcessPoolExecutor
    from multiprocessing import get_context

    # Ctrl-C ends a worker at once, and without a traceback.
    pool = ProcessPoolExecutor(workers, get_context("spawn"), signal.signal, (signal.SIGINT, signal.SIG_DFL))
    try:
        yield from pool.map(
            partial(_in_worker, threads=cores // workers, mode=mode, catalogue=catalogue), paths
        )
    finally:
        pool.shutdown(cancel_futures=True)


@cache
def _workers_reader(threads: int) -> Reader:
    return Reader(threads)


def _in_worker(path: Path, threads: int, mode: ParseMode, catalogue: Catalogue) -> FileResult:
    return _extract_file(path, _workers_reader(threads), mode, catalogue)


def _extract_file(path: Path, reader: Reader, mode: ParseMode, catalogue: Catalogue) -> FileResult:
    try:
        outcome = process(content(path), reader, mode, catalogue)
        _ = outcome.checks  # The rules run here, on this worker's core.
        return FileResult(path, outcome)
    except CounterfoilError as error:
        return FileResult(path, error)
    except Exception as error:  # A fault of ours on one file must not cost the user the others.
        message = f"Counterfoil failed on this file: {type(error).__name__}: {error}"
        return FileResult(path, CounterfoilError(Code.INTERNAL_ERROR, message))
