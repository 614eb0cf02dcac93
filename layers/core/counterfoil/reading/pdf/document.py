"""A PDF, opened with pdfium."""

from functools import cached_property
from typing import TYPE_CHECKING

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from counterfoil.reading import filetypes
from counterfoil.reading.pdf.attachments import Attached, find_einvoice
from counterfoil.reading.pdf.objects import survey
from counterfoil.reading.pdf.trust import as_scanned, read_page
from counterfoil.reading.source import Ocr, ReadPage

if TYPE_CHECKING:
    from PIL.Image import Image

    from counterfoil.domain.invoice.extraction import Extraction

_WITHOUT_WORDS = (raw.FPDF_ANNOT_LINK, raw.FPDF_ANNOT_POPUP)


class PdfFile:
    def __init__(self, data: bytes) -> None:
        try:
            self._pdf = pdfium.PdfDocument(filetypes.whole_pdf(data))
        except pdfium.PdfiumError as error:
            if error.err_code in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY):
                raise filetypes.needs_password() from error
            if error.err_code == raw.FPDF_ERR_SUCCESS:
                filetypes.check_page_count(0)
            raise filetypes.damaged("pdf") from error
        self.page_count: int = len(self._pdf)
        filetypes.check_page_count(self.page_count)
        if self._pdf.get_formtype() != raw.FORMTYPE_NONE:
            # pdfium draws a field that has a value but no appearance only once forms are set up.
            self._pdf.init_forms()
        self._page: pdfium.PdfPage | None = None

    def embedded(self) -> "Extraction | None":
        return self._attached.extraction

    def read(self, index: int, ocr: Ocr) -> ReadPage:
        page = read_page(self._turn_to(index), ocr)
        if index == 0:
            page.raw_page.notices += self._attached.notices
            if self._pdf.get_formtype() == raw.FORMTYPE_XFA_FULL:
                page.raw_page.notices.append(
                    "The PDF is an XFA form, which cannot be shown. Print it to a new PDF."
                )
        return page

    def scanned(self, index: int, ocr: Ocr) -> "Image":
        page = self._turn_to(index)
        return as_scanned(page, survey(page))

    def _turn_to(self, index: int) -> pdfium.PdfPage:
        if self._page is not None:
            self._page.close()
        try:
            self._page = self._with_fields_drawn(index)
        except pdfium.PdfiumError as error:
            raise filetypes.damaged("pdf") from error
        return self._page

    @cached_property
    def _attached(self) -> Attached:
        return find_einvoice(self._pdf)

    def _with_fields_drawn(self, index: int) -> pdfium.PdfPage:
        """Form fields, typed notes and stamps become part of the page, and so of its text."""
        page = self._pdf[index]
        if not _has_annotations(page):
            return page
        # Flattening cuts a page down to US Letter if it inherits its size.
        visible = page.get_bbox()
        page.set_mediabox(*visible)
        page.set_cropbox(*visible)
        raw.FPDFPage_Flatten(page, raw.FLAT_NORMALDISPLAY)
        page.close()
        return self._pdf[index]


def _has_annotations(page: pdfium.PdfPage) -> bool:
    for index in range(raw.FPDFPage_GetAnnotCount(page)):
        annotation = raw.FPDFPage_GetAnnot(page, index)
        kind = raw.FPDFAnnot_GetSubtype(annotation)
        raw.FPDFPage_CloseAnnot(annotation)
        if kind not in _WITHOUT_WORDS:
            return True
    return False
