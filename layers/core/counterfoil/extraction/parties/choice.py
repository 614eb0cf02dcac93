"""Chooses the seller and the buyer together, by where each name stands and what the page says of it."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from itertools import product

from counterfoil.extraction.parties.mentions import Mention, find_mentions
from counterfoil.extraction.parties.zones import Zone
from counterfoil.extraction.text.document_text import DocumentText
from counterfoil.extraction.text.folding import squash
from counterfoil.extraction.text.layout import Row
from counterfoil.extraction.weighing import (
    UNSURE,
    Contender,
    Found,
    as_read,
    confidence_of,
    legibility,
    weigh,
)

_NO_SELLER = -2.0
"""Every invoice has a seller, so a weak name is likelier than none."""
_FINALISTS = 6
_SHARED = ("heads_buyer", "heads_seller", "heads_ship_to", "signs", "payee", "sender_line", "below_lines")


@dataclass(eq=False)
class PartyMentions:
    """The mentions of one name, the best for its role first."""

    mentions: list[Mention]
    name: Found


def _same(one: str, other: str, misread: bool = True) -> bool:
    short, long = sorted((one, other), key=len)
    if len(short) < 4:
        return short == long
    if long.startswith(short) or (len(short) > 6 and short in long):
        return True
    return misread and len(short) > 0.8 * len(long) and SequenceMatcher(None, short, long).ratio() > 0.88


def _domains(document: DocumentText, zones: Sequence[Zone]) -> set[str]:
    """The names in web and mail addresses, but for the buyer's."""
    buyers = {cell for zone in zones if zone.role != "seller" for cell in zone.cells}
    links = [t.text.lower() for t in document.tokens() if t.kind == "link" and t.cell not in buyers]
    hosts = [re.sub(r".*@|https?://|www\.", "", link).split("/")[0] for link in links]
    return {squash(label) for host in hosts for label in host.split(".")[:-1] if len(label) > 3}


def _spells_out(full: Mention, logo: Mention) -> bool:
    """Whether a scanned logo says in part, or badly, what plain type just below it says in full."""
    if not (
        logo.cell.scanned and 0 < full.cell.row.index - logo.cell.row.index < 3 and logo.cell.row.index < 4
    ):
        return False
    short, long = logo.name.key, full.name.key
    if logo.name.is_company or not 4 <= len(short) <= len(long) or weigh("name", full.name.signals) < -1:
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
    if not opposed and (_spells_out(one, other) or _spells_out(other, one)):
        return True
    in_full = opposed or (one.name.is_company and other.name.is_company)
    if in_full and abs(len(one.name.key) - len(other.name.key)) > 2:
        return False
    return _same(one.name.key, other.name.key, misread=legibility([*one.name.spans, *other.name.spans]) < 1)


def _groups(mentions: Sequence[Mention]) -> list[list[Mention]]:
    groups: list[list[Mention]] = []
    for mention in sorted(mentions, key=lambda mention: -weigh("name", mention.name.signals)):
        if group := next((group for group in groups if _one_party(group[0], mention)), None):
            group.append(mention)
        else:
            groups.append([mention])
    return groups


def _score(group: list[Mention], role: str, domains: set[str], is_receipt: bool) -> float:
    """The best mention's score, with what the name's other mentions add."""
    keys = {mention.name.key for mention in group}
    footers = [
        m for m in group if m.signals["below_lines"] and m.signals["registration_follows"] and not m.zone
    ]
    shared = {
        "on_receipt": is_receipt,
        "repeated": len({mention.cell.row for mention in group if not mention.zone or role == "buyer"}) > 1,
        "in_the_small_print": len(group) > 1 and any(mention.name.is_company for mention in footers),
        "owns_domain": any(
            _same(key, d) or (len(key) > 4 and d[:6] == key[:6]) for key in keys for d in domains
        ),
        **{f"elsewhere_{signal}": any(mention.signals[signal] for mention in group) for signal in _SHARED},
    }
    return max(mention.score(role, shared) for mention in group)


def _contender(group: list[Mention], role: str, score: float) -> Contender:
    name = _fullest(group, role).name
    return Contender(name.text, name.spans, score)


def _fullest(group: list[Mention], role: str) -> Mention:
    """The mention to quote: with its legal form, unless the page labels another."""
    mentions = sorted(group, key=lambda mention: -mention.score(role))
    formal = [m for m in mentions if m.name.is_company and not m.name.signals["prose"]]
    formal = formal or [m for m in mentions if _spells_out(m, mentions[0])]
    return mentions[0] if not formal or mentions[0].signals[f"heads_{role}"] else formal[0]


def _party(group: list[Mention], role: str, lead: float, contenders: Sequence[Contender]) -> PartyMentions:
    mentions = sorted(group, key=lambda mention: -mention.score(role))
    best = _fullest(group, role)
    confidence = confidence_of(lead)
    twice = sum(squash(m.name.text) == squash(best.name.text) for m in mentions) > 1
    if not twice:
        confidence = as_read(confidence, best.name.spans)
    if best.name.signals["prose"] >= 1 or best.name.signals["digits"] > 0.5:
        confidence = min(confidence, UNSURE)
    return PartyMentions(mentions, Found(best.name.text, confidence, best.name.spans, contenders=contenders))


def choose_parties(
    document: DocumentText, zones: Sequence[Zone], table_rows: Collection[Row], is_receipt: bool
) -> dict[str, PartyMentions]:
    top = min((row.index for row in table_rows), default=len(document.first_page))
    if document.is_narrow:  # a till names itself before anything else
        priced = (row.index for row in document.rows[4:top] if any(token.is_money for token in row.tokens))
        top = next(priced, top)
    groups = _groups(find_mentions(document, zones, table_rows, top))
    domains = _domains(document, zones)
    finalists = {}
    for role in ("seller", "buyer"):
        scored = [(_score(group, role, domains, is_receipt), index) for index, group in enumerate(groups)]
        finalists[role] = [
            *sorted(scored, reverse=True)[:_FINALISTS],
            (_NO_SELLER if role == "seller" else 0.0, -1),
        ]
    pairs = [
        (seller_score + buyer_score, seller, buyer)
        for (seller_score, seller), (buyer_score, buyer) in product(finalists["seller"], finalists["buyer"])
        if seller != buyer or seller < 0
    ]
    best = max(pairs)
    parties = {}
    for place, role in ((1, "seller"), (2, "buyer")):
        if (index := int(best[place])) >= 0:
            rival = max(pair[0] for pair in pairs if pair[place] != index)
            own = next(score for score, finalist in finalists[role] if finalist == index)
            weighed = [_contender(groups[each], role, score) for score, each in finalists[role] if each >= 0]
            parties[role] = _party(groups[index], role, min(own, best[0] - rival), weighed)
    return parties
