# The simulated annealing of Osman and Potts (1989), reconstructed. docs/baselines.md says what is
# ours.
#
# Needs core/work_counter.pxi (WorkCounter), core/sequence.pxi (Sequence), core/shop.pxi (Shop).
cimport cython
from libc.math cimport exp
from libc.stdint cimport INT64_MAX, int64_t, uint64_t
from orders cimport Rng, random_below, random_unit, shuffle


@cython.final
cdef class Annealing:
    cdef Sequence order
    cdef WorkCounter counter
    cdef Rng rng
    cdef int64_t makespan

    cdef int cool(self, double first, double last, int64_t steps) except -1 nogil:
        # T -> T / (1 + b T) adds b to 1 / T.
        cdef double b = (1 / last - 1 / first) / (steps - 1)
        cdef int64_t step
        for step in range(steps):
            self.try_a_move(1 / first + b * step)
            self.counter.iterations += 1
            self.counter.count_evaluation(self.order.jobs, self.makespan)  # a best one is accepted
            self.counter.check_iterations()
        return 0

    cdef inline int try_a_move(self, double coldness) except -1 nogil:
        cdef int n = self.order.length, source = random_below(&self.rng, n)
        cdef int target = (source + 1 + random_below(&self.rng, n - 1)) % n
        self.counter.spend(n * self.order.m // 2 + 32)
        cdef int64_t increase = self.order.makespan_if_moved(source, target) - self.makespan
        if increase <= 0 or random_unit(&self.rng) < exp(-increase * coldness):
            self.order.move(source, target)
            self.makespan += increase
        return 0


def anneal(times, monitor, start, uint64_t seed, *, double first, double last, int64_t steps):
    """Cool from `start` or a random order, again and again, each time in twice the steps."""
    cdef Shop shop = Shop(times)
    if steps < 2 or not 0 < last <= first:
        raise ValueError("a cooling needs two steps, and positive temperatures that do not rise")
    cdef Annealing search = Annealing()
    search.order, search.counter = Sequence(shop), WorkCounter(monitor, shop)
    search.rng.state = seed
    if start is None:
        shuffle(&search.rng, search.order.jobs, shop.n)
    else:
        search.order.assign(shop.read_order(start), shop.n)
    search.makespan = search.order.makespan()
    try:
        search.counter.count_evaluation(search.order.jobs, search.makespan)
        with nogil:
            while shop.n > 1:
                search.cool(first, last, steps)
                steps = 2 * min(steps, INT64_MAX // 2)
    finally:
        search.counter.settle()
