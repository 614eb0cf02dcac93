"""Invented tax ids and accounts whose check digits hold."""

from importlib import import_module

from stdnum import iban
from stdnum.in_ import gstin
from stdnum.it import codicefiscale

# French and Portuguese account numbers end in a key of their own: the whole leaves this remainder by 97.
_REMAINDERS = {"FR": 0, "PT": 1}


def _until_valid(make, is_valid):
    return next(filter(is_valid, iter(make, None)))


def tax_id(draft, pattern):
    if "check" not in draft.country:
        return draft.fill(pattern)
    check = import_module(f"stdnum.{draft.country['check']}")
    return _until_valid(lambda: draft.fill(pattern), check.is_valid)


def make_gstin(draft, state, name):
    holder = "C" if "Pvt" in name or "Private" in name else "F" if "LLP" in name else "P"
    pattern = f"{state}AA@{holder}{name[0].upper()}####@1Z"
    return _until_valid(lambda: draft.fill(pattern + draft.pick("#", "@")), gstin.is_valid)


def make_iban(draft):
    def make():
        account = draft.fill(draft.country["bban"])
        if draft.code in _REMAINDERS:
            account = f"{account[:-2]}{(_REMAINDERS[draft.code] - int(account[:-2]) * 100) % 97:02}"
        if draft.code == "IT":
            account = codicefiscale.calc_check_digit(account[1:]) + account[1:]
        return draft.code + iban.calc_check_digits(f"{draft.code}00{account}") + account

    return iban.format(_until_valid(make, iban.is_valid), draft.pick(" ", " ", ""))
