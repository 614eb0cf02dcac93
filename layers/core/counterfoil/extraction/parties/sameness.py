"""Which mentions are of one party, though spelled in more than one way."""

from collections.abc import Sequence
from difflib import SequenceMatcher

from counterfoil.extraction.parties.mentions import Mention
from counterfoil.extraction.weighing import legibility


def same_name(one: str, other: str, misread: bool = True) -> bool:
    short, long = sorted((one, other), key=len)
    if len(short) < 4:
        return short == long
    if long.startswith(short) or (len(short) > 6 and short in long):
        return True
    return misread and len(short) > 0.8 * len(long) and SequenceMatcher(None, short, long).ratio() > 0.88


def spells_out(full: Mention, logo: Mention) -> bool:
    """Whether a scanned logo says in part, or badly, what plain type just below it says in full."""
    if not (
        logo.cell.scanned and 0 < full.cell.row.index - logo.cell.row.index < 3 and logo.cell.row.index < 4
    ):
        return False
    short, long = logo.name.key, full.name.key
    if logo.name.is_company or not 4 <= len(short) <= len(long) or not full.name.is_plain:
        return False
    if logo.cell.height < 1.3 * full.cell.height:
        return short in long and short != long and len(logo.name.tokens) == 1
    return sum(run.size for run in SequenceMatcher(None, short, long).get_matching_blocks()) >= 0.8 * len(
        short
    )


def _one_party(one: Mention, other: Mention) -> bool:
    """Sister companies share the start of their names, so two full names must match in full."""
    roles = {mention.zone.role if mention.zone else "" for mention in (one, other)}
    opposed = "buyer" in roles and bool(roles & {"seller", ""})
    if not opposed and (spells_out(one, other) or spells_out(other, one)):
        return True
    in_full = opposed or (one.name.is_company and other.name.is_company)
    if in_full and abs(len(one.name.key) - len(other.name.key)) > 2:
        return False
    return same_name(
        one.name.key, other.name.key, misread=legibility([*one.name.spans, *other.name.spans]) < 1
    )


def by_party(mentions: Sequence[Mention]) -> list[list[Mention]]:
    """Another cut of a name is of the same party as the name."""
    groups: list[list[Mention]] = []
    for mention in sorted(mentions, key=lambda m: (bool(m.name.variant_of), m.name.oddities)):
        if whole := mention.name.variant_of:
            group = next((group for group in groups if any(m.name is whole for m in group)), None)
        else:
            group = next((group for group in groups if _one_party(group[0], mention)), None)
        if group:
            group.append(mention)
        else:
            groups.append([mention])
    return groups
