# Links a search to its SearchMonitor, which counts its work, keeps its orders and stops it.
#
# Needs core/shop.pxi (Shop).
cimport cython
from libc.stdint cimport INT64_MAX, int64_t

# Work is counted in cells of the recurrence, about a nanosecond each. It is the same on every
# build, so a search that is stopped by a work limit is repeatable.
cdef int64_t WORK_BETWEEN_POLLS = 1 << 20


@cython.final
cdef class WorkCounter:
    """A search's side of a SearchMonitor (base/monitor.py). That ends the search by raising.

    Without a monitor it only takes the work of moves that are priced outside any search.
    """

    cdef object monitor
    cdef int n
    cdef int64_t best, work, work_until_poll, iterations, iterations_left
    cdef int64_t evaluations, evaluations_left, settled_work

    def __cinit__(self, monitor, Shop shop not None):
        self.monitor, self.n = monitor, shop.n
        if monitor is None:
            self.work_until_poll = INT64_MAX
            return
        self.best = min(monitor.value, INT64_MAX)
        self.evaluations_left = min(monitor.evaluations_left, INT64_MAX)
        self.iterations_left = min(monitor.iterations_left, INT64_MAX)
        self.work_until_poll = max(1, min(monitor.work_left, WORK_BETWEEN_POLLS))

    cdef int settle(self) except -1:
        self.monitor.count(self.work, self.iterations, self.evaluations)
        self.settled_work += self.work
        self.iterations_left -= self.iterations
        self.evaluations_left -= self.evaluations
        self.work = self.iterations = self.evaluations = 0
        return 0

    cdef int poll(self) except -1 with gil:
        self.settle()
        self.monitor.check()
        return 0

    cdef inline int spend(self, int64_t work) except -1 nogil:
        self.work += work
        return self.poll() if self.work >= self.work_until_poll else 0

    cdef inline int64_t total_work(self) noexcept nogil:
        return self.settled_work + self.work

    cdef inline int check_iterations(self) except -1 nogil:
        return self.poll() if self.iterations >= self.iterations_left else 0

    cdef inline int offer(self, const int* jobs, int64_t makespan) except -1 nogil:
        return self.report(jobs, makespan) if makespan < self.best else 0

    cdef inline int count_evaluation(self, const int* jobs, int64_t makespan) except -1 nogil:
        # As `offer`, in a search that calls this once for each order that it prices.
        self.evaluations += 1
        self.offer(jobs, makespan)
        return self.poll() if self.evaluations >= self.evaluations_left else 0

    cdef int report(self, const int* jobs, int64_t makespan) except -1 with gil:
        self.best = makespan
        self.close(jobs, makespan)
        self.monitor.check()
        return 0

    cdef int close(self, const int* jobs, int64_t makespan) except -1:
        # Hands over the counts and an order: also a last one, however the search ended.
        self.settle()
        self.monitor.keep([jobs[k] for k in range(self.n)], makespan)
        return 0
