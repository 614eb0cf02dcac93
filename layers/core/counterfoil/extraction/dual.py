"""Merges two independent readings of one invoice, and records where each field came from."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from counterfoil.domain.documents.page import Box, Page
from counterfoil.domain.invoice.extraction import SURE, Provenance
from counterfoil.extraction.assembly import Fact, Facts, agree, same_place
from counterfoil.extraction.weighing import UNSURE
from counterfoil.standards import gst
from counterfoil.standards.identifiers import is_bic, is_iban, is_vat_id

_DISPUTED = 0.6
_A_GUESS = 0.6
_LISTS = ("line_items[", "tax_breakdown[")
_FORMATS: dict[str, Callable[[str], object]] = {
    "gstin": gst.is_gstin,
    "pan": gst.PAN.fullmatch,
    "irn": gst.IRN.fullmatch,
    "ifsc_code": gst.IFSC.fullmatch,
    "iban": is_iban,
    "bic": is_bic,
    "tax_id": is_vat_id,
}

Merged = dict[str, tuple[Fact, Provenance]]


def on_served_words(facts: Facts, pages: Sequence[Page]) -> Facts:
    """A second reading's facts, pointing at the first reading's words: those are the ones that users see."""
    words = {page.index: page.words for page in pages}
    moved = {}
    for path, fact in facts.items():
        box, page = fact.evidence.box, fact.evidence.page
        under = (
            [word.id for word in words[page] if _inside(word.box, box)] if box and page is not None else []
        )
        moved[path] = replace(fact, evidence=fact.evidence.model_copy(update={"token_ids": under}))
    return moved


def _inside(word: Box, box: Box) -> bool:
    return min(word[2], box[2]) > max(word[0], box[0]) + 2 and box[1] <= (word[1] + word[3]) / 2 <= box[3]


def merge_readings(first: Facts, second: Facts) -> tuple[Facts, dict[str, Provenance]]:
    merged: Merged = {}
    for path in first | second:
        if not path.startswith(_LISTS):
            merged[path] = _merge(path, first.get(path), second.get(path))
    for prefix in _LISTS:
        one, other = ({p: f for p, f in facts.items() if p.startswith(prefix)} for facts in (first, second))
        merged |= _merge_rows(one, other)
    return {p: fact for p, (fact, _) in merged.items()}, {p: source for p, (_, source) in merged.items()}


def _merge(path: str, first: Fact | None, second: Fact | None) -> tuple[Fact, Provenance]:
    if first is None:
        assert second
        return replace(second, confidence=min(second.confidence, 0.85)), "secondary"
    if second is None:
        return first, "primary"
    if agree(path, first.value, second.value):
        # Both readings go through one chooser, so agreement vouches for the letters and not for the choice.
        return replace(first, confidence=max(first.confidence, second.confidence)), "agree"
    if fits := _FORMATS.get(path.rpartition(".")[2]):
        valid = bool(fits(str(first.value))), bool(fits(str(second.value)))
        if valid[0] != valid[1]:
            return (first, "primary_format") if valid[0] else (second, "secondary_format")
    a_guess = second.confidence < min(_A_GUESS, first.confidence) and not same_place(first, second)
    if a_guess or (first.confidence >= SURE and second.confidence < UNSURE):
        return first, "primary"
    kept, other = (second, first) if second.confidence > first.confidence + 0.2 else (first, second)
    note = f"{kept.evidence.note} The other reading gave {other.value}.".strip()
    evidence = kept.evidence.model_copy(update={"note": note})
    return Fact(kept.value, min(kept.confidence, _DISPUTED), evidence), "disagreement"


def _merge_rows(first: Facts, second: Facts) -> Merged:
    """Rows are never mixed: the table of the surer reading is kept, and the other is compared with it."""

    def sureness(facts: Facts) -> float:
        return sum(fact.confidence for fact in facts.values()) / len(facts) if facts else 0.0

    def rows(facts: Facts) -> int:
        return len({path.partition(".")[0] for path in facts})

    if sureness(second) > sureness(first) + 0.1:
        return {
            path: (
                fact,
                "agree" if path in first and agree(path, first[path].value, fact.value) else "secondary",
            )
            for path, fact in second.items()
        }
    comparable = second if rows(first) == rows(second) else {}
    merged = {path: _merge(path, fact, comparable.get(path)) for path, fact in first.items()}
    return {
        path: (
            fact if fact.value == first[path].value else replace(first[path], confidence=fact.confidence),
            source,
        )
        for path, (fact, source) in merged.items()
    }
