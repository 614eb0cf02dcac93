"""Finding documents by the value of a custom field."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal

from counterfoil.domain.documents.document import MAX_INDEXED_VALUE
from counterfoil.domain.errors import CounterfoilError, invalid
from counterfoil.domain.invoice import typed
from counterfoil.domain.invoice.catalogue import Catalogue
from counterfoil.domain.invoice.kinds import Kind
from counterfoil.domain.invoice.paths import custom_path
from counterfoil.domain.names import fold, squash, words

PARAMETER = "custom_field"


@dataclass(frozen=True)
class CustomFilter:
    name: str
    kind: Kind
    low: str
    high: str
    """Both are included, and an empty one is open. Text has the same in both."""

    @classmethod
    def of(cls, asked: str, catalogue: Catalogue) -> "CustomFilter":
        """From `name:value`, or `name:from..to` for a date or a figure. An undefined name is of untyped text."""
        name, colon, value = (part.strip() for part in asked.partition(":"))
        if not (name and colon and value.strip(".")):
            raise invalid(PARAMETER, "must be a field's name, a colon and a value, such as cost_centre:4410")
        name = next((known for known in catalogue.custom if squash(known) == squash(name)), name)
        field = catalogue[custom_path(name)]
        if not _has_order(field.kind):
            return cls(name, field.kind, value, value)
        low, dots, high = value.partition("..")
        low, high = (
            field.spell(typed.parse(field.kind, end, f"{PARAMETER} {name}")) if end.strip() else ""
            for end in (low, high if dots else low)
        )
        wanted = cls(name, field.kind, low, high)
        if low and not wanted.matches({name: low}):
            raise invalid(f"{PARAMETER} {name}", "its range ends before it begins")
        return wanted

    def matches(self, values: Mapping[str, str]) -> bool:
        text = values.get(self.name)
        if text is None:
            return False
        if not _has_order(self.kind):
            return _plain(text) == _plain(self.low)
        # What was entered before the field was defined may be of no kind at all.
        with suppress(CounterfoilError):
            value = typed.parse(self.kind, text, self.name)
            if isinstance(value, Decimal):
                return Decimal(self.low or "-inf") <= value <= Decimal(self.high or "inf")
            return self.low <= str(value) <= (self.high or "~")
        return False


def _has_order(kind: Kind) -> bool:
    return kind is Kind.DATE or kind.is_figure


def _plain(text: str) -> list[str]:
    """Without letter case, accents or the kind of punctuation: `CC-12` is `cc 12`, but `1.25` is not `12.5`."""
    text = text[:MAX_INDEXED_VALUE]
    return words(text) or [fold(text)]
