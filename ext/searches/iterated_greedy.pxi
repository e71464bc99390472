# Iterated greedy (Ruiz and Stützle 2007), in the form that docs/algorithms.md describes.
#
# Needs core/work_counter.pxi (WorkCounter), core/sequence.pxi (Sequence, require_room),
#   core/shop.pxi (Shop), moves/insertion.pxi (Insertions), moves/pairs.pxi (Pairs).
cimport cython
from libc.math cimport exp
from libc.stdint cimport int64_t, uint64_t
from lanes cimport Lane, Vec, batches_for, lanes_of
from orders cimport Rng, copy_jobs, random_below, random_unit


@cython.final
cdef class IteratedGreedy:
    cdef Sequence order
    cdef WorkCounter counter
    cdef Insertions insertions
    cdef Pairs pairs
    cdef Rng rng
    cdef int destroy
    cdef double temperature
    cdef Lane makespan
    cdef int* removed
    cdef int* current

    cdef int search(self, int64_t ceiling) except -1 nogil:
        cdef int n = self.order.length
        cdef Lane current = self.makespan
        copy_jobs(self.current, self.order.jobs, n)
        while True:
            self.rebuild()
            self.descend_by_pairs()
            self.counter.iterations += 1
            self.counter.offer(self.order.jobs, self.makespan)
            self.counter.check_iterations()
            if self.makespan <= current or self.makespan <= ceiling and self.accepts(current):
                copy_jobs(self.current, self.order.jobs, n)
                current = self.makespan
            else:
                self.order.assign(self.current, n)

    cdef inline bint accepts(self, Lane current) noexcept nogil:
        if self.temperature <= 0:
            return False
        return random_unit(&self.rng) < exp(-<double>(self.makespan - current) / self.temperature)

    cdef int rebuild(self) except -1 nogil:
        cdef int k
        for k in range(self.destroy):
            self.removed[k] = self.order.remove(random_below(&self.rng, self.order.length))
        self.makespan = self.order.makespan()
        self.insert_once_each()
        for k in range(self.destroy):
            self.makespan = self.insertions.price_new(self.removed[k])
            self.order.move(self.order.length - 1, self.any_position(0))
        return 0

    cdef int insert_once_each(self) except -1 nogil:
        # One round of the insertion neighbourhood, making the best move of each batch.
        cdef int n = self.order.length, batches = batches_for(n), first, count, lane, best, turn, _k
        cdef int64_t batch, first_batch = random_below(&self.rng, batches)
        cdef Vec lowest
        for turn in range(batches):
            batch = (first_batch + turn) % batches
            first = batch * n // batches
            count = (batch + 1) * n // batches - first
            self.insertions.price(first, count)
            lowest = self.insertions.lowest()
            best = lane = random_below(&self.rng, count)
            for _k in range(count):
                lane = lane + 1 if lane + 1 < count else 0
                if lanes_of(&lowest)[lane] < lanes_of(&lowest)[best]:
                    best = lane
            if lanes_of(&lowest)[best] < self.makespan:
                self.makespan = lanes_of(&lowest)[best]
                self.order.move(first + best, self.any_position(best))
        return 0

    cdef int any_position(self, int lane) noexcept nogil:
        # The first position that gives the makespan, after a random one.
        cdef int n = self.order.length, position = random_below(&self.rng, n)
        while self.insertions.cost(lane, position) != self.makespan:
            position = position + 1 if position + 1 < n else 0
        return position

    cdef int descend_by_pairs(self) except -1 nogil:
        cdef Lane cost = self.pairs.improve(self.makespan)
        while cost < self.makespan:
            self.makespan = cost
            cost = self.pairs.improve(self.makespan)
        return 0


def iterated_greedy(times, monitor, start, uint64_t seed, *, int64_t destroy, double temperature):
    """Destroy, rebuild and descend from `start`, until the monitor stops the search."""
    cdef Shop shop = Shop(times)
    cdef int* jobs = shop.read_order(start)
    cdef int64_t makespan = shop.makespan(jobs, shop.n)
    cdef IteratedGreedy search = IteratedGreedy()
    search.destroy = max(0, min(destroy, shop.n - 1))
    # No order that is a whole job longer than the start is accepted. A rebuilt one is `destroy`
    # insertions from there, and its neighbours are two more.
    require_room(shop, makespan, 1 + search.destroy + 2)
    cdef WorkCounter counter = WorkCounter(monitor, shop)
    cdef Sequence order = Sequence(shop)
    order.assign(jobs, shop.n)
    search.order, search.counter, search.insertions = order, counter, Insertions(order, counter)
    search.pairs = Pairs(order, counter)
    search.pairs.rng = &search.rng
    search.rng.state, search.makespan = seed, makespan
    search.temperature = temperature * shop.total / (10.0 * shop.n * shop.m)
    search.removed, search.current = shop.new_order(), shop.new_order()
    try:
        with nogil:
            search.search(makespan + shop.longest_job)
    finally:
        if order.length == shop.n:
            jobs = order.jobs
        counter.close(jobs, shop.makespan(jobs, shop.n))
