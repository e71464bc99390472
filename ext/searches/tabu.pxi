# The tabu search of Taillard (1990): a move is tabu if it leads to a recent makespan.
#
# Needs core/work_counter.pxi (WorkCounter), core/sequence.pxi (Sequence, require_room),
#   core/shop.pxi (Shop), moves/insertion.pxi (Insertions, Move).
cimport cython
from libc.stdint cimport INT64_MAX, int64_t, uint64_t
from lanes cimport LANES, Vec, lanes_of
from orders cimport Rng, random_below


@cython.final
cdef class Tabu:
    cdef Sequence order
    cdef WorkCounter counter
    cdef Insertions insertions
    cdef Rng rng
    cdef bint take_first
    cdef int64_t* recent  # a ring of the last `longest` makespans
    cdef int64_t shortest, longest, growth, steps
    cdef int64_t remembered  # how many of the recent makespans are tabu

    cdef int search(self) except -1 nogil:
        cdef int64_t makespan = self.order.makespan()
        cdef int n = self.order.length
        cdef Move move
        while True:
            self.remember(makespan)
            self.choose(makespan, &move)
            if move.cost == INT64_MAX:  # all moves are tabu
                move.source = random_below(&self.rng, n)
                move.target = random_below(&self.rng, n)
                move.cost = self.order.makespan_if_moved(move.source, move.target)
            self.order.move(move.source, move.target)
            makespan = move.cost
            self.counter.iterations += 1
            self.counter.offer(self.order.jobs, makespan)
            self.counter.check_iterations()

    cdef inline void remember(self, int64_t makespan) noexcept nogil:
        cdef int64_t grown = (self.longest - self.shortest) * min(self.steps, self.growth)
        self.recent[self.steps % self.longest] = makespan
        self.steps += 1
        self.remembered = min(self.steps, self.shortest + grown // self.growth)

    cdef inline bint is_tabu(self, int64_t makespan) noexcept nogil:
        cdef int64_t slot = self.steps % self.longest, _age
        for _age in range(self.remembered):
            slot = (slot or self.longest) - 1
            if self.recent[slot] == makespan:
                return True
        return False

    cdef int choose(self, int64_t makespan, Move* best) except -1 nogil:
        # The scan begins at a random job, which breaks ties. A job's own position is always tabu.
        cdef int n = self.order.length, first = random_below(&self.rng, n), untried = n
        cdef int count, lane, target
        cdef int64_t cost
        cdef Vec lowest
        best.cost = INT64_MAX
        while untried:
            count = min(<int>LANES, untried, n - first)
            self.insertions.price(first, count)
            lowest = self.insertions.lowest()
            for lane in range(count):
                if lanes_of(&lowest)[lane] >= best.cost:
                    continue
                for target in range(n):
                    cost = self.insertions.cost(lane, target)
                    if cost < best.cost and not self.is_tabu(cost):
                        best[0] = Move(cost, first + lane, target)
                        if self.take_first and cost < makespan:
                            return 0
            first, untried = (first + count) % n, untried - count
        return 0


def tabu_search(
    times, monitor, start, uint64_t seed, *, bint take_first, int shortest, int longest, int growth
):
    """The list grows from `shortest` to `longest` over the first `growth` steps."""
    if not (0 < shortest <= longest and growth > 0):
        raise ValueError("the tabu list must not be empty, nor shrink")
    cdef Shop shop = Shop(times)
    require_room(shop, shop.longest_order, 0)
    cdef Tabu search = Tabu()
    search.order, search.counter = Sequence(shop), WorkCounter(monitor, shop)
    search.rng.state = seed
    search.order.assign(shop.read_order(start), shop.n)
    search.insertions, search.take_first = Insertions(search.order, search.counter), take_first
    search.shortest, search.longest, search.growth = shortest, longest, growth
    search.recent = <int64_t*>shop.arena.take(longest, sizeof(int64_t))
    try:
        with nogil:
            search.search()
    finally:
        search.counter.settle()
