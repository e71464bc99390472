# The genetic algorithm of Reeves (1995), reconstructed. docs/baselines.md says what is ours.
#
# Needs core/work_counter.pxi (WorkCounter), core/shop.pxi (Shop),
#   moves/crossover.pxi (keep_segment).
cimport cython
from libc.stdint cimport int64_t, uint64_t
from orders cimport Rng, copy_jobs, move_job, random_below, random_unit, shuffle

cdef double CONVERGED = 0.95  # the best makespan over the mean, above which mutation starts anew


cdef struct Member:
    int64_t makespan
    int* jobs


@cython.final
cdef class Genetic:
    cdef Shop shop
    cdef WorkCounter counter
    cdef Rng rng
    cdef int size
    cdef Member* members  # by rising makespan
    cdef int* child
    cdef int* scratch

    cdef int populate(self, const int* first) except -1:
        cdef int rank
        for rank in range(self.size):
            self.members[rank].jobs = self.shop.new_order()
            copy_jobs(self.child, first, self.shop.n)
            if rank:
                shuffle(&self.rng, self.child, self.shop.n)
            self.admit(rank, rank + 1)
        return 0

    cdef int evolve(self, double mutation, double decay) except -1 nogil:
        cdef int n = self.shop.n, parent, mate, source
        cdef double rate = mutation
        while True:
            parent, mate = self.draw_by_rank(), random_below(&self.rng, self.size)
            keep_segment(
                self.members[parent].jobs, self.members[mate].jobs, n,
                0, 1 + random_below(&self.rng, max(1, n - 1)), self.child, self.scratch,
            )
            if random_unit(&self.rng) < rate:
                source = random_below(&self.rng, n)
                move_job(self.child, source, random_below(&self.rng, n))
            self.counter.iterations += 1
            self.admit(self.size - 1 - random_below(&self.rng, self.size // 2), self.size)
            rate = mutation if self.has_converged() else rate * decay
            self.counter.check_iterations()

    cdef inline int draw_by_rank(self) noexcept nogil:
        # The best has `size` tickets, and the worst has one.
        cdef int rank = 0, ticket = random_below(&self.rng, self.size * (self.size + 1) // 2)
        while ticket >= self.size - rank:
            ticket -= self.size - rank
            rank += 1
        return rank

    cdef int admit(self, int rank, int count) except -1 nogil:
        # The child replaces a member, and moves to its rank among the first `count`, after equals.
        cdef Member* members = self.members
        cdef Member new = Member(self.shop.makespan(self.child, self.shop.n), self.child)
        self.child = members[rank].jobs
        while rank + 1 < count and members[rank + 1].makespan <= new.makespan:
            members[rank] = members[rank + 1]
            rank += 1
        while rank and members[rank - 1].makespan > new.makespan:
            members[rank] = members[rank - 1]
            rank -= 1
        members[rank] = new
        self.counter.count_evaluation(new.jobs, new.makespan)
        return self.counter.spend(self.shop.n * (self.shop.m + 4) + 4 * self.size)

    cdef inline bint has_converged(self) noexcept nogil:
        cdef double total = 0
        cdef int rank
        for rank in range(self.size):
            total += self.members[rank].makespan
        return self.members[0].makespan > CONVERGED * total / self.size


def genetic(times, monitor, first, uint64_t seed, *, int size, double mutation, double decay):
    """Breed from `first` and random orders, one child at a time, until the monitor stops it."""
    if not 2 <= size <= 10_000:
        raise ValueError("the population must have 2 to 10,000 orders")
    cdef Shop shop = Shop(times)
    cdef Genetic search = Genetic()
    search.shop, search.counter = shop, WorkCounter(monitor, shop)
    search.size, search.rng.state = size, seed
    search.members = <Member*>shop.arena.take(size, sizeof(Member))
    search.child, search.scratch = shop.new_order(), shop.new_order()
    try:
        search.populate(shop.read_order(first))
        with nogil:
            search.evolve(mutation, decay)
    finally:
        search.counter.settle()
