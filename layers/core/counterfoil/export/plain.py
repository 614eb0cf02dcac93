"""Text and dates made fit for any file format."""

import re
from datetime import date
from typing import Any

from counterfoil.domain.invoice.catalogue import OWN_FIELDS
from counterfoil.domain.invoice.kinds import Kind
from counterfoil.domain.invoice.model import FilledInvoice, Invoice

# Controls, which XML forbids and terminals obey, and code points that are no characters.
_UNFIT = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ufffe\uffff]")
_PARAGRAPH_FIELDS = {field.name for field in OWN_FIELDS.values() if field.kind is Kind.PARAGRAPH}


def printable(text: str) -> str:
    """With its line breaks and tabs, and a space for any other control character."""
    # A file name that was not UTF-8 holds lone surrogates.
    return _UNFIT.sub(" ", "\n".join(text.splitlines())).encode(errors="replace").decode()


def one_line(text: str) -> str:
    return " ".join(printable(text).split())


def with_clean_text(invoice: Invoice) -> FilledInvoice:
    """Ready to be written: its text is fit, and what was not read is 0."""

    def clean(name: str, value: Any) -> Any:
        if isinstance(value, dict):
            return {key: clean(key, each) for key, each in value.items()}
        if isinstance(value, list):
            return [clean(name, each) for each in value]
        if not (isinstance(value, str) and value):
            return value
        lines = value.splitlines() if name in _PARAGRAPH_FIELDS else [value]
        return "\n".join(filter(None, map(one_line, lines)))

    return Invoice.model_validate(clean("", invoice.model_dump())).filled()


def iso_date(text: str) -> date | None:
    try:
        return date.fromisoformat(text)
    except ValueError:
        return None
