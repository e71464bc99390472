# Iterated greedy (Ruiz and Stützle 2007), in the form that docs/algorithms.md describes.
from libc.math cimport exp


@cython.final
cdef class IteratedGreedy:
    cdef Sequence order
    cdef Meter meter
    cdef Insertions insertions
    cdef Pairs pairs  # None without pair moves
    cdef Rng rng
    cdef int destroy
    cdef double temperature
    cdef Lane makespan
    cdef int* removed
    cdef int* current
    cdef int partial, full, side, tie, pairmode

    cdef int search(self, int64_t ceiling) except -1 nogil:
        cdef int n = self.order.length
        cdef Lane current = self.makespan
        copy_jobs(self.current, self.order.jobs, n)
        while True:
            self.rebuild()
            if self.full:
                self.descend(self.full)
            if self.pairs is not None:
                self.descend_by_pairs()
            self.meter.iterations += 1
            self.meter.offer(self.order.jobs, self.makespan)
            self.meter.check_iterations()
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
        if self.partial:
            self.makespan = self.order.makespan()
            self.descend(self.partial)
        for k in range(self.destroy):
            self.makespan = self.insertions.price_new(self.removed[k])
            self.order.move(self.order.length - 1, self.tightest() if self.tie else self.any_position(0, self.makespan, -1))
        return 0

    cdef int tightest(self) noexcept nogil:
        cdef Py_ssize_t machine, m = self.order.m
        cdef int k, best = 0, last = self.order.length - 1, ties = 0
        cdef const Cell* job = self.order.times_at(FRONT, last)
        cdef const Cell* head
        cdef const Cell* after
        cdef const Cell* nxt
        cdef Cell done, second
        cdef double idle, least = 1e300
        for k in range(last + 1):
            if self.insertions.cost(0, k) != self.makespan:
                continue
            head = self.order.edge(FRONT, k)
            done = second = 0
            idle = 0
            if k < last:
                after = self.order.edge(FRONT, k + 1)
                nxt = self.order.times_at(FRONT, k)
                for machine in range(m):
                    done = max(done, head[machine]) + job[machine]
                    second = max(second, done) + nxt[machine]
                    idle += from_cell(second - after[machine])
            else:
                for machine in range(m):
                    done = max(done, head[machine]) + job[machine]
                    idle += from_cell(done - head[machine])
            if idle < least:
                least, best = idle, k
        return best

    cdef int any_position(self, int lane, Lane cost, int avoid) noexcept nogil:
        cdef int n = self.order.length, k, position = random_below(&self.rng, n)
        for k in range(n):
            if self.insertions.cost(lane, position) == cost and position != avoid:
                return position
            position = position + 1 if position + 1 < n else 0
        return avoid

    cdef int descend(self, int mode) except -1 nogil:
        cdef int n = self.order.length, batches = (n + LANES - 1) // LANES
        cdef int batch = random_below(&self.rng, batches), untried = batches, first, count, lane, best, k
        cdef Vec lowest
        while untried:
            first = batch * n // batches
            count = (batch + 1) * n // batches - first
            self.insertions.price(first, count)
            lowest = self.insertions.lowest()
            best = lane = random_below(&self.rng, count)
            for k in range(count):
                lane = lane + 1 if lane + 1 < count else 0
                if lanes_of(&lowest)[lane] < lanes_of(&lowest)[best]:
                    best = lane
            untried -= 1
            if lanes_of(&lowest)[best] < self.makespan:
                self.makespan = lanes_of(&lowest)[best]
                if mode == 2:
                    untried = batches
                self.order.move(first + best, self.any_position(best, self.makespan, -1))
            elif self.side:
                self.order.move(first + best, self.any_position(best, self.makespan, first + best))
            batch = (batch + 1) % batches
        return 0

    cdef int descend_by_pairs(self) except -1 nogil:
        cdef int count = self.pairs.find_critical(), first = 0
        cdef Lane cost
        while first < count:
            cost = self.pairs.improve(self.pairs.critical + first, min(<int>LANES, count - first), self.makespan + (self.pairmode & 1))
            first += LANES
            if cost < self.makespan:
                self.makespan = cost
                count, first = self.pairs.find_critical(), 0
            elif self.pairmode & 2:
                break
        return 0


def iterated_greedy(
    times, watch, start, uint64_t seed, *, int64_t destroy, double temperature, bint pairs,
    int partial=2, int full=2, int side=1, int tie=0, int pairmode=0,
):
    """Destroy, rebuild and descend from `start`, until the watch stops the search."""
    cdef Shop shop = Shop(times)
    cdef int* jobs = shop.read_order(start)
    cdef int64_t makespan = shop.makespan(jobs, shop.n)
    cdef IteratedGreedy search = IteratedGreedy()
    search.destroy = max(0, min(destroy, shop.n - 1))
    # No order that is a whole job longer than the start is accepted. A rebuilt one is `destroy`
    # insertions from there, and its neighbours are two more.
    require_room(shop, makespan, 1 + search.destroy + 2)
    cdef Meter meter = Meter(watch, shop)
    cdef Sequence order = Sequence(shop)
    order.assign(jobs, shop.n)
    search.order, search.meter, search.insertions = order, meter, Insertions(order, meter)
    search.rng.state, search.makespan = seed, makespan
    search.temperature = temperature * shop.total / (10.0 * shop.n * shop.m)
    search.removed, search.current = shop.new_order(), shop.new_order()
    search.partial, search.full, search.side, search.tie, search.pairmode = partial, full, side, tie, pairmode
    if pairs:
        search.pairs = Pairs(order, meter)
        search.pairs.rng = &search.rng
    try:
        with nogil:
            search.search(makespan + shop.longest_job)
    finally:
        if order.length == shop.n:
            jobs = order.jobs
        meter.close(jobs, shop.makespan(jobs, shop.n))
