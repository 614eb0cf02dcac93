import csv
import io
import json

import pytest

from counterfoil.domain.errors import Code, CounterfoilError
from counterfoil.domain.invoice.catalogue import STANDARD
from counterfoil.domain.invoice.model import Invoice
from counterfoil.export import as_csv
from counterfoil.export.formats import render
from counterfoil.export.record import ExportRecord


def record(seller='O\'Neill, Żak & "Söhne"', kind="invoice", **facts):
    invoice = {
        "invoice": {"invoice_number": "R-7", "invoice_date": "2026-03-02", "invoice_type": kind},
        "seller": {"name": seller},
        "line_items": [
            {"description": "Oak\nboard", "quantity": "10", "unit_price": "0.125", "taxable_amount": "1.25"},
            {"description": "Rebate", "tax_rate": "5.5", "taxable_amount": "-0.25"},
        ],
        "totals": {"subtotal": "1", "total": "1E+0"},
    }
    return ExportRecord("d1", "Café.pdf", Invoice.model_validate(invoice), **facts)


def table(content):
    assert content.startswith(b"\xef\xbb\xbf")
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"), newline="")))


def column(rows, name):
    return [row[name] for row in rows]


def test_json_holds_the_invoice_and_the_flat_view():
    source = record(text="Total 1.00", version=3, custom_fields={"project": "Roof"})
    rendered = render("json", source)
    body = json.loads(rendered.content)
    assert (rendered.media_type, rendered.extension, rendered.warnings) == ("application/json", "json", [])
    assert Invoice.model_validate(body.pop("structured_data")) == source.invoice.filled()
    assert body == {
        "document_id": "d1",
        "name": "Café.pdf",
        "version": 3,
        "validated_text": "Total 1.00",
        "structured_fields": {
            "project": "Roof",
            "vendor": source.invoice.seller.name,
            "invoice_number": "R-7",
            "date": "2026-03-02",
            "subtotal": "1.00",
            "total": "1.00",
        },
    }


def test_csv_has_a_row_for_each_line_with_the_header_fields_repeated():
    rows = table(render("csv", record()).content)
    assert list(rows[0])[:3] + list(rows[0])[-3:] == [
        "document_id",
        "document_name",
        "invoice_number",
        "line_total",
        "withheld",
        "other_fields",
    ]
    assert column(rows, "seller_name") == ['O\'Neill, Żak & "Söhne"'] * 2
    assert column(rows, "total") == ["1.00", "1.00"]
    assert column(rows, "line_description") == ["Oak board", "Rebate"]
    assert column(rows, "line_quantity") == ["10", "0"]
    assert column(rows, "line_taxable_amount") == ["1.25", "-0.25"]


def test_an_invoice_without_lines_has_one_row():
    (row,) = table(render("csv", ExportRecord("d2", "till.jpg", Invoice())).content)
    assert (row["document_id"], row["line_number"], row["line_total"]) == ("d2", "", "")


def test_a_credit_note_is_negative_in_csv_but_not_its_prices_or_rates():
    rows = table(render("csv", record(kind="credit_note")).content)
    assert column(rows, "total") == ["-1.00", "-1.00"]
    assert column(rows, "line_taxable_amount") == ["-1.25", "0.25"]
    assert column(rows, "line_quantity") == ["-10", "0"]
    assert column(rows, "line_unit_price") == ["0.125", "0.00"]
    assert column(rows, "line_tax_rate") == ["0", "5.5"]


@pytest.mark.parametrize(
    ("name", "cell"),
    [
        ("=SUM(A1)", "'=SUM(A1)"),
        ("\t+1+1", "'+1+1"),
        ("-2+3", "'-2+3"),
        (" @cmd", "'@cmd"),
        ("Ltd;=1+1", "Ltd;'=1+1"),
        ("<b>x</b>", "<b>x</b>"),
        ("A-1 \x1b[31mTools", "A-1 [31mTools"),
    ],
)
def test_text_never_becomes_a_formula(name, cell):
    assert table(render("csv", record(seller=name)).content)[0]["seller_name"] == cell


def test_many_documents_share_one_header():
    rows = table(b"".join(as_csv.write_many([record("A"), record("B")], STANDARD)))
    assert column(rows, "seller_name") == ["A", "A", "B", "B"]


@pytest.mark.parametrize("format", ["json", "csv"])
def test_missing_key_fields_warn_and_an_undecodable_name_is_no_failure(format):
    rendered = render(format, ExportRecord("d", "caf\udce9.pdf", Invoice()))
    assert rendered.warnings == ["vendor", "invoice_number", "date", "total"]
    assert b"caf?.pdf" in rendered.content


def test_an_unknown_format_names_the_known_ones():
    with pytest.raises(CounterfoilError, match=r"'doc'.*json, csv") as raised:
        render("doc", record())
    assert raised.value.code is Code.INVALID_REQUEST


def test_an_unknown_profile_names_the_known_ones():
    with pytest.raises(CounterfoilError, match=r"'basic'.*minimum, en16931"):
        render("facturx", record(), profile="basic")


def test_names_may_be_spelled_as_their_standards_do():
    assert render(" Factur-X", record(), profile="EN 16931") == render("facturx", record(), profile="en16931")


def test_txt_is_the_reviewed_text_without_control_characters():
    rendered = render("txt", record(text="Żak\r\nTotal\x1b 1.00\udce9"))
    assert (rendered.content.decode(), rendered.extension) == ("Żak\nTotal  1.00?\n", "txt")


def test_txt_lists_the_fields_of_a_document_without_text_but_not_for_a_blank_page():
    assert "line_items[0].description: Oak board\n" in render("txt", record()).content.decode()
    assert render("txt", record(page=1)).content == b"\n"


def test_json_for_one_page_says_which():
    assert json.loads(render("json", record(page=0)).content)["page_index"] == 0
