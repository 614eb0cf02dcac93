"""Cuts the text that could be a party's name out of a page's cells."""

import re
from collections.abc import Iterator

from counterfoil.extraction.finders.countries import is_a_place
from counterfoil.extraction.parties.addresses import PHONE, looks_like_address
from counterfoil.extraction.parties.legal_forms import legal_forms
from counterfoil.extraction.parties.name import Name, describe
from counterfoil.extraction.parties.zones import heading_in
from counterfoil.extraction.text.document_text import DocumentText, beside
from counterfoil.extraction.text.layout import Cell, Span, Token
from counterfoil.extraction.text.lexicon import NO_SENSE, Senses

_ALSO_TRUE_OF_NAMES = ("address", "street", "digits", "greeting", "bank", "label_words", "lower_case")
_MOST_LINES = 3
_HEAD = 6
_LATIN, _OTHER = "[A-Za-z][ -\u024f]+(?<! )", "[\u0370-\uffff][ \u0370-\uffff]+(?<! )"
_TWO_SCRIPTS = re.compile(f"({_LATIN}) ?({_OTHER})|({_OTHER}) ?({_LATIN})")
_INTRODUCES = frozenset({"for", "payee", "attention", "name", "from", "to"})
# Decoration, or the number of a branch.
_PREFIX = re.compile(r"(?:(?![=+<@]\w|& \w)[\W_])*(?:0\d{5,} )?")
_SEPARATOR = re.compile(
    r" [-–—|•·●*/] |[|•·●]|, (?=\S)| \(?(?:[A-Z]{0,2}\d{5,}|(?i:co\.? ?(?:no|reg)))|\(\d{5}| ?# ?\d"
)


def _start(cell: Cell) -> tuple[int, Senses]:
    """Where a name would begin, after any words that introduce it."""
    start, senses = 0, NO_SENSE
    if heading := heading_in(cell):
        start = heading[1]
    for token in cell.tokens:
        if token.start < start:
            continue
        closed = bool(re.match(r"\.? ?:", cell.text[token.end :]))
        leads = not cell.text[start : token.start].strip(" :.-*(")
        signs = "for" in token.senses and (cell.row.y > cell.row.page.height / 2 or cell.row.page.index > 0)
        says_so = signs or "attention" in token.senses or (token.senses & _INTRODUCES and closed)
        labels_a_name = (
            "name" in token.senses and closed and not cell.senses & {"contact", "staff", "bank", "state"}
        )
        if token.senses & {"payee", "welcome"} or (leads and says_so) or (labels_a_name and token.end < 24):
            start, senses = token.end, senses | token.senses
    prefix = _PREFIX.match(cell.text, start)
    return prefix.end() if prefix else start, senses


def _ends_a_name(token: Token) -> bool:
    numbered = re.match(r"(?i)[ .:#]*(?:n[or]\b[ .:]*)?[+(]?\d", token.cell.text[token.end :])
    return bool(
        token.kind in ("link", "date")
        or token.senses & {"tax_id", "registration", "after_name"}
        or (numbered and token.senses & {"contact", "outlet"})
    )


def _name_in(cell: Cell) -> Name | None:
    start, senses = _start(cell)
    tokens = [token for token in cell.tokens if token.start >= start]
    forms = legal_forms(tokens)
    end = len(cell.text)
    for cut in _SEPARATOR.finditer(cell.text, start + 2):
        lists_partners = cut[0] == ", " and re.match(
            r"[^\d,]*(?:, [^\d,]*)?(?:&| and )", cell.text[cut.end() :]
        )
        goes_on = (
            forms
            and forms[0].start >= cut.end()
            and re.fullmatch(r"(?:[^\W\d]+ ){0,2}", cell.text[cut.end() : forms[0].start])
        )
        if not lists_partners and not goes_on and not any(0 <= form.start - cut.end() <= 1 for form in forms):
            end = cut.start()
            break
    for token in tokens[1:]:
        if _ends_a_name(token):
            end = min(end, token.start)
    if (phone := PHONE.search(cell.text, start + 2)) and sum(map(str.isdigit, phone[0])) > 6:
        end = min(end, phone.start())
    forms = [form for form in forms if form.end <= end]
    if (
        forms
        and forms[0] is not tokens[0]
        and re.search(r"\d|\w+ \w+ \w+|^\.? (?!de$)[a-z]", cell.text[forms[-1].end : end])
    ):
        end = forms[-1].end + cell.text[forms[-1].end :].startswith(".")
    end = start + len(cell.text[start:end].rstrip(' ,:;*("!-®™©'))
    if sum(map(str.isalpha, cell.text[start:end])) < 2:
        return None
    left = beside(cell, -1)
    if not senses and left and left.tokens and all(token.senses for token in left.tokens):
        senses = left.senses & {"payee", "name", "attention", "bank", "staff"}
    return Name([Span(cell, start, end)], senses)


def _runs_on(upper: Name, lower: Name, large: bool) -> bool:
    """Whether one name is wrapped over two lines."""
    above, below = upper.spans[-1], lower.spans[0]
    if above.end < len(above.cell.text) - 1 or below.start or lower.introduced_by:
        return False
    complete = legal_forms(upper.tokens) and not upper.text.endswith(("&", " de"))
    if not 0.75 < above.cell.height / below.cell.height < 1.33 or complete:
        return False
    if upper.signals["label_words"] > 0.4 or upper.signals["address"] or lower.signals["address"]:
        return False
    if "outlet" in lower.tokens[0].senses and any(map(str.isdigit, below.cell.text)):  # "Store #511"
        return False
    continues = lower.text.startswith("& ") and above.row.index < 3
    if (
        continues
        or upper.text.endswith(("&", " and", " AND", " de"))
        or (lower.text.startswith(("&", "(")) and legal_forms(lower.tokens))
    ):
        return True
    generic = all(
        token.kind == "word" and (token.senses & {"legal_form", "trade"} or len(token.text) < 3)
        for token in lower.tokens
    )
    same_case = upper.text.isupper() == lower.text.isupper()
    # On a till roll a long name wraps because it must, and its end alone is little more than a legal form.
    stump = len(lower.tokens) - len(legal_forms(lower.tokens)) <= 1 and lower.is_company
    wraps = (
        stump
        and same_case
        and len(upper.text) > len(lower.text)
        and 0.9 < above.cell.height / below.cell.height < 1.1
    )
    # Two lines of one large type are one heading. A brand over its company's name is set larger.
    as_one = not above.cell.scanned and above.cell.height == below.cell.height and large and lower.is_company
    return bool(wraps or as_one) or (generic and (same_case or bool(legal_forms(lower.tokens))))


def _one_heading(document: DocumentText, first: Name, second: Name) -> bool:
    """Whether a till has set one name in two pieces of large type, or under its trade."""
    one, other = first.spans[-1], second.spans[0]
    whole = all(span.text == span.cell.text for span in (one, other))
    if not (document.is_narrow and whole and one.row.index < 4) or first.is_company or second.is_company:
        return False
    odd = ("address", "street", "digits", "greeting", "is_a_label", "garbled")
    if any(name.signals[s] or name.signals["prose"] > 0.5 for name in (first, second) for s in odd):
        return False
    large = min(document.prominence(one.cell), document.prominence(other.cell)) > 0.5
    alike = 0.85 < one.cell.height / other.cell.height < 1.18 and one.text.isupper() == other.text.isupper()
    huge = alike and min(one.cell.height, other.cell.height) > 2 * document.text_height
    if not huge and (second.signals["label_words"] > 0.4 or is_a_place(document, second.text)):
        return False
    if large and all("trade" in token.senses for token in second.tokens):
        return True
    if all("trade" in token.senses for token in first.tokens):
        return True
    short = len(one.words) + len(other.words) <= 3 or one.row is other.row
    return large and alike and short and first.key != second.key


def _rest_of(document: DocumentText, name: Name, names: dict[Cell, Name]) -> Name | None:
    cell = name.spans[-1].cell
    right, below = beside(cell, 1), document.neighbour(cell, 1, reach=2.2)
    near = right and right.left - cell.right < 3 * cell.height
    if right and near and right in names and _one_heading(document, name, names[right]):
        return names[right]
    lower = names.get(below) if below else None
    large = document.prominence(cell) > 0.3
    return lower if lower and (_runs_on(name, lower, large) or _one_heading(document, name, lower)) else None


def find_names(document: DocumentText, cells: list[Cell]) -> Iterator[Name]:
    names = {cell: describe(name) for cell in cells if (name := _name_in(cell))}
    joined = set()
    for cell, name in names.items():
        if cell in joined:
            continue
        above = document.neighbour(cell, -1, reach=1.8)
        if (
            above
            and above.tokens
            and above.tokens[-1].senses & {"welcome", "payee"}
            and not name.introduced_by
        ):
            name.introduced_by = above.tokens[-1].senses
        pieces = [name]
        while len(name.spans) < _MOST_LINES and (rest := _rest_of(document, name, names)):
            joined.add(rest.spans[0].cell)
            pieces.append(rest)
            name = describe(Name([*name.spans, *rest.spans], name.introduced_by))
        if _opens_an_address_block(document, name):
            name.signals |= {signal: name.signals[signal] * 0.3 for signal in _ALSO_TRUE_OF_NAMES}
        yield name
        if cell.row.index < _HEAD or name.is_company:
            for cut, spans in _other_cuts(document, name, pieces, names):
                variant = describe(Name(spans, name.introduced_by, variant_of=name))
                variant.signals[f"cut:{cut}"] = 1
                yield variant


def _other_cuts(
    document: DocumentText, name: Name, pieces: list[Name], names: dict[Cell, Name]
) -> Iterator[tuple[str, list[Span]]]:
    """Where a name begins and ends is often a close call, so the ranker is given the choice."""
    first, last = name.spans[0], name.spans[-1]
    if len(pieces) > 1:
        yield from (("first_line", pieces[0].spans), ("last_line", pieces[-1].spans))
    if len(name.spans) == 1 and (scripts := _TWO_SCRIPTS.fullmatch(first.text)):
        for start, end in (scripts.span(part) for part in range(1, 5) if scripts[part]):
            yield "one_script", [Span(first.cell, first.start + start, first.start + end)]
    if name.oddities >= 1:
        return
    end = len(last.cell.text.rstrip(" ,:;*!-"))
    if 2 < end - last.end < 25 and last.cell.text[last.end] != ",":
        yield "whole_line", [*name.spans[:-1], Span(last.cell, last.start, end)]
    right = beside(last.cell, 1)
    near = right if right and right.left - last.cell.right < 3 * last.cell.height else None
    for cut, cell in (("with_next_cell", near), ("with_next_line", document.neighbour(first.cell, 1, 2.2))):
        rest = names.get(cell) if cell and len(pieces) == 1 and not name.is_company else None
        if (
            rest
            and rest.oddities < 1
            and not (rest.introduced_by or rest.text[0].islower() or name.key in rest.key)
        ):
            yield "with_its_trade" if rest.is_only_a_trade else cut, [*name.spans, *rest.spans]


def _opens_an_address_block(document: DocumentText, name: Name) -> bool:
    """What stands alone above a street and a town is a name, even if it reads like something else."""
    first, last = name.spans[0], name.spans[-1]
    above, street = document.neighbour(first.cell, -1, reach=1.9), document.neighbour(last.cell, 1, reach=1.9)
    town = document.neighbour(street, 1, reach=1.9) if street else None
    if (
        not (street and town)
        or (above and not heading_in(above))
        or "," in first.cell.text
        or last.end < len(last.cell.text)
    ):
        return False
    is_part_of_it = bool(first.cell.senses & {"premises", "street"} and name.signals["digits"])
    addressed = (
        "street" in street.senses and looks_like_address(street.span) and looks_like_address(town.span)
    )
    return addressed and not is_part_of_it and name.signals["label_words"] < 1
