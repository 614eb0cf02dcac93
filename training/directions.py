"""Reads `directions.toml`."""

import tomllib
from collections.abc import Sequence
from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray


@cache
def directions(table: str) -> dict[str, int]:
    """1 for a signal that speaks for an option, and -1 for one that speaks against it."""
    listed = tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))[table]
    found = dict(directions(listed["like"])) if "like" in listed else {}
    if table == "sums":
        found |= {f"tax:{name}": sign for name, sign in directions("totals.tax").items()}
    for side, sign in (("for", 1), ("against", -1)):
        found |= dict.fromkeys(listed.get(side, "").split(), sign)
    return found


def signs_of(table: str, names: Sequence[str]) -> NDArray[np.int_]:
    return np.array([directions(table).get(name, 0) for name in names])
