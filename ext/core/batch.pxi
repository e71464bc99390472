# Prices 16 unrelated orders at once, an order to a lane.
#
# At each position the lanes have different jobs. So the rows of those jobs' times are first turned
# into a vector for each machine, which costs about as much as the recurrence itself.
#
# Needs core/shop_model.pxi (ShopModel), core/recurrence.pxi (Column, append_lanes, as_column).
cimport cython
from libc.stdint cimport int64_t
from libc.string cimport memset
from lanes cimport LANES, Lane, Vec, lanes_of, splat

cdef extern from "transpose.h" nogil:
    void transpose(Vec* columns, const Lane** rows, Py_ssize_t count)


@cython.final
cdef class Batch:
    cdef ShopModel model
    cdef int* orders  # (16, n). Each row must hold valid jobs, even if its lane is not in use
    cdef int64_t values[LANES]
    cdef Vec* front  # (m,), as are the next two
    cdef Vec* times
    cdef Vec* setups

    def __cinit__(self, ShopModel model not None):
        self.model = model
        self.orders = <int*>model.shop.arena.take(LANES * model.n, sizeof(int))
        self.front = model.new_vectors(model.m)
        self.times = model.new_vectors(model.m + LANES)
        self.setups = model.new_vectors(model.m + LANES)

    cdef void price(self, bint is_sum) noexcept nogil:
        # Fills `values` with the sums or the makespans.
        cdef Py_ssize_t lane, position, n = self.model.n
        cdef Vec end = splat(0)
        memset(self.front, 0, self.model.m * sizeof(Vec))
        for lane in range(LANES):
            self.values[lane] = self.model.offset
        for position in range(n):
            end = append_lanes(
                self.model.flow, self.model.m, self.front, self.setups_at(position),
                self.times_at(position), self.release_at(position), self.front,
            )
            if is_sum:
                for lane in range(LANES):
                    self.values[lane] += self.model.cost(
                        self.orders[lane * n + position], lanes_of(&end)[lane]
                    )
        if not is_sum:
            for lane in range(LANES):
                self.values[lane] = lanes_of(&end)[lane]

    cdef inline Column times_at(self, Py_ssize_t position) noexcept nogil:
        cdef const Lane* rows[LANES]
        cdef Py_ssize_t lane
        for lane in range(LANES):
            rows[lane] = self.model.times_of(self.orders[lane * self.model.n + position]).at
        transpose(self.times, rows, self.model.m)
        return as_column(self.times)

    cdef inline Column setups_at(self, Py_ssize_t position) noexcept nogil:
        cdef const Lane* rows[LANES]
        cdef const int* job
        cdef Py_ssize_t lane
        if not self.model.has_setups:
            return self.model.no_setups()
        for lane in range(LANES):
            job = self.orders + lane * self.model.n + position
            rows[lane] = self.model.setups((job - 1)[0] if position else self.model.n, job[0]).at
        transpose(self.setups, rows, self.model.m)
        return as_column(self.setups)

    cdef inline Vec release_at(self, Py_ssize_t position) noexcept nogil:
        cdef Vec release = splat(0)
        cdef Lane* lanes = lanes_of(&release)
        cdef Py_ssize_t lane
        if self.model.has_releases:
            for lane in range(LANES):
                lanes[lane] = self.model.release[self.orders[lane * self.model.n + position]]
        return release
