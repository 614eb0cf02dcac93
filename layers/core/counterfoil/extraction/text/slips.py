"""Finds the label that OCR meant by a word that it garbled."""

from collections.abc import Iterable

# Letters that OCR takes for each other, in capitals or not, within a script or across two.
_SHAPES = str.maketrans("l" + "авекмнорстухі" + "πφγλ", "i" + "abekmhopctyxi" + "пфгл")
# Arabic letters that differ only in their dots.
_SHAPES |= str.maketrans("تثنيجخذزشضظغق", "ببببححدرسصطعف")
_RUN_TOGETHER = (("rn", "m"), ("vv", "w"))
# Letters that worn or dotted type makes alike.
_ALIKE = "oadcu ogq eco ea ef tif tr ij nmhw nua nr uvy vw hbk bd bp bs rp sz gy kx"
_ALIKE += " иhпйn лпд шщц гtr ьыb зэ σe δa λa ωo θo"
_NEAR = {(one, other) for group in _ALIKE.split() for one in group for other in group}
_SHORTEST_TO_EDIT = 5


def shape(word: str) -> str:
    for pair, letter in _RUN_TOGETHER:
        word = word.replace(pair, letter)
    return word.translate(_SHAPES)


class Slips:
    def __init__(self, labels: Iterable[str]) -> None:
        """Of labels that fit a word equally well, the earlier is taken."""
        self._labels: dict[str, str] = {}
        self._by_length: dict[int, list[str]] = {}
        for label in labels:
            self._labels.setdefault(shape(label), label)

    def meant_by(self, word: str) -> str:
        """The label, or "" if none is near enough."""
        seen = shape(word)
        if seen in self._labels or len(seen) < _SHORTEST_TO_EDIT - 1:
            return self._labels.get(seen, "")
        # Importing it takes longer than extracting a typed page, which never needs it.
        from rapidfuzz.distance import Levenshtein
        from rapidfuzz.process import extract

        most = 1 + (len(seen) > 8) + (len(seen) > 13)
        near = extract(seen, self._of_length(len(seen), most), scorer=Levenshtein.distance, score_cutoff=most)
        spare = {
            label: _allowance(label)
            - sum(_cost(e.tag, e.src_pos, e.dest_pos, label, seen) for e in Levenshtein.editops(label, seen))
            for label, _, _ in near
        }
        best = max(spare, key=spare.__getitem__, default="")
        return self._labels[best] if best and spare[best] >= 0 else ""

    def _of_length(self, length: int, slack: int) -> list[str]:
        if length not in self._by_length:
            self._by_length[length] = [label for label in self._labels if abs(len(label) - length) <= slack]
        return self._by_length[length]


def _allowance(label: str) -> float:
    """A short label has many ordinary words for neighbours, as price has prime. Total has next to none."""
    if label.startswith("tot") and len(label) >= _SHORTEST_TO_EDIT:
        return 1
    if label >= "\u3041":
        return 1 if len(label) > 4 else 0
    return 0 if len(label) < _SHORTEST_TO_EDIT else 0.5 if len(label) < 7 else 1 if len(label) < 12 else 2


def _cost(kind: str, at: int, seen_at: int, label: str, seen: str) -> float:
    """Half for what OCR often does: a like letter for another, or a thin stroke lost or added."""
    if kind == "replace":
        return 0.5 if (label[at], seen[seen_at]) in _NEAR else 1
    letter, inside = (label[at], 0 < at < len(label) - 1) if kind == "delete" else (seen[seen_at], True)
    return 0.5 if inside and len(label) > _SHORTEST_TO_EDIT and letter in "itr" else 1
