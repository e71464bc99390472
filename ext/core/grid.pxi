# A whole order, stored machine by machine: one load gives a value for 16 neighbouring positions.
#
# It has the heads and tails of core/sequence.pxi, with both in the order's own direction. A row has
# a margin at each end, so that lanes may run past the order.
#
# Needs core/shop.pxi (Shop).
cimport cython
from libc.stdint cimport int64_t
from libc.string cimport memmove
from lanes cimport LANE_MAX, LANES, Lane
from orders cimport move_job

cdef extern from "strip.h" nogil:
    void fill_strip(Lane* ends, const Lane* times, Py_ssize_t down, Py_ssize_t m, int ahead)

cdef enum:
    MARGIN = 2 * LANES


@cython.final
cdef class Grid:
    cdef Shop shop
    cdef Py_ssize_t n, m, stride  # the last is from one machine's row to the next
    cdef int* jobs
    cdef Lane* times
    cdef Lane* heads  # at k: of the jobs before position k
    cdef Lane* tails  # at k: of those from position k on
    cdef Lane* outside  # one row: 0 at the order's positions, and LANE_MAX in the margins
    cdef Py_ssize_t last_head, first_tail  # that are up to date

    def __cinit__(self, Shop shop not None):
        cdef Py_ssize_t k
        self.shop, self.n, self.m, self.stride = shop, shop.n, shop.m, shop.n + 2 * MARGIN
        self.last_head, self.first_tail = 0, shop.n
        self.jobs = shop.new_order()
        self.times, self.outside = self.new_rows(shop.m), self.new_rows(1)
        self.heads, self.tails = self.new_rows(shop.m), self.new_rows(shop.m)
        for k in range(MARGIN):
            self.outside[-1 - k] = self.outside[self.n + k] = LANE_MAX

    cdef Lane* new_rows(self, Py_ssize_t count) except NULL:
        return <Lane*>self.shop.arena.take(count * self.stride, sizeof(Lane)) + MARGIN

    cdef void changed(self, int start, int stop) noexcept nogil:
        # Must follow any change to jobs[start:stop], and come before the first use.
        cdef Py_ssize_t k, machine, m = self.m, stride = self.stride
        cdef const int64_t* job
        for k in range(start, stop):
            job = self.shop.times + self.jobs[k] * m
            for machine in range(m):
                self.times[machine * stride + k] = job[machine]
        self.outdate(start, stop)

    cdef void move(self, int source, int target) noexcept nogil:
        cdef Py_ssize_t machine, low = min(source, target), count = abs(target - source)
        cdef Lane* row
        cdef Lane time
        move_job(self.jobs, source, target)
        for machine in range(self.m):
            row = self.times + machine * self.stride
            time = row[source]
            memmove(row + low + (source > low), row + low + (target > low), count * sizeof(Lane))
            row[target] = time
        self.outdate(low, low + count + 1)

    cdef inline void outdate(self, Py_ssize_t start, Py_ssize_t stop) noexcept nogil:
        self.last_head, self.first_tail = min(self.last_head, start), max(self.first_tail, stop)

    cdef void refresh(self, Py_ssize_t last_head, Py_ssize_t first_tail) noexcept nogil:
        cdef Py_ssize_t cell, m = self.m, stride = self.stride
        while self.last_head < last_head:
            fill_strip(self.heads + self.last_head + 1, self.times + self.last_head, stride, m, 1)
            self.last_head += LANES
        while self.first_tail > first_tail:
            self.first_tail -= LANES
            cell = (m - 1) * stride + self.first_tail
            fill_strip(self.tails + cell, self.times + cell, -stride, m, -1)

    cdef Lane makespan(self) noexcept nogil:
        self.refresh(0, 0)
        return self.tails[0]
