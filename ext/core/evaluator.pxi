# The value of one order under any rules, in 64 bits. It checks every result of a search, so it
# shares no arithmetic with the vector kernels.
#
# Needs core/given_orders.pxi (OrderReader), core/shop.pxi (Shop).
cimport cython
from libc.stdint cimport int8_t, int16_t, int32_t, int64_t
from libc.string cimport memset
from numpy import ascontiguousarray

cdef enum:  # as ShopModel.flow of problem/shop_model.py
    WITH_BUFFERS
    WITH_BLOCKING
    WITHOUT_WAITING


@cython.final
cdef class Evaluator:
    """Its methods hold the GIL, since they share scratch memory."""

    cdef Shop shop
    cdef OrderReader reader
    cdef int flow
    cdef bint is_sum, has_setups, setups_depend, has_opening
    cdef int64_t offset
    cdef const int64_t* release  # (n,), as are the next two
    cdef const int64_t* due
    cdef const int64_t* weights
    cdef const int64_t* opening  # (n, m)
    cdef const void* setups  # as they were given: in 64 bits they could take 200 MB
    cdef Py_ssize_t setup_bytes
    cdef int64_t* free_at  # (m,)
    cdef int64_t total  # the sum of the last order

    def __cinit__(self, rules):
        cdef Shop shop = Shop(rules.times)
        self.shop, self.reader, self.free_at = shop, OrderReader(shop.n), shop.free_at
        self.flow, self.is_sum, self.offset = rules.flow, rules.is_sum, rules.offset
        self.has_setups, self.setups_depend = rules.has_setups, rules.setups_depend
        self.has_opening = rules.has_opening
        n, m = rules.times.shape
        self.release, self.due = self.integers(rules.release, (n,)), self.integers(rules.due, (n,))
        self.weights = self.integers(rules.weights, (n,))
        if self.has_opening:
            self.opening = self.integers(rules.opening, (n, m))
        setups = ascontiguousarray(rules.setups, "int64" if rules.setups.dtype == "O" else None)
        self.setup_bytes = setups.itemsize
        shape = (m, n, n) if self.setups_depend else (n, m)
        self.setups = shop.arena.borrow(setups, setups.dtype.name, shape)

    cdef const int64_t* integers(self, values, tuple shape) except NULL:
        return <int64_t*>self.shop.arena.borrow(ascontiguousarray(values, "int64"), "int64", shape)

    def value(self, order):
        """None for an order that is not whole, or that OrderReader refuses."""
        if self.reader.read(order) != self.shop.n:
            return None
        cdef int64_t end = self.follow(self.reader.jobs)
        return self.total if self.is_sum else end

    def makespan(self, order):
        return self.follow(self.reader.jobs) if self.reader.read(order) == self.shop.n else None

    cdef int64_t follow(self, const int* jobs) noexcept:
        # Gives the makespan, and leaves the sum in `total`.
        cdef Py_ssize_t position, job, machine, m = self.shop.m
        cdef int64_t end = 0, total = self.offset
        memset(self.free_at, 0, m * sizeof(int64_t))
        for machine in range(m if self.has_opening else 0):
            self.free_at[machine] = self.opening[jobs[0] * m + machine]
        for position in range(self.shop.n):
            job = jobs[position]
            if self.has_setups and (position or not self.setups_depend):
                self.set_up(jobs[position - 1] if position else 0, job)
            if self.flow == WITH_BUFFERS:
                end = pass_freely(self.free_at, self.shop.times + job * m, m, self.release[job])
            elif self.flow == WITH_BLOCKING:
                end = pass_blocked(self.free_at, self.shop.times + job * m, m, self.release[job])
            else:
                end = pass_at_once(self.free_at, self.shop.times + job * m, m, self.release[job])
            total += self.weights[job] * max(0, end - self.due[job])
        self.total = total
        return end

    cdef inline void set_up(self, Py_ssize_t before, Py_ssize_t job) noexcept:
        cdef Py_ssize_t n = self.shop.n, m = self.shop.m, first = job * m, step = 1
        if self.setups_depend:
            first, step = before * n + job, n * n
        if self.setup_bytes == 1:
            add_each(self.free_at, <const int8_t*>self.setups + first, step, m)
        elif self.setup_bytes == 2:
            add_each(self.free_at, <const int16_t*>self.setups + first, step, m)
        elif self.setup_bytes == 4:
            add_each(self.free_at, <const int32_t*>self.setups + first, step, m)
        else:
            add_each(self.free_at, <const int64_t*>self.setups + first, step, m)


ctypedef fused Whole:
    int8_t
    int16_t
    int32_t
    int64_t


cdef inline void add_each(
    int64_t* sums, const Whole* terms, Py_ssize_t step, Py_ssize_t m
) noexcept:
    cdef Py_ssize_t k
    for k in range(m):
        sums[k] += terms[k * step]


# Each of these passes a job through the machines, and gives its end on the last.
cdef inline int64_t pass_freely(
    int64_t* free_at, const int64_t* times, Py_ssize_t m, int64_t done
) noexcept:
    cdef Py_ssize_t k
    for k in range(m):
        done = max(done, free_at[k]) + times[k]
        free_at[k] = done
    return done


cdef inline int64_t pass_blocked(
    int64_t* free_at, const int64_t* times, Py_ssize_t m, int64_t done
) noexcept:
    cdef Py_ssize_t k
    done = max(done, free_at[0]) + times[0]
    for k in range(1, m):
        done = max(done, free_at[k])
        free_at[k - 1] = done
        done += times[k]
    free_at[m - 1] = done
    return done


cdef inline int64_t pass_at_once(
    int64_t* free_at, const int64_t* times, Py_ssize_t m, int64_t start
) noexcept:
    cdef Py_ssize_t k
    cdef int64_t before = 0
    for k in range(m):
        start = max(start, free_at[k] - before)
        before += times[k]
    for k in range(m):
        start += times[k]
        free_at[k] = start
    return start
