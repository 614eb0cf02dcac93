"""The tax that goes with the chosen total: in all, by kind and by rate."""

from collections.abc import Sequence
from decimal import Decimal

from counterfoil.domain.invoice.model import ZERO
from counterfoil.extraction.lines.columns import GST_KINDS
from counterfoil.extraction.sums.calculations import Calculation
from counterfoil.extraction.sums.labels import summed
from counterfoil.extraction.sums.taxes import CENT, TaxOption, TaxPart
from counterfoil.extraction.weighing import UNCHECKED, UNSURE, Fields, Found, weigh


def choose_tax(
    options: Sequence[TaxOption], calculations: Sequence[Calculation], total: Decimal
) -> tuple[TaxOption | None, Calculation | None]:
    """The tax, with the calculation that proves it if there is one."""
    taxed = next(
        (calculation for calculation in calculations if calculation.tax and calculation.score > 1), None
    )
    if taxed and taxed.tax:
        if not _overrules_printed_tax(taxed.tax, options):
            return taxed.tax, taxed
        options = [option for option in options if option is not taxed.tax]

    def score(tax: TaxOption) -> float:
        return weigh("tax", tax.signals | {"within_total": tax.is_within(total)})

    best = max((tax for tax in options if not total or tax.value * 3 < total), key=score, default=None)
    return best if best and score(best) > 0 else None, None


def _overrules_printed_tax(tax: TaxOption, options: Sequence[TaxOption]) -> bool:
    """Whether this is the lines' taxes, in place of a different figure that is printed below them."""
    printed = [o for o in options if o.value and o is not tax and weigh("tax", o.signals) > 1]
    printed = [option for option in printed if not any(part.figure.header for part in option.parts)]
    differs = bool(printed) and all(abs(option.value - tax.value) >= 1 for option in printed)
    return differs and bool(tax.signals.get("of_lines"))


def tax_fields(tax: TaxOption, options: Sequence[TaxOption], confidence: float) -> Fields:
    if any(tax.signals.get(doubt) for doubt in ("short_of_the_total", "one_of_several", "nameless")):
        confidence = min(confidence, UNSURE)
    fields = {"totals.tax": summed([part.figure for part in tax.parts], confidence)}
    agreeing = [tax, *(o for o in options if abs(o.value - tax.value) <= CENT * len(o.parts))]
    if split := next((option for option in agreeing if option.splits_gst), None):
        shares = {kind: [part.figure for part in split.of_kind(kind)] for kind in GST_KINDS}
        each = UNCHECKED if bool(shares["cgst"]) != bool(shares["sgst"]) else confidence
        fields |= {f"totals.{kind}": summed(figures, each) for kind, figures in shares.items() if figures}
    detailed = max(agreeing, key=lambda o: (all(part.rate for part in o.parts), bool(o.base), o.splits_gst))
    return fields | _breakdown(detailed.parts, confidence)


def _breakdown(parts: Sequence[TaxPart], confidence: float) -> Fields:
    rates: dict[tuple[str, Decimal], list[TaxPart]] = {}
    for part in parts:
        if part.rate and (part.value or part.base or len(parts) == 1):
            rates.setdefault((part.name, part.rate.value), []).append(part)
    fields = {}
    for index, ((name, rate), same) in enumerate(rates.items()):
        row, first = f"tax_breakdown[{index}]", same[0].figure
        fields[f"{row}.rate"] = Found(rate, confidence, [part.rate for part in same if part.rate])
        fields[f"{row}.tax_amount"] = summed([part.figure for part in same], confidence)
        if name:
            words = [word for word in first.caption.words if "tax" in word.senses]
            fields[f"{row}.name"] = Found(name, confidence, words or [first.token])
        if len(bases := [part.base for part in same if part.base]) == len(same):
            base = sum((abs(token.value) for token in bases), ZERO)
            fields[f"{row}.taxable_amount"] = Found(base, confidence, bases)
    return fields
