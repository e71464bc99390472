"""Chooses the exact search for a shop."""

from pfsp_bench.algorithms.bounds.parts import SearchByParts
from pfsp_bench.kernels import vector
from pfsp_bench.kernels.interface import Monitor, Search
from pfsp_bench.problem.shop import Shop
from pfsp_bench.problem.shop_model import ShopModel

MOST_JOBS_BY_SETS = 22
_MOST_JOBS_BY_PARTS = 200  # beyond, its tables no longer fit the cache
_MOST_BYTES = 250 * 2**20


def fixed_search(shop: Shop, cutoff: int) -> Search:
    """The one that gives the orders of `exact`, which never change."""
    if shop.is_plain:
        return vector.ExactSearch(shop.ticks, cutoff)
    return vector.RuledExactSearch(shop.model, cutoff)


def fastest_search(shop: Shop, cutoff: int) -> Search:
    if shop.is_plain and shop.n_jobs <= _MOST_JOBS_BY_PARTS:
        return SearchByParts(shop.ticks, cutoff)
    if not shop.is_plain and shop.n_jobs <= MOST_JOBS_BY_SETS:
        return _SearchBySets(shop.model, cutoff)
    return fixed_search(shop, cutoff)


class _SearchBySets:
    """If the states do not fit the memory, it starts again depth first."""

    def __init__(self, model: ShopModel, cutoff: int) -> None:
        self._model, self._cutoff = model, cutoff
        self._search: vector.SetSearch | Search = vector.SetSearch(model, cutoff, _MOST_BYTES)

    def run(self, monitor: Monitor) -> None:
        try:
            self._search.run(monitor)
        except MemoryError:
            self._search = vector.RuledExactSearch(self._model, self._cutoff)
            self._search.run(monitor)

    def split(self) -> Search:
        """Its sets cannot be shared out, so the other search has nothing to do."""
        return vector.RuledExactSearch(self._model, 0)
