# The local search of Huang and Wang (2006). docs/reproduction.md states the method.
#
# Needs core/work_counter.pxi (WorkCounter), core/shop.pxi (Shop).
from libc.stdint cimport INT64_MAX, int64_t, uint64_t
from orders cimport Rng, copy_jobs, move_job, random_below, shuffle


cdef class LocalSearch:
    """Descents and escapes. A subclass knows how to descend on its kind of shop."""

    cdef WorkCounter counter
    cdef int n
    cdef int* jobs
    cdef int64_t value
    cdef Rng rng
    cdef int64_t c1
    cdef int k2
    cdef bint take_best, circular, keep_best

    cdef int descend(self) except -1 nogil:
        # From `jobs` to a local optimum, which it leaves in `jobs` and `value`.
        return 0

    cdef int set_up(self, Shop shop, start, uint64_t seed, settings) except -1:
        self.n, self.rng.state = shop.n, seed
        self.c1, self.k2 = settings.c1, max(1, min(settings.k2, shop.n))
        self.take_best, self.circular = settings.take_best, settings.circular
        self.keep_best = settings.keep_best
        if start is None:
            shuffle(&self.rng, self.jobs, shop.n)
        else:
            copy_jobs(self.jobs, shop.read_order(start), shop.n)
        return 0

    cdef int search(self, int* kept) except -1 nogil:
        cdef int64_t kept_value = INT64_MAX
        while True:
            self.descend()
            self.counter.iterations += 1
            self.counter.offer(self.jobs, self.value)
            self.counter.check_iterations()
            if self.keep_best and self.value > kept_value:
                copy_jobs(self.jobs, kept, self.n)
            elif self.keep_best:
                copy_jobs(kept, self.jobs, self.n)
                kept_value = self.value
            self.escape()

    cdef int escape(self) except -1 nogil:
        cdef int start
        cdef int64_t _move
        if random_below(&self.rng, 2) == 0:
            for _move in range(self.c1):
                self.counter.spend(32 + self.n // 8)
                start = random_below(&self.rng, self.n)
                move_job(self.jobs, start, random_below(&self.rng, self.n))
        else:
            start = random_below(&self.rng, self.n - self.k2 + 1)
            shuffle(&self.rng, self.jobs + start, self.k2)
        return 0
