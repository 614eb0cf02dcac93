"""Chooses the total, and reads the other figures in its light."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from counterfoil.domain.invoice.model import ZERO
from counterfoil.extraction.ranking import Ranker
from counterfoil.extraction.sums.balance import Total, TotalProposer
from counterfoil.extraction.sums.calculations import Calculation, CalculationFinder, CrossChecks
from counterfoil.extraction.sums.decoding import Decoded, decode
from counterfoil.extraction.sums.figures import Figure
from counterfoil.extraction.sums.labels import add, summed, with_role
from counterfoil.extraction.sums.patterns import find_patterns
from counterfoil.extraction.sums.steps import Steps
from counterfoil.extraction.sums.tax_fields import propose_taxes, tax_fields
from counterfoil.extraction.sums.taxes import find_tax_options, is_rate_of
from counterfoil.extraction.text.document_text import DocumentText
from counterfoil.extraction.text.layout import Token
from counterfoil.extraction.weighing import A_GUESS, CERTAIN, UNCHECKED, UNSURE, Contender, Fields, Found

_CONFIRMING = ("tender_less_change", "spelled", "coded", "holds_its_tax", "sums_sections", "sums_the_lines")
_EXPLAINING = ("a_section", "a_remainder", "with_arrears", "with_tip", "is_the_tender", "is_the_tax", "zero")
_TOTAL_WORDS = ("total", "final", "due", "amount", "invoice", "balance")
_MOST_FIGURES = 300


def read_totals(
    document: DocumentText, ranker: Ranker, figures: Sequence[Figure], checks: CrossChecks, is_receipt: bool
) -> tuple[Fields, bool]:
    """The fields, and whether the total is printed as negative."""
    patterns = find_patterns(figures[-_MOST_FIGURES:])
    options = find_tax_options(figures, checks.line_taxes, patterns)
    totals = TotalProposer(figures, options, checks, patterns).totals(document)
    decoded = decode(ranker, totals, propose_taxes(options, patterns), CalculationFinder(figures, checks))
    best = decoded.best
    total, tax = best.total, best.tax.option if best.tax else None
    fields = {"totals.total": _total_field(total, decoded)} if total else {}
    value = total.amount if total else ZERO
    confidence = min(CERTAIN, fields["totals.total"].confidence) if total else UNCHECKED
    if best.tax and tax:
        contenders = [Contender(each.value, each.spans, chance) for each, chance in decoded.taxes.candidates]
        chance = next(chance for each, chance in decoded.taxes.candidates if each is best.tax)
        proved = bool(best.taxed and best.taxed.exact) or tax.is_within(value)
        support = {"adds_up": proved, "repeated": tax.signals["repeated"], "total": confidence}
        found = Found(tax.value, chance, best.tax.spans, best.tax.note, contenders, support)
        fields |= tax_fields(found, tax, options)
    calculation = _fullest(best.calculations)
    fields |= Steps(figures, value, tax, best.taxed, calculation, confidence, is_receipt).fields(ranker)
    if not (tax and tax.value):
        fields |= _tax_from_its_rate(fields.get("totals.taxable_amount"), value, checks.rates)
    negative = bool(
        total and total.figures[0].token.value < 0 and not total.figures[0].roles & {"paid", "tender"}
    )
    return fields | _payments(figures, value, confidence), negative


def _contradicts(rival: Total, total: Total, ways: Sequence[Calculation]) -> bool:
    """Whether another figure is plainly called the total too, and nothing explains why it differs."""
    figure = rival.figures[0]
    plain = figure.roles & {"grand", "total", "due"} and not figure.roles & {"tax", "tax?", "tender", "paid"}
    clean = figure.token.is_money and not figure.header and not figure.caption.unlike(*_TOTAL_WORDS)
    earlier = figure.row.index < total.last_row
    part = rival.amount < total.amount and (
        earlier or "due" in figure.roles or 2 * rival.amount < total.amount
    )
    a_step = abs(rival.amount - total.amount) < 1 or any(rival.amount in w.stages(total.amount) for w in ways)
    return bool(plain and clean and not (part or a_step or any(rival.signals[name] for name in _EXPLAINING)))


def _total_field(total: Total, decoded: Decoded) -> Found:
    found, ways, token = decoded.totals.best(), decoded.best.calculations, total.figures[0].token
    assert found
    proved = any(way.exact and (way.tax or way.adjustments.count) for way in ways)
    confirmed = any(total.signals[name] for name in _CONFIRMING)
    support = {
        "adds_up": proved or confirmed,
        "proved": proved,
        "nearly_restated": total.signals["nearly_restated"],
    }
    found = replace(found, support={**found.support, **support})
    rivals = [rival for rival, _ in decoded.totals.candidates]
    if other := next((rival for rival in rivals if _contradicts(rival, total, ways)), None):
        return found.doubted(f"The page also gives {other.value} as a total.")
    if not proved and all(figure.roles <= {"unnamed"} for figure in total.figures):
        found = found.doubted("It has no label that is known.")
    if token.doubtful and token.decimals:
        return found.doubted("Its decimal mark was not legible.", 1.0 if ways else A_GUESS)
    return found.doubted("Its separator may be a decimal mark.", A_GUESS) if token.doubtful else found


def _fullest(calculations: Sequence[Calculation]) -> Calculation | None:
    """The calculation that explains most: through the printed steps, and from the lines if it can."""
    usable = [
        each for each in calculations if not each.upwards and (each.exact or each.tax or each.from_lines)
    ]
    return max(
        usable, key=lambda c: (c.exact, bool(c.adjustments.count), c.from_lines, bool(c.start)), default=None
    )


def _tax_from_its_rate(net: Found | None, total: Decimal, rates: Sequence[Token]) -> Fields:
    """Some invoices print the rate of their tax but not its amount."""
    if not net or not net.spans:
        return {}
    tax = total - Decimal(net.value)
    fitting = [rate for rate in rates if is_rate_of(tax, Decimal(net.value), rate.value)]
    note = "Worked out from the rate and the total."
    return {"totals.tax": Found(tax, UNSURE, fitting[:1]).doubted(note)} if fitting else {}


def _payments(figures: Sequence[Figure], total: Decimal, confidence: float) -> Fields:
    dues = with_role(figures, "due")[-20:]
    paid = [figure for figure in with_role(figures, "paid", "withheld") if figure.value]
    paid = [figure for figure in paid if figure.token.is_money or not figure.caption.strangers]
    ways = [*([figure] for figure in paid), *([paid] if paid else [])]
    for due in reversed(dues):
        if taken := next((way for way in ways if total - add(way) == due.value), None):
            withheld = with_role(taken, "withheld")
            prepaid = [figure for figure in taken if figure not in withheld]
            found = {"totals.prepaid": prepaid, "totals.withheld": withheld, "totals.amount_due": [due]}
            return {path: summed(figures, confidence) for path, figures in found.items() if figures}
    in_full = [due for due in dues if due.value in (total, ZERO) and due.token.is_money]
    return {"totals.amount_due": summed(in_full[-1:], confidence)} if in_full else {}
