"""Finds the e-invoice among a PDF's attachments."""

from typing import TYPE_CHECKING, NamedTuple

import pypdfium2 as pdfium

from counterfoil.domain.errors import CounterfoilError
from counterfoil.reading import filetypes

if TYPE_CHECKING:
    from counterfoil.domain.invoice.extraction import Extraction

_STANDARD_NAMES = ("factur-x.xml", "xrechnung.xml", "zugferd-invoice.xml")


class Attached(NamedTuple):
    extraction: "Extraction | None"
    notices: list[str]


def find_einvoice(pdf: pdfium.PdfDocument) -> Attached:
    """An attachment with a standard name comes first. Without one, any XML that is an invoice counts."""
    attachments = [pdf.get_attachment(index) for index in range(pdf.count_attachments())]
    named = [(_base_name(attachment), attachment) for attachment in attachments]
    standard = [(name, attachment) for name, attachment in named if name in _STANDARD_NAMES]
    notices: list[str] = []
    for name, attachment in standard or [each for each in named if each[0].endswith(".xml")]:
        from counterfoil.reading.einvoice.parse import looks_like_einvoice, parse_einvoice

        try:
            data = _content(attachment)
            if standard or looks_like_einvoice(data):
                return Attached(parse_einvoice(data), notices)
        except CounterfoilError as error:
            notices.append(f"The attached {name[:80]} was not used. {error.message}")
    return Attached(None, notices)


def _base_name(attachment: pdfium.PdfAttachment) -> str:
    return str(attachment.get_name()).replace("\\", "/").rpartition("/")[2].strip().lower()


def _content(attachment: pdfium.PdfAttachment) -> bytes:
    try:
        data = attachment.get_data()
    except pdfium.PdfiumError as error:
        raise filetypes.damaged("xml") from error
    filetypes.check_size(len(data))
    return bytes(data)
