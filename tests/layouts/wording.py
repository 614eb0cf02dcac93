"""Labels as cramped forms and careless typists print them: a person still reads them, and a word list does not."""

import re

LABELS = frozenset(
    (
        *("number", "date", "due", "order", "customer", "bill_to", "ship_to", "subtotal", "discount"),
        *("freight", "net", "tax", "tax_total", "total", "payable", "prepaid", "cash", "change"),
    )
)
IN_ENGLISH = {
    "number": "Invoice no.",
    "date": "Date",
    "due": "Due date",
    "order": "Your order",
    "customer": "Customer no.",
    "bill_to": "Bill to",
    "ship_to": "Ship to",
    "net": "Net",
    "total": "Total",
    "payable": "Amount due",
    "c_description": "Description",
    "c_quantity": "Qty",
    "c_price": "Price",
}
_LONG_WORD = re.compile(r"[A-Za-zÀ-ž]{5,}")


def clipped(label):
    def clip(match):
        word = match[0]
        if len(word) < 7:
            return word[0] + re.sub("(?i)[aeiou]", "", word[1:])
        return word[: len(word) // 2 + 1] + "."

    return _LONG_WORD.sub(clip, label)


def misspelt(label):
    def drop(match):
        at = len(match[0]) // 2 + len(label) % 2
        return match[0][:at] + match[0][at + 1 :]

    return _LONG_WORD.sub(drop, label)
