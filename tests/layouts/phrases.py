"""Fills in the words that stand around the answers, with figures, dates and names that are none of them.

In braces stands a name from `_MAKERS`, or else a pattern in which "#" is a digit and "@" a letter.
"~" parts the choices within one pair of braces.
"""

import re
from datetime import timedelta
from decimal import Decimal

from tests.layouts.draft import rounded
from tests.layouts.parties import make_party, person, street, surname


def _day(least, most):
    return lambda draft: draft.day(draft.issued + timedelta(draft.dice.randint(least, most)))


def some_amount(draft):
    amount = Decimal(draft.dice.randint(100, 10 ** draft.pick(3, 4, 5))) / 100 * draft.country.get("scale", 1)
    return rounded(amount, Decimal(10) ** -draft.decimals)


def _time(draft):
    hour, minute = draft.dice.randint(7, 22), draft.dice.randint(0, 59)
    if draft.code in ("US", "CA", "MY", "IN") and draft.chance(0.7):
        return f"{(hour - 1) % 12 + 1}:{minute:02}{draft.pick(' ', '')}{'AM' if hour < 12 else 'PM'}"
    return f"{hour:02}:{minute:02}" + f":{draft.dice.randint(0, 59):02}" * draft.chance(0.4)


_MAKERS = {
    "today": _day(0, 0),
    "start": _day(-35, -28),
    "end": _day(-6, 0),
    "past": _day(-27, -1),
    "long_ago": _day(-900, -200),
    "soon": _day(1, 12),
    "future": _day(20, 120),
    "year": lambda draft: str(draft.issued.year),
    "yy": lambda draft: f"{draft.issued:%y}",
    "mm": lambda draft: f"{draft.issued:%m}",
    "ymd": lambda draft: f"{draft.issued:%Y%m%d}",
    "fiscal": lambda draft: f"{(year := draft.issued.year % 100 - (draft.issued.month < 4))}-{year + 1}",
    "time": _time,
    "n": lambda draft: str(draft.dice.randint(1, 9)),
    "nn": lambda draft: str(draft.dice.randint(10, 99)),
    "figure": lambda draft: draft.figure(some_amount(draft)),
    "money": lambda draft: draft.money(some_amount(draft)),
    "zero": lambda draft: draft.figure(0),
    "tax": lambda draft: draft.tax,
    "currency": lambda draft: draft.note("invoice.currency", draft.country["currency"]),
    "person": person,
    "forename": lambda draft: draft.any("forenames"),
    "name": surname,
    "company": lambda draft: make_party(draft, "other_trades").name,
    "street": street,
    "phone": lambda draft: draft.fill(draft.habit("phone")),
}


def phrase(draft, template, **values):
    def fill(match):
        key = draft.pick(*match[1].split("~"))
        return values[key] if key in values else _MAKERS[key](draft) if key in _MAKERS else draft.fill(key)

    return re.sub(r"\{([^{}]*)\}", fill, template)


def pairs(draft, key, least, most):
    """Some of the words' "label; value" pairs, with "/" between the wordings of a label."""
    chosen = (each.split("; ") for each in draft.some(key, least, most))
    return [(phrase(draft, draft.pick(*label.split(" / "))), phrase(draft, value)) for label, value in chosen]
