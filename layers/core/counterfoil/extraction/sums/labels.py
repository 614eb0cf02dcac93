"""Picks figures by what their labels say."""

from collections.abc import Sequence
from decimal import Decimal

from counterfoil.domain.invoice.model import ZERO
from counterfoil.extraction.sums.figures import Figure
from counterfoil.extraction.weighing import Found, weigh, weigh_best

MOST_RIVALS = 10


def add(figures: Sequence[Figure]) -> Decimal:
    return sum((figure.value for figure in figures), ZERO)


def with_role(figures: Sequence[Figure], *roles: str) -> list[Figure]:
    return [figure for figure in figures if not figure.roles.isdisjoint(roles)]


def label_weight(table: str, figure: Figure) -> float:
    """How well the figure's label fits the role, less what is odd about it."""
    best = weigh_best(table, figure.roles)
    has_rate = any(token.kind == "percent" for token in figure.row.tokens)
    oddities = {
        "strangers": min(4, figure.caption.strangers) if not figure.header else 0,
        "whole_number": not figure.token.is_money,
        "counts_items": not figure.token.is_money and figure.caption.has("description"),
        "in_grid": bool(figure.header) and not figure.roles & {"grand", "due"},
        "in_rate_row": has_rate and len(figure.row.numbers) > 2 and "due" not in figure.roles,
        "mended_label": any(word.doubtful for word in figure.caption.words),
    }
    return best + weigh("figure", oddities)


def best_of(table: str, figures: Sequence[Figure]) -> list[list[Figure]]:
    """Figures grouped by value, the likeliest for a role first."""
    weights = {figure: label_weight(table, figure) for figure in figures if figure.roles}
    groups: dict[Decimal, list[Figure]] = {}
    for figure in sorted(weights, key=lambda figure: (-weights[figure], -figure.value)):
        repeats = figure.value in groups and (figure.token.is_money or figure.roles != {"unnamed"})
        if repeats or weights[figure] > -1:
            groups.setdefault(figure.value, []).append(figure)
    return list(groups.values())[:MOST_RIVALS]


def summed(figures: Sequence[Figure], confidence: float) -> Found:
    note = "The sum of these amounts." if len(figures) > 1 else ""
    return Found(add(figures), confidence, [figure.token for figure in figures], note)
