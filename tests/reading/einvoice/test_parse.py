import codecs
import re
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree

from counterfoil.domain.errors import Code, CounterfoilError
from counterfoil.domain.invoice.model import Invoice
from counterfoil.domain.invoice.paths import leaves
from counterfoil.reading.einvoice.parse import looks_like_einvoice, parse_einvoice
from counterfoil.reading.einvoice.render import page_count
from tests.reading.einvoice.samples import CII, UBL, ZUGFERD_1, renamed

EXPECTED = Invoice(
    invoice={"invoice_number": "R-77", "invoice_date": "2026-03-02", "due_date": "2026-04-01"}
    | {"invoice_type": "invoice", "currency": "EUR", "purchase_order": "PO-5"},
    seller={"name": "Möller & Söhne", "address": "Am Bach 4, 79098 Freiburg"}
    | {"tax_id": "DE136695976", "country": "DE"},
    buyer={"name": "Atelier Roux"},
    line_items=[
        {"description": "Oak dowel", "quantity": 400, "unit": "H87", "unit_price": "0.3"}
        | {"discount": 20, "taxable_amount": 100, "tax_rate": 19}
    ],
    tax_breakdown=[{"name": "VAT", "rate": 19, "taxable_amount": 100, "tax_amount": 19}],
    totals={"subtotal": 100, "taxable_amount": 100, "tax": 19, "total": 119, "amount_due": 119},
    payment={"iban": "DE89370400440532013000", "bic": "ABCDDEFF"},
    notes="Prices in €",
)
each_syntax = pytest.mark.parametrize("xml", [UBL, CII, ZUGFERD_1], ids=["UBL", "CII", "ZUGFeRD 1"])


def refusal(data):
    with pytest.raises(CounterfoilError) as raised:
        parse_einvoice(data)
    return raised.value


def negative(xml):
    return re.sub(r">(400|20|100\.00|19\.00|119\.00)<", r">-\1<", xml)


@each_syntax
def test_every_field_is_exact_and_names_its_element(xml):
    assert looks_like_einvoice(xml.encode())
    read = parse_einvoice(xml.encode())
    assert (read.invoice, read.holds) == (EXPECTED, [])
    assert read.confidence == {path: 1 for path, value in leaves(EXPECTED) if value}
    root = etree.fromstring(xml.encode())
    for path in read.confidence:
        evidence = read.evidence[path]
        (element,) = root.findall(evidence.element.split("/", 2)[2], root.nsmap)
        assert path == "seller.address" or element.text == evidence.text
        assert evidence.page is None


@pytest.mark.parametrize(
    ("declared", "encoding", "before"),
    [
        ("UTF-8", "utf-8", codecs.BOM_UTF8),
        ("UTF-8", "utf-8", b"\r\n  "),
        ("UTF-16", "utf-16-le", codecs.BOM_UTF16_LE),
        ("UTF-16", "utf-16-be", codecs.BOM_UTF16_BE),
        ("UTF-16", "utf-16-le", b""),
        ("UTF-16", "utf-16-be", b""),
        ("UTF-32", "utf-32-le", codecs.BOM_UTF32_LE),
        ("UTF-8", "utf-16-le", codecs.BOM_UTF16_LE),
        ("UTF-16", "utf-8", b""),
        ("ISO-8859-1", "utf-8", b""),
        ("ISO-8859-1", "cp1252", b""),
        ("ISO-8859-15", "iso-8859-15", b""),
        ("windows-1250", "cp1250", b""),
        ("GB18030", "gb18030", b""),
    ],
)
def test_another_encoding_gives_the_same_invoice(declared, encoding, before):
    data = before + UBL.replace("UTF-8", declared).encode(encoding)
    assert looks_like_einvoice(data)
    assert parse_einvoice(data).invoice == EXPECTED


def test_a_peppol_envelope_is_opened():
    data = f"<StandardBusinessDocument><Header/>{UBL.partition('?>')[2]}</StandardBusinessDocument>".encode()
    assert looks_like_einvoice(data)
    assert parse_einvoice(data).invoice == EXPECTED


@each_syntax
def test_an_invoice_with_a_negative_total_is_a_credit_note_with_positive_amounts(xml):
    read = parse_einvoice(negative(xml).encode())
    assert (read.invoice.invoice.invoice_type, read.holds) == ("credit_note", [])
    assert (read.invoice.totals, read.invoice.line_items) == (EXPECTED.totals, EXPECTED.line_items)
    assert "sign" in read.evidence["totals.total"].note


@pytest.mark.parametrize(
    "xml",
    [renamed(UBL, {"Invoiced": "Credited", "Invoice": "CreditNote"}), CII.replace(">380<", ">381<")],
    ids=["UBL", "CII"],
)
def test_a_credit_note_is_held_only_if_it_is_negative_too(xml):
    plain, doubled = parse_einvoice(xml.encode()), parse_einvoice(negative(xml).encode())
    assert (plain.invoice.invoice.invoice_type, plain.invoice.line_items) == (
        "credit_note",
        EXPECTED.line_items,
    )
    assert (doubled.invoice, plain.holds, len(doubled.holds)) == (plain.invoice, [], 1)


def test_a_base_quantity_that_the_line_contradicts_is_ignored():
    read = parse_einvoice(UBL.replace("PriceAmount>30<", "PriceAmount>0.30<").encode())
    assert read.invoice.line_items[0].unit_price == Decimal("0.30")


def test_a_note_never_overrules_an_element():
    notes = ["Total after rounding: 999.00", "Kind of document: credit_note", "Total CGST: none"]
    read = parse_einvoice(UBL.replace("#AAI#Prices in €", "</b:Note><b:Note>".join(notes)).encode())
    assert read.invoice == EXPECTED.model_copy(update={"notes": "\n".join(notes)})


@pytest.mark.parametrize(
    ("value", "spoiled", "path"),
    [
        ("119.00", "119,00", "totals.total"),
        ("119.00", "NaN", "totals.total"),
        ("119.00", "1E999999", "totals.total"),
        ("2026-04-01", "2026-02-30", "invoice.due_date"),
        ("2026-04-01", "01/04/2026", "invoice.due_date"),
    ],
)
def test_a_malformed_value_is_left_unread_and_holds_the_document(value, spoiled, path):
    read = parse_einvoice(UBL.replace(value, spoiled).encode())
    assert path not in read.confidence
    assert repr(spoiled) in read.holds[0]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize(
    "doctype", ['[<!ENTITY x SYSTEM "{}">]', 'SYSTEM "{}"', '[<!ENTITY a "aa"><!ENTITY x "&a;&a;">]']
)
def test_a_dtd_is_refused_unread(tmp_path, doctype, encoding):
    file = tmp_path / "private.txt"
    file.write_text("private")
    xml = UBL.replace("<Invoice ", f"<!DOCTYPE Invoice {doctype.format(file.as_uri())}><Invoice ")
    data = xml.replace("R-77", "&x;").encode(encoding)
    assert looks_like_einvoice(data)
    assert "DTD" in refusal(data).message


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (UBL.encode()[:900], "cut off at line"),
        (UBL.encode("cp1252"), "not valid UTF-8"),
        (UBL.replace("UTF-8", "klingon").encode("cp1252"), "unknown encoding, klingon"),
        (b"<CrossIndustryInvoice/>", "no number, seller or total"),
    ],
    ids=range(4),
)
def test_a_damaged_file_is_refused_with_its_cause(data, cause):
    assert looks_like_einvoice(data)
    assert (refusal(data).code, cause in refusal(data).message) == (Code.DAMAGED_FILE, True)


@pytest.mark.parametrize(
    "data", [b"<Invoice><ID>1</ID></Invoice>", UBL.replace("Invoice", "Order").encode()], ids=range(2)
)
def test_other_xml_is_not_an_einvoice(data):
    assert not looks_like_einvoice(data)
    assert refusal(data).code is Code.UNSUPPORTED_FILE_TYPE


@each_syntax
@settings(derandomize=True, max_examples=60, deadline=None, database=None)
@given(st.data())
def test_junk_in_any_element_never_crashes(xml, data):
    root = etree.fromstring(xml.encode())
    for element in data.draw(st.lists(st.sampled_from(list(root.iter())[1:]), min_size=1, max_size=4)):
        element.clear()
        element.text = data.draw(
            st.sampled_from(["", "0", "-1", "9" * 15, "." + "0" * 19 + "1", "x" * 500, "٣"])
        )
    try:
        assert page_count(parse_einvoice(etree.tostring(root))) == 1
    except CounterfoilError as error:
        assert "no number" in error.message


@each_syntax
def test_identifiers_are_known_by_shape_and_lose_their_punctuation(xml):
    invoice = parse_einvoice(
        renamed(xml, {"DE89 ": "DE88 ", "DE136695976": "DE 136.695.976"}).encode()
    ).invoice
    assert (invoice.payment.iban, invoice.seller.tax_id) == ("DE88370400440532013000", "DE136695976")
    invoice = parse_einvoice(renamed(xml, {"DE89 ": "", "ABCDDEFF": "ABCD0001234"}).encode()).invoice
    assert (invoice.payment.account_number, invoice.payment.ifsc_code) == (
        "3704 0044 0532 0130 00",
        "ABCD0001234",
    )
