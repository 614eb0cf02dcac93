"""Reads back the fields that EN 16931 has no element for, from labelled notes and item attributes."""

from collections.abc import Iterable
from decimal import Decimal

from counterfoil.domain.invoice.catalogue import STANDARD
from counterfoil.domain.invoice.kinds import Kind
from counterfoil.domain.invoice.paths import split
from counterfoil.reading.einvoice.document import Node
from counterfoil.reading.einvoice.fields import Fields, number_in
from counterfoil.standards import en16931

_PATHS = {label: path for path, label in en16931.NOTE_LABELS.items()}
_LINE_FIELDS = {label: field for field, label in en16931.ATTRIBUTE_LABELS.items()}


def read_notes(fields: Fields, notes: Iterable[Node]) -> None:
    """Call it last: a note never overrules an element."""
    fields.paragraphs("notes", [note for note in notes if not _take(fields, note)])


def read_attributes(fields: Fields, line: str, attributes: Iterable[tuple[Node, Node]]) -> None:
    for name, value in attributes:
        field = _LINE_FIELDS.get(name.text)
        if field == "unit":
            fields.text(f"{line}.unit", value)
        elif field and (number := number_in(value.text)) is not None:
            fields.put(f"{line}.{field}", number, value)


def _take(fields: Fields, note: Node) -> bool:
    label, _, text = note.text.partition(": ")
    if not text or "\n" in text:
        return False
    if label == en16931.TAX_NAME_LABEL:
        for name in [path for path in fields.values if split(path)[::2] == ("tax_breakdown", "name")]:
            fields.put(name, text, note)
        return True
    if label == en16931.ROUNDED_TOTAL_LABEL:
        rounded = fields.amount_of("totals.total") + fields.amount_of("totals.round_off")
        return number_in(text) == rounded and _put(fields, "totals.total", rounded, note)
    path = _PATHS.get(label)
    if path == "invoice.invoice_type":
        plain = fields.values.get(path) == "invoice"
        return plain and text == "receipt" and _put(fields, path, text, note)
    if path is None or path in fields.values:
        return path is not None and fields.values[path] == text
    if STANDARD[path].kind is Kind.FLAG:
        return text == "yes" and _put(fields, path, True, note)
    value = number_in(text) if STANDARD[path].kind.is_figure else text
    if path == "totals.withheld" and not (isinstance(value, Decimal) and _take_from_prepaid(fields, value)):
        return False
    return value is not None and _put(fields, path, value, note)


def _take_from_prepaid(fields: Fields, withheld: Decimal) -> bool:
    rest = fields.amount_of("totals.prepaid") - withheld
    if withheld <= 0 or rest < 0:
        return False
    if rest:
        fields.values["totals.prepaid"] = rest
        fields.evidence["totals.prepaid"].note = "Less what is withheld."
    else:
        del fields.values["totals.prepaid"], fields.evidence["totals.prepaid"]
    return True


def _put(fields: Fields, path: str, value: str | Decimal | bool, note: Node) -> bool:
    fields.put(path, value, note)
    return True
