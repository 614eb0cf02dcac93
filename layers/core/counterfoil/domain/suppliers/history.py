"""What a tenant has seen before: files, invoice numbers and sellers' bank accounts.

Each is remembered under a key of its own, a mark, so that a look-up reads a few items and scans none.
"""

import hashlib
from collections.abc import Mapping

from pydantic import BaseModel

from counterfoil.domain.documents.document import Document, Related
from counterfoil.domain.invoice.checks import History
from counterfoil.domain.invoice.model import Invoice
from counterfoil.domain.names import squash
from counterfoil.domain.record import Record

# A few are enough to answer, and they keep the answer when one of them is deleted.
KEPT_OF_A_KIND = 5
KEPT_IN_ALL = 200


class Sighting(BaseModel):
    document_id: str
    account: str = ""
    approved: bool = False


class Sightings(Record):
    """The documents that bear one mark, in the order in which they came to bear it."""

    seen: list[Sighting] = []

    def before(self, document_id: str) -> list[Sighting]:
        ids = [sighting.document_id for sighting in self.seen]
        return self.seen[: ids.index(document_id)] if document_id in ids else self.seen

    def forget(self, document_id: str) -> None:
        self.seen = [sighting for sighting in self.seen if sighting.document_id != document_id]

    def remember(self, new: Sighting) -> None:
        if any(old.document_id == new.document_id for old in self.seen):
            self.seen = [new if old.document_id == new.document_id else old for old in self.seen]
            return
        alike = sum((old.account, old.approved) == (new.account, new.approved) for old in self.seen)
        if alike < KEPT_OF_A_KIND and len(self.seen) < KEPT_IN_ALL:
            self.seen = [*self.seen, new]


def marks_of(document: Document, invoice: Invoice) -> list[str]:
    # Name and tax id each identify the seller, since either may be unread on one of two invoices.
    seller = invoice.seller
    sellers = sorted({squash(seller.name), squash(seller.gstin or seller.tax_id)} - {""})
    number = squash(invoice.invoice.invoice_number)
    # A credit note may be numbered in a series of its own.
    series = "credit" if invoice.invoice.invoice_type == "credit_note" else ""
    marks = [_mark("file", document.file_sha256)]
    # Once a document is split, its parts are the invoices.
    if document.parts:
        return marks
    if number:
        marks += [_mark("number", name, series, number) for name in sellers]
    if _account(invoice):
        marks += [_mark("account", name) for name in sellers]
    return marks


def recall(
    document: Document, invoice: Invoice, known: Mapping[str, Sightings]
) -> tuple[History, list[Related]]:
    """What the earlier documents say about this one, and which documents they are."""
    earlier: dict[str, list[Sighting]] = {"file": [], "number": [], "account": []}
    for mark in marks_of(document, invoice):
        kind, sightings = mark.partition("#")[0], known[mark]
        if kind == "account":
            # The first account is taken on trust. A new one counts only once a person has approved it.
            trusted = sightings.before(document.id)[:1] + [one for one in sightings.seen if one.approved]
            earlier[kind] += trusted
        else:
            earlier[kind] += sightings.before(document.id)
    related = [Related(reason="same_file", document_id=one.document_id) for one in earlier["file"][:1]]
    related += [Related(reason="same_number", document_id=one.document_id) for one in earlier["number"][:1]]
    accounts = [one.account for one in earlier["account"]]
    account = _account(invoice)
    if accounts and account not in accounts:
        account = accounts[-1]
        related.append(Related(reason="other_account", document_id=earlier["account"][-1].document_id))
    history = History(bool(earlier["file"]), bool(earlier["number"]), account if accounts else "")
    return history, related


def record(document: Document, invoice: Invoice, known: Mapping[str, Sightings]) -> None:
    """Bring `known`, which holds the document's old and new marks, up to date with the document."""
    marks = marks_of(document, invoice)
    for mark, sightings in known.items():
        is_account = mark.startswith("account#")
        if mark not in marks or (is_account and document.review_status == "rejected"):
            sightings.forget(document.id)
        elif is_account:
            account = _account(invoice)
            # An edit after approval keeps the approval only for the account that was approved.
            was_approved = Sighting(document_id=document.id, account=account, approved=True) in sightings.seen
            approved = was_approved or document.approved_version == document.version
            sightings.remember(Sighting(document_id=document.id, account=account, approved=approved))
        else:
            sightings.remember(Sighting(document_id=document.id))
    document.marks = marks


def _account(invoice: Invoice) -> str:
    return squash(invoice.payment.iban or invoice.payment.account_number).upper()[:64]


def _mark(kind: str, *parts: str) -> str:
    return f"{kind}#{hashlib.sha256('/'.join(parts).encode()).hexdigest()}"
