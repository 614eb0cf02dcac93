import csv
import io
import json
import tracemalloc
import zipfile
from datetime import datetime

import openpyxl
import pytest

from counterfoil.domain.errors import CounterfoilError
from counterfoil.export import as_xlsx
from counterfoil.export.bulk import BULK_FORMATS, write_bulk
from counterfoil.export.formats import render
from counterfoil.export.record import ExportRecord
from tests.export.invoices import invoice_of
from tests.validation.invoices import VAT


class OnlyWrite:
    def __init__(self):
        self.chunks = []

    def write(self, data):
        self.chunks.append(data)


def record(id="d1", name="invoice.pdf", change=None, **facts):
    return ExportRecord(id, name, invoice_of(VAT | (change or {})), **facts)


def written(format, records, profile=None):
    stream = OnlyWrite()
    assert write_bulk(format, iter(records), stream, profile) == len(records)
    return b"".join(stream.chunks)


def sheets(records):
    book = openpyxl.load_workbook(io.BytesIO(written("xlsx", records)))
    return {
        sheet.title: [
            dict(zip([cell.value for cell in sheet[1]], row, strict=True)) for row in list(sheet)[1:]
        ]
        for sheet in book
    }


def table(content):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"), newline="")))


def test_csv_has_every_line_of_every_document():
    rows = table(written("csv", [record("a"), record("b")]))
    assert [(row["document_id"], row["line_number"]) for row in rows] == [
        ("a", "1"),
        ("a", "2"),
        ("b", "1"),
        ("b", "2"),
    ]


def test_json_lines_has_one_line_for_each_document_whatever_its_text():
    text = "one\ntwo\u2028three\x85東"
    lines = written("jsonl", [record("a", text=text), record("b")]).decode().splitlines()
    assert [(each["document_id"], each["validated_text"]) for each in map(json.loads, lines)] == [
        ("a", text),
        ("b", ""),
    ]


def test_xlsx_has_real_dates_and_numbers_and_a_negative_credit_note():
    change = {
        "invoice.invoice_type": "credit_note",
        "invoice.invoice_number": "0042",
        "invoice.due_date": "soon",
    }
    book = sheets([record("a"), record("b", change=change)])
    invoice, credit = ({name: cell.value for name, cell in row.items()} for row in book["Documents"])
    assert (invoice["invoice_date"], invoice["total"]) == (datetime.fromisoformat("2026-03-02"), 119)
    assert (credit["invoice_number"], credit["due_date"], credit["total"]) == ("0042", "soon", -119)
    lines = [(row["document_id"].value, row["line_taxable_amount"].value) for row in book["Lines"]]
    assert lines == [("a", 80), ("a", 20), ("b", -80), ("b", -20)]


@pytest.mark.parametrize(
    "name", ["=SUM(A1)", "{=A1}", "<r>a & b</r>", "<b>x</b>", "http://a.example", "1E5", "東京 Żak"]
)
def test_text_stays_text_in_xlsx(name):
    cell = sheets([record(change={"seller.name": f"{name}\x00"})])["Documents"][0]["seller_name"]
    assert (cell.value, cell.data_type, cell.hyperlink) == (name, "s", None)


def test_rows_past_excels_limit_go_on_in_a_new_sheet(monkeypatch):
    monkeypatch.setattr(as_xlsx, "MOST_ROWS", 4)
    book = sheets([record("a"), record("b")])
    assert {title: len(rows) for title, rows in book.items()} == {"Documents": 2, "Lines": 3, "Lines 2": 1}


@pytest.mark.parametrize(("format", "profile"), [("ubl", None), ("facturx", "en16931"), ("facturx", None)])
def test_a_zip_has_a_file_for_each_document_and_lists_the_gaps(format, profile):
    records = [record("a", "Żak 東京.pdf"), record("b", "Żak 東京.pdf", {"invoice.invoice_number": None})]
    archive = zipfile.ZipFile(io.BytesIO(written(format, records, profile)))
    assert archive.namelist() == ["Żak 東京-a.xml", "Żak 東京-b.xml", "warnings.csv"]
    assert archive.read("Żak 東京-a.xml") == render(format, records[0], profile).content
    gaps = [{"file": "Żak 東京-b.xml", "document_id": "b", "warnings": "invoice_number"}]
    assert table(archive.read("warnings.csv")) == gaps


@pytest.mark.parametrize(
    ("name", "stem"), [("../a\\b:c?.PDF", "_a_b_c_-d1"), ("", "d1"), ("東" * 200, "東" * 50 + "-d1")]
)
def test_a_name_in_a_zip_is_a_plain_file_name(name, stem):
    assert zipfile.ZipFile(io.BytesIO(written("ubl", [record(name=name)]))).namelist()[0] == f"{stem}.xml"


def test_no_documents_give_an_empty_table():
    assert sheets([]) == {"Documents": [], "Lines": []}
    assert (table(written("csv", [])), written("jsonl", [])) == ([], b"")


@pytest.mark.parametrize("format", BULK_FORMATS)
def test_a_record_is_let_go_once_it_is_written(format):
    class Discard:
        def write(self, data):
            pass

    def held():
        for number in range(60):
            yield record(f"d{number}", change={"notes": f"{number:x>30000}"})
            sizes.append(tracemalloc.get_traced_memory()[0])

    sizes = []
    written(format, [record()])
    tracemalloc.start()
    try:
        write_bulk(format, held(), Discard())
    finally:
        tracemalloc.stop()
    assert sizes[-1] - sizes[10] < 10 * 30000


def test_an_unknown_format_is_refused_before_anything_is_written():
    stream = OnlyWrite()
    with pytest.raises(CounterfoilError, match="csv, xlsx, jsonl, facturx, ubl"):
        write_bulk("pdf", [record()], stream)
    assert stream.chunks == []
