import re
from decimal import Decimal
from pathlib import Path

import pytest

import counterfoil
from counterfoil.domain.errors import CounterfoilError
from counterfoil.domain.invoice.catalogue import (
    CONSTANT_IF_MISREAD,
    CONSTANT_IF_PRINTED,
    FLAT_PATHS,
    GROUPS,
    KEY_FIELDS,
    STANDARD,
)
from counterfoil.domain.invoice.corrections import correct
from counterfoil.domain.invoice.extraction import Extraction
from counterfoil.domain.invoice.kinds import Kind
from counterfoil.domain.invoice.model import Invoice, LineItem, TaxLine
from counterfoil.domain.invoice.paths import leaves
from counterfoil.export.ledger import Ledger
from counterfoil.library import catalogue_of

EMPTY = Invoice(line_items=[LineItem()], tax_breakdown=[TaxLine()])
PATHS = [path for path, _ in leaves(EMPTY)]
SAMPLES = {Kind.FLAG: True, Kind.DATE: "2026-03-02"}


def test_every_field_of_the_model_is_in_the_catalogue_and_each_list_names_real_ones():
    assert [path.replace("[0]", "") for path in PATHS] == [field.path for field in STANDARD]
    named = [*KEY_FIELDS, *FLAT_PATHS.values(), *CONSTANT_IF_MISREAD, *CONSTANT_IF_PRINTED]
    named += [
        f"{key}{'[0]' * bool(group.row)}.{name}" for key, group in GROUPS.items() for name in group.usual
    ]
    assert [path for path in named if path not in PATHS] == []


def test_no_two_columns_have_one_heading_whatever_a_tenant_defines():
    catalogue = catalogue_of([{"name": "notes"}, {"name": "line_total"}, {"name": "other_fields"}])
    headings = [field.column for field in Ledger(catalogue).all_columns]
    assert len(headings) == len(set(headings))


@pytest.mark.parametrize("path", PATHS)
def test_each_field_is_unread_at_first_takes_a_value_of_its_kind_and_can_be_cleared(path):
    field, start = STANDARD[path], Extraction(invoice=EMPTY)
    sample = Decimal(0) if field.kind.is_figure else SAMPLES.get(field.kind, "AB")
    assert start.values()[path] is None
    assert dict(leaves(Invoice.model_validate(EMPTY.model_dump(mode="json"))))[path] == field.kind.blank

    typed, _ = correct(start, {path: 0 if field.kind.is_figure else sample})
    assert typed.values()[path] == sample
    assert dict(leaves(correct(typed, {path: None})[0].invoice))[path] == field.kind.unread
    with pytest.raises(CounterfoilError, match=re.escape(path)):
        correct(start, {path: ["no", "value"]})


@pytest.mark.parametrize(
    "path", ["totals", ".notes", "totals[0].total", "line_items.total", "seller.name.x", ""]
)
def test_what_only_looks_like_a_path_is_refused(path):
    with pytest.raises(CounterfoilError, match="is not a field of the invoice"):
        correct(Extraction(invoice=EMPTY), {path: "1"})


def test_nothing_guesses_a_fields_kind_from_its_path():
    guess = re.compile(r"""(path|column)\.endswith\(\(?"(_date|_rate|rate|\.?name|\.?address)""")
    sources = Path(counterfoil.__file__).parent.rglob("*.py")
    assert [path.name for path in sources if guess.search(path.read_text("utf-8"))] == []
