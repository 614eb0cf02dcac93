"""The tags that every parsed document gets, so that it can be found by what it says."""

from counterfoil.domain.invoice.model import Invoice
from counterfoil.domain.invoice.spelled import in_figures


def automatic_tags(invoice: Invoice) -> dict[str, str]:
    header, total = invoice.invoice, invoice.totals.total
    tags = {
        "invoice_number": header.invoice_number,
        "invoice_date": header.invoice_date,
        "seller_name": invoice.seller.name,
        "seller_gstin": invoice.seller.gstin,
        "buyer_name": invoice.buyer.name,
        "buyer_gstin": invoice.buyer.gstin,
        "invoice_type": header.invoice_type,
        "place_of_supply": header.place_of_supply,
        "total_amount": in_figures(total) if total else "",
    }
    return {key: value.strip() for key, value in tags.items() if value.strip()}
