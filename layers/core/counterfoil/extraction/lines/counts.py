"""The signs that a number is a quantity, where no heading says so."""

import re

from counterfoil.extraction.text.layout import Token

_TIMES_AFTER = re.compile(r" ?(?:[a-z]{1,4}\.? ?)?[xх×@*](?![a-zа-я])")
_TIMES_BEFORE = re.compile(r"(?:(?<![a-zа-я\d])[xх*]|×|qty\W?)(?<!\d [x×])(?<!\d×) ?$")
_COUNTER = re.compile(r" ?[点個个コ份件개]")
_MOST_UNMARKED = 20


def _next(token: Token) -> Token:
    """Or the token itself, if it ends its row."""
    return token.row.tokens[token.row.tokens.index(token) :][:2][-1]


def is_whole(token: Token) -> bool:
    return token.kind == "number" and token.value > 0 and not token.value % 1 and not token.currency


def is_measured(token: Token) -> bool:
    """As in `0.45 kg`, and not in `2.99/kg` or `2.99 each`."""
    is_price = token.currency or "/" in token.cell.text[token.end : token.end + 2]
    is_price = is_price or (token.is_money and "price" in _next(token).senses)
    return not is_price and bool("measure" in _next(token).senses or _COUNTER.match(_next(token).text))


def is_multiplier(token: Token) -> bool:
    return bool(_TIMES_AFTER.match(token.cell.folded, token.end)) or _next(token).text in ("x", "X")


def is_marked_as_count(token: Token) -> bool:
    """As in `2 x Tea`, `Tea x2` and `Qty: 2`, but not in the `6 x 0.5l` of a description."""
    if not is_whole(token) or token.value > 999 or token.is_money:
        return False
    cell = token.cell
    if token is cell.tokens[0] and (is_multiplier(token) or _COUNTER.match(cell.text, token.end)):
        return True
    ends_name = token is cell.tokens[-1] or _next(token).is_money
    return ends_name and bool(_TIMES_BEFORE.search(cell.folded[: token.start]))


def _is_plain(token: Token) -> bool:
    """A till pads a position or a code with zeros, or puts a stop after it."""
    ends = token.cell.text[token.end : token.end + 1] in ("", " ")
    return (
        is_whole(token)
        and token.value <= _MOST_UNMARKED
        and not token.start
        and ends
        and token.text[0] != "0"
    )


def opens_row(token: Token) -> bool:
    before = token.row.tokens[: token.row.tokens.index(token)]
    return _is_plain(token) and all(other.kind == "date" or len(other.text) == 1 for other in before)


def stands_alone(token: Token) -> bool:
    """In a cell of its own, but for its unit."""
    return (
        _is_plain(token)
        and not (token.is_money and token.value > 4)
        and len(token.cell.tokens) <= 1 + is_measured(token)
    )
