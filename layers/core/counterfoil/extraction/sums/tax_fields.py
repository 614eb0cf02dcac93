"""The tax: its candidates, and the chosen one in all, by kind and by rate."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from counterfoil.domain.invoice.model import ZERO
from counterfoil.extraction.lines.columns import GST_KINDS
from counterfoil.extraction.sums.labels import of_figure, summed
from counterfoil.extraction.sums.patterns import Patterns
from counterfoil.extraction.sums.taxes import CENT, TaxOption, TaxPart
from counterfoil.extraction.weighing import CERTAIN, UNCHECKED, Candidate, Fields, Found


@dataclass(eq=False, kw_only=True)
class Tax(Candidate):
    option: TaxOption


def propose_taxes(options: Sequence[TaxOption], patterns: Patterns) -> list[Tax]:
    named = [option for option in options if option.is_named and not option.signals.get("of_lines")]
    plain = [o for o in named if all(p.figure.token.is_money and not p.figure.header for p in o.parts)]
    below = [
        option.value for option in plain if option.value and option.parts[0].figure.caption.strangers < 2
    ]
    taxes = []
    for option in options:
        figures = [part.figure for part in option.parts]
        signals = {
            **of_figure(figures[0]),
            **(patterns.get(figures[0], {}) if len(figures) == 1 else {}),
            **option.signals,
            "rated": all(part.rate for part in option.parts),
            "all_called_tax": all("tax" in figure.roles for figure in figures),
            "splits_gst": option.splits_gst and len(figures) > 1,
            "counts_one_twice": len({part.value for part in option.parts}) < len(figures)
            and not option.splits_gst,
            "largest": all(option.value >= other.value for other in named),
            "only_value": all(option.value == other.value for other in named),
            "another_is_named": not option.is_named and bool(named),
            "overrules_printed": bool(below) and all(abs(option.value - value) >= 1 for value in below),
        }
        # A tax that is printed wrong must reach the rules, though the lines give the right one.
        of_lines = option.signals.get("of_lines") or all(f.header and f.header.lists_items for f in figures)
        if of_lines and signals["overrules_printed"] and not any(f.in_total_row for f in figures):
            continue
        found = summed(figures, 0)
        taxes.append(Tax(found.value, found.spans, signals, found.note, option=option))
    return taxes


def tax_fields(found: Found, tax: TaxOption, options: Sequence[TaxOption]) -> Fields:
    if any(tax.signals.get(doubt) for doubt in ("short_of_the_total", "one_of_several", "half", "nameless")):
        found = found.doubted("")
    fields = {"totals.tax": found}
    agreeing = [tax, *(o for o in options if abs(o.value - tax.value) <= CENT * len(o.parts))]
    if split := next((option for option in agreeing if option.splits_gst), None):
        shares = {kind: [part.figure for part in split.of_kind(kind)] for kind in GST_KINDS}
        like = found.doubted("", UNCHECKED) if bool(shares["cgst"]) != bool(shares["sgst"]) else found
        for kind in (kind for kind in GST_KINDS if shares[kind]):
            share = summed(shares[kind], like.confidence)
            fields[f"totals.{kind}"] = replace(share, support=like.support, ceiling=like.ceiling)
    detailed = max(agreeing, key=lambda o: (all(part.rate for part in o.parts), bool(o.base), o.splits_gst))
    proved = found.support["adds_up"]
    return fields | _breakdown(detailed.parts, min(found.confidence, CERTAIN if proved else UNCHECKED))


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
