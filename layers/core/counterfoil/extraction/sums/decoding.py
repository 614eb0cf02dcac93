"""Chooses the total and the tax together, by how well each pair fits the page's own arithmetic."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from counterfoil.domain.invoice.model import ZERO
from counterfoil.extraction.ranking import Option, Proposed, Ranker, Ranking
from counterfoil.extraction.sums.balance import Total
from counterfoil.extraction.sums.calculations import Calculation, CalculationFinder
from counterfoil.extraction.sums.labels import is_called_total
from counterfoil.extraction.sums.tax_fields import Tax
from counterfoil.extraction.sums.taxes import CENT, TaxOption
from counterfoil.extraction.weighing import Signals

_MOST_TOTALS, _MOST_TAXES = 5, 4


@dataclass
class Pair:
    total: Total | None
    tax: Tax | None
    calculations: Sequence[Calculation]
    """The ways to this total, through this tax or through none, the likeliest first."""
    fit: Signals
    chance: float = 0.0

    @property
    def taxed(self) -> Calculation | None:
        """The calculation that proves the tax."""
        return next((calculation for calculation in self.calculations if calculation.tax), None)

    def as_option(self) -> Option:
        chosen = {"totals.total": self.total, "totals.tax": self.tax}
        claims = {path: candidate.value if candidate else None for path, candidate in chosen.items()}
        of_tax = {f"tax:{name}": degree for name, degree in self.tax.signals.items()} if self.tax else {}
        return Option(claims, {**(self.total.signals if self.total else {}), **of_tax, **self.fit})


@dataclass
class Decoded:
    best: Pair
    totals: Ranking[Total]
    taxes: Ranking[Tax]


def decode(
    ranker: Ranker, totals: Sequence[Total], taxes: Sequence[Tax], finder: CalculationFinder
) -> Decoded:
    """Each is first ranked alone, so that only a few pairs need working through."""
    likely = [total for total, _ in ranker.rank("totals.total", totals).by_value()[:_MOST_TOTALS]]
    levies = [tax for tax, _ in ranker.rank("totals.tax", taxes).by_value()[:_MOST_TAXES]]
    options = [tax.option for tax in levies]
    ways = {total: finder.leading_to(total.figures, options) for total in likely}
    pairs = []
    for total, calculations in ways.items():
        steps = _as_a_step(total, ways)
        for tax, option in (*zip(levies, options, strict=True), (None, None)):
            own = [each for each in calculations if each.tax in (None, option)]
            if option and 2 * option.value > total.amount and not any(each.tax for each in own):
                continue  # no tax is the greater part of a bill
            pairs.append(Pair(total, tax, own, {**steps, **_fit(total, option, own, calculations)}))
    absent, missed = ranker.neither("totals.total")
    pairs += [Pair(None, tax, [], {**absent.signals, "no_tax": not tax}) for tax in (*levies[:1], None)]
    *chances, _ = ranker.chances("sums", [*(pair.as_option() for pair in pairs), missed])
    for pair, chance in zip(pairs, chances, strict=True):
        pair.chance = chance
    ranked = _ranking([(pair.total, pair.chance) for pair in pairs])
    chosen = ranked.candidates[0][0] if ranked.best() else None
    best = max((pair for pair in pairs if pair.total is chosen), key=lambda pair: pair.chance)
    return Decoded(best, ranked, _ranking([(pair.tax, pair.chance) for pair in pairs]))


def _ranking(chances: Sequence[tuple[Proposed | None, float]]) -> Ranking[Proposed]:
    summed: dict[Proposed | None, float] = {}
    for candidate, chance in chances:
        summed[candidate] = summed.get(candidate, 0.0) + chance
    ranked = [(candidate, chance) for candidate, chance in summed.items() if candidate]
    return Ranking(sorted(ranked, key=lambda entry: -entry[1]), summed.get(None, 0.0))


def _as_a_step(total: Total, ways: dict[Total, list[Calculation]]) -> Signals:
    """Whether a sum passes through this amount on its way to another. Withheld tax is no such step."""
    onward = [
        (other, way)
        for other, calculations in ways.items()
        for way in calculations[:3]
        if other is not total and not (way.upwards or way.adjustments.withheld)
        if total.amount in way.stages(other.amount)
    ]
    return {
        "a_step": any(is_called_total(other.figures[0]) for other, _ in onward),
        "a_step_to_anything": bool(onward),
        "a_step_before_tax": any(way.tax and way.exact for _, way in onward),
        "a_step_before_rounding": any(way.adjustments.round_off or not way.exact for _, way in onward),
    }


def _fit(
    total: Total, tax: TaxOption | None, own: Sequence[Calculation], all_ways: Sequence[Calculation]
) -> Signals:
    taxed = [each for each in own if each.tax]
    best = next(iter(taxed or own), None)
    fit: dict[str, float] = dict(best.signals) if best else {"no_sum_works": 1}
    if not (tax and tax.value):
        return fit | {"no_tax": not tax, "ignores_a_taxed_sum": any(each.tax for each in all_ways)}
    rounding = best.adjustments.round_off if best else ZERO
    share = tax.value / total.amount if total.amount else Decimal(1)
    base = best.start_value if taxed and best else total.amount - tax.value
    return fit | {
        "tax_within_total": tax.is_within(total.amount - rounding),
        "tax_at_a_round_rate": base > 0
        and abs(base * round(tax.value / base * 100) / 100 - tax.value) <= CENT,
        "tax_and_its_base_make_total": bool(tax.base) and abs(tax.base + tax.value - total.amount) <= CENT,
        "tax_too_large": 3 * share > 1,
        "tax_is_slight": 100 * share < 1,
        "tax_unexplained": not taxed,
        "tax_rival_adds_up": not taxed and any(each.tax for each in all_ways),
    }
