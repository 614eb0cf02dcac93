"""Factur-X: a UN/CEFACT Cross Industry Invoice in the MINIMUM or the EN 16931 profile."""

from datetime import date
from decimal import Decimal

from counterfoil.export.einvoice.model import Group, NetLine, Tax, cents
from counterfoil.export.einvoice.statement import (
    Statement,
    Trader,
    attributes_of,
    rate_of,
    reason_of,
    unit_of,
)
from counterfoil.export.einvoice.tree import Tag, branch, empty, leaf, serialise
from counterfoil.standards.en16931 import CREDIT_TRANSFER, SPECIFICATION

_STANDARD = "urn:un:unece:uncefact:data:standard"
_NAMESPACES = {
    "rsm": f"{_STANDARD}:CrossIndustryInvoice:100",
    "ram": f"{_STANDARD}:ReusableAggregateBusinessInformationEntity:100",
    "udt": f"{_STANDARD}:UnqualifiedDataType:100",
}
_DELIVERY = "ram:ApplicableHeaderTradeDelivery"
_SUMMATION = "ram:SpecifiedTradeSettlementHeaderMonetarySummation"


def write_minimum(statement: Statement) -> bytes:
    sums, seller, buyer = statement.amounts.sums, statement.seller, statement.buyer
    country = branch("ram:PostalTradeAddress", leaf("ram:CountryID", seller.country))
    # This profile has no element for rounding or for a second tax, and no rule that the totals add up.
    summation = branch(
        _SUMMATION,
        leaf("ram:TaxBasisTotalAmount", None if sums.net is None else sums.net - sums.cess),
        _tax_total(statement, sums.tax + sums.cess),
        leaf("ram:GrandTotalAmount", None if sums.gross is None else cents(statement.invoice.totals.total)),
        leaf("ram:DuePayableAmount", sums.due),
    )
    trade = _trade(
        statement,
        [*_identity(seller), country, *_registrations(seller.vat_id, seller.tax_number)],
        _identity(buyer),
        [summation],
    )
    return _document(statement, "urn:factur-x.eu:1p0:minimum", [], trade)


def write_full(statement: Statement) -> bytes:
    amounts, seller, buyer = statement.amounts, statement.seller, statement.buyer
    settlement = [
        _payment_means(statement),
        *map(_tax_group, amounts.groups),
        *(_adjustment(each.is_charge, each.amount, each.reason, each.tax) for each in amounts.adjustments),
        branch(
            "ram:SpecifiedTradePaymentTerms",
            leaf("ram:Description", statement.invoice.payment.payment_terms),
            _date("ram:DueDateDateTime", statement.due),
        ),
        _summation(statement),
    ]
    trade = _trade(
        statement,
        [*_identity(seller), _address(seller), *_registrations(seller.vat_id, seller.tax_number)],
        [*_identity(buyer), _address(buyer), *_registrations(buyer.vat_id)],
        settlement,
        # The schema demands a delivery element, and this profile's rules forbid an empty one. A recipient
        # is named only when it is not the buyer, so the buyer's name says what silence would.
        recipient=buyer.name,
    )
    lines = [_line(number, line) for number, line in enumerate(amounts.lines, 1)]
    return _document(statement, SPECIFICATION, statement.notes, [*lines, *trade])


def _document(statement: Statement, profile: str, notes: list[str], trade: list[Tag | None]) -> bytes:
    context = "rsm:ExchangedDocumentContext/ram:GuidelineSpecifiedDocumentContextParameter"
    header = branch(
        "rsm:ExchangedDocument",
        leaf("ram:ID", statement.header.invoice_number),
        leaf("ram:TypeCode", statement.type_code),
        _date("ram:IssueDateTime", statement.issued),
        *(branch("ram:IncludedNote", leaf("ram:Content", note)) for note in notes),
    )
    parts = [
        branch(context, leaf("ram:ID", profile)),
        header,
        branch("rsm:SupplyChainTradeTransaction", *trade),
    ]
    return serialise("rsm:CrossIndustryInvoice", _NAMESPACES, parts)


def _trade(
    statement: Statement,
    seller: list[Tag | None],
    buyer: list[Tag | None],
    settlement: list[Tag | None],
    recipient: str = "",
) -> list[Tag | None]:
    order = leaf("ram:IssuerAssignedID", statement.header.purchase_order)
    currency = leaf("ram:InvoiceCurrencyCode", statement.currency)
    return [
        branch(
            "ram:ApplicableHeaderTradeAgreement",
            branch("ram:SellerTradeParty", *seller),
            branch("ram:BuyerTradeParty", *buyer),
            branch("ram:BuyerOrderReferencedDocument", order),
        ),
        branch(f"{_DELIVERY}/ram:ShipToTradeParty", leaf("ram:Name", recipient)) or empty(_DELIVERY),
        branch("ram:ApplicableHeaderTradeSettlement", currency, *settlement),
    ]


def _date(name: str, day: date | None) -> Tag | None:
    return branch(
        name, leaf("udt:DateTimeString", day.isoformat().replace("-", "") if day else "", format="102")
    )


def _identity(trader: Trader) -> list[Tag | None]:
    return [
        leaf("ram:Name", trader.name),
        branch("ram:SpecifiedLegalOrganization", leaf("ram:ID", trader.tax_number)),
    ]


def _address(trader: Trader) -> Tag | None:
    return branch(
        "ram:PostalTradeAddress",
        leaf("ram:PostcodeCode", trader.postcode),
        leaf("ram:LineOne", trader.street),
        leaf("ram:CityName", trader.city),
        leaf("ram:CountryID", trader.country),
        leaf("ram:CountrySubDivisionName", trader.state),
    )


def _registrations(vat_id: str, tax_number: str = "") -> list[Tag | None]:
    numbers = (leaf("ram:ID", vat_id, schemeID="VA"), leaf("ram:ID", tax_number, schemeID="FC"))
    return [branch("ram:SpecifiedTaxRegistration", number) for number in numbers]


def _line(number: int, line: NetLine) -> Tag | None:
    item = line.item
    product = branch(
        "ram:SpecifiedTradeProduct",
        leaf("ram:Name", item.description),
        *(
            branch(
                "ram:ApplicableProductCharacteristic", leaf("ram:Description", name), leaf("ram:Value", value)
            )
            for name, value in attributes_of(item)
        ),
        branch("ram:DesignatedProductClassification", leaf("ram:ClassCode", item.hsn_sac_code, listID="HS")),
    )
    is_charge = line.discount < 0
    settlement = branch(
        "ram:SpecifiedLineTradeSettlement",
        _tax("ram:ApplicableTradeTax", line.tax),
        _adjustment(is_charge, abs(line.discount), "Charges" if is_charge else "Discount"),
        branch("ram:SpecifiedTradeSettlementLineMonetarySummation", leaf("ram:LineTotalAmount", line.net)),
    )
    price = leaf("ram:ChargeAmount", line.price)
    return branch(
        "ram:IncludedSupplyChainTradeLineItem",
        branch("ram:AssociatedDocumentLineDocument", leaf("ram:LineID", str(number))),
        product,
        branch("ram:SpecifiedLineTradeAgreement/ram:NetPriceProductTradePrice", price),
        branch(
            "ram:SpecifiedLineTradeDelivery",
            leaf("ram:BilledQuantity", line.quantity, unitCode=unit_of(item)),
        ),
        settlement,
    )


def _tax(name: str, tax: Tax) -> Tag | None:
    rate = leaf("ram:RateApplicablePercent", rate_of(tax))
    return branch(name, leaf("ram:TypeCode", "VAT"), leaf("ram:CategoryCode", tax.category), rate)


def _tax_group(group: Group) -> Tag | None:
    return branch(
        "ram:ApplicableTradeTax",
        leaf("ram:CalculatedAmount", group.amount),
        leaf("ram:TypeCode", "VAT"),
        leaf("ram:ExemptionReason", reason_of(group)),
        leaf("ram:BasisAmount", group.basis),
        leaf("ram:CategoryCode", group.tax.category),
        leaf("ram:RateApplicablePercent", rate_of(group.tax)),
    )


def _adjustment(is_charge: bool, amount: Decimal, reason: str, tax: Tax | None = None) -> Tag | None:
    if not amount:
        return None
    return branch(
        "ram:SpecifiedTradeAllowanceCharge",
        branch("ram:ChargeIndicator", leaf("udt:Indicator", str(is_charge).lower())),
        leaf("ram:ActualAmount", amount),
        leaf("ram:Reason", reason),
        _tax("ram:CategoryTradeTax", tax) if tax else None,
    )


def _payment_means(statement: Statement) -> Tag | None:
    if not statement.account:
        return None
    account = leaf("ram:IBANID" if statement.iban else "ram:ProprietaryID", statement.account)
    return branch(
        "ram:SpecifiedTradeSettlementPaymentMeans",
        leaf("ram:TypeCode", CREDIT_TRANSFER),
        branch("ram:PayeePartyCreditorFinancialAccount", account),
        branch("ram:PayeeSpecifiedCreditorFinancialInstitution", leaf("ram:BICID", statement.bank)),
    )


def _tax_total(statement: Statement, tax: Decimal) -> Tag | None:
    is_known = tax or statement.amounts.sums.net is not None
    return leaf("ram:TaxTotalAmount", tax if is_known else None, currencyID=statement.currency)


def _summation(statement: Statement) -> Tag | None:
    amounts, sums = statement.amounts, statement.amounts.sums
    return branch(
        _SUMMATION,
        leaf("ram:LineTotalAmount", amounts.subtotal),
        leaf("ram:ChargeTotalAmount", amounts.adjusted_by(True) or None),
        leaf("ram:AllowanceTotalAmount", amounts.adjusted_by(False) or None),
        leaf("ram:TaxBasisTotalAmount", sums.net),
        _tax_total(statement, sums.tax),
        leaf("ram:RoundingAmount", sums.rounding or None),
        leaf("ram:GrandTotalAmount", sums.gross),
        leaf("ram:TotalPrepaidAmount", sums.prepaid or None),
        leaf("ram:DuePayableAmount", sums.due),
    )
