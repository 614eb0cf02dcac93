"""Complete invoices as they are printed, and a generator of invoices that add up."""

from decimal import ROUND_HALF_UP, Decimal

from hypothesis import strategies as st

from counterfoil.domain.invoice.model import Invoice, LineItem, TaxLine, Totals
from counterfoil.export.formats import render
from counterfoil.export.record import ExportRecord
from tests.export.official import TARGETS
from tests.validation.invoices import GST, HEAD, VAT, extraction, line, tax_row, totals

PARTIES = HEAD | {
    "seller.address": "Sägeweg 4, 79098 Freiburg",
    "seller.tax_id": "DE136695976",
    "buyer.tax_id": "FR40303265045",
}
BOARD = line(0, description="Oak board", quantity="4", unit="pcs", unit_price="20", taxable_amount="80")
BOOK = line(1, description="Joinery handbook", quantity="1", unit_price="20", taxable_amount="20")
TWO_RATES = PARTIES | BOARD | BOOK | line(0, tax_rate="19") | line(1, tax_rate="7")
AT_THE_FOOT = tax_row(0, rate="19", taxable_amount="80", tax_amount="15.20") | tax_row(
    1, rate="7", taxable_amount="20", tax_amount="1.40"
)
ONE_RATE = PARTIES | BOARD | BOOK | tax_row(0, rate="19")

COMPLETE = {
    "one rate": VAT,
    "two rates": TWO_RATES | AT_THE_FOOT | totals(subtotal="100", tax="16.60", total="116.60"),
    "rates only on the lines": TWO_RATES | totals(tax="16.60", total="116.60"),
    "rates only at the foot": PARTIES | BOARD | BOOK | AT_THE_FOOT | totals(total="116.60"),
    "discount and charges": ONE_RATE
    | totals(subtotal="100", total_discount="10", charges="5", tax="18.05", total="113.05"),
    "discount over two rates": TWO_RATES | totals(total_discount="10", tax="14.94", total="104.94"),
    "freight at the higher rate": TWO_RATES
    | AT_THE_FOOT
    | tax_row(0, taxable_amount="90", tax_amount="17.10")
    | totals(charges="10", taxable_amount="110", tax="18.50", total="128.50"),
    "taxes at the foot without their bases": PARTIES
    | BOARD
    | BOOK
    | tax_row(0, rate="19", tax_amount="15.20")
    | tax_row(1, rate="7", tax_amount="1.40")
    | totals(total="116.60"),
    "freight at one rate, with no breakdown": TWO_RATES | totals(charges="10", tax="18.50", total="128.50"),
    "line discount": ONE_RATE
    | line(0, unit_price="25", discount="20")
    | totals(subtotal="120", total_discount="20", tax="19", total="119"),
    "rebate row": ONE_RATE
    | line(1, unit_price="-20", taxable_amount="-20")
    | totals(tax="11.40", total="71.40"),
    "withholding": VAT | totals(prepaid="4", withheld="15", amount_due="100"),
    "prepayment": VAT | totals(prepaid="100", amount_due="19"),
    "reverse charge": PARTIES | BOARD | {"invoice.reverse_charge": True} | totals(subtotal="80", total="80"),
    "exempt": PARTIES
    | BOARD
    | tax_row(0, taxable_amount="80", category="E", exemption_reason="Small business")
    | totals(total="80"),
    "prices with tax": PARTIES
    | line(0, description="Glue", quantity="3", unit_price="9.99", total="29.97", tax_rate="19")
    | line(1, description="Wax", quantity="1", unit_price="9.99", total="9.99", tax_rate="19")
    | line(2, description="Oil", quantity="1", unit_price="9.99", total="9.99", tax_rate="19")
    | totals(tax="7.98", total="49.95"),
    "prices with tax and a voucher": PARTIES
    | line(0, description="Glue", quantity="3", unit_price="9.99", total="29.97")
    | tax_row(0, rate="19", taxable_amount="20.98", tax_amount="3.99")
    | totals(subtotal="29.97", total_discount="5", tax="3.99", total="24.97"),
    "two taxes on one amount": PARTIES
    | BOARD
    | tax_row(0, name="GST", rate="5", tax_amount="4")
    | tax_row(1, name="QST", rate="9.975", tax_amount="7.98")
    | totals(subtotal="80", total="91.98"),
    "credit note": VAT | {"invoice.invoice_type": "credit_note"},
    "debit note": VAT | {"invoice.invoice_type": "debit_note"},
    "GST": GST,
    "GST with a round-off": GST
    | line(0, unit_price="1100.03", taxable_amount="10000.30", total="11800.36")
    | line(0, cgst_amount="900.03", sgst_amount="900.03")
    | tax_row(0, name="CGST", rate="9", taxable_amount="10000.30", tax_amount="900.03")
    | tax_row(1, name="SGST", rate="9", taxable_amount="10000.30", tax_amount="900.03")
    | totals(subtotal="11000.30", taxable_amount="10000.30", cgst="900.03", sgst="900.03", tax="1800.06")
    | totals(round_off="-0.36"),
    "GST under reverse charge": GST | {"invoice.reverse_charge": True} | totals(total="10000"),
}


def invoice_of(fields):
    return extraction(fields).invoice


def exported(invoice, target):
    format, profile = TARGETS[target]
    return render(format, ExportRecord("d1", "invoice.pdf", invoice), profile=profile)


def _cents(amount):
    return amount.quantize(Decimal("0.01"), ROUND_HALF_UP)


def _amounts(most):
    return st.integers(0, most * 100).map(lambda cents: Decimal(cents) / 100)


_TEXT = st.text("abcXYZ019 <>&\"'=#,;äŻЖ東क😀", min_size=1, max_size=20).map(
    lambda t: " ".join(t.split()) or "x"
)


@st.composite
def invoices_that_add_up(draw):
    """With net lines and every total filled in, as EN 16931 has them."""
    is_gst = draw(st.booleans())
    invoice = invoice_of(GST if is_gst else VAT)
    header = invoice.invoice
    header.invoice_type = draw(
        st.sampled_from(["invoice", "tax_invoice", "credit_note", "proforma", "receipt"])
    )
    header.invoice_number, header.purchase_order, invoice.notes = draw(st.tuples(_TEXT, _TEXT, _TEXT))
    header.invoice_date, header.due_date = (draw(st.dates()).isoformat() for _ in range(2))
    invoice.payment.bank_name, invoice.payment.payment_terms = draw(st.tuples(_TEXT, _TEXT))
    for party, country in ((invoice.seller, "DE"), (invoice.buyer, "FR")):
        party.name, party.country = draw(_TEXT), "IN" if is_gst else country
        party.address = draw(_TEXT) + draw(st.sampled_from(["", ", 79098 Freiburg"]))
    invoice.line_items = draw(st.lists(_lines(is_gst), min_size=1, max_size=6))

    bases = {}
    for item in invoice.line_items:
        bases[item.tax_rate] = bases.get(item.tax_rate, 0) + item.taxable_amount
    subtotal, first, last = sum(bases.values()), next(iter(bases)), next(reversed(bases))
    discount, charges = _cents(bases[first] * draw(st.sampled_from([0, 3, 50])) / 100), draw(_amounts(50))
    bases[first] -= discount
    bases[last] += charges
    invoice.tax_breakdown = [
        TaxLine(
            name="GST" if is_gst else "VAT",
            rate=rate,
            taxable_amount=basis,
            tax_amount=_cents(basis * rate / 100),
            category="" if rate else "Z",
        )
        for rate, basis in bases.items()
    ]
    net, tax = sum(bases.values()), sum(row.tax_amount for row in invoice.tax_breakdown)
    total = (net + tax).to_integral_value() if is_gst else net + tax
    prepaid = _cents(total * draw(st.sampled_from([0, 30, 100])) / 100)
    invoice.totals = Totals(
        subtotal=subtotal,
        total_discount=discount,
        charges=charges,
        taxable_amount=net,
        igst=tax if is_gst else 0,
        tax=tax,
        round_off=total - net - tax,
        total=total,
        prepaid=prepaid,
        amount_due=total - prepaid,
    )
    return Invoice.model_validate(invoice.model_dump())


@st.composite
def _lines(draw, is_gst):
    quantity, price = draw(_amounts(50)) + 1, draw(_amounts(9000)) / draw(st.sampled_from([1, 100])) + 1
    discount = _cents(quantity * price * draw(st.sampled_from([0, 10])) / 100)
    net = _cents(quantity * price) - discount
    rate = Decimal(draw(st.sampled_from(["0", "5.5", "7", "18"])))
    item = LineItem(
        description=draw(_TEXT),
        quantity=quantity,
        unit=draw(st.sampled_from(["C62", "HUR", "kg", "Nos"])),
        unit_price=price,
        discount=discount,
        taxable_amount=net,
        tax_rate=rate,
    )
    if is_gst:
        item.hsn_sac_code, item.igst_rate, item.igst_amount = "4407", rate, _cents(net * rate / 100)
        item.total = net + item.igst_amount
    return item
