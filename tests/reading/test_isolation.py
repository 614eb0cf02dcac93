import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor

import pytest

from counterfoil.domain.errors import Code, CounterfoilError
from counterfoil.reading import reader as reader_module
from counterfoil.reading.reader import Reader
from tests.reading.files import TEXT, pdf, typed


def saying(*words):
    return pdf(*(lambda canvas, word=word: typed(canvas, [word]) for word in words))


def texts(pages):
    return [reading.page.text for reading, _ in pages]


@pytest.fixture
def unreliable(monkeypatch, tmp_path):
    monkeypatch.setattr(reader_module, "PAGE_READER", "tests.reading.standin:UnreliableReader")
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    with Reader(1, page_seconds=3) as reader:
        yield reader
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        ("crash", "crashed"),
        ("hang", "took over 3 seconds"),
        ("raise", "failed with IndexError"),
        pytest.param(
            "swell",
            "ran out of memory",
            marks=pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the limit"),
        ),
    ],
)
def test_a_bad_page_fails_its_document_alone(unreliable, fault, cause):
    pages = unreliable.pages(saying("fine", fault))
    assert next(pages)[0].page.text == "fine"
    with pytest.raises(CounterfoilError) as raised:
        next(pages)
    assert raised.value.code == Code.READING_FAILED
    assert raised.value.message == f"Page 2 could not be read: the reader {cause}."
    assert texts(unreliable.pages(pdf(typed))) == [TEXT]


def test_a_crash_in_a_second_look_fails_nothing(unreliable):
    data = pdf(typed)
    assert unreliable.look_again(data, 0, [(0, 0, 90, 30)] * 2) == [[], []]
    assert texts(unreliable.pages(data)) == [TEXT]


def test_what_a_library_prints_reaches_neither_the_answers_nor_stdout(unreliable, capfd):
    assert texts(unreliable.pages(saying("chatter", "fine"))) == ["chatter", "fine"]
    assert capfd.readouterr().out == ""


def test_documents_that_share_a_reader_do_not_mix(reader):
    documents = [[f"{name}{page}" for page in range(5)] for name in "ABCD"]
    files = [saying(*words) for words in documents]
    in_step = zip(*map(reader.pages, files), strict=True)
    assert [texts(pages) for pages in zip(*in_step, strict=True)] == documents
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda data: texts(reader.pages(data)), files)) == documents


def test_a_closed_reader_starts_again_when_asked():
    reader = Reader(1)
    for _ in range(2):
        assert texts(reader.pages(pdf(typed))) == [TEXT]
        reader.close()


def test_a_sound_pdf_loads_no_model_and_the_caller_loads_no_decoder(tmp_path):
    (tmp_path / "typed.pdf").write_bytes(pdf(typed))
    script = (
        "import sys; from counterfoil.reading.reader import Reader;"
        "list(Reader(1).pages(open('typed.pdf', 'rb').read())); print(*sys.modules)"
    )
    environment = {"PYTHONPROFILEIMPORTTIME": "1"}
    run = subprocess.run(
        [sys.executable, "-c", script],
        cwd=tmp_path,
        env=environment,
        capture_output=True,
        text=True,
        check=True,
    )
    imported = {line.rpartition("|")[2].strip() for line in run.stderr.splitlines()}
    assert "pypdfium2" in imported - set(run.stdout.split())
    assert not imported & {"onnxruntime", "onnx", "cv2", "numpy", "rapidocr"}
