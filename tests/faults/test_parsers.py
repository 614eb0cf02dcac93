"""Damaged and made-up input for the parsers that the project wrote: each gives a result or its own error."""

import os
from contextlib import suppress
from pathlib import Path

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from counterfoil.audit.entries import from_line
from counterfoil.domain.documents.page import Barcode, Page, PageReading, Word
from counterfoil.domain.errors import CounterfoilError
from counterfoil.domain.invoice.catalogue import STANDARD
from counterfoil.domain.invoice.corrections import correct
from counterfoil.domain.invoice.extraction import Extraction
from counterfoil.domain.invoice.model import EXACT, Invoice, LineItem
from counterfoil.domain.invoice.paths import leaves
from counterfoil.export.formats import render
from counterfoil.export.record import ExportRecord
from counterfoil.extraction.fields import find_fields
from counterfoil.learning.pointing import unambiguous
from counterfoil.local.demo import SAMPLES
from counterfoil.reading.intake import inspect
from counterfoil.validation.check import check
from tests.harness.papers import invoice_pdf

seeded = settings(
    max_examples=50 * int(os.environ.get("FUZZ_EXAMPLES", "3")),
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)

INVOICE = Invoice(line_items=[LineItem(description="Paper", quantity=2, unit_price=5, taxable_amount=10)])
FILES = [
    invoice_pdf(),
    *(path.read_bytes() for path in sorted(SAMPLES.glob("*.??g"))),
    *(
        render(format, ExportRecord("id", "name", INVOICE), "en16931").content
        for format in ("ubl", "facturx")
    ),
]
VECTORS = (Path(__file__).parents[2] / "docs" / "audit-format.md").read_bytes()
LINES = [line for line in VECTORS.splitlines() if line.startswith(b'{"action"')]
PIECES = st.sampled_from(
    [
        "Invoice",
        "Total",
        "Subtotal",
        "VAT",
        "CGST",
        "IGST",
        "Date",
        "No.",
        "Qty",
        "Price",
        "Amount",
        "Description",
        "Bill",
        "to:",
        "IBAN",
        "Ltd",
        "Rs.",
        "€",
        "$",
        "%",
        "-",
        "/",
        "(",
        ")",
        "CR",
        "0",
        "1",
        "2",
        "19%",
        "0.00",
        "1.180",
        "1,23,456.00",
        "12,50",
        "99999999999999999999999999999999",
        "1e9",
        "31/02/2025",
        "04/09/26",
        "March",
        "٣",
        "²",
        "İ",
        "ß",
        "½",
    ]
) | st.text(min_size=1, max_size=5).filter(lambda text: text.split() == [text])


@st.composite
def damaged(draw, originals):
    data = bytearray(draw(st.sampled_from(originals)))
    for _ in range(draw(st.integers(1, 4))):
        at = draw(st.integers(0, min(len(data), 3000)))
        data[at : at + draw(st.integers(0, 12))] = draw(
            st.binary(max_size=6) | st.sampled_from([b"9" * 30, b"-", b"NaN", b"<a/>"])
        )
    return bytes(data)


@st.composite
def pages(draw):
    rows = draw(
        st.lists(
            st.lists(st.tuples(PIECES, st.sampled_from([5, 5, 120])), min_size=1, max_size=6), max_size=14
        )
    )
    words = []
    for line, row in enumerate(rows):
        left = 20
        for text, gap in row:
            words.append(
                Word(
                    f"p0w{len(words)}",
                    text,
                    (left, 30 * line, left + 10 * len(text), 30 * line + 20),
                    0.9,
                    line,
                )
            )
            left += 10 * len(text) + gap
    codes = [
        Barcode(text, (0, 0, 9, 9))
        for text in draw(
            st.lists(
                st.sampled_from(["upi://pay?am=", "BCD\n002\n", "SPC\n0200", "a.b.c"]).flatmap(
                    lambda start: st.text(max_size=9).map(start.__add__)
                ),
                max_size=1,
            )
        )
    ]
    return Page(
        index=0,
        width=2400,
        height=3400,
        reader=draw(st.sampled_from(["pp-ocr", "pdf-text"])),
        words=words,
        barcodes=codes,
    )


@seeded
@given(damaged(FILES))
def test_damaged_files(data):
    with suppress(CounterfoilError):
        assert inspect(data).page_count >= 1


@seeded
@given(pages())
def test_any_page_gives_an_invoice_that_can_be_checked_stored_and_exported(page):
    extraction = find_fields([PageReading(page=page)])
    assert Extraction.model_validate_json(extraction.model_dump_json(context=EXACT)) == extraction
    assert all(0 <= confidence <= 1 for confidence in extraction.confidence.values())
    checks = check(extraction)
    assert checks.needs_review == bool(checks.review_reasons)
    for format in ("json", "csv", "ubl", "facturx"):
        assert render(format, ExportRecord("id", "name", extraction.invoice), "en16931").content


@seeded
@given(
    st.dictionaries(
        st.sampled_from([path for path, _ in leaves(INVOICE)]) | st.text(max_size=20),
        st.none() | st.floats() | st.integers() | PIECES,
        max_size=4,
    )
)
def test_any_correction_is_refused_or_can_be_checked(fields):
    with suppress(CounterfoilError):
        fixed, changes = correct(Extraction(invoice=INVOICE), fields)
        assert len(changes) == len(fields)
        assert check(fixed).results


@seeded
@given(st.lists(PIECES, max_size=4).map(" ".join))
def test_a_typed_amount_is_a_number_or_nothing(text):
    amount = unambiguous(text, STANDARD["totals.total"])
    assert amount is None or amount.is_finite()


@seeded
@given(damaged(LINES))
def test_a_damaged_audit_line_never_matches_its_hash_with_other_content(line):
    with suppress(ValueError):
        entry, matches = from_line(line)
        entry.pop("checkpoint", None)
        assert not matches or entry in [
            {k: v for k, v in from_line(one)[0].items() if k != "checkpoint"} for one in LINES
        ]
