"""Learned sellers, and the clues by which they are found without a scan."""

from counterfoil.domain.access.tenant import TenantScope
from counterfoil.domain.paging import Slice, Window
from counterfoil.domain.suppliers.lessons import LearnedSeller, SellerIds
from counterfoil.store.change import Change
from counterfoil.store.items import Key, decode, partition
from counterfoil.store.listing import Entry, Listing, Selection, page, relist
from counterfoil.store.table import Table

MAX_SELLERS_OF_A_CLUE = 5
MAX_CLUES = 30


def _key(scope: TenantScope, seller_id: str) -> Key:
    return Key(partition(scope, "lessons"), f"seller#{seller_id}")


def _clue_key(scope: TenantScope, clue: str) -> Key:
    return Key(partition(scope, "lessons"), f"clue#{clue}")


def _listing(scope: TenantScope) -> Listing:
    return Listing(partition(scope, "list", "lessons"))


class Lessons:
    def __init__(self, table: Table) -> None:
        self._table = table

    def get_many(self, scope: TenantScope, ids: list[str]) -> list[LearnedSeller]:
        return self._table.get_many([_key(scope, one) for one in ids], LearnedSeller)

    def candidates(self, scope: TenantScope, clues: list[str]) -> list[LearnedSeller]:
        found = self._table.get_many([_clue_key(scope, clue) for clue in clues], SellerIds)
        return self.get_many(scope, list(dict.fromkeys(id for candidates in found for id in candidates.ids)))

    def page(self, scope: TenantScope, window: Window) -> Slice[LearnedSeller]:
        return page(self._table, Selection([_listing(scope)]), window, lambda ids: self.get_many(scope, ids))

    def save(self, change: Change, scope: TenantScope, seller: LearnedSeller, clues: list[str]) -> None:
        if not seller.rev:
            relist(change, [], [Entry(_listing(scope), seller.position)])
        old, seller.clues = seller.clues, list(dict.fromkeys([*seller.clues, *clues]))[:MAX_CLUES]
        self._point(change, scope, seller.id, [clue for clue in seller.clues if clue not in old], at_it=True)
        seller.touch()
        change.put(_key(scope, seller.id), seller)

    def delete(self, change: Change, scope: TenantScope, seller: LearnedSeller) -> None:
        relist(change, [Entry(_listing(scope), seller.position)], [])
        self._point(change, scope, seller.id, seller.clues, at_it=False)
        change.delete(_key(scope, seller.id), seller)

    def _point(
        self, change: Change, scope: TenantScope, seller_id: str, clues: list[str], *, at_it: bool
    ) -> None:
        keys = [_clue_key(scope, clue) for clue in clues]
        found = self._table.items(keys)
        for key in keys:
            candidates = decode(found[key], SellerIds) if key in found else SellerIds()
            others = [id for id in candidates.ids if id != seller_id]
            candidates.ids = [*others, seller_id][-MAX_SELLERS_OF_A_CLUE:] if at_it else others
            if candidates.ids:
                change.put(key, candidates)
            elif candidates.rev:
                change.delete(key, candidates)
