"""Chooses the seller and the buyer together, by where each name stands and what the page says of it."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from difflib import SequenceMatcher

from counterfoil.extraction.parties.mentions import Mention, find_mentions
from counterfoil.extraction.parties.sameness import by_party, same_name, spells_out
from counterfoil.extraction.parties.zones import Zone
from counterfoil.extraction.ranking import Ranker, Ranking
from counterfoil.extraction.signals import of_reading, scaled
from counterfoil.extraction.text.document_text import DocumentText
from counterfoil.extraction.text.folding import squash
from counterfoil.extraction.text.layout import Row, Token
from counterfoil.extraction.weighing import Candidate, Found, Signals, legibility

_SHARED = ("heads_buyer", "heads_seller", "heads_ship_to", "signs", "payee", "sender_line", "below_lines")
_MOST_DOMAINS, _FROM_A_DOMAIN = 5, "From the web address."
_SAME_SPELLING, _LEAST_CHANCE = 0.9, 0.001


@dataclass(eq=False)
class PartyMentions:
    """The mentions of one name, the best for its role first."""

    mentions: list[Mention]
    name: Found


@dataclass(eq=False, kw_only=True)
class _Named(Candidate):
    party: list[Mention]
    mention: Mention | None = None


def _domains(document: DocumentText, zones: Sequence[Zone]) -> dict[str, Token]:
    """The names in web and mail addresses, but for the buyer's."""
    buyers = {cell for zone in zones if zone.role != "seller" for cell in zone.cells}
    links = [token for token in document.tokens() if token.kind == "link" and token.cell not in buyers]
    return {
        label: link
        for link in links
        for label in re.sub(r".*@|https?://|www\.", "", link.text.lower()).split("/")[0].split(".")[:-1]
        if len(label) > 3
    }


def _of_the_party(party: list[Mention], domains: Collection[str]) -> Signals:
    """What all the mentions of a name say together."""
    whole = [mention for mention in party if not mention.name.variant_of]
    keys = {mention.name.key for mention in party}
    footers = [m for m in whole if m.signals["below_lines"] and m.signals["registration_follows"]]
    return {
        "mentioned_again": len({mention.cell.row for mention in whole}) > 1,
        "mentioned_again_unheaded": len({mention.cell.row for mention in whole if not mention.zone}) > 1,
        "in_the_small_print": len(whole) > 1 and any(m.name.is_company and not m.zone for m in footers),
        "a_company": any(mention.name.is_company for mention in whole),
        "owns_domain": any(
            same_name(key, d) or (len(key) > 4 and d[:6] == key[:6]) for key in keys for d in domains
        ),
        **{f"elsewhere_{signal}": any(mention.signals[signal] for mention in whole) for signal in _SHARED},
    }


def _candidates(document: DocumentText, parties: list[list[Mention]], zones: Sequence[Zone]) -> list[_Named]:
    links = _domains(document, zones)
    domains = {squash(label) for label in links}
    text = squash(" ".join(row.text for row in document.rows[:300]))
    plain = [mention for party in parties for mention in party if mention.name.is_plain]
    headed = {role: {m for m in plain if m.signals[role]} for role in ("heads_seller", "heads_buyer")}
    candidates = []
    for party in parties:
        shared = {
            **_of_the_party(party, domains),
            **{f"another_{role}": bool(own) and not own & {*party} for role, own in headed.items()},
        }
        for mention in party:
            name = mention.name
            times = text.count(name.key) if len(name.key) > 3 else 1
            others = [
                other for other in party if other.cell is not mention.cell and not other.name.variant_of
            ]
            own = {
                "repeated": times > 1,
                "times_printed": scaled(times - 1, 5),
                "is_its_domain": name.key in domains,
                "spelled_out_elsewhere": any(spells_out(other, mention) for other in others),
                "fuller_elsewhere": any(len(other.name.key) > len(name.key) for other in others),
                "clearer_elsewhere": any(o.signals["smudged"] < mention.signals["smudged"] for o in others),
            }
            signals = {**mention.signals, **shared, **own}
            candidates.append(_Named(name.text, name.spans, signals, party=party, mention=mention))
    return [*candidates, *(_from_domains(links, candidates) if document.is_narrow else ())]


def _from_domains(links: dict[str, Token], names: Sequence[_Named]) -> Iterator[_Named]:
    """A shop whose name is in a logo that OCR misread, or could not read, may still print its web address."""
    for label, link in list(links.items())[:_MOST_DOMAINS]:
        keys = {n: n.mention.name.key for n in names if n.mention and n.spans[0].row is not link.row}
        misread = next((name for name, key in keys.items() if _one_letter_apart(key, label)), None)
        is_a_site = re.match(rf"(?i)(https?://)?(www\.)?{re.escape(label)}\.[a-z]{{2,3}}\b", link.text)
        if misread and label not in keys.values() and legibility(misread.spans) < legibility([link]):
            mended = {**of_reading([link]), "respelled": 1, "digit_within": 0, "is_its_domain": 1}
            yield _Named(label, [link], {**misread.signals, **mended}, _FROM_A_DOMAIN, party=misread.party)
        elif is_a_site and not any(name.signals["owns_domain"] for name in keys):
            yield _Named(label, [link], {"a_domain": 1, **of_reading([link])}, _FROM_A_DOMAIN, party=[])


def _one_letter_apart(one: str, other: str) -> bool:
    return len(one) == len(other) and sum(map(str.__ne__, one, other)) == 1


def _apart_from(ranking: Ranking[_Named], other: Ranking[_Named]) -> Ranking[_Named]:
    """No party is both seller and buyer, so each is as likely in one role as it is not in the other."""

    def free(candidate: _Named) -> float:
        taken = sum(chance for rival, chance in other.candidates if rival.party is candidate.party)
        return max(_LEAST_CHANCE, 1 - taken)

    weighed = [(candidate, chance * free(candidate)) for candidate, chance in ranking.candidates]
    whole = 1 - sum(chance for _, chance in ranking.candidates) + sum(chance for _, chance in weighed)
    weighed.sort(key=lambda entry: -entry[1])
    return Ranking([(candidate, chance / whole) for candidate, chance in weighed], ranking.absent / whole)


def _says_the_same(other: _Named, best: _Named) -> bool:
    if other.mention and best.mention:  # a brand is no rival to the company that bears its name
        short, full = other.mention.name, best.mention.name
        if short.key == full.key or (full.is_company and full.key.startswith(short.key)):
            return True
    return SequenceMatcher(None, squash(str(other.value)), squash(str(best.value))).ratio() >= _SAME_SPELLING


def _party(ranking: Ranking[_Named], role: str) -> PartyMentions | None:
    if not (found := ranking.best(squash)):
        return None
    best, _ = ranking.by_value(squash)[0]
    own = {each: chance for each, chance in ranking.candidates if each.party is best.party}
    mentions = list(dict.fromkeys([*(each.mention for each in own if each.mention), *best.party]))
    spellings = [squash(mention.name.text) for mention in mentions if not mention.name.variant_of]
    support = {
        **{name: best.signals.get(name, 0) for name in ("legal_form", "owns_domain", "large", "one_word")},
        "repeated": spellings.count(squash(str(best.value))) > 1,
        "echoed": best.signals.get("repeated", 0),
        "same_party": sum(own.values()),
    }
    chance = sum(chance for each, chance in own.items() if _says_the_same(each, best))
    found = replace(found, confidence=chance, support=support)
    # The name is quoted with its legal form, unless the page labels it without.
    if best.mention and not (best.mention.name.is_company or best.signals[f"heads_{role}"]):
        formal = (m.name for m in mentions if m.name.is_company and m.name.key == best.mention.name.key)
        if name := next(formal, None):
            found = replace(found, value=name.text, spans=name.spans)
    return PartyMentions(mentions, found)


def choose_parties(
    document: DocumentText, ranker: Ranker, zones: Sequence[Zone], table_rows: Collection[Row]
) -> dict[str, PartyMentions]:
    top = min((row.index for row in table_rows), default=len(document.first_page))
    if document.is_narrow:  # a till names itself before anything else
        priced = (row.index for row in document.rows[4:top] if any(token.is_money for token in row.tokens))
        top = next(priced, top)
    candidates = _candidates(document, by_party(find_mentions(document, zones, table_rows, top)), zones)
    sellers, buyers = (ranker.rank(f"{role}.name", candidates) for role in ("seller", "buyer"))
    seller = _party(_apart_from(sellers, buyers), "seller")
    buyers = _apart_from(buyers, sellers)
    if seller:
        taken = {mention.cell for mention in seller.mentions} | {span.cell for span in seller.name.spans}
        buyers.candidates = [(each, p) for each, p in buyers.candidates if each.spans[0].cell not in taken]
    return {role: party for role, party in (("seller", seller), ("buyer", _party(buyers, "buyer"))) if party}
