"""The signs that a number is a quantity, where no heading says so."""

import re

from counterfoil.extraction.text.layout import Token

_TIMES_AFTER = re.compile(r" ?(?:[a-z]{1,4}\.? ?(?=[x×@*]))?[x×@*](?![a-z])")
_TIMES_BEFORE = re.compile(r"(?:(?<![a-z\d])(?<!\d )[xх*]|(?<!\d)(?<!\d )×) ?$")
_COUNTERS = frozenset("点個个コ份件개")
_MOST_BEFORE_A_NAME = 20


def _neighbour(token: Token, step: int) -> Token | None:
    place = token.row.tokens.index(token) + step
    return token.row.tokens[place] if 0 <= place < len(token.row.tokens) else None


def is_whole(token: Token) -> bool:
    return token.value > 0 and not token.value % 1 and not token.currency


def is_measured(token: Token) -> bool:
    """As in `0.45 kg`, and not in `2.99/kg`."""
    after = _neighbour(token, 1)
    if after is None or token.currency or "/" in token.cell.text[token.end : token.end + 2]:
        return False
    return "measure" in after.senses or after.text[0] in _COUNTERS


def is_multiplier(token: Token) -> bool:
    after = _neighbour(token, 1)
    return bool(_TIMES_AFTER.match(token.cell.folded, token.end) or (after and after.text in ("x", "X", "х")))


def is_marked_as_count(token: Token) -> bool:
    """As in `2 x Tea`, `Tea x2` and `Qty: 2`, but not in the `6 x 0.5l` of a description."""
    if not is_whole(token) or token.value > 999:
        return False
    before, after = _neighbour(token, -1), _neighbour(token, 1)
    if after and after.cell is token.cell and after.kind == "word" and after.text[0] in _COUNTERS:
        return token is token.cell.tokens[0]
    ends_cell = token is token.cell.tokens[-1] or (after is not None and after.is_money)
    if (
        ends_cell
        and not token.decimals
        and before
        and before.cell is token.cell
        and "quantity" in before.senses
    ):
        return "measure" not in before.senses
    if ends_cell and not token.decimals and _TIMES_BEFORE.search(token.cell.folded[: token.start]):
        return True
    return is_multiplier(token) and token is token.cell.tokens[0] and not token.is_money


def opens_row(token: Token) -> bool:
    """As in `2 Tea`. A till pads a position or a code with zeros, or puts a stop after it."""
    before = token.row.tokens[: token.row.tokens.index(token)]
    return (
        is_whole(token)
        and token.value <= _MOST_BEFORE_A_NAME
        and token is token.cell.tokens[0]
        and not token.text.startswith("0")
        and token.cell.text[token.end : token.end + 1] in ("", " ")
        and all(other.kind == "date" or len(other.text) == 1 for other in before)
    )


def stands_alone(token: Token) -> bool:
    """In a cell of its own, but for its unit."""
    own = token.cell.tokens
    alone = token is own[0] and (len(own) == 1 or (len(own) == 2 and is_measured(token)))
    return alone and is_whole(token) and token.value < 100 and not (token.is_money or token.text[0] == "0")
