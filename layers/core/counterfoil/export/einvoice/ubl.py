"""UBL 2.1 Invoice or CreditNote, as EN 16931 binds it."""

import re
from decimal import Decimal

from counterfoil.export.einvoice.model import Group, NetLine, Tax
from counterfoil.export.einvoice.statement import (
    Statement,
    Trader,
    attributes_of,
    rate_of,
    reason_of,
    unit_of,
)
from counterfoil.export.einvoice.tree import Tag, branch, leaf, serialise
from counterfoil.standards.en16931 import CREDIT_TRANSFER, SPECIFICATION

_SCHEMA = "urn:oasis:names:specification:ubl:schema:xsd"
_MEANS_NOT_DEFINED = "1"


def write(statement: Statement) -> bytes:
    return _Writer(statement).document()


class _Writer:
    def __init__(self, statement: Statement) -> None:
        self.statement = statement
        self.is_credit = statement.header.invoice_type == "credit_note"
        self.root = "CreditNote" if self.is_credit else "Invoice"

    def document(self) -> bytes:
        statement, amounts = self.statement, self.statement.amounts
        due = statement.due.isoformat() if statement.due else ""
        parts = [
            leaf("cbc:CustomizationID", SPECIFICATION),
            leaf("cbc:ID", statement.header.invoice_number),
            leaf("cbc:IssueDate", statement.issued.isoformat() if statement.issued else ""),
            leaf("cbc:DueDate", "" if self.is_credit else due),
            leaf(f"cbc:{self.root}TypeCode", statement.type_code),
            *map(_note, statement.notes),
            leaf("cbc:DocumentCurrencyCode", statement.currency),
            branch("cac:OrderReference", leaf("cbc:ID", statement.header.purchase_order)),
            _party("cac:AccountingSupplierParty", statement.seller, statement.seller.tax_number),
            _party("cac:AccountingCustomerParty", statement.buyer),
            self._payment_means(due if self.is_credit else ""),
            branch("cac:PaymentTerms", leaf("cbc:Note", statement.invoice.payment.payment_terms)),
            *(
                self._adjustment(one.is_charge, one.amount, one.reason, one.tax)
                for one in amounts.adjustments
            ),
            branch(
                "cac:TaxTotal",
                self._amount("TaxAmount", amounts.sums.tax if amounts.sums.tax or amounts.groups else None),
                *map(self._tax_group, amounts.groups),
            ),
            self._totals(),
            *(self._line(number, line) for number, line in enumerate(amounts.lines, 1)),
        ]
        namespaces = {
            "": f"{_SCHEMA}:{self.root}-2",
            "cac": f"{_SCHEMA}:CommonAggregateComponents-2",
            "cbc": f"{_SCHEMA}:CommonBasicComponents-2",
        }
        return serialise(self.root, namespaces, parts)

    def _amount(self, name: str, amount: Decimal | None) -> Tag | None:
        return leaf(f"cbc:{name}", amount, currencyID=self.statement.currency)

    def _payment_means(self, due: str) -> Tag | None:
        """A credit note has nowhere else for its due date."""
        account = self.statement.account
        if not (account or due):
            return None
        bank = branch("cac:FinancialInstitutionBranch", leaf("cbc:ID", self.statement.bank))
        return branch(
            "cac:PaymentMeans",
            leaf("cbc:PaymentMeansCode", CREDIT_TRANSFER if account else _MEANS_NOT_DEFINED),
            leaf("cbc:PaymentDueDate", due),
            branch("cac:PayeeFinancialAccount", leaf("cbc:ID", account), bank),
        )

    def _adjustment(
        self, is_charge: bool, amount: Decimal, reason: str, tax: Tax | None = None
    ) -> Tag | None:
        if not amount:
            return None
        return branch(
            "cac:AllowanceCharge",
            leaf("cbc:ChargeIndicator", str(is_charge).lower()),
            leaf("cbc:AllowanceChargeReason", reason),
            self._amount("Amount", amount),
            _category("cac:TaxCategory", tax) if tax else None,
        )

    def _tax_group(self, group: Group) -> Tag | None:
        return branch(
            "cac:TaxSubtotal",
            self._amount("TaxableAmount", group.basis),
            self._amount("TaxAmount", group.amount),
            _category("cac:TaxCategory", group.tax, reason_of(group)),
        )

    def _totals(self) -> Tag | None:
        amounts, sums = self.statement.amounts, self.statement.amounts.sums
        return branch(
            "cac:LegalMonetaryTotal",
            self._amount("LineExtensionAmount", amounts.subtotal),
            self._amount("TaxExclusiveAmount", sums.net),
            self._amount("TaxInclusiveAmount", sums.gross),
            self._amount("AllowanceTotalAmount", amounts.adjusted_by(False) or None),
            self._amount("ChargeTotalAmount", amounts.adjusted_by(True) or None),
            self._amount("PrepaidAmount", sums.prepaid or None),
            self._amount("PayableRoundingAmount", sums.rounding or None),
            self._amount("PayableAmount", sums.due),
        )

    def _line(self, number: int, line: NetLine) -> Tag | None:
        item, is_charge = line.item, line.discount < 0
        code = leaf("cbc:ItemClassificationCode", item.hsn_sac_code, listID="HS")
        product = branch(
            "cac:Item",
            leaf("cbc:Name", item.description),
            branch("cac:CommodityClassification", code),
            _category("cac:ClassifiedTaxCategory", line.tax),
            *(
                branch("cac:AdditionalItemProperty", leaf("cbc:Name", name), leaf("cbc:Value", value))
                for name, value in attributes_of(item)
            ),
        )
        quantity = "cbc:CreditedQuantity" if self.is_credit else "cbc:InvoicedQuantity"
        return branch(
            f"cac:{self.root}Line",
            leaf("cbc:ID", str(number)),
            leaf(quantity, line.quantity, unitCode=unit_of(item)),
            self._amount("LineExtensionAmount", line.net),
            self._adjustment(is_charge, abs(line.discount), "Charges" if is_charge else "Discount"),
            product,
            branch("cac:Price", self._amount("PriceAmount", line.price)),
        )


def _note(text: str) -> Tag | None:
    # The first three letters between two `#` count as the subject's code. `AAI` is general information.
    return leaf("cbc:Note", f"#AAI#{text}" if re.search("#[^#]{3}#", text) else text)


def _party(role: str, trader: Trader, tax_number: str = "") -> Tag | None:
    address = branch(
        "cac:PostalAddress",
        leaf("cbc:StreetName", trader.street),
        leaf("cbc:CityName", trader.city),
        leaf("cbc:PostalZone", trader.postcode),
        leaf("cbc:CountrySubentity", trader.state),
        branch("cac:Country", leaf("cbc:IdentificationCode", trader.country)),
    )
    registrations = [
        branch("cac:PartyTaxScheme", leaf("cbc:CompanyID", number), _scheme(scheme))
        for scheme, number in (("VAT", trader.vat_id), ("FC", tax_number))
        if number
    ]
    name, legal_id = leaf("cbc:RegistrationName", trader.name), leaf("cbc:CompanyID", trader.tax_number)
    return branch(
        f"{role}/cac:Party", address, *registrations, branch("cac:PartyLegalEntity", name, legal_id)
    )


def _category(name: str, tax: Tax, reason: str = "") -> Tag | None:
    return branch(
        name,
        leaf("cbc:ID", tax.category),
        leaf("cbc:Percent", rate_of(tax)),
        leaf("cbc:TaxExemptionReason", reason),
        _scheme("VAT"),
    )


def _scheme(name: str) -> Tag | None:
    return branch("cac:TaxScheme", leaf("cbc:ID", name))
