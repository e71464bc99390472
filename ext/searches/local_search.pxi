# The local search of Huang and Wang (2006). docs/reproduction.md states the method.
#
# Needs core/meter.pxi (Meter), core/sequence.pxi (Sequence, require_room), core/shop.pxi (Shop),
#   moves/blocks.pxi (Blocks), moves/insertion.pxi (Insertions).
cimport cython
from libc.stdint cimport int64_t, uint64_t
from lanes cimport (
    LANES, LANE_MAX, Lane, Vec, first_lane, first_lanes, lanes_of, set_of, splat, to_cell, vless,
)
from orders cimport Rng, copy_jobs, random_below, shuffle


@cython.final
cdef class LocalSearch:
    cdef Sequence order
    cdef Meter meter
    cdef Insertions insertions
    cdef Blocks blocks  # None where there are no block moves
    cdef Rng rng
    cdef int64_t c1
    cdef int k2
    cdef bint take_best, circular, keep_best
    cdef Lane makespan
    cdef int source  # where the scan of insertions goes on

    cdef int search(self, int* kept) except -1 nogil:
        cdef Lane kept_makespan = LANE_MAX
        while True:
            self.descend()
            self.meter.iterations += 1
            self.meter.offer(self.order.jobs, self.makespan)
            self.meter.check_iterations()
            if self.keep_best and self.makespan > kept_makespan:
                self.order.assign(kept, self.order.length)
            elif self.keep_best:
                copy_jobs(kept, self.order.jobs, self.order.length)
                kept_makespan = self.makespan
            self.escape()

    cdef int descend(self) except -1 nogil:
        cdef Lane before
        self.makespan, self.source = self.order.makespan(), 0
        while True:
            while self.insert_better():
                pass
            before = self.makespan
            if self.blocks is not None:
                self.makespan = self.blocks.improve(before)
            if self.makespan == before:
                return 0

    cdef int insert_better(self) except -1 nogil:
        # Makes the first improving insertion, and says whether there was one. Taking the first
        # lane that has one gives exactly the move of a search that tries one job at a time.
        cdef int n = self.order.length, first = self.source, untried = n, count, lane, target
        cdef unsigned better
        cdef Vec lowest
        while untried:
            count = min(<int>LANES, untried, n - first)
            self.insertions.price(first, count)
            lowest = self.insertions.lowest()
            better = set_of(vless(lowest, splat(to_cell(self.makespan)))) & first_lanes(count)
            if better:
                lane = first_lane(better)
                target = self.insertions.first_below(
                    lane, lanes_of(&lowest)[lane] + 1 if self.take_best else self.makespan
                )
                self.makespan = self.insertions.cost(lane, target)
                self.order.move(first + lane, target)
                self.source = (first + lane + 1) % n if self.circular else 0
                return True
            first, untried = (first + count) % n, untried - count
        return False

    cdef int escape(self) except -1 nogil:
        cdef int n = self.order.length, start
        cdef int64_t _move
        if random_below(&self.rng, 2) == 0:
            for _move in range(self.c1):
                self.meter.spend(32 + n // 8)
                start = random_below(&self.rng, n)
                self.order.move(start, random_below(&self.rng, n))
        else:
            start = random_below(&self.rng, n - self.k2 + 1)
            shuffle(&self.rng, self.order.jobs + start, self.k2)
            self.order.changed(start, start + self.k2)
        return 0


def local_search(
    times, watch, start, uint64_t seed, *,
    int64_t k1, int64_t k2, int64_t c1, bint take_best, bint circular, bint keep_best,
):
    """Descend and escape, from `start` or a random order, until the watch stops the search."""
    cdef Shop shop = Shop(times)
    require_room(shop, shop.longest_order, 0)
    cdef Meter meter = Meter(watch, shop)
    cdef Sequence order = Sequence(shop)
    cdef LocalSearch search = LocalSearch()
    search.order, search.meter, search.insertions = order, meter, Insertions(order, meter)
    search.blocks = Blocks(order, meter, k1, take_best) if 2 <= k1 <= shop.n else None
    search.rng.state, search.c1, search.k2 = seed, c1, max(1, min(k2, shop.n))
    search.take_best, search.circular, search.keep_best = take_best, circular, keep_best
    if start is None:
        shuffle(&search.rng, order.jobs, shop.n)
    else:
        order.assign(shop.read_order(start), shop.n)

    cdef int* kept = shop.new_order()
    try:
        with nogil:
            search.search(kept)
    finally:  # a descent that was cut short still has an order to give
        meter.close(order.jobs, order.makespan())
