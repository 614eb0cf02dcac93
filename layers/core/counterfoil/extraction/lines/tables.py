"""Chooses the invoice's lines: of the ways to read its tables, the one that adds up to a printed figure."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from itertools import takewhile

from counterfoil.domain.invoice.model import ZERO
from counterfoil.extraction.lines.columns import TAX_KINDS, TableHeader
from counterfoil.extraction.lines.counts import opens_row
from counterfoil.extraction.lines.entries import read_entries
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
    proved: int = 0
    """How many of its sections add up to their own subtotals."""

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
    ending: Item | None = None
    """That row, if it may also be a line that comes to the same by chance."""


def _sections(stretches: Iterable[list[Row]], header: TableHeader | None, whole: bool) -> list[_Section]:
    """The lines, cut wherever a subtotal or a total interrupts them. `whole` is for amounts without decimals."""
    sections = [_Section()]
    running = overall = ZERO
    for rows in stretches:
        entries = read_entries(rows, header, whole)
        for group in gather(entries) if header else till_groups(entries):
            anchor = next((entry for entry in group if entry.amount), None)
            if not (anchor and anchor.amount) or anchor.role == "aside" or len(sections) > _MOST_SECTIONS:
                continue
            items = sections[-1].items
            item = None if anchor.role == "summary" else read_item(group, header)
            amount = item.amounts[-1] if item else anchor.amount.value
            sums_up = bool(amount) and amount in (running, overall)
            if item is None or (sums_up and _may_be_a_sum(item, items or sections[0].items)):
                if items:
                    is_summed = amount == running or (sums_up and len(items) > _MOST_STRAYS)
                    sections[-1:], running = [_Section(items, is_summed, item), _Section()], ZERO
            elif item.description or item.multiplies or (amount < 0 and items):
                items.append(item)
                running, overall = running + amount, overall + amount
    return [section for section in sections if section.items]


def _may_be_a_sum(item: Item, earlier: Sequence[Item]) -> bool:
    """For a row whose amount is the sum of those before it: its label may be missing, unknown or misread."""
    quantity, label = item.tokens.get("quantity"), "".join(span.text for span in item.description)
    if item.anchor.role == "adjustment" or (len(item.anchor.values) == 1 and label[-1:] in ("", ":")):
        return True
    fills_columns = len(item.anchor.row.cells) >= max(4, len(earlier[-1].anchor.row.cells))
    counted = item.multiplies or fills_columns or (quantity and opens_row(quantity))
    return not counted and (len(earlier) > 1 or (earlier[0].multiplies and not quantity))


def _variants(items: list[Item], headed: bool) -> Iterator[list[Item]]:
    """Without the discounts and charges at the foot, with them, and without mere detail or a footer's numbers."""
    end = len(items)
    while end and items[end - 1].anchor.role == "adjustment":
        end -= 1
    for cut in range(end, len(items) + 1):
        yield items[:cut]
    yield [item for item in items if item.anchor.role == "item"]
    yield [item for item in items if item.amounts[0] < 0 or "saving" not in item.anchor.row.senses]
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
    proved = 0
    for section in sections:
        quantified = any("quantity" in item.tokens for item in section.items)
        after_the_sum = proved and not section.is_summed and (not header or Table(items, header).counted)
        unlike = after_the_sum or any(item.multiplies for item in items)
        afterthoughts = items and all(_is_an_afterthought(item, items) for item in section.items)
        if afterthoughts or (unlike and not quantified):
            continue  # odds and ends among the totals
        items, proved = items + section.items, proved + section.is_summed
        for variant in dict.fromkeys(map(tuple, _variants(items, bool(header)))):
            after_strays = variant and not (header or proved) and items.index(variant[0]) <= _MOST_STRAYS
            if after_strays or (variant and variant[0] in sections[0].items):
                yield Table(list(variant), header, proved=proved if len(variant) == len(items) else 0)
    if unbroken := list(takewhile(lambda section: section.ending, sections)):
        run = [item for each in sections[: len(unbroken) + 1] for item in (*each.items, each.ending) if item]
        yield Table(run, header)


def _targets(figures: Sequence[Figure]) -> tuple[set[Decimal], set[Decimal]]:
    """What the lines may add up to: printed sums, and totals less what is added to the lines."""
    sums = {figure.value for figure in with_role(figures, *TOTAL_ROLES, *NET_ROLES, "amount", "tender")}
    steps = [figure.value for figure in with_role(figures, "tax", "charge")][-8:]
    steps += [sum(steps, ZERO), *(-figure.value for figure in with_role(figures, "discount")[-3:])]
    return sums, {figure.value - step for figure in with_role(figures, *TOTAL_ROLES)[-8:] for step in steps}


def _best(tables: list[Table], figures: Sequence[Figure]) -> Table | None:
    """Of readings that add up, the fullest: the others stop at a section's subtotal. An appendix comes last."""
    ranks, figures = {}, [figure for figure in figures if figure.roles - {"unnamed"}]
    for table in tables:
        slack = CENT * (1 + len(table.items) // 4)
        printed, implied = (
            any(value and abs(value - target) <= slack for value in table.sums for target in targets)
            for targets in _targets([figure for figure in figures if figure.row not in table.anchors])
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
    # One half of GST is no sum of the other.
    summed_elsewhere = any(
        f.row not in table.rows and f.value and f.gst_kind not in ("cgst", "sgst") for f in taxes
    )
    return table if summed_elsewhere or not kept else Table(kept, table.header, table.adds_up)


def find_table(document: DocumentText, headers: Sequence[TableHeader], figures: Sequence[Figure]) -> Table:
    readings: list[Table] = []
    firsts: list[_Section] = []
    seen: list[set[str]] = []
    for header in headers:
        if header.lists_items and header.kinds not in seen:
            sections = _sections(pages_under(document, header, headers), header, not document.mark)
            readings += _readings(sections, header)
            firsts += sections[:1]
            seen += [header.kinds] if sections else []
    if len(firsts) > 1:
        readings += _readings(_as_one(firsts), readings[0].header)
    best = _best(readings, figures)
    unheaded: list[Table] = []
    if not best or (document.is_narrow and best.counted < len(best.items)):
        unheaded, other = _without_headings(document, figures)
        if best and other and other.counted > best.counted and other.sums == best.sums:
            other.header, best = best.header, other  # a till may print quantities that it gives no heading
        best = best or other
    guess = _guess(document, readings, unheaded, figures)
    if not best or _is_outdone(best, guess):
        return _before_its_sum(guess)
    return _without_taxes(best, figures) if best.header else best


def _guess(
    document: DocumentText, headed: list[Table], others: list[Table], figures: Sequence[Figure]
) -> Table:
    """The likeliest reading if none adds up, as when one amount is misread."""
    if headed and not document.is_narrow:
        return max((t for t in headed if t.header is headed[0].header), key=lambda table: table.proved)
    foot = [figure.row.index for figure in with_role(figures, "subtotal") if not figure.caption.above][:1]
    tables = [t for t in headed + others if t.counted or not foot or t.items[0].anchor.row.index < foot[0]]
    return max(tables, key=lambda table: (table.counted, table.proved), default=Table([], None))


def _before_its_sum(table: Table) -> Table:
    """After the counted lines, a row that comes to about their sum is that sum, whatever it is called."""
    for end in range(len(table.items) - 1, 0, -1):
        kept, row = Table(table.items[:end], table.header), table.items[end]
        if "quantity" in row.tokens:
            break
        if 2 * kept.counted > end and abs(abs(row.amounts[-1]) - kept.sums[-1]) < kept.sums[-1] / 4:
            return _before_its_sum(kept)
    return table


def _is_outdone(best: Table, guess: Table) -> bool:
    """A figure that repeats the total adds up too, and so does a tax summary."""
    if best.counted or guess.counted < (1 if guess.header else 2):
        return False
    comes_later = best.items[0].anchor.row.index > guess.items[0].anchor.row.index
    return (len(best.items) == 1 and not best.header) or (comes_later and best.header is not guess.header)


def _as_one(sections: Sequence[_Section]) -> list[_Section]:
    return [_Section([item for section in sections for item in section.items])]


def _without_headings(document: DocumentText, figures: Sequence[Figure]) -> tuple[list[Table], Table | None]:
    """The readings of the page as a till roll, and the best that adds up."""
    gridded = [(figure.row, figure.header) for figure in figures if figure.header]
    taxed = [(row, over) for row, over in gridded if over.kinds & {*TAX_KINDS, "rate"}]
    in_grids = {row for row, over in taxed if not (over.lists_items or "quantity" in over.kinds)}
    totals = [figure.token for figure in with_role(figures, *TOTAL_ROLES, *NET_ROLES)]
    whole = not document.mark or 2 * sum(not token.decimals and token.value > 99 for token in totals) > len(
        totals
    )
    sections = _sections([[row for row in document.rows if row not in in_grids]], None, whole)
    for section in sections if document.is_narrow else ():  # a till prints its notes to the kitchen at 0.00
        section.items = [item for item in section.items if item.amounts[0]] or section.items
    readings = list(_readings(sections, None))
    best = _best(readings, figures)
    if best and len(best.items) == 1:  # a summary of one line may be itemised further down
        detail = _readings(_as_one(sections[1:]), None)
        best = _best([best, *(table for table in detail if table.sums == best.sums)], figures)
    return readings, best
