"""Reads an e-invoice's XML. Every value is exact, and has its element's path as evidence."""

import re
from decimal import Decimal

from counterfoil.domain.errors import Code, CounterfoilError
from counterfoil.domain.invoice.catalogue import STANDARD
from counterfoil.domain.invoice.extraction import Extraction
from counterfoil.reading.einvoice import cii, document, ubl
from counterfoil.reading.einvoice.document import Node
from counterfoil.reading.einvoice.fields import Fields

_CII_ROOTS = "CrossIndustryInvoice|CrossIndustryDocument"
_UBL_ROOTS = "Invoice|CreditNote"
_UBL_NAMESPACE = "urn:oasis:names:specification:ubl:schema:xsd:"
_PEPPOL_ENVELOPE = "StandardBusinessDocument"
_ROOT_TAG = re.compile(
    rf"<(?:[\w.-]+:)?(?:(?:{_CII_ROOTS})[\s/>]|(?:{_UBL_ROOTS})\s[^>]*{_UBL_NAMESPACE})",
)
_WRAPPER = re.compile(rf"<!DOCTYPE|<(?:[\w.-]+:)?{_PEPPOL_ENVELOPE}[\s>]")


def looks_like_einvoice(data: bytes) -> bool:
    """Whether the file begins as a UBL or CII invoice does. `parse_einvoice` says what is wrong with it."""
    opening = document.opening(data)
    return bool(_ROOT_TAG.search(opening) if _WRAPPER.match(opening) else _ROOT_TAG.match(opening))


def parse_einvoice(data: bytes) -> Extraction:
    """For a bare file, pass the result through `render.with_places` to point its evidence at the pages."""
    root = document.load(data)
    if root.name == _PEPPOL_ENVELOPE:
        root = root.first(_UBL_ROOTS, _CII_ROOTS) or root
    fields = Fields()
    if root.name in _CII_ROOTS.split("|"):
        cii.read(root, fields)
    elif _is_ubl(root):
        ubl.read(root, fields)
    else:
        message = f"The XML is not a UBL or CII invoice: its root element is {root.name[:60]}."
        raise CounterfoilError(Code.UNSUPPORTED_FILE_TYPE, message)
    if not fields.values.keys() & {"invoice.invoice_number", "seller.name", "totals.total"}:
        raise document.damaged("The e-invoice has no number, seller or total.")
    if fields.amount_of("totals.total") < 0:
        _make_credit_note(fields)
    return fields.extraction()


def _is_ubl(root: Node) -> bool:
    return root.name in _UBL_ROOTS.split("|") and root.element.tag.startswith(f"{{{_UBL_NAMESPACE}")


def _make_credit_note(fields: Fields) -> None:
    """EN 16931 allows a credit to be written as an invoice with negative amounts."""
    if fields.values.get("invoice.invoice_type") == "credit_note":
        fields.holds.append(
            "The XML is a credit note with a negative total, which strictly means a charge. "
            "It was read as a credit."
        )
    else:
        fields.values["invoice.invoice_type"] = "credit_note"
        because = {"note": "The total is negative."}
        fields.evidence["invoice.invoice_type"] = fields.evidence["totals.total"].model_copy(update=because)
    turned = []
    for path, value in fields.values.items():
        if path.endswith(".quantity"):
            price = path.replace("quantity", "unit_price")
            turned.append(price if fields.amount_of(price) < 0 else path)
        elif isinstance(value, Decimal) and STANDARD[path].reverses:
            turned.append(path)
    for path in filter(fields.amount_of, turned):
        fields.values[path] = -fields.amount_of(path)
        fields.evidence[path].note += " The sign is turned: a credit note holds positive amounts."
        fields.evidence[path].note = fields.evidence[path].note.lstrip()
