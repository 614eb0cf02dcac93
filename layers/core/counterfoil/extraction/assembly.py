"""Turns chosen fields into an `Extraction`, and back."""

from dataclasses import dataclass
from difflib import SequenceMatcher

from counterfoil.domain.invoice.catalogue import STANDARD
from counterfoil.domain.invoice.extraction import SURE, Evidence, Extraction, Rival
from counterfoil.domain.invoice.kinds import Value
from counterfoil.domain.invoice.paths import invoice_of
from counterfoil.extraction.text.folding import squash
from counterfoil.extraction.weighing import Fields, Found

_SAME_PROSE = 0.9
MOST_RIVALS = 3
_PLAUSIBLE = 0.003


@dataclass(frozen=True)
class Fact:
    """A field with its evidence, whichever source it came from."""

    value: Value
    confidence: float
    evidence: Evidence


Facts = dict[str, Fact]


def agree(path: str, one: Value, other: Value) -> bool:
    """Whether two values say the same, whatever their spacing, case and punctuation."""
    if not (isinstance(one, str) and isinstance(other, str)):
        return one == other
    one, other = squash(one), squash(other)
    if STANDARD[path].is_prose:
        return SequenceMatcher(None, one, other).ratio() >= _SAME_PROSE
    return one == other


def same_place(one: Fact, other: Fact) -> bool:
    a, b = one.evidence.box, other.evidence.box
    if not (a and b) or one.evidence.page != other.evidence.page:
        return False
    return min(a[2], b[2]) > max(a[0], b[0]) and min(a[3], b[3]) > max(a[1], b[1])


def evidence_of(found: Found) -> Evidence:
    if not found.spans:
        return Evidence(note=found.note)
    page = found.spans[0].row.page
    words = [word for span in found.spans if span.row.page is page for word in span.words]
    lefts, tops, rights, bottoms = zip(*(word.box for word in words), strict=True)
    return Evidence(
        page=page.index,
        box=(min(lefts), min(tops), max(rights), max(bottoms)),
        token_ids=list(dict.fromkeys(word.id for span in found.spans for word in span.words)),
        text=" ".join(span.text for span in found.spans),
        note=found.note,
    )


def facts_from(fields: Fields) -> Facts:
    facts = {path: Fact(f.value, round(f.confidence, 3), evidence_of(f)) for path, f in fields.items()}
    for path, found in fields.items():
        if facts[path].confidence < SURE:
            facts[path].evidence.rivals = _rivals(found)
    return facts


def _rivals(found: Found) -> list[Rival]:
    rivals: dict[Value, Rival] = {}
    for each in found.contenders:
        if each.chance > _PLAUSIBLE and not same_value(each.value, found.value):
            rival = evidence_of(Found(each.value, 0, each.spans)).as_rival(each.value)
            rivals.setdefault(each.value, rival)
    return list(rivals.values())[:MOST_RIVALS]


def same_value(one: Value | None, other: Value) -> bool:
    return squash(one) == squash(other) if isinstance(one, str) and isinstance(other, str) else one == other


def facts_of(extraction: Extraction) -> Facts:
    return {
        path: Fact(value, extraction.confidence.get(path, 0.0), extraction.evidence.get(path, Evidence()))
        for path, value in extraction.values().items()
        if value is not None
    }


def assemble(facts: Facts) -> Extraction:
    return Extraction(
        invoice=invoice_of({path: fact.value for path, fact in facts.items()}),
        confidence={path: fact.confidence for path, fact in facts.items()},
        evidence={path: fact.evidence for path, fact in facts.items()},
    )
