"""A case is a page's body, then `--`, then its lines: part of the description, quantity (0 if unknown), amount."""

from decimal import Decimal

from tests.extraction.typed import read


def compare(frame, case, reader):
    body, lines = case.split("\n--\n")
    want = [line.split("|") for line in lines.split("\n")]
    got = read(frame.format(body), reader=reader).invoice.filled().line_items
    names = [name for name, _, _ in want] + [""] * len(got)
    assert [
        (
            name if name and name in line.description else line.description,
            line.quantity,
            line.taxable_amount or line.total,
        )
        for line, name in zip(got, names, strict=False)
    ] == [(name, Decimal(quantity), Decimal(amount)) for name, quantity, amount in want]
