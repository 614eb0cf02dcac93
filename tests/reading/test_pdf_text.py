import base64
import random

import pytest
from PIL import Image, ImageDraw
from pypdf.generic import ArrayObject, BooleanObject, DictionaryObject, NameObject, RectangleObject
from reportlab.graphics import renderPDF
from reportlab.graphics.barcode.qr import QrCodeWidget
from reportlab.graphics.shapes import Drawing

from counterfoil.reading.intake import inspect
from counterfoil.reading.pdf.document import PdfFile
from tests.reading.files import (
    LINES,
    TEXT,
    edited,
    ink_outside_boxes,
    misspelt,
    paste,
    pdf,
    picture,
    qr_code,
    scanned,
    typed,
)

MANY = [f"Copper pan and lid, size {size}, boxed" for size in range(10, 18)]
TALL = (200, 330)


def how_and_what(pages):
    return [(page.reader, page.text) for page in pages]


@pytest.mark.parametrize("font", ["Helvetica", "Times-Italic", "Courier-Bold", "Vera"])
def test_sound_text_is_used_as_it_is(reader, font):
    ((reading, image),) = reader.pages(pdf(lambda canvas: typed(canvas, font=font)), images=True)
    assert how_and_what([reading.page]) == [("pdf-text", TEXT)]
    assert ink_outside_boxes(reading.page, image) < 0.02


def test_artwork_without_words_needs_no_ocr():
    logo = Image.new("RGB", (200, 200), "white")
    for left in range(10, 190, 30):
        ImageDraw.Draw(logo).ellipse((left, 40, left + 22, 62), "navy")
        ImageDraw.Draw(logo).rectangle((left, 120, left + 22, 142), "navy")

    def draw(canvas):
        typed(canvas)
        paste(canvas, logo, (150, 60, 40, 40))
        canvas.roundRect(5, 5, 190, 100, 6)

    assert PdfFile(pdf(draw)).read(0, ocr=None).raw_page.reader == "pdf-text"


@pytest.mark.parametrize("drawn", [0, 90, 180, 270])
@pytest.mark.parametrize("shown", [0, 90, 270])
def test_turned_and_cropped_pages_come_out_upright(reader, drawn, shown):
    def draw(canvas):
        canvas.translate(150, 150)
        canvas.rotate(drawn)
        typed(canvas, left=-60, top=40)

    def edit(writer):
        writer.pages[0].rotate(shown).cropbox = RectangleObject((20, 50, 290, 260))

    ((reading, image),) = reader.pages(edited(pdf(draw, size=(300, 300)), edit), images=True)
    assert how_and_what([reading.page]) == [("pdf-text", TEXT)]
    assert ink_outside_boxes(reading.page, image) < 0.02
    left, top, right, bottom = reading.page.words[0].box
    assert right - left > bottom - top


def test_words_are_ordered_by_place_and_faked_bold_is_read_once(read):
    def draw(canvas):
        for left, top, text in [(150, 50, "54.00"), (43, 50, "due"), (15, 50, "Total"), (15, 80, "Invoice")]:
            typed(canvas, [text], left=left, top=top)
        typed(canvas, ["54.00"], left=150.3, top=50)
        typed(canvas, ["off the page"], top=-50)

    assert read(pdf(draw))[0].text == "Invoice\nTotal due\n54.00"


def test_a_typed_page_that_is_askew_is_levelled(read):
    def draw(canvas):
        canvas.rotate(5)
        typed(canvas, left=20, top=80)

    assert how_and_what(read(pdf(draw))) == [("pp-ocr", TEXT)]


def test_a_slanted_watermark_stays_out_of_the_rows(read):
    def draw(canvas):
        typed(canvas)
        canvas.rotate(40)
        typed(canvas, ["COPY"], left=60, top=-20, size=40)

    assert read(pdf(draw))[0].text == TEXT


@pytest.mark.parametrize(
    "wrong",
    [
        lambda code: code + 1,
        lambda code: code if code == 32 else code + 1,
        lambda code: code - 29,
        lambda code: code + 0xF000,
        lambda code: code + 0x4E00,
        lambda code: code + 0x90,
    ],
    ids=["next letter", "spaces kept", "glyph numbers", "private use", "chinese", "accented"],
)
@pytest.mark.parametrize(("font", "name"), [("Helvetica", "Helvetica"), ("Vera", "VeraSans-Roman")])
def test_a_nonsense_layer_is_noticed(read, wrong, font, name):
    data = misspelt(pdf(lambda canvas: typed(canvas, font=font)), name, wrong)
    assert how_and_what(read(data)) == [("pp-ocr", TEXT)]


def test_one_garbled_font_is_read_by_ocr_and_the_rest_is_kept(read):
    def draw(canvas):
        typed(canvas, MANY, top=300)
        typed(canvas, ["Total 54.00"], "Times-Bold")

    data = misspelt(pdf(draw, size=TALL), "Times-Bold", lambda code: code + 1)
    assert how_and_what(read(data)) == [("pdf-text+pp-ocr", "\n".join([*MANY, "Total 54.00"]))]


def test_a_letterhead_that_is_a_picture_is_read(read):
    head = picture(lambda canvas: typed(canvas, LINES[:1], top=10, size=14), (200, 30))

    def draw(canvas):
        paste(canvas, head, (0, 290, 200, 30))
        typed(canvas, MANY, top=270)

    assert how_and_what(read(pdf(draw, size=TALL))) == [("pdf-text+pp-ocr", "\n".join([LINES[0], *MANY]))]


@pytest.mark.parametrize(("dpi", "size", "ink"), [(96, 8, 0), (150, 6, 0.55), (300, 24, 0.3)])
def test_a_pictured_footer_is_noticed_however_coarse_or_pale(read, dpi, size, ink):
    def footer(canvas):
        canvas.setFillGray(ink)
        typed(canvas, ["Account 20581"], top=6, size=size)

    def draw(canvas):
        paste(canvas, picture(footer, (200, 30), dpi), (0, 0, 200, 30))
        typed(canvas, MANY, top=300)

    assert read(pdf(draw, size=TALL))[0].text == "\n".join([*MANY, "Account 20581"])


def test_letters_drawn_as_outlines_are_read(read):
    def draw(canvas):
        typed(canvas, MANY, top=300)
        # A 7, an L, a T and an E, on a grid of points.
        shapes = ["0e ae 40 20 7c 0c", "0e 2e 22 92 90 00", "0e ae ac 6c 60 40 4c 0c"]
        shapes.append("0e 9e 9c 2c 28 88 86 26 22 92 90 00")
        for place, shape in enumerate(shapes):
            path = canvas.beginPath()
            for step, (x, y) in enumerate(shape.split()):
                (path.lineTo if step else path.moveTo)(20 + 12 * place + int(x, 16), 40 + int(y, 16))
            path.close()
            canvas.drawPath(path, stroke=0, fill=1)

    assert read(pdf(draw, size=TALL))[0].text == "\n".join([*MANY, "7LTE"])


def test_typed_values_on_a_pictured_form_are_read_once(read):
    form = picture(lambda canvas: typed(canvas, LINES), TALL)

    def draw(canvas):
        paste(canvas, form, (0, 0, *TALL))
        typed(canvas, MANY, top=300)

    assert how_and_what(read(pdf(draw, size=TALL))) == [("pdf-text+pp-ocr", "\n".join(MANY + LINES))]


@pytest.mark.parametrize("beneath", [False, True], ids=["invisible", "beneath the picture"])
def test_a_scanners_hidden_text_is_not_believed(read, beneath):
    def draw(canvas):
        typed(
            canvas,
            [line.replace("54", "64") + " and so on, and so on" for line in LINES],
            mode=0 if beneath else 3,
        )
        scanned(canvas)

    assert how_and_what(read(pdf(draw))) == [("pp-ocr", TEXT)]


def test_text_that_is_painted_over_or_white_on_white_is_left_out(read):
    def draw(canvas):
        typed(canvas, [*LINES[:3], "Total 99.00"])
        canvas.setFillGray(1)
        canvas.rect(10, 20, 100, 18, stroke=0, fill=1)
        typed(canvas, ["Total 1.00"], left=130)
        canvas.setFillGray(0)
        typed(canvas, ["", "", "", "Total 54.00"])

    assert how_and_what(read(pdf(draw))) == [("pdf-text", TEXT)]


def test_white_text_on_a_band_and_text_under_a_tint_are_kept(read):
    def draw(canvas):
        typed(canvas, ["", *LINES[1:]])
        canvas.rect(0, 80, 200, 20, fill=1)
        canvas.setFillGray(1)
        typed(canvas, LINES[:1])
        canvas.setFillColor("yellow", alpha=0.3)
        canvas.rect(0, 0, 200, 75, stroke=0, fill=1)

    assert how_and_what(read(pdf(draw))) == [("pdf-text", TEXT)]


def test_each_page_is_decided_by_itself(read):
    def stamped(canvas):
        scanned(canvas)
        typed(canvas, ["Scanned on a phone"], top=5, size=7)

    assert how_and_what(read(pdf(typed, stamped, lambda canvas: None))) == [
        ("pdf-text", TEXT),
        ("pp-ocr", f"{TEXT}\nScanned on a phone"),
        ("blank", ""),
    ]


@pytest.mark.parametrize("with_appearance", [True, False])
def test_a_value_typed_into_a_form_field_is_read_and_shown(reader, with_appearance):
    def draw(canvas):
        typed(canvas, [*LINES[:3], "Total"])
        canvas.acroForm.textfield(value="54.00", x=100, y=20, width=60, height=18, borderWidth=0, fontSize=11)

    def strip(writer):
        del writer.pages[0]["/Annots"][0].get_object()["/AP"]
        writer.root_object["/AcroForm"][NameObject("/NeedAppearances")] = BooleanObject(True)

    data = pdf(draw) if with_appearance else edited(pdf(draw), strip)
    ((reading, image),) = reader.pages(data, images=True)
    assert reading.page.text.split() == TEXT.split()
    assert ink_outside_boxes(reading.page, image) < 0.05


def test_a_form_that_inherits_its_page_size_loses_nothing(read):
    def draw(canvas):
        typed(canvas, top=820)
        canvas.acroForm.textfield(value="Paid", x=100, y=20)

    def inherit(writer):
        writer.root_object["/Pages"][NameObject("/MediaBox")] = writer.pages[0].pop("/MediaBox")

    assert read(edited(pdf(draw, size=(595, 842)), inherit))[0].text == f"{TEXT}\nPaid"


def test_text_in_a_layer_that_is_off_and_text_too_small_to_see_are_left_out(read):
    def draw(canvas):
        typed(canvas, ["Total 2.00"], left=400, size=0.5)
        for layer, lines, left in (("On", LINES, 15), ("Off", ["Total 1.00"], 300)):
            canvas.addLiteral(f"/OC /{layer} BDC")
            typed(canvas, lines, left=left)
            canvas.addLiteral("EMC")

    def add_layers(writer):
        def entries(**values):
            return DictionaryObject({NameObject(f"/{key}"): value for key, value in values.items()})

        on, off = (writer._add_object(entries(Type=NameObject("/OCG"))) for _ in range(2))
        writer.pages[0]["/Resources"].update(entries(Properties=entries(On=on, Off=off)))
        layers = entries(OCGs=ArrayObject([on, off]), D=entries(OFF=ArrayObject([off])))
        writer.root_object.update(entries(OCProperties=layers))

    assert read(edited(pdf(draw, size=(595, 842)), add_layers))[0].text == TEXT


@pytest.mark.parametrize("vector", [False, True])
def test_a_qr_code_on_a_typed_page_is_decoded_without_ocr(vector):
    # As long as the signed token of a GST e-invoice, which makes a module under two pixels.
    payload = base64.urlsafe_b64encode(random.Random(1).randbytes(700)).decode()

    def draw(canvas):
        typed(canvas)
        if vector:
            renderPDF.draw(Drawing(60, 60, QrCodeWidget(payload, barWidth=60, barHeight=60)), canvas, 135, 10)
        else:
            paste(canvas, qr_code(payload, scale=1), (135, 10, 60, 60))

    assert [code.text for code in PdfFile(pdf(draw, size=(595, 842))).read(0, ocr=None).raw_page.codes] == [
        payload
    ]


@pytest.mark.parametrize(
    "spoil",
    [
        lambda data: b"HTTP/1.1 200 OK\r\n\r\n" + b" " * 3000 + data,
        lambda data: data + b"\n<html>page footer</html>",
        lambda data: data.replace(b"startxref\n", b"startxref\n1"),
        lambda data: edited(data, lambda writer: writer.encrypt("", "owner", algorithm="AES-256")),
        lambda data: edited(data, lambda writer: writer.encrypt("", "owner", algorithm="RC4-128")),
    ],
    ids=["bytes before", "bytes after", "wrong offset", "aes owner password", "rc4 owner password"],
)
def test_an_untidy_pdf_reads_like_a_clean_one(read, spoil):
    data = spoil(pdf(typed))
    assert inspect(data).page_count == 1
    assert read(data) == read(pdf(typed))


def test_reading_can_start_at_any_page_and_gives_the_same_pages(reader, read):
    data = pdf(typed, scanned, typed)
    later = [reading.page for reading, _ in reader.pages(data, start=1, images=True)]
    whole = read(data)
    assert later == whole[1:]
    ids = [word.id for page in whole for word in page.words]
    assert len(ids) == len(set(ids))
