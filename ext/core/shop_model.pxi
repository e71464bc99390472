# A shop with rules, as the kernels hold it. kernels/interface.py describes what it is made from.
#
# Flow time is tardiness with the release dates as due dates, so there are two kinds of value: the
# makespan, and a sum of weight * max(0, end - due). Job n is "no job": it comes before the first
# and after the last, takes no time and costs nothing. The set-ups that follow it hold the opening:
# what only the first job waits for.
#
# Needs core/recurrence.pxi (Column, append_one), core/shop.pxi (Shop).
cimport cython
from libc.stdint cimport int64_t
from libc.string cimport memset
from lanes cimport LANES, LANE_MAX, Lane, Vec, lanes_of, splat, to_cell


@cython.final
cdef class ShopModel:
    cdef Shop shop
    cdef int n, flow
    cdef Py_ssize_t m
    cdef bint is_sum, has_releases, has_setups, setups_depend, has_opening
    cdef int64_t offset  # added to every sum
    cdef Lane* times  # (n + 1, m)
    cdef Lane* release  # (n + 1,), as are the next two
    cdef Lane* due
    cdef int64_t* weights
    # The set-ups, in blocks of (n + 1, m): one for each job before if they depend on it. Otherwise
    # one serves all jobs, and an opening has a second.
    cdef bytes table
    cdef Lane* setup_table
    cdef Lane* zeros  # (m + 16,)
    cdef Lane* scratch  # (m,)

    def __cinit__(self, rules):
        cdef Shop shop = Shop(rules.times)
        cdef Py_ssize_t n = shop.n, m = shop.m, index
        if rules.horizon >= LANE_MAX or (sizeof(Lane) < 8 and max(rules.weights) >= 2**31):
            raise OverflowError("these values need wider lanes")
        self.shop, self.n, self.m = shop, n, m
        self.flow, self.is_sum, self.offset = rules.flow, rules.is_sum, rules.offset
        self.has_releases = any(rules.release)
        self.has_setups, self.setups_depend = rules.has_setups, rules.setups_depend
        self.has_opening = rules.has_opening
        self.has_setups |= self.has_opening
        self.table = rules.setup_table(sizeof(Lane))
        cdef Py_ssize_t rows = (n + 1 if self.setups_depend else 1 + self.has_opening) * (n + 1)
        if len(self.table) != (rows * m + LANES) * sizeof(Lane):  # a load may run past the last
            raise ValueError("the set-ups do not fit the times")
        self.setup_table = <Lane*><char*>self.table
        self.times, self.zeros = self.new_lanes((n + 1) * m), self.new_lanes(m + LANES)
        self.release, self.due = self.new_lanes(n + 1), self.new_lanes(n + 1)
        self.weights, self.scratch = self.new_sums(n + 1), self.new_lanes(m)
        for index in range(n * m):
            self.times[index] = shop.times[index]
        read_lanes(self.release, rules.release, n)
        read_lanes(self.due, rules.due, n)
        for index in range(n):
            self.weights[index] = rules.weights[index]

    cdef Lane* new_lanes(self, size_t count) except NULL:
        return <Lane*>self.shop.arena.take(count, sizeof(Lane))

    cdef Vec* new_vectors(self, size_t count) except NULL:
        return <Vec*>self.shop.arena.take(count, sizeof(Vec))

    cdef int64_t* new_sums(self, size_t count) except NULL:
        return <int64_t*>self.shop.arena.take(count, sizeof(int64_t))

    cdef inline Column times_of(self, int job) noexcept nogil:
        return Column(self.times + job * self.m, 1)

    cdef inline Column setups(self, Py_ssize_t before, int job) noexcept nogil:
        cdef Py_ssize_t block = before if self.setups_depend else (
            self.has_opening and before == self.n
        )
        return Column(self.setup_table + (block * (self.n + 1) + job) * self.m, 1)

    cdef inline Column no_setups(self) noexcept nogil:
        return Column(self.zeros, 0)

    cdef inline int64_t cost(self, int job, int64_t end) noexcept nogil:
        return self.weights[job] * max(0, end - self.due[job])

    cdef inline Lane append(self, Column front, int before, int job, Column after) noexcept nogil:
        return append_one(
            self.flow, self.m, front, self.setups(before, job), self.times_of(job),
            self.release[job], after,
        )

    cdef int64_t value(self, const int* jobs, int count) noexcept nogil:
        cdef Column front = Column(self.scratch, 1)
        cdef int64_t total = self.offset, end = 0
        cdef int k
        memset(self.scratch, 0, self.m * sizeof(Lane))
        for k in range(count):
            end = self.append(front, jobs[k - 1] if k else self.n, jobs[k], front)
            total += self.cost(jobs[k], end)
        return total if self.is_sum else end


cdef int read_lanes(Lane* lanes, list values, Py_ssize_t count) except -1:
    cdef Py_ssize_t index
    for index in range(count):
        lanes[index] = <int64_t>values[index]
    return 0


cdef inline void fill_lane(Vec* vectors, int lane, Column values, Py_ssize_t m) noexcept nogil:
    cdef Py_ssize_t machine
    for machine in range(m):
        lanes_of(vectors + machine)[lane] = values.at[machine * values.step]


cdef inline void fill_vectors(Vec* vectors, Column values, Py_ssize_t m) noexcept nogil:
    cdef Py_ssize_t machine
    for machine in range(m):
        vectors[machine] = splat(to_cell(values.at[machine * values.step]))
