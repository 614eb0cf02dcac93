"""The export formats, by name. The e-invoice writers load only when one is asked for."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import localcontext

from counterfoil.domain.errors import Code, CounterfoilError
from counterfoil.export import as_csv, as_json, as_text
from counterfoil.export.flat import missing_key_fields
from counterfoil.export.record import ExportRecord, Rendered

PROFILES = ("minimum", "en16931")
"""Of `facturx` and `facturx-pdf`. The first is the default."""

_Writer = Callable[[ExportRecord, str], tuple[bytes, list[str]]]


def _plain(write: Callable[[ExportRecord], bytes]) -> _Writer:
    return lambda record, _: (write(record), missing_key_fields(record.invoice))


def _facturx(record: ExportRecord, profile: str) -> tuple[bytes, list[str]]:
    from counterfoil.export.einvoice import cii, gaps
    from counterfoil.export.einvoice.statement import Statement

    statement = Statement(record.invoice, record.defined_values)
    if profile == "minimum":
        return cii.write_minimum(statement), gaps.minimum_gaps(statement)
    return cii.write_full(statement), gaps.full_gaps(statement)


def _ubl(record: ExportRecord, _: str) -> tuple[bytes, list[str]]:
    from counterfoil.export.einvoice import gaps, ubl
    from counterfoil.export.einvoice.statement import Statement

    statement = Statement(record.invoice, record.defined_values)
    return ubl.write(statement), gaps.full_gaps(statement)


def _facturx_pdf(record: ExportRecord, profile: str) -> tuple[bytes, list[str]]:
    from counterfoil.export.einvoice import pdf

    xml, warnings = _facturx(record, profile)
    return pdf.write(record, xml, "MINIMUM" if profile == "minimum" else "EN 16931"), warnings


@dataclass(frozen=True)
class _Format:
    write: _Writer
    media_type: str
    extension: str


_BY_NAME = {
    "json": _Format(_plain(as_json.write), "application/json", "json"),
    "csv": _Format(_plain(as_csv.write), "text/csv; charset=utf-8", "csv"),
    "txt": _Format(_plain(as_text.write), "text/plain; charset=utf-8", "txt"),
    "facturx": _Format(_facturx, "application/xml", "xml"),
    "ubl": _Format(_ubl, "application/xml", "xml"),
    "facturx-pdf": _Format(_facturx_pdf, "application/pdf", "pdf"),
}
FORMATS = tuple(_BY_NAME)


def render(format: str, record: ExportRecord, profile: str | None = None) -> Rendered:
    """Succeeds whatever the invoice lacks: the warnings name each gap."""
    chosen = _BY_NAME[choose("export format", format, FORMATS)]
    # With the usual 28 digits, a sum that holds an absurdly large amount would lose its cents unnoticed.
    with localcontext(prec=200):
        content, warnings = chosen.write(record, choose_profile(profile))
    return Rendered(content, chosen.media_type, chosen.extension, warnings)


def choose_profile(profile: str | None) -> str:
    return choose("profile", profile or PROFILES[0], PROFILES)


def choose(what: str, asked: str, known: Sequence[str]) -> str:
    """The known name that was asked for. `Factur-X` and `EN 16931` are as good as `facturx` and `en16931`."""
    for name in known:
        if re.sub(r"[\s_-]", "", asked).lower() == name.replace("-", ""):
            return name
    message = f"Unknown {what} {asked[:40]!r}. Use one of: {', '.join(known)}."
    raise CounterfoilError(Code.INVALID_REQUEST, message)
