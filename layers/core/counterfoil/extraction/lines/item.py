"""One line of an invoice, as the tokens that give its fields."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from counterfoil.domain.invoice.model import ZERO
from counterfoil.extraction.lines.columns import Column
from counterfoil.extraction.lines.entries import TableRow
from counterfoil.extraction.text.layout import Span, Token


@dataclass(eq=False)
class Item:
    anchor: TableRow
    entries: Sequence[TableRow]
    description: list[Span] = field(default_factory=list)
    tokens: dict[str, Token] = field(default_factory=dict)
    """Keyed by field. `amount` is one that the headings do not show to be with or without tax."""
    texts: dict[str, Span] = field(default_factory=dict)
    discount_rate: Token | None = None
    cess: Token | None = None
    multiplies: bool = False

    def value(self, name: str) -> Decimal:
        return self.tokens[name].value if name in self.tokens else ZERO

    @property
    def amounts(self) -> list[Decimal]:
        """Without tax first."""
        return [self.value(name) for name in ("taxable_amount", "amount", "total") if name in self.tokens]


def kind_under(column: Column | None) -> str:
    return column.kind if column else ""
