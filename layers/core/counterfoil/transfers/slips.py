"""Reads a transfer slip from its words: a bank app's screen, a bank's printout or Banxico's own receipt."""

import re
from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from counterfoil.domain.documents.page import Page
from counterfoil.domain.transfers.facts import Remark, Slip
from counterfoil.transfers import amounts, banks, dates, keys, parties
from counterfoil.transfers.amounts import Money
from counterfoil.transfers.layout import SlipCell, cells_of, lines_from

_MOST_TEXT = 6000
_SURE = 0.9
_NO_PAYMENT = re.compile(r"(?i)saldo|disponible|comisi[oó]n|\biva\b|l[ií]mite|quedan|\bhasta\b")


def read(page: Page, today: date) -> Slip:
    cells, slip = cells_of(page), Slip(text=page.text[:_MOST_TEXT])
    of_amount, of_day = _read_amount(slip, cells), _read_day(slip, cells, today)
    of_key, of_reference = _read_key(slip, cells), _read_reference(slip, cells)
    scores = [of_amount, of_day, of_key or of_reference, _read_parties(slip, cells)]
    slip.confidence = round(sum(scores) / len(scores), 3)
    if any(0 < score < _SURE for score in scores[:3]):
        _doubt(
            slip, "low_confidence", "Part of the slip was hard to read. Compare the fields with the picture."
        )
    return slip


def _doubt(slip: Slip, code: str, message: str) -> None:
    slip.doubts.append(Remark(code=code, message=message))


def _labelled(cells: list[SlipCell], role: str) -> list[SlipCell]:
    """The most telling label first."""
    return sorted((cell for cell in cells if cell.role == role), key=lambda cell: cell.label or ())


def _free(cells: list[SlipCell], *claimed_by: str) -> Iterator[SlipCell]:
    """The text that is not the value of a label of these roles."""
    for cell in cells:
        value = cell.values[0] if cell.label and cell.text else cell
        owner = value.owner
        if value.text and not (owner and owner.role in claimed_by and value in _own_lines(owner)):
            yield value


def _own_lines(label: SlipCell) -> list[SlipCell]:
    level = [value for value in label.values if not label.is_above(value)]
    return [*level, *lines_from(label.values[0], label.values)]


def _money_under(cells: list[SlipCell], role: str) -> list[tuple[Money, SlipCell]]:
    found = []
    for label in _labelled(cells, role):
        read = [(money, value) for value in label.values[:3] if (money := amounts.shown_in(value.text))]
        # A bare figure counts only where it is all that follows the label.
        found += [
            (money, value)
            for money, value in read
            if money.has_currency or (value in _own_lines(label) and re.fullmatch(r"[-\d., ]+", value.text))
        ][:1]
    return found


def _read_amount(slip: Slip, cells: list[SlipCell]) -> float:
    claimed = [
        cell for role in ("amount", "total", "fee", "balance") for _, cell in _money_under(cells, role)
    ]
    free = (
        cell for cell in _free(cells, "note") if cell not in claimed and not _NO_PAYMENT.search(cell.text)
    )
    headlines = [
        (money, cell) for cell in free if (money := amounts.shown_in(cell.text)) and money.has_currency
    ]
    headlines.sort(key=lambda found: -found[1].height)
    labelled, totals = _money_under(cells, "amount"), _money_under(cells, "total")
    candidates = [found for found in (*labelled, *headlines[:1], *totals) if found[0].amount]
    if not candidates:
        return 0
    money, cell = candidates[0]
    slip.amount = money.amount
    fees = sum((fee.amount for fee, _ in _money_under(cells, "fee")), Decimal(0))
    if fees and candidates[0] in totals and money.amount > fees:
        slip.amount -= fees
        _doubt(slip, "amount_derived", "The slip shows only a total, so its fees were taken off.")
    others = sorted({other.amount for other, _ in candidates} - {slip.amount, slip.amount + fees})
    if others:
        _doubt(
            slip, "amounts_differ", f"The slip also shows {others[-1]:,}. Only {slip.amount:,} was checked."
        )
    if money.is_doubtful:
        _doubt(slip, "amount_unclear", f'"{cell.text}" was taken for {slip.amount:,}.')
    return cell.confidence / (2 if money.is_doubtful or others else 1)


def _read_day(slip: Slip, cells: list[SlipCell], today: date) -> float:
    def days(values: list[SlipCell]) -> list[tuple[dates.Day, float]]:
        texts = [(" ".join(line.text for line in lines_from(one, values)[:2]), one) for one in values]
        return [(day, one.confidence) for text, one in texts if (day := dates.shown_in(text, today))]

    found = [day for label in _labelled(cells, "date") for day in days(label.values[:3])[:1]]
    if not found:
        free = days(list(_free(cells, "other_date", "note", "key")))
        found = sorted(free, key=lambda one: not one[0].has_year)[:1]
    if not found:
        return 0
    (slip.day, has_year), confidence = found[0]
    slip.other_day = next((other.day for other, _ in found if other.day != slip.day), None)
    if not has_year:
        _doubt(slip, "year_assumed", f"The slip shows no year, so its date was taken for {slip.day}.")
    return confidence


def _read_key(slip: Slip, cells: list[SlipCell]) -> float:
    for label in _labelled(cells, "key"):
        for value in label.values[:2]:
            lines = lines_from(value, label.values)
            if key := keys.key_in([line.text for line in lines]):
                slip.tracking_key = key
                return min(line.confidence for line in lines if line is value or line.text in key)
    for cell in _free(cells, "note"):
        if key := keys.unlabelled_key_in(cell.text):
            slip.tracking_key = key
            return cell.confidence
    return 0


def _read_reference(slip: Slip, cells: list[SlipCell]) -> float:
    for label in _labelled(cells, "reference"):
        if label.values and (reference := keys.reference_in(label.values[0].text)):
            slip.reference = reference
            return label.values[0].confidence
    return 0


def _read_parties(slip: Slip, cells: list[SlipCell]) -> float:
    payer, payee = parties.sides(cells)
    slip.account, confidence = payee.account
    slip.receiver = payee.bank
    slip.sender = payer.bank or parties.letterhead(cells, slip.receiver)
    if not slip.sender and (bank := banks.of_tracking_key(slip.tracking_key)):
        slip.sender = bank
        _doubt(
            slip,
            "sender_inferred",
            f"The slip names no sending bank. Its key looks like {banks.name_of(bank)}'s.",
        )
    return confidence
