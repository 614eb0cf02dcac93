"""What an amount's label says it is. A label that can be read in two ways gives both roles."""

from decimal import Decimal

from counterfoil.extraction.text.captions import Caption

Roles = frozenset[str]

TOTAL_ROLES = frozenset({"grand", "total", "due", "gross"})
NET_ROLES = frozenset({"taxable", "net", "subtotal"})
ADJUSTMENT_ROLES = frozenset({"discount", "charge"})

_NEVER = ("carried", "in_words", "saving", "contact", "iban", "registration", "page", "hsn")
_SUMS = ("total", "amount", "gross", "due", "net", "price")


def roles_of(caption: Caption, amount: Decimal) -> Roles:
    return frozenset(_roles(caption, amount).split())


def _roles(caption: Caption, amount: Decimal) -> str:
    has = caption.has
    if has(*_NEVER) or (has("tax_id") and not has("total")):
        return ""
    if has("change"):
        return "change"
    if has("tip"):
        return "tip total" if has("including") and has("total") else "tip"
    if has("previous"):
        return "previous"
    if has("withheld"):
        return "due" if has("including", "due") else "withheld"
    if has("rounding"):
        if abs(amount) < 1 or (abs(amount) < 5 and not has(*_SUMS)):
            return "rounding"
        return "rounding total" if not has(*_SUMS) else "total" if has("excluding") else "grand"
    counts = has("quantity", "number") and not has(
        "amount", "due", "tax", "invoice", "tender", "paid", "charge", "subtotal"
    )
    if has("terms") or counts:
        return ""
    if (has("discount") or (has("commission") and amount < 0)) and not has("tax"):
        if has("including", "excluding", "net") and has(*_SUMS):
            return "subtotal total" if has("including") else "subtotal"
        return "discount"
    if has("charge") and not (has("total") and has("including", "excluding")):
        return "tax charge" if has("tax") and not has("including", "excluding") else "charge"
    if has("tax"):
        return _roles_with_tax(caption)
    if has("due", "balance"):
        return "net due" if has("net") and not has("due") else "due"
    if has("tender"):
        return "tender total" if has("total") else "tender"
    if has("paid"):
        return "paid total" if has("total") else "paid"
    if has("taxable"):
        return "taxable"
    if has("net"):
        return "net"
    if has("subtotal"):
        return "subtotal"
    if has("gross"):
        return "gross subtotal" if not has("grand") else "grand"
    if has("total"):
        return "grand" if has("grand", "final", "invoice") else "total"
    if has("amount", "price") and has("final", "invoice"):
        return "grand"
    if has("fee"):
        return "fee"
    return "amount" if has("amount", "price") else "" if caption.senses - {"filler", "upon"} else "unnamed"


def _roles_with_tax(caption: Caption) -> str:
    has, place = caption.has, caption.place
    leads = 0 <= place(*_SUMS, "grand") < place("tax")
    if has("excluding"):
        return "taxable"
    if has("including"):
        if has("subtotal"):
            return "subtotal gross"
        # "Total includes tax 1.20" gives the tax, and "Total including tax 7.20" the total.
        if leads and has("contains"):
            return "tax amount"
        return "grand tax?" if leads else "tax gross" if has("total", "gross") else "tax"
    if has("taxable"):
        return "taxable tax?"
    if has("net", "gross"):
        return "tax? net" if has("net") else "tax? gross"
    if has("due") and leads:
        return "tax due"
    return "tax tax_total" if has("total") else "tax"
