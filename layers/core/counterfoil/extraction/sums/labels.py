"""Picks figures by what their labels say, and describes those labels to the ranker."""

from collections.abc import Sequence
from decimal import Decimal

from counterfoil.domain.invoice.model import ZERO
from counterfoil.extraction.signals import named, of_label, of_reading
from counterfoil.extraction.sums.figures import Figure
from counterfoil.extraction.sums.roles import TOTAL_ROLES
from counterfoil.extraction.weighing import Found

_AS_NET = ("taxable", "net", "subtotal", "total", "gross", "amount", "grand", "due")
_MOST_NETS = 16


def add(figures: Sequence[Figure]) -> Decimal:
    return sum((figure.value for figure in figures), ZERO)


def with_role(figures: Sequence[Figure], *roles: str) -> list[Figure]:
    return [figure for figure in figures if not figure.roles.isdisjoint(roles)]


def is_called_total(figure: Figure) -> bool:
    return bool(figure.roles & TOTAL_ROLES) and (figure.caption.strangers < 4 or bool(figure.header))


def possible_nets(figures: Sequence[Figure]) -> list[Figure]:
    """What a sum may start from, the most plainly labelled first."""

    def plainness(figure: Figure) -> tuple[bool, int, Decimal]:
        odd = figure.caption.strangers > 2 or not figure.token.is_money
        return odd, min(_AS_NET.index(role) for role in figure.roles if role in _AS_NET), -figure.value

    return sorted((f for f in with_role(figures, *_AS_NET) if f.value), key=plainness)[:_MOST_NETS]


def of_figure(figure: Figure) -> dict[str, float]:
    token, row = figure.token, figure.row
    return {
        **named("role", figure.roles or ["none"]),
        **of_label(figure.caption),
        **of_reading([token]),
        "strangers": 0 if figure.header else min(4, figure.caption.strangers) / 4,
        "whole_number": not token.is_money,
        "counts_items": not token.is_money and figure.caption.has("description"),
        "with_currency": bool(token.currency),
        "negative": token.value < 0,
        "mark_in_doubt": token.doubtful,
        "in_grid": bool(figure.header),
        "in_total_row": figure.in_total_row,
        "with_rate": any(other.kind == "percent" for other in row.tokens),
        "among_numbers": min(3, len(row.numbers) - 1) / 3,
        "ends_row": token is row.numbers[-1],
    }


def summed(figures: Sequence[Figure], confidence: float) -> Found:
    note = "The sum of these amounts." if len(figures) > 1 else ""
    return Found(add(figures), confidence, [figure.token for figure in figures], note)
