"""Sums that work out among neighbouring amounts, whatever their labels. They hold in any language."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal

from counterfoil.domain.invoice.model import ZERO
from counterfoil.extraction.sums.figures import Figure

_REACH = 4
_LONGEST_RUN = 40
_HIGHEST_SHARE = Decimal("0.3")
_CENT = Decimal("0.01")
_USUAL_RATES = [Decimal(rate) for rate in (5, 6, 7, 8, 9, 10, 12, 13, 14, 15, 18, 19, 20, 21, 22, 23, 24, 25)]

Patterns = dict[Figure, dict[str, float]]


def find_patterns(figures: Sequence[Figure]) -> Patterns:
    """The parts that each figure plays."""
    parts: Patterns = defaultdict(dict)
    amounts = [figure for figure in figures if figure.value]
    values = [figure.value for figure in amounts]
    printed = set(values)
    for place, (figure, value) in enumerate(zip(amounts, values, strict=True)):
        running = ZERO
        for count, earlier in enumerate(amounts[max(0, place - _LONGEST_RUN) : place][::-1]):
            running += earlier.token.value
            if count and running == value:
                parts[figure]["sums_a_run" if count > 1 else "sums_two"] = 1
        near = range(max(0, place - _REACH), min(len(amounts), place + _REACH + 1))
        for small, large in ((a, b) for a in near for b in near if values[a] < values[b] < value):
            if values[small] + values[large] == value:
                _name_the_parts(parts, amounts, small, large, place)
        for rate in _USUAL_RATES if value > 1 else ():
            step = _CENT if figure.token.decimals else Decimal(1)
            if (tax := (value * rate / (100 + rate)).quantize(step)) in printed and tax:
                with_net = "_and_net" * (value - tax in printed)
                parts[figure][f"holds_a_usual_tax{with_net}"] = 1
                parts[amounts[values.index(tax)]][f"a_usual_tax{with_net}"] = 1
    return parts


def _name_the_parts(parts: Patterns, amounts: Sequence[Figure], small: int, large: int, whole: int) -> None:
    first, last = sorted((small, large))
    if first < whole < last:
        names = {first: "paid_for", whole: "handed_over", last: "given_back"}
        if not amounts[whole].value % 5:
            parts[amounts[first]]["paid_with_a_note"] = 1
    elif amounts[small].value <= _HIGHEST_SHARE * amounts[large].value:
        names = {small: "small_part", large: "large_part", whole: "whole"}
    else:
        names = {small: "part", large: "part", whole: "whole_of_alike_parts"}
    for place, name in names.items():
        parts[amounts[place]][name] = 1
