"""Which GST taxes an invoice charges, and at what rates."""

import re
from collections.abc import Iterator
from decimal import Decimal

from counterfoil.standards import gst
from counterfoil.validation.facts import GST_TAXES, Facts, is_half_of_gst, parse_date, plain
from counterfoil.validation.rule import Finding, Rule, Test


def _charged(facts: Facts) -> Iterator[tuple[dict[str, str], list[str]]]:
    """For each line that shows GST, and for the totals: each tax's path, and the taxes above 0."""
    for line in facts.lines:
        if any(line.has(f"{tax}_rate") or line.has(f"{tax}_amount") for tax in GST_TAXES):
            paths = {tax: line.path(f"{tax}_amount") for tax in GST_TAXES}
            yield paths, [tax for tax in GST_TAXES if any(line.gst(tax))]
    paths = {tax: f"totals.{tax}" for tax in GST_TAXES}
    if any(map(facts.has, paths.values())):
        yield paths, [tax for tax in GST_TAXES if getattr(facts.totals, tax)]


def _named(taxes: list[str]) -> str:
    return (
        " and ".join(taxes).replace("cgst", "CGST").replace("sgst", "SGST").replace("igst", "IGST")
        or "no GST"
    )


def _tax_type(facts: Facts) -> Iterator[Finding]:
    invoice = facts.invoice
    seller = invoice.seller.state_code or invoice.seller.gstin[:2]
    place = gst.place_code(facts.header.place_of_supply)
    if not (place and seller in gst.STATES):
        return
    within = gst.same_state(seller, place)
    due = ["cgst", "sgst"] if within else ["igst"]
    # A supply to a special economic zone is inter-state wherever the zone lies.
    to_zone = re.search(r"\bSEZ\b", f"{invoice.buyer.name} {invoice.buyer.address} {invoice.notes}")
    supply = (
        f"within {gst.state_name(place)}"
        if within
        else f"from {gst.state_name(seller)} to {gst.state_name(place)}"
    )
    for paths, taxes in _charged(facts):
        passed = taxes in ([], due) or bool(to_zone and taxes == ["igst"])
        culprit = next(
            (tax for tax in (*taxes, *due) if (tax in taxes) != (tax in due) and not passed), due[0]
        )
        fault = f"does not fit a supply {supply}, which takes {_named(due)}, not {_named(taxes)}"
        yield Finding(paths[culprit], passed, _named(due), _named(taxes), fault)


def _igst_alone(facts: Facts) -> Iterator[Finding]:
    for paths, taxes in _charged(facts):
        passed = "igst" not in taxes or len(taxes) == 1
        fault = "is charged beside CGST or SGST"
        yield Finding(paths["igst"], passed, "IGST, or CGST and SGST", _named(taxes), fault)


def _equal_halves(facts: Facts) -> Iterator[Finding]:
    rated = [line for line in facts.lines if line.has("cgst_rate", "sgst_rate")]
    for line in rated:
        central, state = plain(line.item.cgst_rate), plain(line.item.sgst_rate)
        fault = f"is {state}%, but the CGST rate is {central}%"
        yield Finding(line.path("sgst_rate"), central == state, central, state, fault)
    # Equal rates on one taxable amount give equal taxes.
    if not rated and facts.has("totals.cgst", "totals.sgst"):
        central, state = facts.text("totals.cgst"), facts.text("totals.sgst")
        passed = facts.near(facts.totals.cgst, facts.totals.sgst)
        yield Finding("totals.sgst", passed, central, state, f"is {state}, but the CGST is {central}")


def _rates(facts: Facts) -> Iterator[tuple[str, Decimal]]:
    """Each whole GST rate, with the path of the figure that shows it."""
    for line in facts.lines:
        item = line.item
        if item.igst_rate:
            yield line.path("igst_rate"), item.igst_rate
        elif item.cgst_rate or item.sgst_rate:
            halves = (item.cgst_rate or item.sgst_rate) + (item.sgst_rate or item.cgst_rate)
            yield line.path("cgst_rate" if item.cgst_rate else "sgst_rate"), halves
        elif line.has("tax_rate"):
            yield line.path("tax_rate"), item.tax_rate
    for index, row in enumerate(facts.invoice.tax_breakdown):
        if row.rate and "GST" in row.name.upper():
            yield f"tax_breakdown[{index}].rate", row.rate * (2 if is_half_of_gst(row.name) else 1)


def _known_rate(facts: Facts) -> Iterator[Finding]:
    known = gst.known_rates(parse_date(facts.header.invoice_date))
    expected = "one of " + ", ".join(map(plain, sorted(known)))
    for path, rate in _rates(facts):
        fault = f"makes {plain(rate)}%, which is not a GST rate on the invoice date"
        yield Finding(path, rate in known, expected, plain(rate), fault)


def _state_name(party: str) -> Test:
    def test(facts: Facts) -> Iterator[Finding]:
        name, code = facts.text(f"{party}.state"), facts.text(f"{party}.state_code")
        if (named := gst.place_code(name)) and code in gst.STATES:
            fault = f"is {name}, but state code {code} is {gst.state_name(code)}"
            yield Finding(f"{party}.state", gst.same_state(named, code), gst.state_name(code), name, fault)

    return test


RULES = [
    Rule("Cross-field: Tax Type", "error", _tax_type, reconciles=True, gst=True),
    Rule("Logical: IGST Exclusive", "error", _igst_alone, reconciles=True, gst=True),
    Rule("Logical: CGST Equals SGST", "error", _equal_halves, gst=True),
    Rule("Logical: Known GST Rate", "warning", _known_rate, gst=True),
    Rule("Logical: Seller State Name", "warning", _state_name("seller"), gst=True),
    Rule("Logical: Buyer State Name", "warning", _state_name("buyer"), gst=True),
]
