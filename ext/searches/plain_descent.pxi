# The descent of the paper's local search, for the plain makespan.
#
# Needs core/grid.pxi (Grid), core/work_counter.pxi (WorkCounter), core/sequence.pxi (require_room),
#   core/shop.pxi (Shop), moves/blocks.pxi (Blocks), moves/shifts.pxi (Shifts),
#   searches/local_search.pxi (LocalSearch).
cimport cython
from libc.stdint cimport int64_t, uint64_t
from lanes cimport LANES, lanes_of


@cython.final
cdef class PlainDescent(LocalSearch):
    cdef Grid order
    cdef Shifts shifts
    cdef Blocks blocks  # None where there are no block moves
    cdef int source  # where the scan of insertions goes on

    cdef int descend(self) except -1 nogil:
        cdef int64_t before
        self.order.changed(0, self.n)
        self.value, self.source = self.order.makespan(), 0
        while True:
            while self.insert_better():
                pass
            before = self.value
            if self.blocks is not None:
                self.value = self.blocks.improve(before)
            if self.value == before:
                return 0

    cdef int insert_better(self) except -1 nogil:
        # Makes the first improving insertion, and says whether there was one. Taking the first
        # lane that has one gives exactly the move of a search that tries one job at a time.
        cdef int n = self.n, first = self.source, untried = n, count, lane, target
        cdef int64_t limit = self.value
        while untried:
            count = min(<int>LANES, untried, n - first)
            lane = self.shifts.first_improving(first, count, self.value)
            if lane < count:
                if self.take_best:
                    limit = lanes_of(self.shifts.lowest)[lane] + 1
                target = self.shifts.first_below(lane, limit)
                self.value = self.shifts.cost(lane, target)
                self.order.move(first + lane, target)
                self.source = (first + lane + 1) % n if self.circular else 0
                return True
            first, untried = (first + count) % n, untried - count
        return False


def local_search(times, monitor, start, uint64_t seed, settings):
    """Descend and escape, from `start` or a random order, until the monitor stops the search."""
    cdef Shop shop = Shop(times)
    require_room(shop, shop.longest_order, 0)
    cdef WorkCounter counter = WorkCounter(monitor, shop)
    cdef Grid order = Grid(shop)
    cdef PlainDescent search = PlainDescent()
    search.order, search.jobs, search.counter = order, order.jobs, counter
    search.shifts = Shifts(order, counter)
    if 2 <= settings.k1 <= shop.n:
        search.blocks = Blocks(order, counter, settings.k1, settings.take_best)
    search.set_up(shop, start, seed, settings)

    cdef int* kept = shop.new_order()
    try:
        with nogil:
            search.search(kept)
    finally:  # a descent that was cut short still has an order to give
        counter.close(order.jobs, shop.makespan(order.jobs, shop.n))
