"""Merges two independent readings of one invoice, and records where each field came from."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from counterfoil.domain.documents.page import Box, Page
from counterfoil.domain.invoice.extraction import SURE, Evidence, Provenance, Rival
from counterfoil.extraction.assembly import MOST_RIVALS, Fact, Facts, agree, same_place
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

    def under(place: Evidence | Rival) -> dict[str, list[str]]:
        box, page = place.box, place.page
        on_page = words[page] if page is not None else []
        return {"token_ids": [word.id for word in on_page if box and _inside(word.box, box)]}

    for path, fact in facts.items():
        rivals = [rival.model_copy(update=under(rival)) for rival in fact.evidence.rivals]
        evidence = fact.evidence.model_copy(update={**under(fact.evidence), "rivals": rivals})
        moved[path] = replace(fact, evidence=evidence)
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
    rivals = [other.evidence.as_rival(other.value)]
    rivals += [rival for rival in kept.evidence.rivals if rival.value != rivals[0].value]
    evidence = kept.evidence.model_copy(update={"note": note, "rivals": rivals[:MOST_RIVALS]})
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
