# An order with its heads and tails (Taillard 1990).
#
# A head is when a prefix leaves each machine. A tail is the same for a suffix in the mirrored shop,
# where jobs and machines run backwards. Both are called edges here, and each side keeps its data
# in its own direction, so that one piece of code serves both.
#
# Needs core/shop.pxi (Shop).
cimport cython
from libc.stdint cimport int64_t
from lanes cimport Cell, LANE_MAX, Lane, from_cell, to_cell
from orders cimport copy_jobs, move_job

cdef enum:
    FRONT = 0
    BACK = 1


cdef inline void append_job(
    const Cell* before, const Cell* job, Cell* after, Py_ssize_t m
) noexcept nogil:
    cdef Cell done = 0
    cdef Py_ssize_t machine
    for machine in range(m):
        done = max(done, before[machine]) + job[machine]
        after[machine] = done


cdef int require_room(Shop shop, int64_t makespan, int64_t insertions) except -1:
    # Raises unless a lane holds any order within so many insertions of one with this makespan.
    if shop.longest_order < LANE_MAX:
        return 0
    return require_sum(makespan, shop.longest_job, insertions)


cdef int require_sum(int64_t first, int64_t term, int64_t terms) except -1:
    if first >= LANE_MAX or (term and (LANE_MAX - 1 - first) // term < terms):
        raise OverflowError("these times need wider lanes")
    return 0


cdef Cell* times_from(Shop shop, int side) except NULL:
    cdef Cell* cells = <Cell*>shop.arena.take(shop.n * shop.m, sizeof(Cell))
    cdef Py_ssize_t job, step, m = shop.m
    for job in range(shop.n):
        for step in range(m):
            cells[job * m + step] = to_cell(shop.times[job * m + (m - 1 - step if side else step)])
    return cells


@cython.final
cdef class Sequence:
    """A whole or partial order. Its edges are computed on demand, and kept while they hold."""

    cdef Shop shop
    cdef Py_ssize_t m
    cdef int length
    cdef int* jobs
    cdef Cell* times[2]  # (n, m) for each side
    cdef Cell* edges[2]  # (n + 1, m): row k is the edge of that side's first k jobs
    cdef int fresh[2]  # the last row that is up to date
    cdef Cell* scratch  # (m,)

    def __cinit__(self, Shop shop not None):
        self.shop, self.m, self.length = shop, shop.m, shop.n
        self.jobs = shop.new_order()
        self.scratch = <Cell*>shop.arena.take(shop.m, sizeof(Cell))
        for side in range(2):
            self.times[side] = times_from(shop, side)
            self.edges[side] = <Cell*>shop.arena.take((shop.n + 1) * shop.m, sizeof(Cell))

    cdef inline const Cell* times_at(self, int side, int k) noexcept nogil:
        return self.times[side] + self.jobs[self.length - 1 - k if side else k] * self.m

    cdef inline const Cell* edge(self, int side, int count) noexcept nogil:
        cdef Cell* rows = self.edges[side]
        cdef Py_ssize_t k, m = self.m
        if count > self.fresh[side]:
            for k in range(self.fresh[side], count):
                append_job(rows + k * m, self.times_at(side, k), rows + (k + 1) * m, m)
            self.fresh[side] = count
        return rows + count * m

    cdef Lane makespan(self) noexcept nogil:
        # The longest path crosses any gap on some machine, so meet where the fresh edges end.
        cdef int gap = self.fresh[FRONT]
        return self.join(self.edge(FRONT, gap), self.length - gap)

    cdef Lane makespan_if_moved(self, int source, int target) noexcept nogil:
        cdef int k, low = min(source, target), high = max(source, target)
        cdef const Cell* head = self.edge(FRONT, low)
        cdef const Cell* job
        cdef int shift = 1 if source < target else -1
        for k in range(low, high + 1):
            job = self.times_at(FRONT, source if k == target else k + shift)
            append_job(head, job, self.scratch, self.m)
            head = self.scratch
        return self.join(head, self.length - 1 - high)

    cdef inline Lane join(self, const Cell* head, int last_jobs) noexcept nogil:
        cdef const Cell* tail = self.edge(BACK, last_jobs)
        cdef Cell longest = 0
        cdef Py_ssize_t machine
        for machine in range(self.m):
            longest = max(longest, head[machine] + tail[self.m - 1 - machine])
        return from_cell(longest)

    cdef inline int entry_machine(self, int position, int machine) noexcept nogil:
        # Of a longest path that leaves this position on `machine`. The heads must be up to date.
        cdef const Cell* head = self.edges[FRONT] + (position + 1) * self.m
        while machine > 0 and head[machine - 1] >= head[machine - self.m]:
            machine -= 1
        return machine

    cdef inline void changed(self, int start, int stop) noexcept nogil:
        self.fresh[FRONT] = min(self.fresh[FRONT], start)
        self.fresh[BACK] = min(self.fresh[BACK], self.length - stop)

    cdef void assign(self, const int* jobs, int length) noexcept nogil:
        copy_jobs(self.jobs, jobs, length)
        self.length = length
        self.changed(0, length)

    cdef inline void move(self, int source, int target) noexcept nogil:
        move_job(self.jobs, source, target)
        self.changed(min(source, target), max(source, target) + 1)

    cdef inline int remove(self, int position) noexcept nogil:
        move_job(self.jobs, position, self.length - 1)
        self.length -= 1
        self.changed(position, position)
        return self.jobs[self.length]

    cdef inline void insert(self, int job, int position) noexcept nogil:
        self.jobs[self.length] = job
        move_job(self.jobs, self.length, position)
        self.length += 1
        self.changed(position, position + 1)
