# The checked input of a search.
#
# Needs core/arena.pxi (Arena).
cimport cython
from libc.stdint cimport INT64_MAX, int64_t
from libc.string cimport memcpy
from orders cimport plain_makespan


@cython.final
cdef class Shop:
    """A private copy of the processing times, checked so that no sum of them overflows."""

    cdef Arena arena
    cdef int n
    cdef Py_ssize_t m
    cdef int64_t* times  # (n, m)
    cdef int64_t* free_at  # (m,), scratch
    cdef int64_t total
    cdef int64_t longest_job  # inserting a job lengthens an order by at most this
    cdef int64_t longest_order  # no order takes longer

    def __cinit__(self, times):
        cdef bytes raw = times.astype("int64", casting="safe", copy=False).tobytes()
        self.n, self.m = times.shape
        if not (0 < self.n < 2**24 and 0 < self.m < 2**24 and len(raw) == 8 * self.m * self.n):
            raise ValueError("the numbers of jobs and machines must be from 1 to 2^24 - 1")
        self.arena = Arena()
        self.times = <int64_t*>self.arena.take(self.n * self.m, sizeof(int64_t))
        memcpy(self.times, <const char*>raw, len(raw))
        self.free_at = <int64_t*>self.arena.take(self.m, sizeof(int64_t))

        # A path through the grid meets each job once, and once more at each change of machine.
        cdef int64_t time, job_total, job_peak, peak = 0, peaks = 0
        cdef Py_ssize_t job, machine
        for job in range(self.n):
            job_total = job_peak = 0
            for machine in range(self.m):
                time = self.times[job * self.m + machine]
                if not 0 <= time <= INT64_MAX // 2 - self.total:
                    raise ValueError("times must not be negative, and must sum to less than 2^62")
                self.total += time
                job_total += time
                job_peak = max(job_peak, time)
            self.longest_job = max(self.longest_job, job_total)
            peak = max(peak, job_peak)
            peaks += job_peak
        self.longest_order = self.total
        if peak < self.total // self.m:
            self.longest_order = min(self.total, peaks + peak * (self.m - 1))

    cdef int* new_order(self) except NULL:
        cdef int* jobs = <int*>self.arena.take(self.n, sizeof(int))
        cdef int job
        for job in range(self.n):
            jobs[job] = job
        return jobs

    cdef int* read_order(self, order, bint whole=True) except NULL:
        cdef int* jobs = self.new_order()
        cdef char* seen = <char*>self.arena.take(self.n, 1)
        cdef int count = 0
        for job in order:
            jobs[count] = self.claim(job, seen)
            count += 1
        if whole and count < self.n:
            raise ValueError("the order leaves out a job")
        return jobs

    cdef inline int claim(self, int64_t job, char* seen) except -1 nogil:
        if not 0 <= job < self.n or seen[job]:
            raise ValueError("the order has a repeated or unknown job")
        seen[job] = True
        return job

    cdef inline int64_t makespan(self, const int* jobs, int count) noexcept nogil:
        return plain_makespan(self.times, self.m, jobs, count, self.free_at)
