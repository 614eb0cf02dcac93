import pytest

from counterfoil.domain.invoice.extraction import Evidence
from counterfoil.domain.invoice.model import Invoice
from counterfoil.export.grounding import grounded
from counterfoil.export.summary import summarise, summarise_page
from tests.export.invoices import COMPLETE, invoice_of
from tests.validation.invoices import GST, VAT, checked, extraction, totals


def test_an_invoice_is_summed_up_from_its_fields():
    assert summarise(invoice_of(COMPLETE["prepayment"])) == [
        "Invoice R-1001 from Holzwerk Brandt GmbH to Atelier Roux dated 2026-03-02",
        "Total: EUR 119.00",
        "Tax: VAT at 19% EUR 19.00",
        "Already paid: EUR 100.00",
        "Amount due: EUR 19.00",
        "2 lines: Oak board (EUR 80.00); Oil (EUR 20.00)",
        "Due on 2026-04-01",
        "Bank account: DE89370400440532013000",
    ]


def test_gst_and_credit_notes_are_named():
    assert "Tax: CGST INR 900.00, SGST INR 900.00" in summarise(invoice_of(GST))
    assert "Total credited: EUR 119.00" in summarise(invoice_of(COMPLETE["credit note"]))


def test_a_failed_rule_is_mentioned():
    fields = VAT | totals(total="191", amount_due=None)
    assert summarise(invoice_of(fields), checked(fields))[-1].startswith("Failed check: Math: Grand Total")


def test_a_document_without_fields_is_quoted():
    assert summarise(Invoice(), text="\nDear all,\nlunch is off") == [
        "No invoice fields were found",
        "Dear all,",
        "lunch is off",
    ]


def test_a_page_is_summed_up_from_what_is_on_it():
    evidence = {path: Evidence(page=int(path.startswith(("totals", "line_items[1]")))) for path in VAT}
    assert summarise_page(extraction(VAT, evidence=evidence), 1) == [
        "Total: EUR 119.00",
        "Tax: EUR 19.00",
        "1 line: Oil (EUR 20.00)",
    ]


@pytest.mark.parametrize("case", COMPLETE)
def test_a_summary_holds_only_the_documents_figures(case):
    invoice = invoice_of(COMPLETE[case])
    assert grounded(summarise(invoice), invoice) == summarise(invoice)


@pytest.mark.parametrize(
    ("bullet", "kept"),
    [
        ("A design service", True),
        ("Total ₹11,800.00", True),
        ("Total 11.800,00", True),
        ("Total 11 800", True),
        ("Invoice R-1001, CGST 9%.", True),
        ("Issued on March 2nd, 2026", True),
        ("Issued 2. März 2026", True),
        ("Issued 02/03/26", True),
        ("Delivered 2026-02-27, net 45 days", True),
        ("Deposit 1,23,456.50", True),
        ("Total 11,900.00", False),
        ("Total 118.00", False),
        ("Total 11,800.50", False),
        ("Total 1180", False),
        ("Total ११९००", False),
        ("Invoice R-1002", False),
        ("Net 30 days", False),
        ("Issued 2 April 2026", False),
        ("Due 2026-09-10", False),
    ],
)
def test_a_bullet_with_a_figure_that_the_document_lacks_is_dropped(bullet, kept):
    text = "Delivered 27.02.2026\nNet 45\nDeposit 123456.5"
    assert grounded([bullet], invoice_of(GST), text) == [bullet] * kept


def test_list_marks_are_not_figures():
    assert grounded(["7. Total 119", "- Oak board", " "], invoice_of(VAT)) == ["Total 119", "Oak board"]
