"""Whole documents in many styles. Each file in documents/ is a typed page, then `====`, then what it says."""

import tomllib
from decimal import Decimal
from pathlib import Path

import pytest

from counterfoil.domain.invoice.extraction import SURE
from counterfoil.validation.check import check
from tests.extraction.typed import read, readings, values

DOCUMENTS = sorted(Path(__file__).with_name("documents").glob("*.txt"))
each_document = pytest.mark.parametrize("path", DOCUMENTS, ids=lambda path: path.stem)


def load(path):
    text, truth = path.read_text("utf-8").split("\n====\n")
    return text, tomllib.loads(truth, parse_float=Decimal)


def fields_of(truth):
    sections = {name: fields for name, fields in truth.items() if isinstance(fields, dict)}
    return {f"{name}.{field}": value for name, fields in sections.items() for field, value in fields.items()}


@each_document
@pytest.mark.parametrize("reader", ["pdf-text", "pp-ocr"])
def test_fields(path, reader):
    text, truth = load(path)
    got, want = values(read(text, reader=reader)), fields_of(truth)
    assert {name: got[name] for name in want} == want


@pytest.mark.parametrize("path", [p for p in DOCUMENTS if "lines" in load(p)[1]], ids=lambda path: path.stem)
def test_lines(path):
    text, truth = load(path)
    lines = read(text).invoice.filled().line_items
    assert len(lines) == len(truth["lines"]), [line.description for line in lines]
    for line, (description, quantity, amount) in zip(lines, truth["lines"], strict=True):
        assert description in line.description
        assert line.quantity == quantity, line.description
        assert amount in (line.taxable_amount, line.total)


@pytest.mark.parametrize("path", [p for p in DOCUMENTS if "passes" in load(p)[1]], ids=lambda path: path.stem)
def test_a_clear_and_correct_document_needs_no_review(path):
    assert check(read(load(path)[0])).review_reasons == []


@each_document
def test_every_field_points_at_its_words_or_says_how_it_was_worked_out(path):
    text, _ = load(path)
    extraction = read(text)
    words = {word.id: (r.page.index, word) for r in readings(text) for word in r.page.words}
    for name, value in values(extraction).items():
        if not value:
            continue
        evidence = extraction.evidence[name]
        assert 0 < extraction.confidence[name] <= 1
        assert evidence.token_ids or evidence.note, name
        for index, word in (words[token_id] for token_id in evidence.token_ids):
            if index == evidence.page:
                left, top, right, bottom = evidence.box
                assert (
                    left <= word.box[0]
                    and top <= word.box[1]
                    and right >= word.box[2]
                    and bottom >= word.box[3]
                )


@each_document
def test_a_smudged_scan_gives_the_same_seller_but_is_sure_only_of_a_name_printed_twice(path):
    text, _ = load(path)
    smudged = read(text, reader="pp-ocr", confidence=0.55)
    name = smudged.invoice.seller.name
    assert name and name == read(text, reader="pp-ocr").invoice.seller.name
    assert smudged.confidence["seller.name"] < SURE or text.lower().count(name.lower()) > 1
