"""No page makes extraction fail, and the data files hold together."""

import re
import tomllib
from pathlib import Path

from hypothesis import given, settings
from hypothesis import strategies as st

import counterfoil.extraction
from counterfoil.domain.invoice.extraction import Extraction
from counterfoil.validation.check import check
from tests.extraction.test_documents import DOCUMENTS, load
from tests.extraction.typed import read

PACKAGE = Path(counterfoil.extraction.__file__).parent
ODD = [
    "0",
    "0.00",
    "-",
    "%",
    "0%",
    "9" * 40,
    "1,2,3.4.5",
    "٣٤٫٥",
    "²",
    "½",
    "\u200b",
    "İ",
    "ﬁ",
    "$",
    "(",
    ":",
    "  ",
    "\n",
    "总计",
]
edits = st.lists(
    st.tuples(st.integers(0, 999), st.sampled_from(ODD) | st.text(max_size=4) | st.integers(0, 999))
)


@settings(derandomize=True, deadline=None, max_examples=250, database=None)
@given(st.sampled_from(DOCUMENTS), edits, st.sampled_from(["pdf-text", "pp-ocr"]))
def test_a_damaged_document_gives_a_sound_extraction(path, changes, reader):
    pieces = re.split(r"(\s+)", load(path)[0])
    for place, new in changes:
        pieces[place % len(pieces)] = new if isinstance(new, str) else pieces[new % len(pieces)]
    extraction = read("".join(pieces), reader=reader)
    assert Extraction.model_validate_json(extraction.model_dump_json()).confidence == extraction.confidence
    assert all(0 <= confidence <= 1 for confidence in extraction.confidence.values())
    check(extraction)


def languages():
    return {
        path.stem: tomllib.loads(path.read_text("utf-8")) for path in (PACKAGE / "languages").glob("*.toml")
    }


def test_every_sense_in_a_language_file_is_one_that_the_code_asks_for():
    source = "".join(path.read_text("utf-8") for path in PACKAGE.rglob("*.py"))
    asked = {name for text in re.findall(r'"([a-z_ ]+)"', source) for name in text.split()}
    assert {sense for senses in languages().values() for sense in senses} - asked == set()


def test_every_language_has_words_for_total_tax_and_date():
    lacking = [name for name, senses in languages().items() if not senses.keys() >= {"total", "tax", "date"}]
    assert lacking == ["international"]
