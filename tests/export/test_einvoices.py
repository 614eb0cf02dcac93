from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree

from counterfoil.domain.invoice.model import Invoice
from counterfoil.domain.invoice.paths import leaves
from counterfoil.export.einvoice import units
from counterfoil.reading.einvoice.parse import parse_einvoice
from tests.export.invoices import (
    BOARD,
    COMPLETE,
    ONE_RATE,
    PARTIES,
    exported,
    invoice_of,
    invoices_that_add_up,
)
from tests.export.official import TARGETS, failures
from tests.validation.invoices import GST, VAT, line, tax_row, totals

FULL = ["en16931", "ubl"]


def quick(examples):
    return settings(derandomize=True, max_examples=examples, deadline=None, database=None)


def read_back(fields, target):
    return parse_einvoice(exported(invoice_of(fields), target).content).invoice.filled()


@pytest.mark.parametrize("target", TARGETS)
@pytest.mark.parametrize("case", COMPLETE)
def test_a_complete_invoice_passes_the_official_rules_with_its_own_total(case, target):
    invoice = invoice_of(COMPLETE[case])
    rendered = exported(invoice, target)
    assert failures(rendered.content, target) == []
    assert rendered.warnings == []
    assert parse_einvoice(rendered.content).invoice.totals.total == invoice.totals.total


@pytest.mark.parametrize("target", FULL)
@quick(60)
@given(invoices_that_add_up())
def test_reading_an_export_back_gives_the_same_invoice(target, invoice):
    read = parse_einvoice(exported(invoice, target).content)
    assert read.invoice.filled().model_dump() == invoice.filled().model_dump()
    assert read.holds == []


@pytest.mark.parametrize("target", TARGETS)
@quick(25)
@given(invoices_that_add_up())
def test_any_invoice_that_adds_up_passes(target, invoice):
    rendered = exported(invoice, target)
    assert (failures(rendered.content, target), rendered.warnings) == ([], [])


@st.composite
def spoiled(draw):
    fields = dict(COMPLETE[draw(st.sampled_from(list(COMPLETE)))])
    for path, value in draw(
        st.lists(st.sampled_from(list(leaves(invoice_of(fields).filled()))), min_size=1, max_size=3)
    ):
        if isinstance(value, Decimal):
            odd = [0, -value, value + Decimal("0.01"), value + 7, Decimal("0.004"), Decimal("1E+30")]
        else:
            odd = (
                [not value] if isinstance(value, bool) else ["", " ", "\x00", "K", "O", "ZZ", "XYZ", "1/2/3"]
            )
        fields[path] = draw(st.sampled_from(odd))
    return invoice_of(fields)


@pytest.mark.parametrize("target", TARGETS)
@quick(150)
@given(spoiled())
def test_no_rule_fails_without_a_warning(target, invoice):
    rendered = exported(invoice, target)
    assert rendered.warnings or failures(rendered.content, target) == []


@pytest.mark.parametrize("target", FULL)
@pytest.mark.parametrize(
    ("change", "warnings"),
    [
        ({"invoice.invoice_number": None}, ["invoice_number"]),
        ({"invoice.invoice_date": "2026-02-30"}, ["date"]),
        ({"invoice.currency": None}, ["currency"]),
        ({"invoice.currency": "DEM"}, ["currency"]),
        ({"seller.name": None, "buyer.name": None}, ["vendor", "buyer"]),
        ({"seller.tax_id": None}, ["seller_country", "seller_tax_id"]),
        ({"buyer.tax_id": None}, ["buyer_country"]),
        (line(1, description=None), ["line_description"]),
        (line(1, taxable_amount="25"), ["lines_mismatch"]),
        (totals(total=None), ["total"]),
        (totals(total="191", amount_due=None), ["total_mismatch"]),
        (totals(amount_due="100"), ["due_mismatch"]),
        (tax_row(0, tax_amount="16"), ["tax_mismatch"]),
    ],
)
def test_a_gap_is_named_and_not_papered_over(target, change, warnings):
    rendered = exported(invoice_of(VAT | change), target)
    assert rendered.warnings == warnings
    assert failures(rendered.content, target)


@pytest.mark.parametrize("target", FULL)
@pytest.mark.parametrize(
    ("fields", "warnings"),
    [
        (PARTIES | BOARD | totals(tax="15.20", total="95.20"), ["tax_rate"]),
        (PARTIES | BOARD | totals(total="80"), ["tax_category"]),
        (ONE_RATE | totals(charges="10", tax="19", total="129"), ["tax_category"]),
        (VAT | line(1, quantity=None, unit="firkin"), ["line_quantity", "line_unit"]),
        (VAT | totals(total="119.01", amount_due=None), ["round_off"]),
        (GST | totals(cess="100", tax="1900", total="11900"), ["tax_category", "cess"]),
    ],
)
def test_what_the_document_only_implies_passes_with_a_warning(target, fields, warnings):
    rendered = exported(invoice_of(fields), target)
    assert (failures(rendered.content, target), rendered.warnings) == ([], warnings)
    assert read_back(fields, target).totals.total == invoice_of(fields).totals.total


@pytest.mark.parametrize("target", TARGETS)
def test_an_empty_invoice_gives_xml_with_no_made_up_value(target):
    rendered = exported(Invoice(), target)
    assert rendered.warnings[:6] == ["vendor", "invoice_number", "date", "total", "buyer", "currency"]
    specification, *others = "".join(etree.fromstring(rendered.content).itertext()).split()
    assert (specification[:4], others) == ("urn:", ["380"])


@pytest.mark.parametrize("target", FULL)
def test_an_absurd_amount_keeps_its_cents(target):
    rendered = exported(invoice_of(VAT | totals(prepaid="1E+30", amount_due=None)), target)
    assert f">{119 - 10**30}.00<".encode() in rendered.content


def test_a_blend_of_two_rates_is_not_passed_off_as_a_rate():
    fields = COMPLETE["rates only on the lines"] | line(0, tax_rate=None) | line(1, tax_rate=None)
    rendered = exported(invoice_of(fields), "ubl")
    assert "tax_rate" in rendered.warnings
    assert b"Percent" not in rendered.content


@pytest.mark.parametrize("target", FULL)
def test_lines_take_their_rates_from_the_foot_only_if_one_way_fits(target):
    fields = COMPLETE["rates only at the foot"]
    assert [item.tax_rate for item in read_back(fields, target).line_items] == [19, 7]
    alike = line(0, unit_price="5", taxable_amount="20") | tax_row(0, taxable_amount="20", tax_amount="3.80")
    fields = fields | alike | totals(total="45.20")
    assert "tax_rate" in exported(invoice_of(fields), target).warnings
    read = read_back(fields, target)
    assert [item.tax_rate for item in read.line_items] == [0, 0]
    assert [(row.rate, row.taxable_amount) for row in read.tax_breakdown] == [(19, 20), (7, 20)]


@pytest.mark.parametrize("target", FULL)
def test_prices_with_tax_become_net(target):
    invoice = read_back(COMPLETE["prices with tax"], target)
    assert [str(item.taxable_amount) for item in invoice.line_items] == ["25.19", "8.39", "8.39"]
    assert invoice.line_items[0].unit_price == Decimal("8.394958")
    assert (invoice.totals.taxable_amount, invoice.totals.tax) == (Decimal("41.97"), Decimal("7.98"))


@pytest.mark.parametrize("target", FULL)
def test_gst_is_one_tax_whose_halves_travel_with_it(target):
    source, read = (
        invoice_of(COMPLETE["GST with a round-off"]).filled(),
        read_back(COMPLETE["GST with a round-off"], target),
    )
    assert [(row.name, row.rate, str(row.tax_amount)) for row in read.tax_breakdown] == [
        ("GST", 18, "1800.06")
    ]
    assert (read.invoice, read.payment, read.notes) == (source.invoice, source.payment, "")
    assert (read.seller.gstin, read.buyer.gstin) == (source.seller.gstin, source.buyer.gstin)
    assert (read.totals.cgst, read.line_items[0].sgst_rate) == (Decimal("900.03"), 9)


def test_a_credit_note_is_type_381_with_positive_amounts():
    invoice = invoice_of(COMPLETE["credit note"])
    cii, ubl = (etree.fromstring(exported(invoice, target).content) for target in ("minimum", "ubl"))
    assert (cii.findtext(".//{*}TypeCode"), cii.findtext(".//{*}GrandTotalAmount")) == ("381", "119.00")
    assert (etree.QName(ubl).localname, ubl.findtext("{*}CreditNoteTypeCode")) == ("CreditNote", "381")


@pytest.mark.parametrize("target", FULL)
def test_text_stays_text(target):
    fields = VAT | {"seller.name": "<b>x</b> &amp; ]]>\x00\x1b\udce9 Ltd", "notes": "Orders #12 #13\nThanks"}
    assert failures(exported(invoice_of(fields), target).content, target) == []
    read = read_back(fields, target)
    assert (read.seller.name, read.notes) == ("<b>x</b> &amp; ]]> ? Ltd", "Orders #12 #13\nThanks")


@pytest.mark.parametrize("target", FULL)
def test_every_unit_code_is_on_the_official_list(target):
    invoice = invoice_of(COMPLETE["exempt"])
    free = invoice.line_items[0].model_copy(update={"unit_price": Decimal(0), "taxable_amount": Decimal(0)})
    invoice.line_items += [
        free.model_copy(update={"unit": code}) for code in sorted(set(units._CODES.values()))
    ]
    assert failures(exported(invoice, target).content, target) == []
    assert [units.unit_code(unit) for unit in ("Std.", "Nos", "m²", "Hour(s)")] == [
        "HUR",
        "C62",
        "MTK",
        "HUR",
    ]


@pytest.mark.parametrize("target", FULL)
@pytest.mark.parametrize(("prepaid", "due"), [(4, 100), (0, 104)])
def test_what_is_withheld_comes_back_apart_from_what_is_prepaid(target, prepaid, due):
    read = read_back(VAT | totals(prepaid=prepaid, withheld=15, amount_due=due), target).totals
    assert (read.prepaid, read.withheld, read.amount_due) == (prepaid, 15, due)
