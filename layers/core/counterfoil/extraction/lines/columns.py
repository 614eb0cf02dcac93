"""The columns of a table: what each holds, and which of them a value stands in."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from counterfoil.extraction.text.layout import Cell, Row, Span, Token
from counterfoil.extraction.text.lexicon import NO_SENSE, Senses

GST_KINDS = ("cgst", "sgst", "igst", "cess")
TAX_KINDS = (*GST_KINDS, "tax")
AMOUNT_KINDS = ("net", "amount", "gross")


@dataclass(eq=False)
class Column:
    left: float
    right: float
    tokens: list[Token]

    @cached_property
    def senses(self) -> Senses:
        return NO_SENSE.union(*(token.senses for token in self.tokens))

    @property
    def holds_rates(self) -> bool:
        rated = "rate" in self.senses or ("price" in self.senses and self.kind == "tax")
        names_its_rate = any(token.kind == "percent" for token in self.tokens)
        return rated and "amount" not in self.senses and not names_its_rate

    @property
    def percent(self) -> bool:
        return any(token.text == "%" for token in self.tokens)

    @cached_property
    def kind(self) -> str:
        return kind_of(self.senses)

    def distance(self, thing: "Span | Cell | Column") -> float:
        """0 or less when the thing is under the heading."""
        return max(self.left, thing.left) - min(self.right, thing.right)


def kind_of(senses: Senses) -> str:
    has = senses.intersection
    priced = has({"price"}) or (has({"unit"}) and has({"amount", "fee"}))
    qualified = has({"including", "excluding"})
    rules = (
        ("hsn", has({"hsn"})),
        ("net", has({"discount"}) and qualified and not priced),
        ("discount", has({"discount"}) and not priced),
        *((tax, has({tax}) and not qualified) for tax in GST_KINDS),
        ("tax", has({"tax"}) and priced and not qualified and not has({"unit", "net", "gross", "taxable"})),
        ("price", (priced and not has({"total"})) or (has({"rate"}) and qualified)),
        ("quantity", has({"quantity"}) and not has({"rate"})),
        ("net", has({"taxable", "net", "excluding"}) and not has({"rate"})),
        ("gross", has({"gross", "including"})),
        ("code", has({"code"}) and not has({"description", "amount", "tax"})),
        ("tax", has({"tax"})),
        ("amount", has({"total", "amount"}) or (has({"fee", "due"}) and not has({"description", "date"}))),
        ("rate", has({"rate"})),
        ("code", has({"description"}) and has({"number", "code", "reference"}) and not has({"name"})),
        ("description", has({"description", "name"})),
        ("unit", has({"unit"})),
        ("date", has({"date"})),
        ("code", has({"reference"})),
        ("position", has({"position", "number"})),
    )
    return next((kind for kind, holds in rules if holds), "other")


@dataclass(eq=False)
class TableHeader:
    rows: list[Row]
    columns: list[Column]

    @cached_property
    def kinds(self) -> set[str]:
        return {column.kind for column in self.columns}

    @property
    def lists_items(self) -> bool:
        kinds = self.kinds
        money = kinds & {"price", *AMOUNT_KINDS}
        goods = kinds & {"quantity", "price"} or ("description" in kinds)
        return bool(money and goods and len(kinds - {"other"}) > 1)

    def place(self, tokens: Sequence[Token]) -> list[Column]:
        """A column for each value, keeping their order, with the least distance in all."""
        paths: list[tuple[float, list[int]]] = [(0.0, [])]
        for before, token in zip([None, *tokens], tokens, strict=False):
            may_share = before and "percent" in (before.kind, token.kind)
            apart = before is not None and before.cell is not token.cell
            sharing = (4 if not may_share else 1.5 if apart else 0) * token.cell.height
            extent = Column(token.left, token.right, [token])
            extended = []
            for index, column in enumerate(self.columns):
                options = [
                    (cost + (sharing if path[-1:] == [index] else 0), path)
                    for cost, path in paths
                    if not path or path[-1] <= index
                ]
                cost, path = min(options)
                extended.append((cost + column.distance(extent), [*path, index]))
            paths = extended
        return [self.columns[index] for index in min(paths)[1]]
