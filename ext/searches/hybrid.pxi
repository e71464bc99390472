# A genetic algorithm with annealing in place of mutation: HH (Wang and Zheng 2003), rebuilt from
# its abstract. docs/baselines.md lists which choices are ours.
#
# Needs core/work_counter.pxi (WorkCounter), core/shop.pxi (Shop),
#   moves/crossover.pxi (keep_segment).
cimport cython
from libc.math cimport exp, log
from libc.stdint cimport INT64_MAX, int64_t, uint64_t
from orders cimport Rng, copy_jobs, move_job, random_below, random_unit, shuffle

cdef enum:
    LINEAR_ORDER
    PARTIALLY_MAPPED
    ONE_POINT
    CROSSOVERS


@cython.final
cdef class Hybrid:
    cdef Shop shop
    cdef WorkCounter counter
    cdef Rng rng
    cdef int size
    cdef int* population  # (size, n)
    cdef int64_t* costs  # (size,)
    cdef int* trial  # (n,)
    cdef int* position_of  # (n,), scratch for the crossovers
    cdef double temperature

    cdef inline int* member(self, Py_ssize_t index) noexcept nogil:
        return self.population + index * self.shop.n

    cdef int64_t evaluate(self, const int* jobs) except -1 nogil:
        cdef int64_t cost = self.shop.makespan(jobs, self.shop.n)
        self.counter.count_evaluation(jobs, cost)
        self.counter.spend(self.shop.n * self.shop.m + 32)
        return cost

    cdef int populate(self, const int* first) except -1 nogil:
        cdef int index
        cdef int64_t lowest = INT64_MAX, highest = 0
        for index in range(self.size):
            copy_jobs(self.member(index), first, self.shop.n)
            if index:
                shuffle(&self.rng, self.member(index), self.shop.n)
            self.costs[index] = self.evaluate(self.member(index))
            lowest, highest = min(lowest, self.costs[index]), max(highest, self.costs[index])
        # At first the worst member would replace the best with probability 0.1.
        self.temperature = (lowest - highest) / log(0.1)
        return 0

    cdef int evolve(self, double cooling, int64_t patience) except -1 nogil:
        cdef int index
        cdef int64_t record = INT64_MAX, stale = 0
        cdef double mean_time = self.shop.total / (<double>self.shop.n * self.shop.m)
        while stale < patience:
            for index in range(self.size):
                self.cross(index)
                self.anneal(index)
            self.temperature *= cooling
            # A hot population wanders far above NEH's order, so gains count against its own best,
            # and only once it is cool.
            if self.temperature <= mean_time:
                stale += 1
                for index in range(self.size):
                    if self.costs[index] < record:
                        record, stale = self.costs[index], 0
            self.counter.iterations += 1
            self.counter.check_iterations()
        return 0

    cdef int cross(self, int index) except -1 nogil:
        # Each subpopulation has its own crossover. A child replaces its parent if it is better.
        cdef int n = self.shop.n, kind = index % CROSSOVERS
        cdef int mate = random_below(&self.rng, self.size)
        cdef int rival = random_below(&self.rng, self.size)
        cdef int start = random_below(&self.rng, n), stop = random_below(&self.rng, n)
        if self.costs[rival] < self.costs[mate]:
            mate = rival
        start, stop = 0 if kind == ONE_POINT else min(start, stop), max(start, stop) + 1
        if kind == PARTIALLY_MAPPED:
            self.map_segment(self.member(index), self.member(mate), start, stop)
        else:
            keep_segment(
                self.member(index), self.member(mate), n, start, stop, self.trial, self.position_of
            )
        cdef int64_t cost = self.evaluate(self.trial)
        if cost < self.costs[index]:
            self.replace(index, cost)
        return 0

    cdef void map_segment(
        self, const int* parent, const int* mate, int start, int stop
    ) noexcept nogil:
        # Swaps bring the mate's segment into a copy of the parent.
        cdef int k, other
        for k in range(self.shop.n):
            self.trial[k], self.position_of[parent[k]] = parent[k], k
        for k in range(start, stop):
            other = self.position_of[mate[k]]
            self.trial[other], self.position_of[self.trial[k]] = self.trial[k], other
            self.trial[k] = mate[k]

    cdef int anneal(self, int index) except -1 nogil:
        cdef int _step
        cdef int64_t cost, increase
        for _step in range(self.shop.n):
            copy_jobs(self.trial, self.member(index), self.shop.n)
            self.mutate(self.trial)
            cost = self.evaluate(self.trial)
            increase = cost - self.costs[index]
            if increase <= 0 or (
                self.temperature > 0 and random_unit(&self.rng) < exp(-increase / self.temperature)
            ):
                self.replace(index, cost)
        return 0

    cdef void mutate(self, int* jobs) noexcept nogil:
        cdef int kind = random_below(&self.rng, 3)
        cdef int one = random_below(&self.rng, self.shop.n)
        cdef int other = random_below(&self.rng, self.shop.n)
        if kind == 0:
            jobs[one], jobs[other] = jobs[other], jobs[one]
        elif kind == 1:
            move_job(jobs, one, other)
        else:
            one, other = min(one, other), max(one, other)
            while one < other:
                jobs[one], jobs[other] = jobs[other], jobs[one]
                one, other = one + 1, other - 1

    cdef inline void replace(self, int index, int64_t cost) noexcept nogil:
        copy_jobs(self.member(index), self.trial, self.shop.n)
        self.costs[index] = cost


def hybrid(times, monitor, first, uint64_t seed, *, int size, double cooling, int64_t patience):
    """Evolve `first` and random orders, until `patience` generations bring no gain."""
    if size < 1:
        raise ValueError("the population must not be empty")
    cdef Shop shop = Shop(times)
    cdef int* jobs = shop.read_order(first)
    cdef Hybrid search = Hybrid()
    search.shop, search.counter = shop, WorkCounter(monitor, shop)
    search.size, search.rng.state = size, seed
    search.population = <int*>shop.arena.take(<size_t>size * shop.n, sizeof(int))
    search.costs = <int64_t*>shop.arena.take(size, sizeof(int64_t))
    search.trial, search.position_of = shop.new_order(), shop.new_order()
    try:
        with nogil:
            search.populate(jobs)
            search.evolve(cooling, patience)
    finally:
        search.counter.settle()
