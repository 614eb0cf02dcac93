"""`counterfoil.extract`, and that the command and the service give what it gives."""

import io
import json
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal

import pytest
from typer.testing import CliRunner

import counterfoil
from counterfoil.cli.main import app
from tests.harness.papers import invoice_pdf
from tests.harness.people import data
from tests.reading.einvoice.samples import UBL

PDF = invoice_pdf(more={450: {50: "Zählernummer: 7 EMH 0042"}})
METER = {"name": "meter", "kind": "reference", "labels": ["Zählernummer"], "required": True}


@pytest.fixture
def file(tmp_path):
    (tmp_path / "invoice.pdf").write_bytes(PDF)
    return tmp_path / "invoice.pdf"


def command(*arguments):
    return CliRunner().invoke(app, ["extract", "--jobs", "1", *map(str, arguments)], env={"COLUMNS": "200"})


def test_a_path_its_bytes_and_an_open_file_give_one_result(file):
    result = counterfoil.extract(file)
    totals = result.structured_data.totals
    assert (totals.total, totals.prepaid, result.needs_review) == (Decimal("120.00"), 0, False)
    assert {type(totals.total), type(totals.prepaid), type(result.structured_data["totals"]["tax"])} == {
        Decimal
    }
    assert [counterfoil.extract(one) for one in (str(file), PDF, bytearray(PDF), io.BytesIO(PDF))] == [
        result
    ] * 4


def test_the_call_the_command_and_the_service_agree(file, admin):
    result = counterfoil.extract(PDF, custom_fields=[counterfoil.CustomField(**METER)])
    assert result.custom_fields == {"meter": "7 EMH 0042"}
    data(admin.post("/api/v1/custom-fields", json=METER), 201)
    definitions = file.with_name("fields.json")
    definitions.write_bytes(admin.get("/api/v1/custom-fields").content)
    wanted = {
        "structured_data": result.structured_data.model_dump(mode="json"),
        "evidence": {path: one.model_dump(mode="json") for path, one in result.evidence.items()},
        **{name: getattr(result, name) for name in ("custom_fields", "confidence_scores", "review_reasons")},
    }
    for answer in (
        json.loads(command("-f", "jsonl", "--custom-fields", definitions, file).stdout),
        admin.read(PDF),
    ):
        assert {name: answer[name] for name in wanted} == wanted


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_the_command_takes_definitions_in_any_usual_encoding(file, encoding):
    definitions = file.with_name("fields.json")
    definitions.write_text(json.dumps([METER], ensure_ascii=False), encoding)
    assert command("-f", "csv", "--custom-fields", definitions, file).stdout.rstrip().endswith(",7 EMH 0042")
    assert "7 EMH 0042" in command("--custom-fields", definitions, file).stdout


@pytest.mark.parametrize(
    ("text", "cause"), [("[{", "not valid JSON"), ("{}", "must hold a list"), ("[{}]", "name")]
)
def test_bad_definitions_stop_the_command_with_their_cause(file, text, cause):
    file.with_name("fields.json").write_text(text)
    done = command("--custom-fields", file.with_name("fields.json"), file)
    assert done.exit_code == 2 and cause in done.output


def test_a_custom_field_is_found_in_an_e_invoices_note():
    xml = UBL if isinstance(UBL, bytes) else UBL.encode()
    noted = xml.replace(b"<b:Note>", b"<b:Note>Cost centre: 4410</b:Note><b:Note>", 1)
    assert counterfoil.extract(noted, custom_fields=[{"name": "Cost centre"}]).custom_fields == {
        "Cost centre": "4410"
    }


@pytest.mark.parametrize(
    ("source", "options", "code"),
    [
        ("no such file.pdf", {}, "NOT_FOUND"),
        (b"", {}, "EMPTY_FILE"),
        (b"Dear all, here is no invoice.", {}, "UNSUPPORTED_FILE_TYPE"),
        (PDF, {"mode": "triple"}, "INVALID_REQUEST"),
        (PDF, {"custom_fields": [{"name": "total"}]}, "INVALID_REQUEST"),
    ],
    ids=["missing", "empty", "text", "mode", "definition"],
)
def test_what_cannot_be_read_raises_one_kind_of_error(source, options, code):
    with pytest.raises(counterfoil.CounterfoilError) as raised:
        counterfoil.extract(source, **options)
    assert raised.value.code == code


def test_a_file_opened_as_text_is_a_mistake_of_the_callers():
    with pytest.raises(TypeError, match="opened as binary"):
        counterfoil.extract(io.StringIO("text"))


def test_threads_get_their_own_documents():
    numbers = [f"T-{n}" for n in range(6)]
    with ThreadPoolExecutor(3) as pool:
        results = pool.map(counterfoil.extract, [invoice_pdf(number, pages=3) for number in numbers])
    assert [result.structured_data.invoice.invoice_number for result in results] == numbers


def test_importing_the_package_loads_no_library():
    program = "import sys, counterfoil; sys.exit('pydantic' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", program]).returncode == 0
