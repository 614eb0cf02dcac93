"""The pages with Factur-X XML attached. Nothing here checks PDF/A-3, so the file does not claim it."""

import io
from typing import cast

from pypdf import PdfReader, PdfWriter
from pypdf.generic import ArrayObject, DecodedStreamObject, NameObject, NumberObject, TextStringObject

from counterfoil.domain.errors import Code, CounterfoilError, not_found
from counterfoil.export.record import ExportRecord

_FILE_NAME = "factur-x.xml"
_A4_WIDTH_INCHES = 8.27
_XMP = """<?xpacket begin="\ufeff" id="W5M0MpCehiHzreSzNTczkc9d"?>
<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
<rdf:Description rdf:about="" xmlns:fx="urn:factur-x:pdfa:CrossIndustryDocument:invoice:1p0#">
{}
</rdf:Description></rdf:RDF></x:xmpmeta>
<?xpacket end="w"?>"""


def write(record: ExportRecord, xml: bytes, level: str) -> bytes:
    """`level` is the profile as Factur-X names it: `MINIMUM` or `EN 16931`."""
    writer = _from_pdf(record) if b"%PDF-" in record.original[:65536] else None
    writer = writer or _from_images(record)
    writer.pdf_header = "%PDF-1.7"
    attachment = writer.add_attachment(_FILE_NAME, xml)
    attachment.alternative_name = TextStringObject(_FILE_NAME)
    attachment.subtype = NameObject("/text/xml")
    attachment.size = NumberObject(len(xml))
    # Only a full invoice can stand in for the pages.
    attachment.associated_file_relationship = NameObject("/Data" if level == "MINIMUM" else "/Alternative")
    writer.root_object[NameObject("/AF")] = ArrayObject([attachment.pdf_object.indirect_reference])
    writer.xmp_metadata = _metadata(level)
    metadata = cast(DecodedStreamObject, writer.root_object["/Metadata"])
    metadata[NameObject("/Type")] = NameObject("/Metadata")
    metadata[NameObject("/Subtype")] = NameObject("/XML")
    buffer = io.BytesIO()
    writer.write(buffer)
    return buffer.getvalue()


def _from_pdf(record: ExportRecord) -> PdfWriter | None:
    """Only pages are copied: XML that was attached before would contradict a corrected invoice."""
    writer = PdfWriter()
    try:
        reader = PdfReader(io.BytesIO(record.original[record.original.index(b"%PDF-") :]))
        if reader.is_encrypted:
            reader.decrypt("")
        pages = [index for index in range(len(reader.pages)) if record.page in (None, index)]
        writer.append(reader, pages=pages, import_outline=False)
        writer.remove_annotations("/FileAttachment")
    except Exception:  # pypdf can raise nearly anything on a file that the page renderer could still draw.
        return None
    if not pages:
        raise not_found("Page")
    return writer


def _from_images(record: ExportRecord) -> PdfWriter:
    from PIL import Image

    writer = PdfWriter()
    for data in record.page_images():
        buffer = io.BytesIO()
        with Image.open(io.BytesIO(data)) as image:
            image.convert("RGB").save(
                buffer, "PDF", resolution=min(image.size) / _A4_WIDTH_INCHES, quality=90
            )
        writer.add_page(PdfReader(buffer).pages[0])
    if not writer.pages:
        message = "The format facturx-pdf needs the document's pages, and they are not available."
        raise CounterfoilError(Code.INVALID_REQUEST, message)
    return writer


def _metadata(level: str) -> bytes:
    facts = {
        "DocumentType": "INVOICE",
        "DocumentFileName": _FILE_NAME,
        "Version": "1.0",
        "ConformanceLevel": level,
    }
    properties = "".join(f"<fx:{name}>{value}</fx:{name}>" for name, value in facts.items())
    return _XMP.format(properties).encode()
