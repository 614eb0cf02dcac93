import io

import facturx
import pytest
from PIL import Image
from pypdf import PdfReader, PdfWriter
from reportlab.pdfgen.canvas import Canvas

from counterfoil.domain.errors import CounterfoilError
from counterfoil.export.formats import render
from counterfoil.export.record import ExportRecord
from tests.export.invoices import invoice_of
from tests.validation.invoices import VAT


def record(**facts):
    return ExportRecord("d1", "invoice.pdf", invoice_of(VAT), **facts)


def original(change=lambda writer: None):
    drawn, buffer = io.BytesIO(), io.BytesIO()
    canvas = Canvas(drawn)
    for text in ("First", "Second"):
        canvas.drawString(70, 700, text)
        canvas.showPage()
    canvas.save()
    writer = PdfWriter(clone_from=drawn)
    change(writer)
    writer.write(buffer)
    return buffer.getvalue()


def picture(format):
    buffer = io.BytesIO()
    Image.new("RGB", (200, 300), "red").save(buffer, format)
    return buffer.getvalue()


def opened(**facts):
    return PdfReader(io.BytesIO(render("facturx-pdf", record(**facts)).content), strict=True)


def texts(pdf):
    return [page.extract_text().strip() for page in pdf.pages]


@pytest.mark.parametrize(
    ("profile", "level", "relationship"),
    [(None, "MINIMUM", "/Data"), ("en16931", "EN 16931", "/Alternative")],
)
def test_another_reader_finds_the_xml(profile, level, relationship):
    rendered = render("facturx-pdf", record(original=original()), profile)
    xml = render("facturx", record(), profile).content
    assert facturx.get_xml_from_pdf(rendered.content, check_xsd=True) == ("factur-x.xml", xml)
    pdf = PdfReader(io.BytesIO(rendered.content), strict=True)
    assert (texts(pdf), rendered.media_type, rendered.warnings) == (
        ["First", "Second"],
        "application/pdf",
        [],
    )
    (file,) = pdf.root_object["/AF"]
    assert (file["/AFRelationship"], file["/EF"]["/F"]["/Subtype"]) == (relationship, "/text/xml")
    metadata = pdf.root_object["/Metadata"].get_data().decode()
    assert f"<fx:ConformanceLevel>{level}<" in metadata
    assert "pdfaid" not in metadata


def test_xml_that_was_attached_before_is_replaced():
    pdf = opened(original=original(lambda writer: writer.add_attachment("ZUGFeRD-invoice.xml", b"<old/>")))
    assert list(pdf.attachments) == ["factur-x.xml"]


def test_stray_bytes_and_an_owner_password_are_no_obstacle():
    locked = original(lambda writer: writer.encrypt("", "owner", algorithm="AES-128"))
    assert texts(opened(original=b"Warning: x\n" + locked)) == ["First", "Second"]


def test_one_page_can_be_asked_for():
    assert texts(opened(original=original(), page=1)) == ["Second"]
    with pytest.raises(CounterfoilError, match="Page not found"):
        opened(original=original(), page=2)


@pytest.mark.parametrize(
    "sent", [picture("JPEG"), b"%PDF-1.7 beyond repair", b""], ids=["JPEG", "damaged", "none"]
)
def test_without_a_usable_pdf_the_page_images_are_used(sent):
    pdf = opened(original=sent, page_images=lambda: map(picture, ("JPEG", "PNG", "WEBP")))
    assert [page.images[0].image.size for page in pdf.pages] == [(200, 300)] * 3
    assert list(pdf.attachments) == ["factur-x.xml"]


def test_without_any_pages_the_error_says_so():
    with pytest.raises(CounterfoilError, match="needs the document's pages"):
        opened()
