"""Spreads work over the cores, with results in order."""

from collections.abc import Callable, Sequence
from multiprocessing import get_context
from typing import Any, TypeVar

from counterfoil.reading.reader import usable_cores

Given = TypeVar("Given")
Made = TypeVar("Made")
_job: list[Any] = []


def _do(place: int) -> Any:
    work, items = _job
    return work(items[place])


def in_parallel(work: Callable[[Given], Made], items: Sequence[Given]) -> list[Made]:
    """The workers are forked, so only the results need pickling."""
    _job[:] = work, items
    with get_context("fork").Pool(usable_cores()) as pool:
        return pool.map(_do, range(len(items)), chunksize=max(1, len(items) // 200))
