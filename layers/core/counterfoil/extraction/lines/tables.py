"""Chooses the invoice's lines: of the ways to read its tables, the one that adds up to a printed figure."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property

from counterfoil.domain.invoice.model import ZERO
from counterfoil.extraction.lines.columns import TAX_KINDS, TableHeader
from counterfoil.extraction.lines.counts import opens_row
from counterfoil.extraction.lines.entries import read_entry
from counterfoil.extraction.lines.item import Item
from counterfoil.extraction.lines.reading import read_item
from counterfoil.extraction.lines.till import till_groups
from counterfoil.extraction.lines.wrapping import gather, pages_under
from counterfoil.extraction.sums.figures import Figure
from counterfoil.extraction.sums.labels import with_role
from counterfoil.extraction.sums.roles import NET_ROLES, TOTAL_ROLES
from counterfoil.extraction.sums.taxes import CENT, TaxPart, is_rate_of
from counterfoil.extraction.text.captions import Caption
from counterfoil.extraction.text.document_text import DocumentText
from counterfoil.extraction.text.layout import Row

_MOST_SECTIONS = 40
_MOST_STRAYS = 2
_AFTERTHOUGHTS = frozenset({"fee", "charge", "discount", "paid", "tax", "tender", "change"})


@dataclass(eq=False)
class Table:
    items: list[Item]
    header: TableHeader | None
    adds_up: bool = False

    @property
    def is_trusted(self) -> bool:
        """Without headings, rows that end in an amount are known to be lines only if they add up."""
        return bool(self.header) or self.adds_up

    @property
    def is_negative(self) -> bool:
        return sum(item.amounts[0] for item in self.items) < 0

    @property
    def counted(self) -> int:
        return sum("quantity" in item.tokens for item in self.items if item.amounts[0])

    @cached_property
    def sums(self) -> list[Decimal]:
        """The sum of the lines without tax and, if they show that too, with it."""
        sums = (abs(sum((item.amounts[end] for item in self.items), ZERO)) for end in (0, -1))
        return list(dict.fromkeys(sums)) if self.items else []

    @cached_property
    def taxes(self) -> list[TaxPart]:
        """The tax amounts that the lines print."""
        return [
            TaxPart(
                Figure(token, Caption([]), frozenset({"tax"}), tax_kind=kind),
                item.tokens.get(f"{kind}_rate"),
                item.tokens.get("taxable_amount"),
            )
            for item in self.items
            for kind in TAX_KINDS
            if (token := item.cess if kind == "cess" else item.tokens.get(f"{kind}_amount"))
        ]

    @cached_property
    def rows(self) -> set[Row]:
        return {entry.row for item in self.items for entry in item.entries}

    @cached_property
    def anchors(self) -> set[Row]:
        return {item.anchor.amount.row for item in self.items if item.anchor.amount}


@dataclass(eq=False)
class _Section:
    items: list[Item] = field(default_factory=list)
    is_summed: bool = False
    """Whether the row that ends it gives its sum."""


def _sections(
    document: DocumentText, stretches: Iterator[list[Row]], header: TableHeader | None
) -> list[_Section]:
    """The lines, cut wherever a subtotal or a total interrupts them."""
    sections = [_Section()]
    running = ZERO
    for rows in stretches:
        entries = [read_entry(row, header, not document.mark) for row in rows]
        for group in gather(entries) if header else till_groups(entries):
            anchor = next(entry for entry in group if entry.role != "text")
            if anchor.role == "aside" or not anchor.amount:
                continue
            section = sections[-1]
            item = None if anchor.role == "summary" else read_item(group, header)
            sums_up = bool(running) and (item.amounts[-1] if item else anchor.amount.value) == running
            if item is None or (sums_up and _may_be_a_sum(item, section.items)):
                if section.items:
                    section.is_summed = sums_up
                    sections.append(_Section())
                    running = ZERO
            elif item.description or item.multiplies or (item.amounts[0] < 0 and section.items):
                section.items.append(item)
                running += item.amounts[-1]
        if len(sections) > _MOST_SECTIONS:
            break
    return [section for section in sections[:_MOST_SECTIONS] if section.items]


def _may_be_a_sum(item: Item, earlier: Sequence[Item]) -> bool:
    """For a row whose amount is the sum of those before it: its label may be missing, unknown or misread."""
    if item.anchor.role == "adjustment" or (len(item.anchor.values) == 1 and not item.description):
        return True
    if len(item.anchor.values) == 1 and not item.anchor.letters and len(earlier) > 1:
        return True
    counted = item.multiplies or ("quantity" in item.tokens and opens_row(item.tokens["quantity"]))
    return not counted and (len(earlier) > 1 or (earlier[0].multiplies and "quantity" not in item.tokens))


def _variants(items: list[Item], headed: bool) -> Iterator[list[Item]]:
    """Without the discounts and charges at the foot, with them, and without mere detail or a footer's numbers."""
    end = len(items)
    while end and items[end - 1].anchor.role == "adjustment":
        end -= 1
    for cut in range(end, len(items) + 1):
        yield items[:cut]
    yield [item for item in items if item.anchor.role == "item"]
    yield [item for item in items if item.anchor.role == "item" or item.amounts[0] < 0]
    yield [item for item in items if "unit_price" in item.tokens]
    yield [item for item in items if "quantity" in item.tokens]
    yield [item for item in items if item.multiplies or (item.anchor.amount and item.anchor.amount.is_money)]
    if starts := [item.description[0] for item in items if item.description]:
        margin = min(span.left for span in starts) + 0.4 * starts[0].cell.height
        yield [item for item in items if item.description and item.description[0].left < margin]
    for stray in range(1, 0 if headed else min(len(items), _MOST_STRAYS + 1)):
        for kept, dropped in ((items[stray:], items[:stray]), (items[:-stray], items[-stray:])):
            if not any("quantity" in item.tokens for item in dropped):
                yield kept


def _is_an_afterthought(item: Item, earlier: Sequence[Item]) -> bool:
    """Labelled as a step to the total, or a stated share of the lines before it."""
    row, base = item.anchor.row, sum((other.amounts[-1] for other in earlier), ZERO)
    rates = [token.value for token in row.tokens if token.kind == "percent"]
    return bool(row.senses & _AFTERTHOUGHTS) or any(is_rate_of(item.amounts[-1], base, r) for r in rates)


def _readings(sections: list[_Section], header: TableHeader | None) -> Iterator[Table]:
    items: list[Item] = []
    summed = False
    for section in sections:
        quantified = any("quantity" in item.tokens for item in section.items)
        after_the_sum = summed and not section.is_summed and (not header or Table(items, header).counted)
        unlike = after_the_sum or any(item.multiplies for item in items)
        if (unlike and not quantified) or (
            items and all(_is_an_afterthought(i, items) for i in section.items)
        ):
            continue  # odds and ends among the totals
        items, summed = items + section.items, summed or section.is_summed
        for variant in dict.fromkeys(map(tuple, _variants(items, bool(header)))):
            after_strays = variant and not (header or summed) and items.index(variant[0]) <= _MOST_STRAYS
            if after_strays or (variant and variant[0] in sections[0].items):
                yield Table(list(variant), header)


def _targets(figures: Sequence[Figure], table: Table) -> tuple[set[Decimal], set[Decimal]]:
    """What the lines may add up to: printed sums, and totals less what is added to the lines."""
    figures = [figure for figure in figures if figure.row not in table.anchors]
    sums = {figure.value for figure in with_role(figures, *TOTAL_ROLES, *NET_ROLES, "amount", "tender")}
    steps = [figure.value for figure in with_role(figures, "tax", "charge")][-8:]
    steps += [sum(steps, ZERO), *(-figure.value for figure in with_role(figures, "discount")[-3:])]
    return sums, {figure.value - step for figure in with_role(figures, *TOTAL_ROLES)[-8:] for step in steps}


def _best(tables: list[Table], figures: Sequence[Figure]) -> Table | None:
    """Of readings that add up, the fullest: the others stop at a section's subtotal. An appendix comes last."""
    ranks = {}
    for table in tables:
        slack = CENT * (1 + len(table.items) // 4)
        printed, implied = (
            any(value and abs(value - target) <= slack for value in table.sums for target in targets)
            for targets in _targets(figures, table)
        )
        if printed or implied:
            table.adds_up = True
            goods = [item for item in table.items if item.anchor.role == "item"]
            worth = sum((abs(item.amounts[0]) for item in goods), ZERO)
            ranks[table] = worth, table.header is tables[0].header, len(goods), printed
    return max(ranks, key=ranks.__getitem__, default=None)


def _without_taxes(table: Table, figures: Sequence[Figure]) -> Table:
    """A hotel lists each night's tax among the charges. Those rows are tax, and not lines."""
    taxes = with_role(figures, "tax")
    named = {
        f.row for f in taxes if not f.header and f.caption.words and (f.rate or f.caption.tail(1).has("tax"))
    }
    kept = [item for item in table.items if item.anchor.row not in named or item.multiplies]
    summed_elsewhere = any(figure.row not in table.rows and figure.value for figure in taxes)
    return table if summed_elsewhere or not kept else Table(kept, table.header, table.adds_up)


def find_table(document: DocumentText, headers: Sequence[TableHeader], figures: Sequence[Figure]) -> Table:
    readings: list[Table] = []
    firsts: list[_Section] = []
    seen: list[set[str]] = []
    for header in headers:
        if header.lists_items and header.kinds not in seen:
            sections = _sections(document, pages_under(document, header, headers), header)
            readings += _readings(sections, header)
            firsts += sections[:1]
            seen += [header.kinds] if sections else []
    if len(firsts) > 1:
        readings += _readings(_as_one(firsts), readings[0].header)
    headed = _best(readings, figures)
    if headed and (headed.counted or not document.is_narrow):
        return _without_taxes(headed, figures)
    unheaded, best = _without_headings(document, figures)
    if headed:  # a till may print quantities that it gives no heading
        fuller = best and best.counted and best.sums == headed.sums
        return _without_taxes(Table(best.items, headed.header, True) if best and fuller else headed, figures)
    if best:
        return best
    if readings and not document.is_narrow:
        return readings[0]
    foot = min((figure.row.index for figure in with_role(figures, "subtotal")), default=len(document.rows))
    guesses = [t for t in readings + unheaded if t.counted or t.items[0].anchor.row.index < foot]
    return max(guesses, key=lambda table: table.counted, default=Table([], None))


def _as_one(sections: Sequence[_Section]) -> list[_Section]:
    return [_Section([item for section in sections for item in section.items])]


def _without_headings(document: DocumentText, figures: Sequence[Figure]) -> tuple[list[Table], Table | None]:
    """The readings of the page as a till roll, and the best that adds up."""
    gridded = [(figure.row, figure.header) for figure in figures if figure.header]
    taxed = [(row, over) for row, over in gridded if over.kinds & {*TAX_KINDS, "rate"}]
    in_grids = {row for row, over in taxed if not (over.lists_items or "quantity" in over.kinds)}
    sections = _sections(document, iter([[row for row in document.rows if row not in in_grids]]), None)
    readings = list(_readings(sections, None))
    best = _best(readings, figures)
    if best and len(best.items) == 1:  # a summary of one line may be itemised further down
        detail = _readings(_as_one(sections[1:]), None)
        best = _best([best, *(table for table in detail if table.sums == best.sums)], figures)
    return readings, best
