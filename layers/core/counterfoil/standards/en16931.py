"""What the reader and the writers of e-invoices must agree on."""

TYPE_CODES = {
    "invoice": "380",
    "credit_note": "381",
    "debit_note": "383",
    "tax_invoice": "388",
    "proforma": "325",
}
"""From UNTDID 1001."""

OTHER_TYPE_CODES = {
    **dict.fromkeys(
        ("81", "83", "261", "262", "296", "308", "396", "420", "458", "502", "503", "532"), "credit_note"
    ),
    **dict.fromkeys(("80", "84", "527"), "debit_note"),
}

SPECIFICATION = "urn:cen.eu:en16931:2017"
CREDIT_TRANSFER = "30"
"""A means of payment, from UNTDID 4461."""

STANDARD_RATE = "S"
ZERO_RATE = "Z"
REVERSE_CHARGE = "AE"
NOT_SUBJECT = "O"

# EN 16931 has no element for these fields. They travel as notes of the form `Label: value`, and on a line
# as item attributes: a person can read them in any viewer, and Counterfoil reads them back.
NOTE_LABELS = {
    "invoice.invoice_type": "Kind of document",
    "invoice.irn": "IRN",
    "invoice.place_of_supply": "GST place of supply",
    "invoice.reverse_charge": "Tax payable on reverse charge",
    "seller.gstin": "Seller GSTIN",
    "seller.pan": "Seller PAN",
    "seller.state_code": "Seller GST state code",
    "buyer.gstin": "Buyer GSTIN",
    "buyer.pan": "Buyer PAN",
    "buyer.state_code": "Buyer GST state code",
    "buyer.tax_id": "Buyer tax number",
    "totals.cgst": "Total CGST",
    "totals.sgst": "Total SGST",
    "totals.igst": "Total IGST",
    "totals.withheld": "Withheld, and counted as prepaid",
    "totals.amount_in_words": "Total in words",
    "payment.bank_name": "Payee bank",
    "payment.account_number": "Payee account number",
    "payment.ifsc_code": "Payee IFSC",
}
TAX_NAME_LABEL = "Name of the tax"
ROUNDED_TOTAL_LABEL = "Total after rounding"
ATTRIBUTE_LABELS = {
    "unit": "Unit as printed",
    "cgst_rate": "CGST rate",
    "cgst_amount": "CGST amount",
    "sgst_rate": "SGST rate",
    "sgst_amount": "SGST amount",
    "igst_rate": "IGST rate",
    "igst_amount": "IGST amount",
    "tax_amount": "Line tax",
    "total": "Line total with tax",
}
