"""Who paid whom: tells the payee's account and bank from the payer's."""

import re
from dataclasses import dataclass, field

from counterfoil.transfers import accounts, banks
from counterfoil.transfers.layout import SlipCell, lines_from

_SIDES = {"payee": "payee", "receiver": "payee", "payer": "payer", "sender": "payer"}
_NAMES_A_BANK = ("sender", "receiver", "bank")


@dataclass
class Side:
    accounts: list[tuple[str, float]] = field(default_factory=list)
    """Each with its confidence."""
    labelled_bank: str = ""
    nearby_bank: str = ""

    @property
    def account(self) -> tuple[str, float]:
        """The one that shows most."""
        return max(self.accounts, key=lambda found: len(found[0]), default=("", 0))

    @property
    def bank(self) -> str:
        number = self.account[0]
        of_account = "" if accounts.fails_check(number) else accounts.bank_of(number)
        return of_account or self.labelled_bank or self.nearby_bank


def sides(cells: list[SlipCell]) -> tuple[Side, Side]:
    """The payer's and the payee's."""
    found = {"payer": Side(), "payee": Side(), "": Side()}
    inferred: list[tuple[str, float]] = []
    for cell in cells:
        if cell.role not in (*_SIDES, "account", "bank"):
            continue
        side = found[_SIDES.get(cell.role) or _side_over(cell, cells)]
        if cell.role not in _NAMES_A_BANK and (account := _account(cell)):
            side.accounts.append(account)
            inferred += [account] * (cell.role == "account")
        if cell.role in _NAMES_A_BANK and cell.values:
            text = " ".join(line.text for line in lines_from(cell.values[0], cell.values))
            side.labelled_bank = side.labelled_bank or banks.named(text) or banks.mentioned(text)
        else:
            side.nearby_bank = side.nearby_bank or _bank_among(cell.values)
    payer, payee, unplaced = found.values()
    payee.accounts = payee.accounts or unplaced.accounts
    payee.labelled_bank = payee.labelled_bank or unplaced.labelled_bank
    payee.nearby_bank = payee.nearby_bank or unplaced.nearby_bank
    if not payee.accounts:
        _adopt_stray_account(payer, payee, inferred, cells)
    return payer, payee


def letterhead(cells: list[SlipCell], receiver: str) -> str:
    """The bank whose name stands alone near the top, as an app's own does."""
    for cell in cells[:8]:
        is_free = cell.owner is None and cell.label is None
        bank = banks.named(cell.text) if is_free and not cell.text.isdecimal() else ""
        if bank and not (receiver and banks.are_same(bank, receiver)):
            return bank
    return ""


def _side_over(cell: SlipCell, cells: list[SlipCell]) -> str:
    over = [other for other in cells if other.role in _SIDES and other.is_above(cell)]
    if not over:
        return ""
    # Of two headings side by side, the one over this column.
    lowest = max(over, key=lambda other: other.middle)
    level = [other for other in over if not other.is_above(lowest)]
    return _SIDES[min(level, key=lambda other: abs(other.left - cell.left)).role]


def _account(label: SlipCell) -> tuple[str, float] | None:
    for value in label.values[:4]:
        wrapped = "".join(line.text for line in lines_from(value, label.values)[:2]).replace(" ", "")
        if re.fullmatch("[0-9]{18}|[0-9]{16}", wrapped):
            return wrapped, value.confidence
        if shown := accounts.shown_in(value.text):
            return shown, value.confidence
        # OCR may miss the dots of a mask, or take them for noughts.
        if label.role != "payer" and (tail := re.fullmatch(r"(?:[^1-9]*[ .-])?([0-9]{4})", value.text)):
            return accounts.HIDDEN + tail[1], value.confidence / 2
    return None


def _bank_among(values: list[SlipCell]) -> str:
    """A line that is a bank's name, or that has one beside an account. A payee may be called like a bank."""
    for value in values[:4]:
        has_digits = re.search("[0-9]{2}", value.text)
        if bank := banks.mentioned(value.text) if has_digits else banks.named(value.text):
            return bank
    return ""


def _adopt_stray_account(
    payer: Side, payee: Side, inferred: list[tuple[str, float]], cells: list[SlipCell]
) -> None:
    """A sound CLABE with no clear label is the payee's, unless it is at the payer's bank."""
    free = [
        (accounts.shown_in(cell.text), cell.confidence) for cell in cells if not cell.label and not cell.owner
    ]
    sender = payer.labelled_bank or payer.nearby_bank or letterhead(cells, "")
    for account in (*(inferred if sender else ()), *free):
        bank = accounts.bank_of(account[0])
        if bank and not accounts.fails_check(account[0]) and not banks.are_same(bank, sender):
            payee.accounts.append(account)
            payer.accounts = [other for other in payer.accounts if other != account]
            return
