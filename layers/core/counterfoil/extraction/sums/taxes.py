"""The ways to add up the tax: one figure, a figure for each rate, or the rows of a tax summary."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from itertools import groupby, pairwise

from counterfoil.domain.invoice.model import ZERO
from counterfoil.extraction.lines.columns import GST_KINDS, TAX_KINDS
from counterfoil.extraction.sums.figures import Figure
from counterfoil.extraction.sums.patterns import Patterns
from counterfoil.extraction.text.folding import squash
from counterfoil.extraction.text.layout import Token

CENT = Decimal("0.01")
HIGHEST_RATE = 40
_MOST_OPTIONS = 20
_AS_TAX = frozenset({"small_part", "a_usual_tax", "a_usual_tax_and_net"})


@dataclass(eq=False)
class TaxPart:
    figure: Figure
    rate: Token | None
    base: Token | None = None
    gross: Token | None = None

    @property
    def value(self) -> Decimal:
        return self.figure.value

    @property
    def name(self) -> str:
        words = [word.text for word in self.figure.caption.words if "tax" in word.senses]
        return self.figure.gst_kind.upper() or (words[0] if words else "")

    @property
    def key(self) -> tuple[str, Decimal | None, Decimal]:
        return squash(self.name), self.rate.value if self.rate else None, self.value


@dataclass(eq=False)
class TaxOption:
    parts: list[TaxPart]
    signals: dict[str, float] = field(default_factory=dict)

    @cached_property
    def value(self) -> Decimal:
        return sum((part.value for part in self.parts), ZERO)

    @property
    def base(self) -> Decimal:
        """The sum of what is taxed, if each rate shows it. The halves of GST share theirs."""
        bases = [part.base for part in self.parts if part.figure.gst_kind not in ("sgst", "cess")]
        shown = dict.fromkeys(base for base in bases if base)
        return sum((abs(base.value) for base in shown), ZERO) if all(bases) else ZERO

    @cached_property
    def rate(self) -> Decimal:
        """The rates added up, as for taxes that are all charged on one amount."""
        return sum((part.rate.value for part in self.parts if part.rate), ZERO)

    @property
    def is_named(self) -> bool:
        return not (self.signals.get("perhaps") or self.signals.get("nameless"))

    def is_within(self, gross: Decimal) -> bool:
        """Whether this is the tax, at its rate, in an amount that includes it."""
        return is_rate_of(self.value, gross - self.value, self.rate)

    def of_kind(self, kind: str) -> list[TaxPart]:
        return [part for part in self.parts if part.figure.gst_kind == kind]

    @property
    def splits_gst(self) -> bool:
        return any(map(self.of_kind, GST_KINDS))


def is_rate_of(tax: Decimal, base: Decimal, rate: Decimal) -> bool:
    slack = 2 * CENT + tax / 2000 if tax % 1 else Decimal("0.5") if tax > 20 else 2 * CENT
    return tax > 0 and abs(base * rate / 100 - tax) <= slack


def _proved(figures: list[Figure]) -> list[TaxPart]:
    """The amounts in one row that are a rate's share of another amount in it, before tax or after."""
    row, header = figures[0].row, figures[0].header
    about_tax = "tax" in row.senses or bool(
        header and header.kinds & {*TAX_KINDS, "rate"} and not header.lists_items
    )
    rates = [t for t in row.tokens if t.kind in ("percent", "number") and 0 < t.value <= HIGHEST_RATE]
    rates = [rate for rate in rates if rate.kind == "percent" or about_tax or not rate.decimals]
    amounts = [token for token in row.numbers if token.decimals or token.currency or token.value > 99]
    parts = []
    for figure in (figure for figure in figures if figure.token in amounts):
        pairs = [
            (rate, other) for rate in rates for other in amounts if len({rate, other, figure.token}) == 3
        ]
        # 25% of 21.88 is also 21.88% of 25, so the rounder number is the rate.
        pairs.sort(
            key=lambda p: (p[0].kind != "percent", bool(p[0].value % 1), abs(p[0].left - figure.token.left))
        )
        on_top = [(rate, net) for rate, net in pairs if is_rate_of(figure.value, abs(net.value), rate.value)]
        within = [
            (rate, gross)
            for rate, gross in pairs
            if about_tax
            and rate.kind == "percent"
            and is_rate_of(figure.value, abs(gross.value) - figure.value, rate.value)
        ]
        if on_top:
            parts.append(TaxPart(figure, *on_top[0]))
        elif within:
            parts.append(TaxPart(figure, within[0][0], gross=within[0][1]))
    return [part for part in parts if not any(part.figure.token is other.rate for other in parts)] or parts[
        -1:
    ]


def _parts_in_row(figures: list[Figure]) -> list[TaxPart]:
    if figures[0].row.senses & {"discount", "saving", "withheld", "tip", "charge"} and not figures[0].header:
        figures = [figure for figure in figures if "tax" in figure.roles]
    proved = _proved(figures) if figures else []
    under_tax = [part for part in proved if part.figure.roles & {"tax", "tax?"}]
    if under_tax and figures[0].header and figures[0].header.lists_items:
        proved = under_tax
    taken = {token for part in proved for token in (part.figure.token, part.rate, part.base, part.gross)}
    labelled = [TaxPart(f, f.rate) for f in figures if "tax" in f.roles and f.token not in taken]
    parts = proved + labelled
    # A column of "total tax" stands beside the columns that it adds up.
    for part in reversed(parts):
        others = [other for other in parts if other is not part]
        adds_up = abs(sum(other.value for other in others) - part.value) <= CENT < part.value
        if others and adds_up and part.figure.header and not part.figure.gst_kind:
            return others
    return parts


def _without_gross_amounts(parts: list[TaxPart]) -> list[TaxPart]:
    """A till may print what is taxed at a rate, labelled much like the tax, on the row before the tax."""
    kept = list(parts)
    for part, following in pairwise(parts):
        rate = following.rate or part.rate
        adjacent = 0 < following.figure.row.index - part.figure.row.index <= 2
        if rate and adjacent and not part.base and not following.base and part.value > 2 * following.value:
            if is_rate_of(following.value, part.value, rate.value):
                following.base, following.rate = part.figure.token, rate
                kept.remove(part)
            elif is_rate_of(following.value, part.value - following.value, rate.value):
                kept.remove(part)
    return kept


def _blocks(parts: list[TaxPart]) -> Iterator[list[TaxPart]]:
    """Parts that are printed together."""
    block: list[TaxPart] = []
    for part in parts:
        last = block[-1].figure if block else None
        if last and (part.figure.row.index - last.row.index > 3 or part.figure.header is not last.header):
            yield block
            block = []
        block.append(part)
    if block:
        yield block


def _without_their_sum(parts: list[TaxPart]) -> list[TaxPart]:
    """Taxes by rate may stand among the totals, with their sum labelled like one more."""
    whole = sum((part.value for part in parts), ZERO)
    sums = [part for part in parts if part.value and 2 * part.value == whole and not part.rate]
    return (
        [part for part in parts if part is not sums[-1]]
        if sums and sum(bool(p.value) for p in parts) > 2
        else parts
    )


def _nameless(figures: Sequence[Figure], patterns: Patterns) -> list[TaxPart]:
    """Amounts that only a sum shows to be tax, under a label such as a county's name, or one that is lost."""
    subtotals = [figure.value for figure in figures if "subtotal" in figure.roles][-5:]

    def is_a_share(figure: Figure) -> bool:
        rate = figure.rate.value if figure.rate else ZERO
        shared = any(is_rate_of(figure.value, subtotal, rate) for subtotal in subtotals)
        return shared or not _AS_TAX.isdisjoint(patterns.get(figure, ()))

    return [
        TaxPart(figure, figure.rate)
        for figure in figures
        if figure.roles <= {"unnamed", "amount", "fee"} and is_a_share(figure)
        if figure.header or not figure.caption.has("saving", "terms", "description", "rate", "commission")
    ][-6:]


def find_tax_options(
    figures: Sequence[Figure], of_lines: Sequence[TaxPart], patterns: Patterns
) -> list[TaxOption]:
    rows = [list(row) for _, row in groupby(figures, key=lambda figure: figure.row)]
    parts = [part for row in rows[-200:] for part in _parts_in_row(row)]
    parts = _without_gross_amounts(parts)
    sums = [p for p in parts if p.figure.in_total_row or (p.figure.caption.has("total") and not p.rate)]
    singles = [part for part in parts if part not in sums]
    groups = [*_blocks(singles), *_blocks([p for p in sums if p.figure.gst_kind or p.figure.header])]
    total_rows = [list(row) for _, row in groupby(sums, key=lambda part: part.figure.row)]
    total_rows = [row for row in total_rows if row[0].figure.in_total_row]
    groups += total_rows
    labelled = [part for part in singles if not part.figure.header]
    groups.append(labelled)
    groups += [list({part.key: part for part in group}.values()) for group in (labelled, *groups)]
    groups += [[part for part in group if part.rate] for group in groups]
    groups += [[part for part in group if part.figure.gst_kind] for group in groups]
    groups = [_without_their_sum(group) for group in groups]
    distinct = {tuple(group): group for group in groups if len(group) > 1}
    options = [TaxOption(group, {"several": 1}) for group in distinct.values()]
    for part in parts:
        among = any(part in group and sum(p.value for p in group) > part.value for group in distinct.values())
        half = part.figure.gst_kind in ("cgst", "sgst")
        options.append(
            TaxOption([part], {"called_total": part in sums, "one_of_several": among, "half": half})
        )
    options += [TaxOption([TaxPart(f, f.rate)], {"perhaps": 1}) for f in figures if "tax?" in f.roles]
    taken = {part.figure for part in parts}
    options += [
        TaxOption([p], {"nameless": 1}) for p in _nameless(figures, patterns) if p.figure not in taken
    ]
    options += [TaxOption(list(of_lines), {"of_lines": 1})] if of_lines else []
    wholes = [part.value for part in sums if "tax_total" in part.figure.roles and not part.figure.gst_kind]
    wholes += [sum((part.value for part in row), ZERO) for row in total_rows[-1:] if len(total_rows) > 1]
    options = options[:_MOST_OPTIONS] + options[_MOST_OPTIONS:][-_MOST_OPTIONS:]
    for option in options:
        own = {part.figure for part in option.parts}
        option.signals |= {
            "proved": all(part.base or part.gross or not part.value for part in option.parts)
            and option.value > 0,
            "zero": not option.value,
            "short_of_the_total": any(0 < option.value < whole - CENT for whole in wholes),
            "repeated": any(
                o.value == option.value and own.isdisjoint(p.figure for p in o.parts) for o in options
            ),
        }
    return options
