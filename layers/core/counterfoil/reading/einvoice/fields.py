"""Gathers the values of an e-invoice by field path, each with the element that it came from."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal

from counterfoil.domain.invoice.extraction import Evidence, Extraction
from counterfoil.domain.invoice.kinds import Value
from counterfoil.domain.invoice.model import ZERO
from counterfoil.domain.invoice.paths import invoice_of
from counterfoil.reading.einvoice.document import Node
from counterfoil.standards import en16931, gst
from counterfoil.standards.identifiers import compact, vat_country

_DECIMAL = re.compile(r"[+-]?(?:[0-9]{1,15}(?:\.[0-9]{0,20})?|\.[0-9]{1,20})")
_DATE = re.compile(r"([0-9]{4})-?([0-9]{2})-?([0-9]{2})(?:[0-9]{4,6}|[TZ +-].*)?")
_IBAN = re.compile(r"[A-Z]{2}[0-9]{2}[A-Z0-9]{10,30}")
_TYPES = {code: name for name, code in en16931.TYPE_CODES.items()} | en16931.OTHER_TYPE_CODES
# UBL has no element for the subject of a note, so its code goes in front of the text.
_SUBJECT_CODE = re.compile(r"^#[A-Z]{3}#")
_MOST_HOLDS = 5


def number_in(text: str) -> Decimal | None:
    return Decimal(text) if _DECIMAL.fullmatch(text) else None


class Fields:
    def __init__(self) -> None:
        self.values: dict[str, Value] = {}
        self.evidence: dict[str, Evidence] = {}
        self.holds: list[str] = []

    def put(self, path: str, value: Value, node: Node, note: str = "") -> None:
        if node and value != "":
            self.values[path] = unicodedata.normalize("NFC", value) if isinstance(value, str) else value
            self.evidence[path] = Evidence(element=node.path, text=node.text or str(value), note=note)

    def text(self, path: str, node: Node) -> None:
        self.put(path, " ".join(node.text.split()), node)

    def code(self, path: str, node: Node) -> None:
        self.put(path, node.text.upper(), node)

    def paragraphs(self, path: str, nodes: Sequence[Node]) -> None:
        texts = (_SUBJECT_CODE.sub("", node.text) for node in nodes)
        lines = [" ".join(line.split()) for text in texts for line in text.splitlines()]
        if text := "\n".join(filter(None, lines)):
            self.put(path, text, next(node for node in nodes if node.text))

    def number(self, node: Node) -> Decimal | None:
        number = number_in(node.text)
        if node.text and number is None:
            self._unreadable(node, "a number")
        return number

    def amount(self, path: str, node: Node) -> None:
        if (number := self.number(node)) is not None:
            self.put(path, number, node)

    def amount_of(self, path: str) -> Decimal:
        return Decimal(self.values.get(path, ZERO))

    def total(self, path: str, added: Sequence[Node], taken: Sequence[Node] = ()) -> None:
        """Sets a field to a sum of elements, if there are any."""
        if nodes := [node for node in (*added, *taken) if node.text]:
            note = f"Worked out from {len(nodes)} elements." if len(nodes) > 1 else ""
            self.put(path, self._sum(added) - self._sum(taken), nodes[0], note)

    def date(self, path: str, node: Node) -> None:
        if not node.text:
            return
        match = _DATE.fullmatch(node.text)
        try:
            self.put(path, date.fromisoformat("-".join(match.groups()) if match else "").isoformat(), node)
        except ValueError:
            self._unreadable(node, "a date")

    def kind(self, node: Node) -> None:
        self.put("invoice.invoice_type", _TYPES.get(node.text, "invoice"), node)

    def address(self, party: str, whole: Node, streets: Iterable[Node], postcode: Node, city: Node) -> None:
        parts = [*(street.text for street in streets), f"{postcode.text} {city.text}"]
        self.put(f"{party}.address", ", ".join(filter(None, (" ".join(p.split()) for p in parts))), whole)

    def tax_ids(self, party: str, nodes: Iterable[Node]) -> None:
        """Takes the party's tax numbers, best first."""
        for node in reversed(list(nodes)):
            if vat_country(node.text):
                self.put(f"{party}.tax_id", compact(node.text), node)
            else:
                self.text(f"{party}.{'gstin' if gst.GSTIN.fullmatch(node.text) else 'tax_id'}", node)

    def account(self, number: Node, bank: Node) -> None:
        # By shape alone, so that an IBAN with a wrong check digit still meets the rule that reports it.
        if _IBAN.fullmatch(compact(number.text)):
            self.put("payment.iban", compact(number.text), number)
        else:
            self.text("payment.account_number", number)
        self.text("payment.ifsc_code" if gst.IFSC.fullmatch(bank.text) else "payment.bic", bank)

    def price(self, line: str, price: Node, per: Node) -> None:
        """The price of one unit. Call it once the line's quantity, discount and amount are known."""
        amount, count = self.number(price), self.number(per)
        if amount is None:
            return
        quantity = self.amount_of(f"{line}.quantity")
        gross = self.amount_of(f"{line}.taxable_amount") + self.amount_of(f"{line}.discount")
        # Some programs put other things in the base quantity, so the line's own amount has the last word.
        if count and abs(quantity * amount / count - gross) < abs(quantity * amount - gross):
            note = f"The price is for {per.text} units."
            self.put(f"{line}.unit_price", Decimal(f"{amount / count:.12g}"), price, note)
        else:
            self.put(f"{line}.unit_price", amount, price)

    def tax_category(self, row: str, category: Node, reason: Node) -> None:
        code = category.text.upper()
        if code != en16931.STANDARD_RATE:
            self.put(f"{row}.category", code, category)
        if code == en16931.REVERSE_CHARGE:
            self.put("invoice.reverse_charge", True, category)
        self.text(f"{row}.exemption_reason", reason)

    def extraction(self) -> Extraction:
        return Extraction(
            invoice=invoice_of(self.values),
            confidence=dict.fromkeys(self.values, 1.0),
            evidence=self.evidence,
            holds=list(dict.fromkeys(self.holds))[:_MOST_HOLDS],
        )

    def _sum(self, nodes: Iterable[Node]) -> Decimal:
        return sum((self.number(node) or ZERO for node in nodes), ZERO)

    def _unreadable(self, node: Node, wanted: str) -> None:
        place = "/".join(node.path.split("/")[-2:])
        self.holds.append(f"The XML element {place} holds {node.text[:40]!r}, which is not {wanted}.")


def adjustments(entries: Iterable[Node], indicator: str, amount: str) -> tuple[list[Node], list[Node]]:
    """The amounts of the allowances, and those of the charges."""
    allowances: list[Node] = []
    charges: list[Node] = []
    for entry in entries:
        is_charge = entry.first(indicator).text.lower() in ("true", "1")
        (charges if is_charge else allowances).append(entry.first(amount))
    return allowances, charges


def in_currency(fields: Fields, amounts: Iterable[Node]) -> list[Node]:
    """Tax may be stated a second time, in the currency of the seller's accounts."""
    currencies = ("", fields.values.get("invoice.currency"))
    return [node for node in amounts if node.attribute("currencyID").upper() in currencies]
